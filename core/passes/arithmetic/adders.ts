import type { Builder } from "../../netlist/builder.js";
import type { Add, Less } from "../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import {
  isConstant,
  isKnownNet,
  type Net,
  ONE,
  sameValue,
  trimZeros,
  type Value,
  ZERO,
} from "../../netlist/value.js";
import { Readers } from "../readers.js";
import { Rewriter } from "../simplify/rewriter.js";

/** `a + b + c`, where one term is a single bit, becomes one adder with that bit as its carry. */
export function absorbCarryBits(netlist: Netlist): void {
  const readers = new Readers(netlist);
  for (const outer of netlist.nodesOf("add")) {
    if (outer.removed || outer.cell.carryIn !== ZERO) continue;
    const { a, b } = outer.cell;
    const terms = threeTerms(netlist, readers, a, b) ?? threeTerms(netlist, readers, b, a);
    const single = terms?.findLastIndex((term) => trimZeros(term).length === 1) ?? -1;
    if (!terms || single < 0) continue;
    const [left, right] = terms.toSpliced(single, 1);
    outer.cell = { kind: "add", a: left, b: right, carryIn: terms[single][0] };
  }
  netlist.sweep();
}

/** The terms of `sum + other`, if `sum` is the whole output of an adder that nothing else reads. */
function threeTerms(netlist: Netlist, readers: Readers, sum: Value, other: Value): Value[] | undefined {
  const inner = netlist.driver(sum[0]);
  if (!isKind(inner, "add") || inner.cell.carryIn !== ZERO) return undefined;
  const { a, b } = inner.cell;
  const width = inner.output.length;
  // A narrower sum may only be extended if it cannot have wrapped.
  const isExact = a[width - 1] === ZERO && b[width - 1] === ZERO;
  const extension = sum.slice(width);
  if (extension.length > 0 && !(isExact && extension.every((net) => net === ZERO))) return undefined;
  if (!sameValue(sum.slice(0, width), inner.output)) return undefined;
  if (inner.output.some((net) => readers.count(net) > 1)) return undefined;
  return [[...a, ...extension], [...b, ...extension], other];
}

/**
 * Takes comparisons of two signals from the borrow of a subtraction: of one that the design has anyway,
 * or of a new one where `deservesChain` says so. The signed and unsigned forms share it.
 */
export function compareBySubtraction(netlist: Netlist, deservesChain: (cell: Less) => boolean): void {
  const comparisons = netlist
    .nodesOf("less")
    .filter(({ cell }) => !isConstant(cell.a) && !isConstant(cell.b));
  if (comparisons.length === 0) return;
  const builder = Rewriter.over(netlist);
  const subtractors = new Map<Net, Node<Add>[]>();
  for (const node of netlist.nodesOf("add")) {
    if (node.cell.carryIn !== ONE) continue;
    for (const net of [node.cell.a[0], node.cell.b[0]])
      subtractors.set(net, [...(subtractors.get(net) ?? []), node]);
  }
  for (const node of comparisons) {
    builder.origin = node.origin;
    const { a, b, signed } = node.cell;
    const inverse = builder.not(b);
    const shared = subtractors
      .get(a[0])
      ?.find(({ cell }) => adds(cell, a, inverse) || adds(cell, inverse, a));
    if (!shared && !deservesChain(node.cell)) continue;
    const carry = shared
      ? carryOutOf(builder, shared, a.length)
      : builder.add([...a, ZERO], [...inverse, ZERO], ONE)[a.length];
    const signsDiffer = signed ? builder.xorBits(a[a.length - 1], b[b.length - 1]) : ZERO;
    netlist.replaceNode(node, [builder.xorBits(builder.notBit(carry), signsDiffer)]);
  }
  netlist.sweep();
}

/** Whether these are the adder's operands, but for at most one more bit of constants. */
function adds(cell: Add, a: Value, b: Value): boolean {
  const width = a.length;
  const extra = [...cell.a.slice(width), ...cell.b.slice(width)];
  const isSame = sameValue(cell.a.slice(0, width), a) && sameValue(cell.b.slice(0, width), b);
  return isSame && extra.length <= 2 && extra.every(isKnownNet);
}

function carryOutOf(builder: Builder, adder: Node<Add>, width: number): Net {
  const { netlist } = builder;
  const { a, b, carryIn } = adder.cell;
  if (a.length > width) return builder.xorBits(adder.output[width], a[width] ^ b[width]);
  // An adder that has been widened before leads to its successor.
  if (adder.removed) return netlist.resolve(adder.output[0]) + width;
  const { output } = netlist.add({ kind: "add", a: [...a, ZERO], b: [...b, ZERO], carryIn }, adder.origin);
  netlist.replaceNode(adder, output.slice(0, width));
  return output[width];
}
