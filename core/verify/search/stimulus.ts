import { type Literal, negate, nodeOf } from "../../aig/aig.js";
import { faninCone } from "../../aig/analysis.js";
import type { Random } from "../../aig/random.js";
import type { Product } from "../machine/product.js";

const RESET_STEPS = 4;
const REMEMBERED_VALUES = 256;
const RESET_NAME = /rst|reset/i;
const ACTIVE_LOW_NAME = /(^|[._])n_?(rst|reset)|(rst|reset)_?[nb]([^a-z]|i?$)/i;

/** An input word, and how each lane drives it. */
interface Driver {
  /** Where its bits are among the free inputs. */
  readonly first: number;
  readonly width: number;
  readonly isClock: boolean;
  /** Where a clock starts, in all lanes. A simulator would take the other level for an edge. */
  readonly restLevel: number;
  /** The level at which it seems not to reset the design. */
  readonly idleLevel: number | undefined;
  /** The lanes in which a word seldom changes, or a single bit seldom leaves its level in `usual`. */
  steady: number;
  usual: number;
  /** Values under which the design did something new. */
  readonly remembered: Uint8Array[];
}

/**
 * Random inputs for 32 lanes. Each run draws new habits for each input and lane, which reaches more than any one
 * distribution does (Groce et al., "Swarm Testing").
 */
export class Stimulus {
  /** The machine's free inputs. */
  readonly inputs: readonly Literal[];
  private readonly drivers: Driver[] = [];
  private readonly namedCount: number;
  private levels: Int32Array;

  constructor(
    { machine, inputs }: Product,
    private readonly random: Random,
  ) {
    const clocks = new Set(faninCone(machine.aig, Array.from(machine.clocks.keys(), nodeOf)));
    let first = 0;
    for (const { name, bits } of inputs) {
      const isClock = bits.length === 1 && clocks.has(nodeOf(bits[0]));
      const idleLevel =
        bits.length === 1 && RESET_NAME.test(name) ? Number(ACTIVE_LOW_NAME.test(name)) : undefined;
      const restLevel = machine.clocks.has(negate(bits[0])) && !machine.clocks.has(bits[0]) ? -1 : 0;
      this.drivers.push({
        first,
        width: bits.length,
        isClock,
        restLevel,
        idleLevel,
        steady: 0,
        usual: 0,
        remembered: [],
      });
      first += bits.length;
    }
    this.namedCount = first;
    this.inputs = [...inputs.flatMap(({ bits }) => bits), ...machine.noise];
    this.levels = new Int32Array(this.inputs.length);
  }

  /** Begins a run that follows the given levels, if any. */
  begin(last: Uint8Array | undefined): void {
    const { random } = this;
    this.levels = this.levels.map((_, at) => (last ? -last[at] : random.word()));
    for (const driver of this.drivers) {
      const { idleLevel } = driver;
      driver.steady = idleLevel === undefined ? random.word() : ~this.rare(3);
      driver.usual = idleLevel === undefined ? random.word() : -idleLevel ^ this.rare(3);
    }
  }

  /** The levels for a step, counted from power-up. */
  next(step: number): Int32Array {
    const { random } = this;
    const levels = this.levels.slice();
    for (const driver of this.drivers) {
      const { first, steady, usual } = driver;
      if (driver.width > 1) this.changeWord(driver, levels);
      else if (driver.isClock && driver.idleLevel === undefined)
        levels[first] = step === 0 ? driver.restLevel : levels[first] ^ ~this.rare(3);
      else {
        const departs = step < RESET_STEPS ? -1 : this.rare(driver.idleLevel === undefined ? 4 : 7);
        levels[first] = (steady & (usual ^ departs)) | (~steady & random.word());
      }
    }
    for (let at = this.namedCount; at < levels.length; at++) levels[at] = random.word();
    this.levels = levels;
    return levels;
  }

  /** Notes levels that led somewhere new, so that later runs try them again, a little changed. */
  remember(levels: Uint8Array): void {
    for (const { first, width, remembered } of this.drivers) {
      const at = remembered.length < REMEMBERED_VALUES ? remembered.length : this.below(REMEMBERED_VALUES);
      if (width > 1) remembered[at] = levels.subarray(first, first + width);
    }
  }

  private changeWord({ first, width, steady, remembered }: Driver, levels: Int32Array): void {
    const { random } = this;
    const changes = ~steady | this.rare(2);
    const [low, high, small, copied, recalled] = [3, 4, 4, 3, 2].map((odds) => this.rare(odds));
    const peers = this.drivers.filter((other) => other.width === width);
    const peer = peers[this.below(peers.length)].first;
    const memory = remembered.length > 0 ? remembered[this.below(remembered.length)] : undefined;
    const blend = (word: number, lanes: number, other: number): number => (word & ~lanes) | (other & lanes);
    for (let bit = 0; bit < width; bit++) {
      let word = blend(random.word(), low, this.rare(4));
      word = blend(word, high, ~this.rare(4));
      if (bit > 2) word &= ~small;
      word = blend(word, copied, levels[peer + bit] ^ this.rare(5));
      if (memory) word = blend(word, recalled, -memory[bit] ^ this.rare(4));
      levels[first + bit] = blend(levels[first + bit], changes, word);
    }
  }

  /** A word in which each bit is high with a chance of 1 in `2 ** odds`. */
  private rare(odds: number): number {
    let word = -1;
    for (let draw = 0; draw < odds; draw++) word &= this.random.word();
    return word;
  }

  private below(limit: number): number {
    return (this.random.word() >>> 1) % limit;
  }
}

export function laneOf(words: Int32Array, lane: number): Uint8Array {
  return Uint8Array.from(words, (word) => (word >> lane) & 1);
}
