import { Aig, FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import type { Gates, Signal } from "../../passes/gates/gates.js";

/** The signal that is always x. */
export const UNKNOWN: Signal = -2;

/**
 * Gates over 0, 1 and x, built in an AIG. A signal that cannot be x is its literal, so a design without x costs
 * nothing extra. Any other is `UNKNOWN` or below, and numbers a pair of literals: one for 1 and one for 0.
 */
export class Ternary implements Gates {
  readonly aig = new Aig();
  private readonly ones: Literal[] = [FALSE];
  private readonly zeros: Literal[] = [FALSE];

  isOne(signal: Signal): Literal {
    return signal >= 0 ? signal : this.ones[UNKNOWN - signal];
  }

  isZero(signal: Signal): Literal {
    return signal >= 0 ? negate(signal) : this.zeros[UNKNOWN - signal];
  }

  isKnown(signal: Signal): Literal {
    return this.aig.or(this.isOne(signal), this.isZero(signal));
  }

  /** As `===`. */
  areIdentical(a: Signal, b: Signal): Literal {
    const { aig } = this;
    return negate(aig.or(aig.xor(this.isOne(a), this.isOne(b)), aig.xor(this.isZero(a), this.isZero(b))));
  }

  /** Whether `actual` is what `wanted` is, unless that is x. */
  refines(wanted: Signal, actual: Signal): Literal {
    return this.aig.or(negate(this.isKnown(wanted)), this.areIdentical(wanted, actual));
  }

  /** A signal for the solver to choose. */
  free(mayBeUnknown = false): Signal {
    const { aig } = this;
    const level = aig.addInput();
    if (!mayBeUnknown) return level;
    const isKnown = negate(aig.addInput());
    return this.pair(aig.and(isKnown, level), aig.and(isKnown, negate(level)));
  }

  all(literals: readonly Literal[]): Literal {
    return literals.reduce((all, literal) => this.aig.and(all, literal), TRUE);
  }

  any(literals: readonly Literal[]): Literal {
    return negate(this.all(literals.map(negate)));
  }

  not(a: Signal): Signal {
    return a >= 0 ? negate(a) : this.pair(this.isZero(a), this.isOne(a));
  }

  and(a: Signal, b: Signal): Signal {
    const { aig } = this;
    if (a >= 0 && b >= 0) return aig.and(a, b);
    return this.pair(aig.and(this.isOne(a), this.isOne(b)), aig.or(this.isZero(a), this.isZero(b)));
  }

  or(a: Signal, b: Signal): Signal {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  xor(a: Signal, b: Signal): Signal {
    if (a >= 0 && b >= 0) return this.aig.xor(a, b);
    return this.or(this.and(a, this.not(b)), this.and(this.not(a), b));
  }

  mux(select: Signal, ifTrue: Signal, ifFalse: Signal): Signal {
    const { aig } = this;
    if (select >= 0 && ifTrue >= 0 && ifFalse >= 0) return aig.mux(select, ifTrue, ifFalse);
    const rail = (high: Literal, low: Literal): Literal =>
      select >= 0
        ? aig.mux(select, high, low)
        : aig.and(aig.or(this.isZero(select), high), aig.or(this.isOne(select), low));
    return this.pair(
      rail(this.isOne(ifTrue), this.isOne(ifFalse)),
      rail(this.isZero(ifTrue), this.isZero(ifFalse)),
    );
  }

  /** One bit of a parallel mux: the level on which all the arms that may be selected agree. */
  select(selects: readonly Signal[], arms: readonly Signal[], otherwise: Signal): Signal {
    const isSelected = this.any(selects.map((select) => this.isOne(select)));
    const rail = (has: (signal: Signal) => Literal): Literal =>
      this.all([
        this.aig.or(isSelected, has(otherwise)),
        ...arms.map((arm, index) => this.aig.or(this.isZero(selects[index]), has(arm))),
      ]);
    return this.pair(
      rail((signal) => this.isOne(signal)),
      rail((signal) => this.isZero(signal)),
    );
  }

  private pair(isOne: Literal, isZero: Literal): Signal {
    if (isZero === negate(isOne)) return isOne;
    if (isOne === FALSE && isZero === FALSE) return UNKNOWN;
    this.zeros.push(isZero);
    return UNKNOWN - (this.ones.push(isOne) - 1);
  }
}
