import { grown } from "../../core/aig/aig.js";
import { Random } from "../../core/aig/random.js";
import { runRecipe } from "../../core/aig/recipe.js";
import type { Editor } from "./editor.js";

export interface WindowLimits {
  /** LUTs that feed the pivot or its readers. */
  readonly cone: number;
  /** All nodes, with the LUTs beside the cone. */
  readonly nodes: number;
  /** LUTs that the pivot feeds, through which its value may go unseen. */
  readonly readers: number;
  /** Refuted guesses, after which the window is given up. Each takes a word of the patterns. */
  readonly counterexamples: number;
}

/** Words of patterns per node. */
export const WORDS = 8;
/** How many readers of a node are looked at, in search of LUTs beside the cone. */
const MAX_FANOUTS = 24;
/** A leaf of a near miss is flipped where this many random words are all high: in one pattern of 16. */
const FLIP_DRAWS = 4;
const UNPLACED = -1;

/**
 * The logic around the pivot, simulated on random values of its leaves. Nodes get slots in topological order.
 * The pivot may change wherever the roots, which are all that the rest of the graph sees of it, do not.
 */
export class Window {
  /** Per slot. */
  readonly nodes: number[] = [];
  readonly isLeaf: boolean[] = [];
  /** The slots of the pivot's readers, direct or not, in order, and of those among them that are roots. */
  readonly readerSlots: number[] = [];
  readonly rootSlots: number[] = [];
  /** The slots that the pivot may come to read. */
  readonly divisors: number[] = [];
  /** `WORDS` words per slot. */
  rows = new Int32Array(0);
  /** The patterns in which a root sees the pivot. */
  readonly care = new Int32Array(WORDS);
  /** Per node, valid while `visits` is current. */
  private readonly slots: Int32Array;
  private readonly visits: Int32Array;
  /** Per node: the last visit in which it was an inner node, a reader of the pivot, and safe for it to read. */
  private readonly innerIn: Int32Array;
  private readonly readerIn: Int32Array;
  private readonly safeIn: Int32Array;
  private visit = 0;
  private readonly queue: number[] = [];
  /** The row of each node of a recipe. */
  private readonly operands: number[] = [];
  private readonly noise: Int32Array;

  constructor(
    private readonly editor: Editor,
    private readonly limits: WindowLimits,
  ) {
    this.slots = new Int32Array(editor.capacity);
    this.visits = new Int32Array(editor.capacity);
    this.innerIn = new Int32Array(editor.capacity);
    this.readerIn = new Int32Array(editor.capacity);
    this.safeIn = new Int32Array(editor.capacity);
    const random = new Random();
    const mostLeaves = (limits.cone + limits.readers + 1) * (editor.graph.lutSize + 1);
    this.noise = Int32Array.from({ length: mostLeaves * WORDS }, () => random.word());
  }

  get pivotSlot(): number {
    return this.slots[this.editor.pivot];
  }

  slotOf(node: number): number {
    return this.slots[node];
  }

  /** Moves to the editor's pivot. */
  open(): void {
    this.visit++;
    for (const list of [this.nodes, this.readerSlots, this.rootSlots, this.divisors, this.queue])
      list.length = 0;
    const readers = this.collectReaders();
    this.collectCone(readers);
    this.place(this.editor.pivot);
    for (const reader of readers) this.place(reader);
    this.classify();
    this.collectSideLuts();
    this.simulateNoise();
  }

  /** Takes the readers of a node all together or not at all, since one left out would make the node a root. */
  private collectReaders(): number[] {
    const { fanouts, readers, pivot } = this.editor;
    const found = [pivot];
    for (const node of found) {
      if (readers[node] > fanouts[node].length || found.length - 1 + readers[node] > this.limits.readers)
        continue;
      for (const reader of fanouts[node]) if (!found.includes(reader)) found.push(reader);
    }
    return found.slice(1);
  }

  private collectCone(readers: readonly number[]): void {
    const { editor, queue, visit } = this;
    this.reach(editor.pivot);
    for (const reader of readers) {
      this.reach(reader);
      this.readerIn[reader] = visit;
    }
    let room = this.limits.cone + queue.length;
    for (let next = 0; next < queue.length && room > 0; next++) {
      const node = queue[next];
      const size = editor.graph.sizes[node];
      if (size < 0) continue;
      room--;
      this.innerIn[node] = visit;
      for (let pin = 0; pin < size; pin++) this.reach(editor.faninOf(node, pin));
    }
  }

  private reach(node: number): void {
    if (this.visits[node] === this.visit) return;
    this.visits[node] = this.visit;
    this.slots[node] = UNPLACED;
    this.queue.push(node);
  }

  /** The recursion stays within the window. */
  private place(node: number): void {
    if (this.slots[node] !== UNPLACED) return;
    const { editor } = this;
    let isLeaf = this.innerIn[node] !== this.visit;
    for (let pin = 0; !isLeaf && pin < editor.graph.sizes[node]; pin++) this.place(editor.faninOf(node, pin));
    // A LUT that a root feeds would change with the pivot here, so it is cut loose.
    if (!isLeaf && this.readerIn[node] !== this.visit) isLeaf = this.hasFaninIn(node, this.readerIn);
    this.isLeaf[this.nodes.length] = isLeaf;
    this.slots[node] = this.nodes.push(node) - 1;
  }

  private hasFaninIn(node: number, marks: Int32Array): boolean {
    const { editor } = this;
    for (let pin = 0; pin < editor.graph.sizes[node]; pin++) {
      if (marks[editor.faninOf(node, pin)] === this.visit) return true;
    }
    return false;
  }

  private readsOnlySafeNodes(node: number): boolean {
    const { editor } = this;
    for (let pin = 0; pin < editor.graph.sizes[node]; pin++) {
      if (this.safeIn[editor.faninOf(node, pin)] !== this.visit) return false;
    }
    return true;
  }

  private classify(): void {
    const { editor, nodes, visit } = this;
    const pivotSlot = this.pivotSlot;
    for (let slot = 0; slot < nodes.length; slot++) {
      const node = nodes[slot];
      if (slot === pivotSlot) continue;
      if (this.readerIn[node] === visit) {
        this.readerSlots.push(slot);
        if (this.isSeenOutside(node)) this.rootSlots.push(slot);
      } else if (slot < pivotSlot || editor.isBehindPivot(node)) {
        this.addDivisor(slot);
      } else if (!this.isLeaf[slot] && this.readsOnlySafeNodes(node)) {
        editor.retime(node);
        this.addDivisor(slot);
      }
    }
  }

  private isSeenOutside(node: number): boolean {
    const fanouts = this.editor.fanouts[node];
    if (this.editor.readers[node] > fanouts.length) return true;
    return fanouts.some((reader) => this.readerIn[reader] !== this.visit);
  }

  private addDivisor(slot: number): void {
    this.safeIn[this.nodes[slot]] = this.visit;
    this.divisors.push(slot);
  }

  private collectSideLuts(): void {
    const { editor, nodes, divisors, visit } = this;
    for (let next = 0; next < divisors.length && nodes.length < this.limits.nodes; next++) {
      const fanouts = editor.fanouts[nodes[divisors[next]]];
      for (let index = Math.min(fanouts.length, MAX_FANOUTS) - 1; index >= 0; index--) {
        const node = fanouts[index];
        if (this.visits[node] === visit || editor.graph.isPrivate[node] || !this.readsOnlySafeNodes(node))
          continue;
        editor.retime(node);
        this.visits[node] = visit;
        this.isLeaf[nodes.length] = false;
        this.slots[node] = nodes.push(node) - 1;
        this.addDivisor(this.slots[node]);
      }
    }
  }

  private simulateNoise(): void {
    const { nodes, noise } = this;
    this.reserveRows(2 * nodes.length);
    for (let slot = 0; slot < nodes.length; slot++) {
      if (!this.isLeaf[slot]) continue;
      for (let at = slot * WORDS; at < (slot + 1) * WORDS; at++) this.rows[at] = noise[at];
    }
    this.simulate(0, WORDS);
  }

  /**
   * Replaces a word of patterns by the one that `isHigh` gives the leaves, and 31 that differ from it in a few. Random
   * patterns seldom excite a wide gate, and these near misses rule out many more divisors than the one alone.
   */
  simulateAround(word: number, isHigh: (slot: number) => boolean): void {
    const { nodes, noise } = this;
    for (let slot = 0; slot < nodes.length; slot++) {
      if (!this.isLeaf[slot]) continue;
      let flips = ~1;
      for (let draw = 0; draw < FLIP_DRAWS; draw++) flips &= noise[slot * WORDS + ((word + draw) % WORDS)];
      this.rows[slot * WORDS + word] = isHigh(slot) ? ~flips : flips;
    }
    this.simulate(word, 1);
  }

  /** Brings `count` words from `first` on into line with the leaves. */
  private simulate(first: number, count: number): void {
    const { nodes, care } = this;
    for (let slot = 0; slot < nodes.length; slot++) {
      if (!this.isLeaf[slot]) this.simulateLut(slot, 0, first, count);
    }
    // The second half of the rows holds the readers once more, with the pivot inverted.
    const shift = nodes.length;
    const pivotRow = this.pivotSlot * WORDS;
    for (let word = first; word < first + count; word++) {
      care[word] = this.readerSlots.length === 0 ? -1 : 0;
      this.rows[pivotRow + shift * WORDS + word] = ~this.rows[pivotRow + word];
    }
    for (const slot of this.readerSlots) this.simulateLut(slot, shift, first, count);
    for (const slot of this.rootSlots) {
      for (let word = first; word < first + count; word++) {
        care[word] |= this.rows[slot * WORDS + word] ^ this.rows[(slot + shift) * WORDS + word];
      }
    }
  }

  /** Whether a node of the window is the pivot or one of its readers. */
  private followsPivot(node: number): boolean {
    return node === this.editor.pivot || this.readerIn[node] === this.visit;
  }

  private simulateLut(slot: number, shift: number, first: number, count: number): void {
    const { editor, operands } = this;
    const node = this.nodes[slot];
    const recipe = editor.functionOf(node).recipes[0];
    const scratch = 2 * this.nodes.length;
    this.reserveRows(scratch + recipe.size + 1);
    operands[0] = 0;
    for (let pin = 0; pin < recipe.variables; pin++) {
      const fanin = editor.faninOf(node, pin);
      const row = this.slots[fanin] + (shift > 0 && this.followsPivot(fanin) ? shift : 0);
      operands[pin + 1] = row * WORDS + first;
    }
    runRecipe(recipe, this.rows, count, operands, scratch * WORDS, (slot + shift) * WORDS + first);
  }

  private reserveRows(count: number): void {
    if (count * WORDS > this.rows.length) this.rows = grown(this.rows, 2 * count * WORDS);
  }
}
