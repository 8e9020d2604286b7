import { Random } from "../../test/support/random.js";
import type { Trial } from "./compare.js";
import { generateDesign } from "./generate.js";

const FLAGS = {
  ice40: ["nocarry", "nodffe", "nobram", "flowmap"],
  ecp5: ["nodsp", "noccu2", "nodffe", "nolutram", "nowidelut"],
};

/** The design, language and flow of a seed. Any four seeds in a row try both languages on both families. */
export function trialFor(seed: number): Trial {
  const random = new Random(~seed);
  const family = seed % 2 === 0 ? "ice40" : "ecp5";
  const language = seed % 4 < 2 ? "verilog" : "systemVerilog";
  const options: Record<string, boolean | string> = {};
  for (const flag of FLAGS[family]) if (random.chance(0.05)) options[flag] = true;
  if (family === "ice40" && random.chance(0.4)) options.dsp = true;
  if (random.chance(0.15)) options.effort = random.pick(["fast", "fast", "high"]);
  if (random.chance(0.15)) options.goal = random.pick(["area", "speed"]);
  if (random.chance(0.2)) options.retime = true;
  return { design: generateDesign(seed), language, family, options };
}

export function flowOf({ family, options }: Trial): string {
  const flags = Object.entries(options).map(([name, value]) =>
    value === true ? `-${name}` : `-${name} ${value}`,
  );
  return [`synth_${family}`, ...flags].join(" ");
}
