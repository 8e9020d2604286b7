// A netlist may let a memory's read register be wrong while the design's own bypass hides it. The claim about such
// a register holds only while it is seen.
import { FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import type { Net, Value } from "../../netlist/value.js";
import type { Readers } from "../../passes/readers.js";
import type { Lowering } from "./lower.js";
import { some } from "./words.js";

/** The selects of a mux, and its arms with the one for no select last. */
function choicesOf({ cell }: Node): { selects: Value; arms: readonly Value[] } | undefined {
  if (cell.kind === "mux") return { selects: [cell.select], arms: [cell.ifTrue, cell.ifFalse] };
  return cell.kind === "select" ? { selects: cell.selects, arms: [...cell.arms, cell.otherwise] } : undefined;
}

const lanesOf = (value: Value, net: Net): number[] =>
  value.flatMap((each, lane) => (each === net ? [lane] : []));

/** The outputs of the memories' reads, and of the registers that take them through muxes. */
export function findReadData(netlist: Netlist, readers: Readers): Set<Net> {
  const passed = new Set(netlist.nodesOf("memoryRead").flatMap(({ output }) => output));
  const found = new Set(passed);
  for (const net of passed) {
    for (const node of readers.of(net)) {
      if (isKind(node, "flipFlop"))
        for (const lane of lanesOf(node.cell.data, net)) found.add(node.output[lane]);
      for (const arm of choicesOf(node)?.arms ?? [])
        for (const lane of lanesOf(arm, net)) passed.add(node.output[lane]);
    }
  }
  return found;
}

/** A guess at when a net is seen, going by the next `depth` muxes. A register does not see itself by holding. */
export function whenSeen(
  { machine: { aig }, bitOf }: Lowering,
  readers: Readers,
  root: Net,
  depth: number,
): Literal {
  const through = (node: Node, net: Net, left: number): Literal => {
    if (isKind(node, "flipFlop") && lanesOf(node.cell.data, net).some((lane) => node.output[lane] === root))
      return FALSE;
    const choices = choicesOf(node);
    if (!choices || choices.selects.includes(net)) return TRUE;
    const conditions = choices.selects.map((select) => bitOf(select).value);
    conditions.push(negate(some(aig, conditions)));
    const ways = choices.arms.flatMap((arm, index) =>
      lanesOf(arm, net).map((lane) => aig.and(conditions[index], from(node.output[lane], left - 1))),
    );
    return some(aig, ways);
  };
  const from = (net: Net, left: number): Literal => {
    if (readers.isObserved(net)) return TRUE;
    if (left <= 0 && !isOnlyHeld(net)) return TRUE;
    return some(
      aig,
      readers.of(net).map((node) => through(node, net, left)),
    );
  };
  const isOnlyHeld = (net: Net): boolean => {
    const reader = readers.soleReader(net);
    if (isKind(reader, "flipFlop")) return reader.output.includes(root);
    const [lane] = (reader && choicesOf(reader)?.arms.flatMap((arm) => lanesOf(arm, net))) ?? [];
    return (
      reader !== undefined &&
      lane !== undefined &&
      reader.output[lane] > net &&
      isOnlyHeld(reader.output[lane])
    );
  };
  return from(root, depth);
}
