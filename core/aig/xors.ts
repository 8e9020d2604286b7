import { type Aig, type Literal, negate, nodeOf } from "./aig.js";

/** If the AND of two literals has the form `!(a & b) & !(!a & !b)`, gives `a` and `b`, whose XOR it is. */
export function xorOperands(aig: Aig, left: Literal, right: Literal): [Literal, Literal] | undefined {
  const { fanin0, fanin1 } = aig;
  const [both, neither] = [nodeOf(left), nodeOf(right)];
  if ((left & right & 1) === 0 || !aig.isAnd(both) || !aig.isAnd(neither)) return undefined;
  const isXor = fanin0[neither] === negate(fanin0[both]) && fanin1[neither] === negate(fanin1[both]);
  return isXor ? [fanin0[both], fanin1[both]] : undefined;
}

/** The two literals whose XOR a node is, if it is one. */
export const xorAt = (aig: Aig, node: number): [Literal, Literal] | undefined =>
  aig.isAnd(node) ? xorOperands(aig, aig.fanin0[node], aig.fanin1[node]) : undefined;
