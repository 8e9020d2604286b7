import { type Aig, hashPair, inversionMask, nodeOf } from "../../core/aig/aig.js";
import { Random } from "../../core/aig/random.js";
import { simulate } from "../../core/aig/simulate.js";
import { FIRST_INPUT, type LutNetwork } from "../lut-network.js";

const PATTERN_WORDS = 8;
/** Inputs share the bits of a support once there are more than 256. */
const SUPPORT_WORDS = 8;

/** What each signal of a graph does under some random patterns, and roughly which inputs it depends on. */
export class Fingerprints {
  /** A hash of the values, each inverted if the first is 1. It is 0 for a signal that never changed. */
  readonly behaviours: Int32Array;
  /** The value in the first pattern. */
  readonly phases: Uint8Array;
  private readonly supports: Int32Array;

  constructor(signals: number) {
    this.behaviours = new Int32Array(signals);
    this.phases = new Uint8Array(signals);
    this.supports = new Int32Array(signals * SUPPORT_WORDS);
  }

  /** A hash of both the behaviour and the support. The support tells apart signals that seldom change. */
  keyOf(signal: number): number {
    let hash = this.behaviours[signal];
    for (let word = 0; word < SUPPORT_WORDS; word++) {
      hash = hashPair(hash, this.supports[signal * SUPPORT_WORDS + word]);
    }
    return hash;
  }

  /** Whether a signal depends on all that one of another graph does. */
  covers(signal: number, others: Fingerprints, other: number): boolean {
    for (let word = 0; word < SUPPORT_WORDS; word++) {
      const missing = ~this.supports[signal * SUPPORT_WORDS + word];
      if (others.supports[other * SUPPORT_WORDS + word] & missing) return false;
    }
    return true;
  }

  markInput(signal: number, input: number): void {
    this.supports[signal * SUPPORT_WORDS + ((input >> 5) % SUPPORT_WORDS)] = 1 << (input & 31);
  }

  inheritSupport(signal: number, fanin: number): void {
    for (let word = 0; word < SUPPORT_WORDS; word++) {
      this.supports[signal * SUPPORT_WORDS + word] |= this.supports[fanin * SUPPORT_WORDS + word];
    }
  }

  absorb(values: Int32Array, isFirst: boolean): void {
    const { behaviours, phases } = this;
    for (let signal = 0; signal < values.length; signal++) {
      if (isFirst) phases[signal] = values[signal] & 1;
      behaviours[signal] = hashPair(behaviours[signal], values[signal] ^ inversionMask(phases[signal]));
    }
  }
}

/** The fingerprints of an AIG's nodes and of the signals of its mapping, under the same patterns. */
export function takeFingerprints(aig: Aig, network: LutNetwork): { gates: Fingerprints; luts: Fingerprints } {
  const firstLut = FIRST_INPUT + network.inputCount;
  const gates = new Fingerprints(aig.nodeCount);
  const luts = new Fingerprints(firstLut + network.luts.length);
  for (const [input, node] of aig.inputs.entries()) {
    gates.markInput(node, input);
    luts.markInput(FIRST_INPUT + input, input);
  }
  for (let node = 1; node < aig.nodeCount; node++) {
    if (!aig.isAnd(node)) continue;
    gates.inheritSupport(node, nodeOf(aig.fanin0[node]));
    gates.inheritSupport(node, nodeOf(aig.fanin1[node]));
  }
  for (const [lut, { inputs }] of network.luts.entries()) {
    for (const input of inputs) luts.inheritSupport(firstLut + lut, input);
  }
  const gateValues = new Int32Array(aig.nodeCount);
  const simulator = new LutSimulator(network);
  const random = new Random();
  for (let round = 0; round < PATTERN_WORDS; round++) {
    const leaning = random.word();
    for (let input = 0; input < aig.inputCount; input++) {
      // In every other round the inputs lean to one level, which excites wide gates.
      const word = round % 2 === 0 ? random.word() : (random.word() & random.word()) ^ leaning;
      gateValues[aig.inputs[input]] = word;
      simulator.values[FIRST_INPUT + input] = word;
    }
    simulate(aig, gateValues);
    simulator.run();
    gates.absorb(gateValues, round === 0);
    luts.absorb(simulator.values, round === 0);
  }
  return { gates, luts };
}

/** Simulates 32 patterns at once. */
class LutSimulator {
  /** A word for each signal. The caller fills in the inputs'. */
  readonly values: Int32Array;
  /** Each LUT's table, in words of 32 rows. */
  private readonly tables: number[][];
  private readonly rows = new Int32Array(256);

  constructor(private readonly network: LutNetwork) {
    this.values = new Int32Array(FIRST_INPUT + network.inputCount + network.luts.length);
    this.values[1] = -1;
    this.tables = network.luts.map(({ table, inputs }) => wordsOf(table, inputs.length));
  }

  run(): void {
    const { network, values, tables } = this;
    const firstLut = FIRST_INPUT + network.inputCount;
    for (let lut = 0; lut < tables.length; lut++) {
      values[firstLut + lut] = this.lookUp(tables[lut], network.luts[lut].inputs);
    }
  }

  /** Each input in turn halves the rows, by choosing between neighbours. */
  private lookUp(table: readonly number[], inputs: readonly number[]): number {
    const { rows, values } = this;
    let count = 1 << inputs.length;
    for (let row = 0; row < count; row++) rows[row] = inversionMask(table[row >> 5] >> (row & 31));
    for (let pin = 0; pin < inputs.length; pin++) {
      const select = values[inputs[pin]];
      count >>= 1;
      for (let row = 0; row < count; row++)
        rows[row] = (rows[2 * row + 1] & select) | (rows[2 * row] & ~select);
    }
    return rows[0];
  }
}

function wordsOf(table: bigint, inputs: number): number[] {
  if (inputs <= 5) return [Number(table) | 0];
  const half = 1 << (inputs - 1);
  return [BigInt.asUintN(half, table), table >> BigInt(half)].flatMap((part) => wordsOf(part, inputs - 1));
}
