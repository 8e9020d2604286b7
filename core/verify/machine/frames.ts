import { type Aig, FALSE, type Literal, NO_LITERAL, nodeOf, translate } from "../../aig/aig.js";
import type { Latch, Machine, Store, StoreRead, StoreWrite } from "./machine.js";
import { areEqual, type Word } from "./words.js";

/** The state at step 0, as literals of the frames' graph. */
export interface Start {
  latch(latch: Latch): Literal;
  word(store: Store, address: Word): Word;
}

/** Steps of a machine as one graph without latches, built on demand. */
export class Frames {
  /** By step and node of the machine. */
  private readonly images: Int32Array[] = [];
  private readonly words = new Map<Store, Map<string, Word>>();

  constructor(
    private readonly machine: Machine,
    readonly aig: Aig,
    private readonly start: Start,
    /** By node: the literal that readers see in place of a latch. */
    private readonly leaders: ReadonlyMap<number, Literal> = new Map(),
  ) {}

  at(step: number, literal: Literal): Literal {
    const images = this.imagesAt(step);
    if (images[nodeOf(literal)] === NO_LITERAL) this.build(step, nodeOf(literal));
    return translate(images, literal);
  }

  /** As `at`, but only if something has needed it. */
  find(step: number, literal: Literal): Literal | undefined {
    return this.imagesAt(step)[nodeOf(literal)] === NO_LITERAL ? undefined : this.at(step, literal);
  }

  all(step: number, word: Word): Literal[] {
    return word.map((literal) => this.at(step, literal));
  }

  /** What a latch holds, even if it has a leader. */
  own(step: number, latch: Latch): Literal {
    return step === 0 ? this.start.latch(latch) : this.at(step - 1, latch.next);
  }

  /** The word that a store holds at a step. */
  word(step: number, store: Store, address: Word): Word {
    const words = this.words.get(store) ?? new Map<string, Word>();
    this.words.set(store, words);
    let word: Word = [];
    for (let time = 0; time <= step; time++) {
      const key = `${time} ${address}`;
      const write = (old: Word, port: StoreWrite): Word =>
        this.written(time - 1, port, this.at(time - 1, port.fires), address, old);
      word =
        words.get(key) ?? (time === 0 ? this.start.word(store, address) : store.writes.reduce(write, word));
      words.set(key, word);
    }
    return word;
  }

  /** The word at `address`, which was `old`, after a port has written if `fires`. */
  written(step: number, port: StoreWrite, fires: Literal, address: Word, old: Word): Word {
    const { aig } = this;
    const target = this.all(step, port.address).map((bit, at) =>
      port.wild ? aig.mux(this.at(step, port.wild[at]), address[at], bit) : bit,
    );
    const hit = aig.and(fires, areEqual(aig, target, address));
    return old.map((bit, column) => {
      const enable = hit === FALSE ? FALSE : aig.and(hit, this.at(step, port.mask[column]));
      return enable === FALSE ? bit : aig.mux(enable, this.at(step, port.data[column]), bit);
    });
  }

  private imagesAt(step: number): Int32Array {
    while (this.images.length <= step) {
      const images = new Int32Array(this.machine.aig.nodeCount).fill(NO_LITERAL, 1);
      for (const [node, level] of this.machine.tied) images[node] = level;
      this.images.push(images);
    }
    return this.images[step];
  }

  private build(rootStep: number, root: number): void {
    const [steps, nodes] = [[rootStep], [root]];
    const need = (step: number, literal: Literal): Literal => {
      const images = this.images[step];
      if (images[nodeOf(literal)] !== NO_LITERAL) return translate(images, literal);
      steps.push(step);
      nodes.push(nodeOf(literal));
      return NO_LITERAL;
    };
    while (nodes.length > 0) {
      const [step, node] = [steps[steps.length - 1], nodes[nodes.length - 1]];
      const image = this.imageOf(step, node, need);
      if (image === NO_LITERAL) continue;
      this.images[step][node] = image;
      steps.pop();
      nodes.pop();
    }
  }

  /** `NO_LITERAL` if it had to ask for something that is not built yet. */
  private imageOf(step: number, node: number, need: (step: number, literal: Literal) => Literal): Literal {
    const { aig } = this.machine;
    if (aig.isAnd(node)) {
      const a = need(step, aig.fanin0[node]);
      if (a === NO_LITERAL || a === FALSE) return a;
      const b = need(step, aig.fanin1[node]);
      return b === NO_LITERAL ? b : this.aig.and(a, b);
    }
    const role = this.machine.roleOf(node);
    if (role.kind === "free") return this.aig.addInput();
    if (role.kind === "read") return this.read(step, role)[node - nodeOf(role.data[0])];
    const leader = this.leaders.get(node);
    if (leader !== undefined) return need(step, leader);
    return step === 0 ? this.start.latch(role) : need(step - 1, role.next);
  }

  private read(step: number, { store, address }: StoreRead): Word {
    return this.word(step, store, this.all(step, address));
  }
}
