/** A node and an inversion: `node * 2`, plus 1 if inverted. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;
export const NO_LITERAL: Literal = -1;

export const negate = (literal: Literal): Literal => literal ^ 1;
export const nodeOf = (literal: Literal): number => literal >> 1;
export const literalOf = (node: number): Literal => node << 1;
/** All ones for an inverted literal, otherwise zero, so that XOR applies the inversion. */
export const inversionMask = (literal: Literal): number => (literal << 31) >> 31;
/** What a literal becomes, given what each node becomes. */
export const translate = (images: Int32Array, literal: Literal): Literal =>
  images[literal >> 1] ^ (literal & 1);

/** A copy of an array, with room for `length` entries. */
export function grown(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(length);
  larger.set(array);
  return larger;
}

export function hashPair(a: number, b: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/** The AND of `low <= high` where that takes no gate, otherwise `NO_LITERAL`. */
export function trivialAnd(low: Literal, high: Literal): Literal {
  if (low === FALSE || low === negate(high)) return FALSE;
  return low === TRUE || low === high ? high : NO_LITERAL;
}

/**
 * An and-inverter graph with structural hashing. Node 0 is the constant; inputs and ANDs follow in the
 * order of their creation, which is topological. Nodes that no output reads are allowed.
 */
export class Aig {
  /** The smaller fanin of an AND; `NO_LITERAL` for any other node. Growth replaces the array. */
  fanin0: Int32Array;
  /** The larger fanin of an AND, or the number of an input. */
  fanin1: Int32Array;
  nodeCount = 1;
  /** The node of each input. */
  readonly inputs: number[] = [];
  readonly outputs: Literal[] = [];
  /** Open addressing over AND nodes; 0 is a free slot. */
  private slots: Int32Array;

  constructor(expectedNodes = 0) {
    const capacity = 1 << (32 - Math.clz32(expectedNodes | 15));
    this.fanin0 = new Int32Array(capacity);
    this.fanin1 = new Int32Array(capacity);
    this.slots = new Int32Array(2 * capacity);
    this.fanin0[0] = NO_LITERAL;
  }

  get inputCount(): number {
    return this.inputs.length;
  }

  get outputCount(): number {
    return this.outputs.length;
  }

  get andCount(): number {
    return this.nodeCount - 1 - this.inputs.length;
  }

  isAnd(node: number): boolean {
    return this.fanin0[node] >= 0;
  }

  /** Adds the next input. A pass that reorders nodes gives `index`, and in the end has given each once. */
  addInput(index = this.inputs.length): Literal {
    while (this.inputs.length < index) this.inputs.push(0);
    this.inputs[index] = this.append(NO_LITERAL, index);
    return literalOf(this.inputs[index]);
  }

  /** Returns the output's number. */
  addOutput(literal: Literal): number {
    return this.outputs.push(literal) - 1;
  }

  and(a: Literal, b: Literal): Literal {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    const trivial = trivialAnd(low, high);
    if (trivial !== NO_LITERAL) return trivial;
    if (this.nodeCount === this.fanin0.length) this.grow();
    const slot = this.slotOf(low, high);
    if (this.slots[slot] === 0) this.slots[slot] = this.append(low, high);
    return literalOf(this.slots[slot]);
  }

  or(a: Literal, b: Literal): Literal {
    return negate(this.and(negate(a), negate(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    // Inversions move to the output, so that all four forms share their nodes.
    const plainA = a & ~1;
    const plainB = b & ~1;
    return this.or(this.and(plainA, negate(plainB)), this.and(negate(plainA), plainB)) ^ ((a ^ b) & 1);
  }

  mux(select: Literal, ifTrue: Literal, ifFalse: Literal): Literal {
    if (ifTrue === ifFalse) return ifTrue;
    if (ifTrue === negate(ifFalse)) return this.xor(select, ifFalse);
    if (ifTrue === TRUE || ifTrue === select) return this.or(select, ifFalse);
    if (ifTrue === FALSE || ifTrue === negate(select)) return this.and(negate(select), ifFalse);
    if (ifFalse === TRUE || ifFalse === negate(select)) return this.or(negate(select), ifTrue);
    if (ifFalse === FALSE || ifFalse === select) return this.and(select, ifTrue);
    return this.or(this.and(select, ifTrue), this.and(negate(select), ifFalse));
  }

  /** The AND of two literals if it needs no new node, otherwise `NO_LITERAL`. */
  findAnd(a: Literal, b: Literal): Literal {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    const trivial = trivialAnd(low, high);
    if (trivial !== NO_LITERAL) return trivial;
    const node = this.slots[this.slotOf(low, high)];
    return node === 0 ? NO_LITERAL : literalOf(node);
  }

  /** Adds a node of another graph, whose fanins already have their images here. */
  copyNode(source: Aig, node: number, images: Int32Array): Literal {
    if (!source.isAnd(node)) return this.addInput(source.fanin1[node]);
    return this.and(translate(images, source.fanin0[node]), translate(images, source.fanin1[node]));
  }

  copyOutputs(source: Aig, images: Int32Array): void {
    for (const output of source.outputs) this.addOutput(translate(images, output));
  }

  /** Changes an AND in place. Its old slot stays taken, so a node may get new fanins only once. */
  protected rewire(node: number, low: Literal, high: Literal): void {
    if (low !== high) this.slots[this.slotOf(low, high)] = node;
    this.fanin0[node] = low;
    this.fanin1[node] = high;
  }

  private slotOf(low: Literal, high: Literal): number {
    const { slots, fanin0, fanin1 } = this;
    const mask = slots.length - 1;
    let slot = hashPair(low, high) & mask;
    for (let node = slots[slot]; node !== 0; node = slots[slot]) {
      if (fanin0[node] === low && fanin1[node] === high) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private append(first: number, second: number): number {
    if (this.nodeCount === this.fanin0.length) this.grow();
    this.fanin0[this.nodeCount] = first;
    this.fanin1[this.nodeCount] = second;
    return this.nodeCount++;
  }

  private grow(): void {
    const capacity = 2 * this.fanin0.length;
    this.fanin0 = grown(this.fanin0, capacity);
    this.fanin1 = grown(this.fanin1, capacity);
    this.slots = new Int32Array(2 * capacity);
    for (let node = 1; node < this.nodeCount; node++) {
      if (this.isAnd(node)) this.slots[this.slotOf(this.fanin0[node], this.fanin1[node])] = node;
    }
  }
}
