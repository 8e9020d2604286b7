// Constraints are read before there is a netlist, so `get_ports` and its kin return their patterns, each marked
// with its kind, and the search comes later.
import { SourceFile, type SourceRange } from "../../core/diagnostics/source.js";
import type { ObjectKind, ObjectQuery } from "../../core/timing/constraints.js";
import { formatList, parseList } from "../tcl/parser.js";
import type { SdcCall, SdcSyntax } from "./sdc-call.js";

const MARKED = /^@(clock|port|input|output|cell|register|pin|net):(.*)$/s;

/** The queries in a Tcl list, and in the lists that it holds. */
export function parseObjects(list: string, range: SourceRange): ObjectQuery[] {
  return parseList(new SourceFile("<tcl list>", list)).flatMap((element) => {
    if (element !== list && /\s/.test(element)) return parseObjects(element, range);
    const [, kind = "any", pattern = element] = MARKED.exec(element) ?? [];
    return { kind: kind as ObjectKind, pattern, range };
  });
}

interface ObjectCommand extends SdcSyntax {
  run(call: SdcCall): string;
}

function getter(kind: ObjectKind, mostOperands = Number.POSITIVE_INFINITY): ObjectCommand {
  return {
    // A wildcard always reaches through the hierarchy.
    flags: "hierarchical hier",
    operands: [0, mostOperands],
    run(call) {
      const patterns =
        call.operands.length > 0 ? call.objects(call.operands).map(({ pattern }) => pattern) : ["*"];
      return formatList(patterns.map((pattern) => `@${kind}:${pattern}`));
    },
  };
}

export const OBJECT_COMMANDS: Readonly<Record<string, ObjectCommand>> = {
  get_clocks: getter("clock"),
  get_ports: getter("port"),
  get_cells: getter("cell"),
  get_registers: getter("register"),
  get_pins: getter("pin"),
  get_nets: getter("net"),
  all_clocks: getter("clock", 0),
  all_inputs: { ...getter("input", 0), flags: "no_clocks" },
  all_outputs: getter("output", 0),
  all_registers: getter("register", 0),
};
