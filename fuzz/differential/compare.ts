import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { JsonModule } from "../../bitstream-json/format.js";
import type * as Library from "../../flows/public.js";
import { cellModels, toStructuralVerilog } from "../../test/support/cosimulate.js";
import { Random } from "../../test/support/random.js";
import { ROOT, run } from "../../test/support/tools.js";
import type { Language } from "./code.js";
import { type Design, printDesign } from "./design.js";

const CYCLES = 48;
/** Of processor time, so that a busy machine changes no verdict. */
const SOURCE_SECONDS = 2;
const NETLIST_SECONDS = 60;

export interface Trial {
  readonly design: Design;
  readonly language: Language;
  readonly family: "ice40" | "ecp5";
  readonly options: Readonly<Record<string, boolean | string>>;
}

export type Verdict =
  | { readonly kind: "same" }
  /** Icarus cannot run the source, or gives x where it must not. That says nothing about the product. */
  | { readonly kind: "unfit"; readonly reason: string }
  | { readonly kind: "refused"; readonly reason: string }
  | { readonly kind: "different"; readonly reason: string; readonly output: string };

/** Has Icarus run a design and its netlist, in a folder of its own. */
export class Comparer {
  private readonly models = new Map<string, string[]>();

  constructor(
    private readonly folder: string,
    /** Changes the source that is synthesised, for showing that the comparison can fail. */
    private readonly tamper = (source: string): string => source,
  ) {}

  async judge(trial: Trial): Promise<Verdict> {
    const { design, family, options, language } = trial;
    this.write("bench.v", benchFor(design));
    this.write("source.v", printDesign(design, "reference"));
    const expected = await this.simulate(["-g2005", "-gstrict-expr-width", "source.v"], SOURCE_SECONDS).catch(
      String,
    );
    if (typeof expected === "string") return { kind: "unfit", reason: expected };
    const unknown = design.outputs.find(
      (output, at) => !output.mayBeUnknown && expected.some((row) => /[xz]/.test(row[at])),
    );
    if (unknown) return { kind: "unfit", reason: `${unknown.name} is x in the source` };

    const { synthesize }: typeof Library = await import(pathToFileURL(join(ROOT, "dist", "index.js")).href);
    const source = {
      name: language === "verilog" ? "top.v" : "top.sv",
      text: this.tamper(printDesign(design, language)),
    };
    const result = await synthesize({ family, options, sources: [source], top: "top", threads: 1 });
    if (!result.ok) {
      const error = result.diagnostics.find(({ severity }) => severity === "error");
      return { kind: "refused", reason: `${error?.code}: ${error?.message}` };
    }
    this.write("netlist.v", toStructuralVerilog(result.netlist.modules.top as JsonModule, "top"));
    const models = this.models.get(family) ?? (await cellModels(family, this.folder));
    this.models.set(family, models);
    const actual = await this.simulate(
      ["-g2012", "-DNO_ICE40_DEFAULT_ASSIGNMENTS", "netlist.v", ...models],
      NETLIST_SECONDS,
    ).catch(String);
    return typeof actual === "string"
      ? { kind: "refused", reason: actual }
      : compareTraces(design, expected, actual);
  }

  private write(name: string, text: string): void {
    writeFileSync(join(this.folder, name), text);
  }

  /** A row for each sample, with the digits of each output. */
  private async simulate(args: readonly string[], seconds: number): Promise<string[][]> {
    await run("iverilog", ["-s", "bench", "-o", "bench.vvp", ...args, "bench.v"], this.folder);
    const output = await run("sh", ["-c", `ulimit -t ${seconds} && exec vvp -n bench.vvp`], this.folder);
    const rows = Array.from(output.matchAll(/^= (.*)$/gm), (match) => match[1].split(" "));
    if (rows.length !== 3 * CYCLES) throw new Error("the simulation stopped early");
    return rows;
  }
}

function compareTraces(design: Design, expected: string[][], actual: string[][]): Verdict {
  for (const [step, row] of expected.entries()) {
    for (const [at, want] of row.entries()) {
      const got = actual[step][at];
      if ([...want].every((digit, bit) => digit === "x" || digit === "z" || digit === got[bit])) continue;
      const output = design.outputs[at].name;
      return {
        kind: "different",
        output,
        reason: `at step ${step}, ${output} is ${got} and should be ${want}`,
      };
    }
  }
  return { kind: "same" };
}

/** Each cycle changes the inputs, raises the clock and lowers it, and samples after each of the three. */
function benchFor({ inputs, outputs }: Design): string {
  const random = new Random(1);
  const vector = (): string => {
    const digits = [random.chance(0.08) ? 1 : 0, ...inputs.flatMap(({ width }) => random.levels(width))];
    return `${digits.length}'b${digits.join("")}`;
  };
  const driven = `{${["rst", ...inputs.map(({ name }) => name)].join(", ")}}`;
  const connections = ["clk", "rst", ...[...inputs, ...outputs].map(({ name }) => name)];
  return `\`timescale 1ns/1ps
module bench;
  reg clk, rst;
  ${inputs.map(({ name, width }) => `reg [${width - 1}:0] ${name};`).join(" ")}
  ${outputs.map(({ name, width }) => `wire [${width - 1}:0] ${name};`).join(" ")}
  top dut(${connections.map((name) => `.${name}(${name})`).join(", ")});
  task sample;
    #2 $display("= ${outputs.map(() => "%b").join(" ")}", ${outputs.map(({ name }) => name).join(", ")});
  endtask
  task cycle;
    begin sample; clk = 1; sample; clk = 0; sample; end
  endtask
  initial begin
    #1 ${driven} = ${vector()};
    #1 clk = 0;
    ${Array.from({ length: CYCLES }, () => `#1 ${driven} = ${vector()}; cycle;`).join("\n    ")}
  end
endmodule
`;
}
