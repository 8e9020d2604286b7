import type { Builder } from "../../netlist/builder.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import {
  isAll,
  isKnown,
  type Net,
  repeat,
  resize,
  sameValue,
  trimZeros,
  type Value,
  ZERO,
} from "../../netlist/value.js";
import { Readers } from "../readers.js";
import { Rewriter } from "../simplify/rewriter.js";
import { significantBits } from "./multiply.js";

/** Three terms take two adders in a row however they are grouped. */
const FEWEST_TERMS = 4;

/** One step of a sum: `running + addend + carry`, where the last two count only while `gate` is high. */
interface Step {
  /** The cells that do it. */
  readonly nodes: readonly Node[];
  readonly running: Value;
  readonly addend: Value;
  readonly carry: Net;
  readonly gate?: Net;
}

/**
 * Regroups each long sum into a balanced tree, narrowest terms first, with its one-bit terms as carries.
 * It wants the adders as wide as the source wrote them, so it runs before `simplify`.
 */
export function balanceSums(netlist: Netlist): void {
  const readers = new Readers(netlist);
  const builder = new Rewriter(netlist);
  const absorbed = new Set<Node>();
  // A sum's last adder is the youngest.
  for (const root of netlist.nodes().reverse()) {
    const first = absorbed.has(root) ? undefined : stepAt(netlist, readers, root);
    if (!first) continue;
    const width = root.output.length;
    const { steps, leaves } = gather(netlist, readers, first, width);
    if (steps.length + 1 < FEWEST_TERMS || steps.some(({ nodes }) => nodes[0].removed)) continue;
    builder.origin = root.origin;
    for (const step of steps) for (const node of step.nodes) absorbed.add(node);
    const gated = steps.flatMap((step) => gatedTerms(builder, step, width));
    netlist.replaceNode(root, addUp(builder, [...leaves, ...gated], width));
  }
  netlist.sweep();
}

/** An adder, or a mux that does `if (gate) count = count + 1`. */
function stepAt(netlist: Netlist, readers: Readers, node: Node): Step | undefined {
  const { cell } = node;
  if (cell.kind === "add") return { nodes: [node], running: cell.a, addend: cell.b, carry: cell.carryIn };
  if (cell.kind !== "mux") return undefined;
  const adder = netlist.driver(cell.ifTrue[0]);
  if (!isKind(adder, "add") || !isReadOnlyAs(readers, adder, cell.ifTrue, 1)) return undefined;
  const { a, b, carryIn } = adder.cell;
  const isCount = sameValue(resize(a, cell.ifFalse.length), cell.ifFalse) && isKnown(b) && carryIn === ZERO;
  return isCount
    ? { nodes: [node, adder], running: a, addend: b, carry: ZERO, gate: cell.select }
    : undefined;
}

/** Whether `value` is the low bits of the node's output, and none of its bits is read more than `times`. */
function isReadOnlyAs(readers: Readers, { output }: Node, value: Value, times: number): boolean {
  const isPrefix = sameValue(output.slice(0, value.length), value);
  return isPrefix && output.every((net, bit) => readers.count(net) <= (bit < value.length ? times : 0));
}

function gather(
  netlist: Netlist,
  readers: Readers,
  first: Step,
  width: number,
): { steps: Step[]; leaves: Value[] } {
  const steps = [first];
  const leaves: Value[] = [];
  for (const { running, addend, gate } of steps) {
    for (const operand of gate === undefined ? [running, addend] : [running]) {
      // The adder may be wider than the sum, as when an integer is added to a short vector.
      const driver = netlist.driver(operand[0]);
      const own = driver
        ? operand.slice(0, Math.max(width, Math.min(driver.output.length, operand.length)))
        : operand;
      const isPrivate = driver && isReadOnlyAs(readers, driver, own, gate === undefined ? 1 : 2);
      const step = isPrivate ? stepAt(netlist, readers, driver) : undefined;
      if (step) steps.push(step);
      else leaves.push(resize(operand, width));
    }
  }
  return { steps, leaves };
}

function gatedTerms(builder: Builder, { addend, carry, gate }: Step, width: number): Value[] {
  if (gate === undefined) return [resize([carry], width)];
  return [builder.and(resize(addend, width), repeat(gate, width))];
}

function addUp(builder: Builder, all: readonly Value[], width: number): Value {
  const zero = repeat(ZERO, width);
  const constant = all.filter(isKnown).reduce((sum, term) => builder.add(sum, term), zero);
  const terms = [...all.filter((term) => !isKnown(term)), constant].filter((term) => !isAll(term, ZERO));
  const isBit = (term: Value): boolean => trimZeros(term).length === 1;
  const bits = terms.filter(isBit);
  let level = terms.filter((term) => !isBit(term));
  // Each adder takes a bit as its carry. The bits beyond that start as full adders.
  while (bits.length >= Math.max(level.length, 1)) {
    const [a, b = zero, carry = zero] = bits.splice(0, 3);
    level.push(builder.add(a, b, carry[0]));
  }
  while (level.length > 1) {
    const sorted = level.toSorted((a, b) => significantBits(a).bits.length - significantBits(b).bits.length);
    level = sorted.length % 2 === 1 ? sorted.splice(-1) : [];
    for (let at = 0; at < sorted.length; at += 2)
      level.push(builder.add(sorted[at], sorted[at + 1], bits.pop()?.[0]));
  }
  return level[0] ?? zero;
}
