import { Diagnostics, InputError } from "../../../core/diagnostics/diagnostic.js";
import { SourceFile } from "../../../core/diagnostics/source.js";
import type { Signature } from "../../../core/netlist/design.js";
import { validate } from "../../../core/netlist/validate.js";
import { constant, isKnown, toBigInt, toDigits } from "../../../core/netlist/value.js";
import { flatten } from "../../../core/passes/flatten.js";
import { elaborate, VerilogLibrary } from "../../../core/verilog/index.js";
import { Simulator } from "../../support/simulator.js";

interface Options {
  /** Its ending decides the language. */
  readonly path?: string;
  readonly externals?: readonly Signature[];
}

/** Elaborates the module `top`. */
export function elaborateText(text: string, { path = "top.sv", externals = [] }: Options = {}) {
  const diagnostics = new Diagnostics();
  const library = new VerilogLibrary();
  library.read(new SourceFile(path, text), { systemVerilog: path.endsWith(".sv") }, diagnostics);
  const lookUp = (name: string) => externals.find((signature) => signature.name === name);
  const design = elaborate(library, { top: "top", externals: lookUp, diagnostics });
  for (const netlist of design.modules.values()) validate(netlist);
  const warnings = diagnostics.warnings.map(({ code, range }) => `${lineOf(range)}: ${code}`);
  return { design, library, top: design.modules.get("top"), warnings };
}

const lineOf = (range) => range?.file.positionOf(range.start).line;

/** The errors that a source gives, each as `line: code: message`. */
export function errorsOf(text: string, options?: Options): string[] {
  try {
    elaborateText(text, options);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.problems.map(({ code, message, range }) => `${lineOf(range)}: ${code}: ${message}`);
  }
}

/** Sets inputs by number, and gives each output as a number, or as digits if some are x or z. */
export function simulate(text: string, options?: Options) {
  const { design, top } = elaborateText(text, options);
  flatten(design, { keepHierarchy: false });
  const simulator = new Simulator(top);
  const set = (inputs: Record<string, number | bigint> = {}) => {
    const ports = top.ports.filter((port) => port.name in inputs);
    simulator.set(
      Object.fromEntries(ports.map(({ name, input }) => [name, constant(inputs[name], input.length)])),
    );
    const outputs = top.ports.filter((port) => port.direction !== "input");
    const show = (value) => (isKnown(value) ? Number(toBigInt(value)) : toDigits(value));
    return Object.fromEntries(outputs.map(({ name }) => [name, show(simulator.get(name))]));
  };
  const tick = (inputs: Record<string, number | bigint> = {}) => {
    set({ clk: 0 });
    set(inputs);
    return set({ clk: 1 });
  };
  return { set, tick };
}

/** How many cells of each kind the top has. */
export function cellCounts(text: string, options?: Options): Record<string, number> {
  const counts = {};
  for (const { cell } of elaborateText(text, options).top.nodes()) {
    if (cell.kind !== "input") counts[cell.kind] = (counts[cell.kind] ?? 0) + 1;
  }
  return counts;
}
