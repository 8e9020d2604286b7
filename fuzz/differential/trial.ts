import { Random } from "../../test/support/random.js";
import type { Trial } from "./compare.js";
import { generateDesign } from "./generate.js";

const OPTIONS = {
  ice40: ["dsp", "nocarry", "nodffe", "nobram"],
  ecp5: ["nodsp", "noccu2", "nodffe", "nolutram", "nowidelut"],
};

/** The design, language and flow of a seed. Any four seeds in a row try both languages on both families. */
export function trialFor(seed: number): Trial {
  const random = new Random(~seed);
  const family = seed % 2 === 0 ? "ice40" : "ecp5";
  const language = seed % 4 < 2 ? "verilog" : "systemVerilog";
  const flags = OPTIONS[family].filter((name) => random.chance(name === "dsp" ? 0.3 : 0.05));
  return {
    design: generateDesign(seed),
    language,
    family,
    options: Object.fromEntries(flags.map((name) => [name, true])),
  };
}

export const flowOf = ({ family, options }: Trial): string =>
  [`synth_${family}`, ...Object.keys(options)].join(" -");
