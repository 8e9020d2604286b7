import { inversionMask, type Literal, nodeOf } from "../../aig/aig.js";
import {
  initialBit,
  type Latch,
  type Machine,
  type Store,
  type StoreRead,
  type StoreWrite,
} from "./machine.js";
import type { Word } from "./words.js";

/** The state of one lane, a byte for each bit. */
export interface Snapshot {
  /** In the order of the machine's latches. */
  readonly latches: Uint8Array;
  readonly stores: ReadonlyMap<Store, Uint8Array>;
}

/** The state at power-up. `unknown` gives the level of each register of the netlist that has no initial value. */
export function powerUp({ latches, stores }: Machine, unknown: () => number): Snapshot {
  const contentsOf = (store: Store): Uint8Array =>
    new Uint8Array(store.depth * store.columns).map(
      (_, at) => initialBit(store, Math.floor(at / store.columns), at % store.columns) ?? 0,
    );
  return {
    latches: Uint8Array.from(latches, ({ init }) => init ?? unknown()),
    stores: new Map(stores.map((store) => [store, contentsOf(store)])),
  };
}

/** Runs 32 copies of a machine at once, one in each lane of a word. */
export class Simulator {
  /** By node. The caller sets those of the free inputs before each `evaluate`. */
  readonly values: Int32Array;
  /** The gates that matter, in order. */
  readonly gates: Int32Array;
  /** Grows with the time spent. */
  work = 0;
  /** Each read, with the number of gates that come before it. */
  private readonly reads: { readonly read: StoreRead; readonly after: number }[] = [];
  private readonly contents = new Map<Store, Int32Array>();
  private readonly latches: readonly Latch[];
  private readonly next: Int32Array;

  constructor(
    private readonly machine: Machine,
    roots: readonly Literal[],
  ) {
    const { aig } = machine;
    const isLive = machine.influence(roots);
    const reads = new Map(machine.reads.map((read) => [nodeOf(read.data[0]), read]));
    const gates: number[] = [];
    for (let node = 1; node < aig.nodeCount; node++) {
      const read = aig.isAnd(node) ? undefined : reads.get(node);
      if (read) this.reads.push({ read, after: gates.length });
      if (isLive[node] && aig.isAnd(node)) gates.push(node);
    }
    this.gates = Int32Array.from(gates);
    this.values = new Int32Array(aig.nodeCount);
    this.latches = machine.latches.filter(({ literal }) => isLive[nodeOf(literal)]);
    this.next = new Int32Array(this.latches.length);
    for (const store of machine.stores) this.contents.set(store, new Int32Array(store.depth * store.columns));
  }

  valueOf(literal: Literal): number {
    return this.values[nodeOf(literal)] ^ inversionMask(literal);
  }

  /** Puts all lanes in one state. */
  restore({ latches, stores }: Snapshot): void {
    for (const [index, { literal }] of this.machine.latches.entries())
      this.values[nodeOf(literal)] = -latches[index];
    for (const [store, words] of this.contents) {
      const bits = stores.get(store) as Uint8Array;
      for (let at = 0; at < words.length; at++) words[at] = -bits[at];
      this.work += words.length >> 1;
    }
  }

  snapshot(lane: number): Snapshot {
    const latches = new Uint8Array(this.machine.latches.length);
    for (const [index, { literal }] of this.machine.latches.entries())
      latches[index] = (this.valueOf(literal) >> lane) & 1;
    const stores = new Map<Store, Uint8Array>();
    for (const [store, words] of this.contents) {
      const bits = new Uint8Array(words.length);
      for (let at = 0; at < words.length; at++) bits[at] = (words[at] >> lane) & 1;
      stores.set(store, bits);
      this.work += words.length >> 1;
    }
    return { latches, stores };
  }

  /** Computes the present step. */
  evaluate(): void {
    for (const [node, level] of this.machine.tied) this.values[node] = -level;
    let done = 0;
    for (const { read, after } of this.reads) {
      this.evaluateGates(done, after);
      this.fetch(read);
      done = after;
    }
    this.evaluateGates(done, this.gates.length);
    this.work += this.gates.length + 2 * this.latches.length;
  }

  /** Goes on to the next step. */
  advance(): void {
    const { latches, next, values } = this;
    for (const [store, words] of this.contents)
      for (const port of store.writes) this.write(store, port, words);
    for (let index = 0; index < latches.length; index++) next[index] = this.valueOf(latches[index].next);
    for (let index = 0; index < latches.length; index++) values[nodeOf(latches[index].literal)] = next[index];
  }

  private evaluateGates(from: number, to: number): void {
    const { values, gates } = this;
    const { fanin0, fanin1 } = this.machine.aig;
    for (let at = from; at < to; at++) {
      const node = gates[at];
      const a = fanin0[node];
      const b = fanin1[node];
      values[node] = (values[nodeOf(a)] ^ inversionMask(a)) & (values[nodeOf(b)] ^ inversionMask(b));
    }
  }

  /** Splits lanes into groups in which a word is the same number. */
  private forEachNumber(word: Word, lanes: number, visit: (number: number, group: number) => void): void {
    for (let left = lanes; left !== 0; ) {
      const first = left & -left;
      let [number, group] = [0, left];
      for (let bit = 0; bit < word.length; bit++) {
        const levels = this.valueOf(word[bit]);
        if (levels & first) number |= 1 << bit;
        group &= levels & first ? levels : ~levels;
      }
      visit(number, group);
      left &= ~group;
    }
  }

  private fetch({ store, address, data }: StoreRead): void {
    const { values } = this;
    const words = this.contents.get(store) as Int32Array;
    const first = nodeOf(data[0]);
    values.fill(0, first, first + data.length);
    this.forEachNumber(address, -1, (word, group) => {
      if (word >= store.depth) return;
      for (let column = 0; column < data.length; column++)
        values[first + column] |= words[word * data.length + column] & group;
      this.work += data.length + address.length;
    });
  }

  private write({ columns, depth }: Store, port: StoreWrite, words: Int32Array): void {
    const active = this.valueOf(port.fires) & port.mask.reduce((any, bit) => any | this.valueOf(bit), 0);
    const put = (word: number, lanes: number): void => {
      for (let column = 0; column < columns; column++) {
        const at = word * columns + column;
        words[at] ^= (words[at] ^ this.valueOf(port.data[column])) & this.valueOf(port.mask[column]) & lanes;
      }
      this.work += 2 * columns;
    };
    this.forEachNumber(port.wild ?? [], active, (wild, alike) => {
      this.forEachNumber(port.address, alike, (address, group) => {
        // Counts down through the subsets of the wild bits.
        for (let subset = wild; ; subset = (subset - 1) & wild) {
          if (((address & ~wild) | subset) < depth) put((address & ~wild) | subset, group);
          if (subset === 0) break;
        }
      });
    });
  }
}
