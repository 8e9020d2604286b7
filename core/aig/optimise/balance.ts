import { Aig, type Literal, NO_LITERAL, nodeOf, TRUE, translate } from "../aig.js";
import { countReaders } from "../analysis.js";

/** Wider ANDs are taken in parts, which bounds the quadratic steps on them. */
const MAX_WIDTH = 64;

/** 1 for each AND that only feeds another AND, uninverted: the two are one wider AND. */
export function findInnerAnds(aig: Aig, readers: Int32Array): Uint8Array {
  const isInner = new Uint8Array(aig.nodeCount);
  const widths = new Uint8Array(aig.nodeCount);
  for (let node = 1; node < aig.nodeCount; node++) {
    if (!aig.isAnd(node) || readers[node] === 0) continue;
    for (let side = 0; side < 2; side++) {
      const literal = side === 0 ? aig.fanin0[node] : aig.fanin1[node];
      const fanin = nodeOf(literal);
      if ((literal & 1) === 0 && readers[fanin] === 1 && aig.isAnd(fanin) && widths[fanin] < MAX_WIDTH)
        isInner[fanin] = 1;
      widths[node] += isInner[fanin] ? widths[fanin] : 1;
    }
  }
  return isInner;
}

/** The operands of the wide AND that ends at `root`. */
export function operandsOfWideAnd(aig: Aig, root: number, isInner: Uint8Array): Literal[] {
  const operands = [aig.fanin0[root], aig.fanin1[root]];
  for (let index = 0; index < operands.length; index++) {
    for (let node = nodeOf(operands[index]); isInner[node]; node = nodeOf(operands[index])) {
      operands[index] = aig.fanin0[node];
      operands.push(aig.fanin1[node]);
    }
  }
  return operands;
}

/** Rebuilds each wide AND as a tree of least depth. Among equals it pairs operands whose AND already exists. */
export function balance(aig: Aig): Aig {
  const readers = countReaders(aig);
  const isInner = findInnerAnds(aig, readers);
  const balanced = new Aig(aig.nodeCount);
  const images = new Int32Array(aig.nodeCount);
  const levels = new Int32Array(aig.nodeCount);
  for (let node = 1; node < aig.nodeCount; node++) {
    if (!aig.isAnd(node)) images[node] = balanced.copyNode(aig, node, images);
    else if (readers[node] > 0 && !isInner[node]) {
      const operands = operandsOfWideAnd(aig, node, isInner).map((operand) => translate(images, operand));
      images[node] = balancedAnd(balanced, operands, levels);
    }
  }
  balanced.copyOutputs(aig, images);
  return balanced;
}

function balancedAnd(aig: Aig, operands: readonly Literal[], levels: Int32Array): Literal {
  const queue: Literal[] = [];
  const enqueue = (literal: Literal): void => {
    if (literal === TRUE || queue.includes(literal)) return;
    let place = queue.length;
    for (; place > 0 && levels[nodeOf(queue[place - 1])] < levels[nodeOf(literal)]; place--)
      queue[place] = queue[place - 1];
    queue[place] = literal;
  };
  for (const operand of operands) enqueue(operand);
  while (queue.length > 1) {
    const a = queue.pop() as Literal;
    const level = levels[nodeOf(queue[queue.length - 1])];
    let partner = queue.length - 1;
    for (let index = partner; index >= 0 && levels[nodeOf(queue[index])] === level; index--) {
      if (aig.findAnd(a, queue[index]) !== NO_LITERAL) partner = index;
    }
    const both = aig.and(a, queue.splice(partner, 1)[0]);
    if (nodeOf(both) === aig.nodeCount - 1) levels[nodeOf(both)] ||= level + 1;
    enqueue(both);
  }
  return queue[0] ?? TRUE;
}
