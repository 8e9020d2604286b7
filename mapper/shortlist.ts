import { lowestBit, popCount } from "../core/aig/truth-table.js";
import { type Library, NEVER } from "./library.js";

/** Makes a cut that misses its deadline rank behind all that meet it. */
const LATE = 1e9;
/** Makes time outweigh area in a rank. */
const TIME_FIRST = 1e5;
/** Makes time decide only between equal areas. */
const TIME_LAST = 1e-7;
const MASK_BITS = 32;

/**
 * Picks the best cuts of one node among the unions of some parts, which are the cuts of its fanins. Their leaves
 * get a bit each, so that union, size and containment are single operations. Lower ranks are better.
 */
export class Shortlist {
  /** How many cuts are listed, best first. Each is the union of its `firsts` and its `seconds` part. */
  count = 0;
  readonly firsts: Int32Array;
  readonly seconds: Int32Array;
  private readonly masks: Int32Array;
  private readonly ranks: Float64Array;
  /** The rank that a cut must beat to be listed. */
  private bar = 0;

  /** Per node: its bit plus 1, or 0. */
  private readonly bits: Uint8Array;
  private leafCount = 0;
  private readonly leaves = new Int32Array(MASK_BITS);
  private readonly leafWeights = new Float64Array(MASK_BITS);

  private readonly partMasks: Int32Array;
  private readonly partWeights: Float64Array;
  private readonly partTimes: Int32Array;

  private deadline = 0;
  private timeWeight = TIME_FIRST;
  private weights: Float64Array = new Float64Array(0);

  constructor(
    private readonly limit: number,
    mostParts: number,
    private readonly library: Library,
    private readonly arrivals: Int32Array,
  ) {
    this.firsts = new Int32Array(limit);
    this.seconds = new Int32Array(limit);
    this.masks = new Int32Array(limit);
    this.ranks = new Float64Array(limit);
    this.bits = new Uint8Array(arrivals.length);
    this.partMasks = new Int32Array(mostParts);
    this.partWeights = new Float64Array(mostParts);
    this.partTimes = new Int32Array(mostParts);
  }

  /** Cuts will rank by time if `forSpeed`, and otherwise by cost and leaf weight, those that meet `deadline` first. */
  begin(deadline: number, forSpeed: boolean, weights: Float64Array): void {
    while (this.leafCount > 0) this.bits[this.leaves[--this.leafCount]] = 0;
    this.count = 0;
    this.bar = Number.POSITIVE_INFINITY;
    this.deadline = deadline;
    this.timeWeight = forSpeed ? TIME_FIRST : TIME_LAST;
    this.weights = weights;
  }

  /** Makes `size` nodes from `data[at]` on a part. It fails if the bits run out, so load the best parts first. */
  load(part: number, data: Int32Array, at: number, size: number): boolean {
    const { bits, leafWeights, arrivals } = this;
    let mask = 0;
    let weight = 0;
    let latest = -NEVER;
    for (let index = at; index < at + size; index++) {
      const leaf = data[index];
      if (bits[leaf] === 0) {
        if (this.leafCount === MASK_BITS) return false;
        this.leaves[this.leafCount] = leaf;
        leafWeights[this.leafCount] = this.weights[leaf];
        bits[leaf] = ++this.leafCount;
      }
      mask |= 1 << (bits[leaf] - 1);
      weight += leafWeights[bits[leaf] - 1];
      if (arrivals[leaf] > latest) latest = arrivals[leaf];
    }
    this.partMasks[part] = mask;
    this.partWeights[part] = weight;
    this.partTimes[part] = latest;
    return true;
  }

  /** Offers the union of a part with each part from `from` up to `to`. */
  offerUnions(first: number, from: number, to: number): void {
    const { partMasks, partTimes, leafWeights } = this;
    const { lutSize, costs, delays } = this.library;
    const own = partMasks[first];
    for (let second = from; second < to; second++) {
      const mask = own | partMasks[second];
      const size = popCount(mask);
      if (size > lutSize) continue;
      // Pin delays are too fine to matter here, so the slowest stands for all.
      const arrival = Math.max(partTimes[first], partTimes[second]) + delays[size];
      let rank = costs[size] + this.partWeights[first] + arrival * this.timeWeight;
      if (arrival > this.deadline) rank += LATE;
      if (rank >= this.bar) continue;
      for (let rest = mask ^ own; rest !== 0; rest &= rest - 1) rank += leafWeights[lowestBit(rest)];
      if (rank >= this.bar || this.holdsSubsetOf(mask)) continue;
      const place = this.makeRoom(mask, rank);
      this.firsts[place] = first;
      this.seconds[place] = second;
    }
  }

  private holdsSubsetOf(mask: number): boolean {
    for (let index = 0; index < this.count; index++) if ((this.masks[index] & ~mask) === 0) return true;
    return false;
  }

  /** Lists a cut in the order of ranks, drops those that contain it, and returns its place. */
  private makeRoom(mask: number, rank: number): number {
    const { masks, ranks, limit } = this;
    let kept = 0;
    for (let index = 0; index < this.count; index++) {
      if ((mask & ~masks[index]) === 0) continue;
      if (kept < index) this.move(index, kept);
      kept++;
    }
    let place = Math.min(kept, limit - 1);
    this.count = place + 1;
    for (; place > 0 && ranks[place - 1] > rank; place--) this.move(place - 1, place);
    masks[place] = mask;
    ranks[place] = rank;
    this.bar = this.count === limit ? ranks[limit - 1] : Number.POSITIVE_INFINITY;
    return place;
  }

  private move(from: number, to: number): void {
    this.masks[to] = this.masks[from];
    this.ranks[to] = this.ranks[from];
    this.firsts[to] = this.firsts[from];
    this.seconds[to] = this.seconds[from];
  }
}
