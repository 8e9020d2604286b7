import { type Aig, FALSE, type Literal, nodeOf } from "../../aig/aig.js";
import type { Start } from "../machine/frames.js";
import { initialBit, type Latch, type Store } from "../machine/machine.js";
import { areEqual, lookUp, type Word } from "../machine/words.js";

interface Access {
  readonly address: Word;
  /** The word there, unless an earlier access has the same address. */
  readonly fresh: Word;
}

/** Any state at all. */
export class AnyState implements Start {
  /** By input of the graph: the store and column whose contents it stands for. */
  readonly contents = new Map<number, { readonly store: Store; readonly column: number }>();
  /** The inputs of the graph that say whether something is x. */
  readonly doubts = new Set<number>();
  private readonly latches = new Map<Literal, Literal>();
  private readonly accesses = new Map<Store, Access[]>();

  constructor(
    protected readonly aig: Aig,
    /** Leaving out the states in which something is x will do for a guess, but not for a proof. */
    private readonly states: "all" | "defined" = "all",
  ) {}

  latch({ literal, role }: Latch): Literal {
    const level = this.latches.get(literal) ?? (role === "unknown" ? this.addDoubt() : this.aig.addInput());
    this.latches.set(literal, level);
    return level;
  }

  /** Nothing is known of a store but that equal addresses give equal words (Ackermann's reduction). */
  word(store: Store, address: Word): Word {
    const { aig } = this;
    const fresh = Array.from({ length: store.columns }, (_, column) => {
      const literal = column < store.width ? aig.addInput() : this.addDoubt();
      if (literal === FALSE) return literal;
      this.contents.set(aig.fanin1[nodeOf(literal)], { store, column: column % store.width });
      return literal;
    });
    const earlier = this.accesses.get(store) ?? [];
    const word = earlier.reduceRight((later: Word, access) => {
      const isSame = areEqual(aig, address, access.address);
      return isSame === FALSE
        ? later
        : later.map((bit, column) => aig.mux(isSame, access.fresh[column], bit));
    }, fresh);
    earlier.push({ address, fresh });
    this.accesses.set(store, earlier);
    return word;
  }

  private addDoubt(): Literal {
    if (this.states === "defined") return FALSE;
    this.doubts.add(this.aig.inputCount);
    return this.aig.addInput();
  }

  /** Where a store has been looked at so far. */
  addressesOf(store: Store): Word[] {
    return (this.accesses.get(store) ?? []).map(({ address }) => address);
  }
}

/** Any state that the device may power up in. */
export class PowerUp extends AnyState {
  override latch(latch: Latch): Literal {
    return latch.init ?? super.latch(latch);
  }

  override word(store: Store, address: Word): Word {
    return super.word(store, address).map((open, column) => {
      if (!store.init) return initialBit(store, 0, column) ?? open;
      return lookUp(this.aig, address, store.depth, (word) => initialBit(store, word, column) ?? open);
    });
  }
}
