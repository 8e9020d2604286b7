import type { Builder } from "../../netlist/builder.js";
import type { Add, Less } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isConstant, isKnownNet, type Net, ONE, sameValue, type Value, ZERO } from "../../netlist/value.js";
import { Rewriter } from "../simplify/rewriter.js";
import { skipIdleLanes } from "./idle-lanes.js";

/**
 * Takes comparisons of two signals from the borrow of a subtraction: of one that the design has anyway,
 * or of a new one where `deservesChain` says so. The signed and unsigned forms share it. Then it shortens
 * the adders whose middle bits only carry, which those of comparisons often do.
 */
export function compareBySubtraction(
  netlist: Netlist,
  deservesChain: (comparison: Node<Less>) => boolean,
): void {
  takeBorrows(netlist, deservesChain);
  skipIdleLanes(netlist);
}

function takeBorrows(netlist: Netlist, deservesChain: (comparison: Node<Less>) => boolean): void {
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
    if (!shared && !deservesChain(node)) continue;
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
