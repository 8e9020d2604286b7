import { Aig, FALSE, type Literal, nodeOf, TRUE } from "../../aig/aig.js";
import { faninCone } from "../../aig/analysis.js";
import type { InitialValue } from "../../aig/sequential.js";

export type Side = "source" | "netlist";

/** A bit of three-valued logic. While `unknown` is high it is x, and `value` is just one way to read that. */
export interface Bit {
  readonly value: Literal;
  readonly unknown: Literal;
}

export const known = (value: Literal): Bit => ({ value, unknown: FALSE });
export const LOW = known(FALSE);
export const HIGH = known(TRUE);
export const UNKNOWN: Bit = { value: FALSE, unknown: TRUE };
export const valuesOf = (bits: readonly Bit[]): Literal[] => bits.map((bit) => bit.value);

/** An input of the graph that holds, at each step, what `next` was at the step before. */
export interface Latch {
  readonly kind: "latch";
  readonly literal: Literal;
  /** A register of one side, the flag that one is x, or the level that a clock had. */
  readonly role: Side | "unknown" | "clock";
  init: InitialValue;
  next: Literal;
  /** For a register of the source: whether it is x. */
  unknown: Literal;
}

export interface StoreWrite {
  readonly fires: Literal;
  readonly address: readonly Literal[];
  /** The address bits that count as both levels. Only the port that spreads x has them. */
  readonly wild?: readonly Literal[];
  readonly data: readonly Literal[];
  readonly mask: readonly Literal[];
}

/** A memory that is not spelt out as latches. The source's have a second column for each, which flags x. */
export interface Store {
  readonly name: string;
  readonly side: Side;
  readonly width: number;
  readonly columns: number;
  readonly depth: number;
  /** As in a `memory` cell. */
  readonly init: Uint8Array | undefined;
  /** Later ones win. */
  readonly writes: StoreWrite[];
}

/** Inputs of the graph that give a store's word. They come after the address in the graph's order. */
export interface StoreRead {
  readonly kind: "read";
  readonly store: Store;
  readonly address: readonly Literal[];
  readonly data: readonly Literal[];
}

/** An input of the graph that may be anything at any step: a port, a black box's output, or an x in the netlist. */
export interface Free {
  readonly kind: "free";
  readonly literal: Literal;
}

/** That `source` equals `netlist` at every step at which `exempt` is low. */
export interface Claim {
  /** The word that it is about, and which bit. */
  readonly word: string;
  readonly name: string;
  readonly source: Literal;
  readonly netlist: Literal;
  readonly exempt: Literal;
}

/** The source and the netlist side by side in one graph, over the same inputs. */
export class Machine {
  readonly aig = new Aig();
  readonly latches: Latch[] = [];
  readonly stores: Store[] = [];
  readonly reads: StoreRead[] = [];
  /** The inputs that stand for x in the netlist. */
  readonly noise: Literal[] = [];
  /** The clocks, each as the literal that rises, with the latch that holds its last level. */
  readonly clocks = new Map<Literal, Latch>();
  /** Whether anything is stored other than at a clock's edge. */
  isAsynchronous = false;
  /** Nodes that are held constant. */
  readonly tied = new Map<number, Literal>();
  private readonly roles: (Latch | StoreRead | Free)[] = [];

  /** What an input node stands for. */
  roleOf(node: number): Latch | StoreRead | Free {
    return this.roles[this.aig.fanin1[node]];
  }

  addFree(): Literal {
    const literal = this.aig.addInput();
    this.roles.push({ kind: "free", literal });
    return literal;
  }

  addNoise(): Literal {
    const literal = this.addFree();
    this.noise.push(literal);
    return literal;
  }

  addLatch(role: Latch["role"], init: InitialValue): Latch {
    const literal = this.aig.addInput();
    const latch: Latch = { kind: "latch", literal, role, init, next: literal, unknown: FALSE };
    this.roles.push(latch);
    this.latches.push(latch);
    return latch;
  }

  addRead(store: Store, address: readonly Literal[]): StoreRead {
    const data = Array.from({ length: store.columns }, () => this.aig.addInput());
    const read: StoreRead = { kind: "read", store, address, data };
    for (const _ of data) this.roles.push(read);
    this.reads.push(read);
    return read;
  }

  /** The level that a clock had at the step before. It starts high, so that power-up is no edge. */
  lastLevel(clock: Literal): Literal {
    if (nodeOf(clock) === 0) return clock;
    const latch = this.clocks.get(clock) ?? this.addLatch("clock", 1);
    latch.next = clock;
    this.clocks.set(clock, latch);
    return latch.literal;
  }

  /** The level of a literal at power-up, if the latches alone decide it. */
  initialLevel(root: Literal): InitialValue {
    const { aig } = this;
    const levels = new Map<number, InitialValue>([[0, 0]]);
    const levelOf = (literal: Literal): InitialValue => {
      const level = levels.get(nodeOf(literal));
      return level === undefined ? undefined : ((level ^ (literal & 1)) as 0 | 1);
    };
    for (const node of faninCone(aig, [nodeOf(root)])) {
      if (aig.isAnd(node)) {
        const [a, b] = [levelOf(aig.fanin0[node]), levelOf(aig.fanin1[node])];
        levels.set(node, a === 0 || b === 0 ? 0 : a && b);
      } else if (node !== 0) {
        const role = this.roleOf(node);
        levels.set(node, role.kind === "latch" ? role.init : undefined);
      }
    }
    return levelOf(root);
  }

  /** Marks the nodes that can reach the roots, at once or through latches and stores, but not through `barrier`. */
  influence(roots: readonly Literal[], barrier = 0): Uint8Array {
    const { aig } = this;
    const reached = new Uint8Array(aig.nodeCount);
    const stores = new Set<Store>();
    const pending = [...roots];
    for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
      const node = nodeOf(literal);
      if (node === 0 || node === barrier || reached[node]) continue;
      reached[node] = 1;
      if (aig.isAnd(node)) {
        pending.push(aig.fanin0[node], aig.fanin1[node]);
        continue;
      }
      const role = this.roleOf(node);
      if (role.kind === "latch") pending.push(role.next);
      if (role.kind !== "read") continue;
      pending.push(...role.address);
      if (stores.has(role.store)) continue;
      stores.add(role.store);
      for (const port of role.store.writes) pending.push(...literalsOf(port));
    }
    return reached;
  }
}

export function literalsOf({ fires, address, wild = [], data, mask }: StoreWrite): Literal[] {
  return [fires, ...address, ...wild, ...data, ...mask];
}

/** What a column of a store's word holds at power-up. */
export function initialBit({ side, width, init }: Store, word: number, column: number): InitialValue {
  const level = init?.[word * width + (column % width)] ?? 2;
  if (column >= width) return level > 1 ? 1 : 0;
  if (level <= 1) return level as 0 | 1;
  return side === "source" ? 0 : undefined;
}
