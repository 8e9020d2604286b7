import { isKnownNet, type Net, ONE, repeat, type Value, X, ZERO } from "../../netlist/value.js";
import type { Logic } from "../evaluation/logic.js";

/** Marks a bit that the process has not written. */
export const UNSET: Net = -1;

/** What a process has written to a slot, on the path that is being followed. */
export interface Contents {
  readonly bits: Net[];
  /** In a slot that may become a latch: when each bit has been written. At other times `bits` means nothing. */
  readonly written: Net[] | undefined;
  /** The layer of the journal that may change it in place. */
  owner: object | undefined;
}

/**
 * A word of a variable, or a piece of a wide one, as one process sees it. What a bit is on a path that does
 * not write it depends on the process: a register holds, a latch notes it, and a temporary does not care.
 */
export class Slot {
  contents: Contents | undefined;
  /** Whether it belongs to a call or a block that has ended. */
  expired = false;

  constructor(
    readonly width: number,
    /** A register's present value. */
    readonly held: Value | undefined,
    readonly mayLatch: boolean,
  ) {}

  /** A copy of some contents, or empty ones. */
  copy(source: Contents | undefined): Contents {
    const written = this.mayLatch ? (source?.written?.slice() ?? repeat(ZERO, this.width)) : undefined;
    return { bits: source?.bits.slice() ?? repeat(UNSET, this.width), written, owner: undefined };
  }

  /** Changes some bits of contents that the caller owns, if the condition holds. */
  patch(logic: Logic, { bits, written }: Contents, offset: number, data: Value, condition: Net): void {
    let result = data;
    if (condition !== ONE) {
      const before = data.map((net, bit) =>
        bits[offset + bit] === UNSET ? (this.held?.[offset + bit] ?? net) : bits[offset + bit],
      );
      result = logic.mux(condition, data, before);
    }
    for (let bit = 0; bit < data.length; bit++) bits[offset + bit] = result[bit];
    if (!written) return;
    let before = UNSET;
    let after = UNSET;
    for (let bit = offset; bit < offset + data.length; bit++) {
      if (written[bit] !== before) after = logic.orBits(condition, written[bit]);
      before = written[bit];
      written[bit] = after;
    }
  }

  /** Joins the contents at the ends of several paths. Only the bits that differ go through `choose`. */
  merge(arms: readonly (Contents | undefined)[], choice: Choice): Contents {
    const merged = this.copy(undefined);
    const differing: number[] = [];
    for (let bit = 0; bit < this.width; bit++) {
      const common = this.commonBit(arms, bit);
      if (common === undefined) differing.push(bit);
      else merged.bits[bit] = common;
    }
    if (differing.length > 0) {
      const chosen = choice.values(arms.map((arm) => differing.map((bit) => this.bitOf(arm, bit))));
      for (let place = 0; place < differing.length; place++) merged.bits[differing[place]] = chosen[place];
    }
    if (merged.written) mergeWritten(merged.written, arms, choice);
    return merged;
  }

  private bitOf(arm: Contents | undefined, bit: number): Net {
    const net = arm ? arm.bits[bit] : UNSET;
    return net === UNSET ? (this.held?.[bit] ?? X) : net;
  }

  private commonBit(arms: readonly (Contents | undefined)[], bit: number): Net | undefined {
    let common = UNSET;
    let isSkipped = false;
    for (const arm of arms) {
      const net = arm ? arm.bits[bit] : UNSET;
      if (net === UNSET) isSkipped = true;
      else if (common === UNSET) common = net;
      else if (net !== common) return undefined;
    }
    return isSkipped && this.held && common !== UNSET && common !== this.held[bit] ? undefined : common;
  }
}

/** The logic that picks one of several paths. */
export interface Choice {
  values(arms: readonly Value[]): Value;
  conditions(arms: Value): Net;
}

function mergeWritten(written: Net[], arms: readonly (Contents | undefined)[], choice: Choice): void {
  for (let bit = 0; bit < written.length; bit++) {
    // Neighbours are mostly written together, and then share their condition.
    if (bit > 0 && arms.every((arm) => arm?.written?.[bit] === arm?.written?.[bit - 1])) {
      written[bit] = written[bit - 1];
      continue;
    }
    const conditions = arms.map((arm) => arm?.written?.[bit] ?? ZERO);
    const isUniform = conditions.every((condition) => condition === conditions[0]);
    written[bit] = isUniform && isKnownNet(conditions[0]) ? conditions[0] : choice.conditions(conditions);
  }
}
