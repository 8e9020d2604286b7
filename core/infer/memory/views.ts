import { isKind, type Node } from "../../netlist/netlist.js";
import { bitsFor, isConstant, isKnown, type Net, sameValue, X } from "../../netlist/value.js";
import { sameClocking } from "../glue.js";
import { type AddressCone, absorbAddressRegisters, findAddressCone } from "./address-registers.js";
import { absorbDataRegisters, type Captured, findCapture } from "./data-registers.js";
import type { RegisterFile } from "./logic.js";
import { type Context, isReading, type Lookup, type Read, type View, type Write } from "./model.js";
import { findNeighbours, mergeGreedily } from "./neighbours.js";
import { fallbackOf } from "./sinks.js";
import { type SharedLookup, shareLookups, unclockedRead } from "./unclocked.js";
import { findWrites, mergeExclusiveWrites } from "./writes.js";

/** A register and a mux for each bit, and a price for adding the mux to the slowest path that a RAM has. */
const MUX_AFTER_RAM_COST = 2.5;

/** The registers on either side of a read. */
interface Timing {
  readonly lookup: Lookup;
  readonly captured?: Captured;
  /** The cell that uses the data unregistered, if it is not captured. */
  readonly escape?: Node;
  readonly cone?: AddressCone;
}

/** A memory's accesses, seen as ports in each way that might be the cheapest. */
export interface Analysis {
  /** With those merged that exclude each other. */
  readonly fewestWrites: readonly Write[];
  readonly shared: readonly SharedLookup[];
  readonly unclocked: readonly View[];
  readonly clocked: readonly View[];
  /** The reads with no register on either side. */
  readonly strays: readonly Lookup[];
  /** The read to blame if `clocked` is empty. */
  readonly culprit: Timing;
  /** The registers that the clocked views rely on. */
  readonly registers: readonly Node[];
}

export function analyse(context: Context, shadow: RegisterFile): Analysis {
  const { memory } = context;
  // A read at a constant address needs a register, and no port.
  const fixed = memory.lookups.filter(({ address }) => isKnown(address));
  const timings = memory.lookups
    .filter((lookup) => !fixed.includes(lookup))
    .map((lookup) => timingOf(context, lookup));
  const separate = findWrites(context);
  const fewestWrites = mergeExclusiveWrites(context, separate);
  const viewsOf = (readChoices: readonly (readonly Read[])[]): View[] =>
    withFewer(separate, fewestWrites).flatMap((writes) =>
      readChoices.map((reads) => {
        const mergedWrites = (separate.length - writes.length) * (memory.width + bitsFor(memory.depth));
        const shadows = fixed.length * memory.width;
        return { writes, reads, cost: mergedWrites + shadows + readsCost(context, reads, timings.length) };
      }),
    );
  const strays = timings.filter(({ captured, cone }) => !captured && !cone);
  const shared = shareLookups(context, memory.lookups);
  const unclocked = shared
    .filter(({ address }) => !isKnown(address))
    .map((port) => unclockedRead(context, port));
  return {
    fewestWrites,
    shared,
    unclocked: viewsOf([unclocked]),
    clocked: strays.length > 0 ? [] : viewsOf(clockedChoices(context, timings, shadow)),
    strays: strays.map(({ lookup }) => lookup),
    culprit: strays[0] ?? timings.find(({ captured }) => !captured) ?? timings[0],
    registers: timings.flatMap(({ captured, cone }) => [
      ...(captured?.registers ?? []),
      ...(cone?.registers ?? []),
    ]),
  };
}

function timingOf(context: Context, lookup: Lookup): Timing {
  const capture = findCapture(context, lookup);
  const cone = findAddressCone(context, lookup.address);
  return "reach" in capture ? { lookup, captured: capture, cone } : { lookup, escape: capture.escape, cone };
}

function withFewer<Item>(many: readonly Item[], few: readonly Item[]): (readonly Item[])[] {
  return few.length < many.length ? [many, few] : [many];
}

/** A read with registers on both sides may absorb either. */
function clockedChoices(
  context: Context,
  timings: readonly Timing[],
  shadow: RegisterFile,
): (readonly Read[])[] {
  const { netlist } = context.glue.builder;
  // Another read's data register is of more use to that read.
  const isSpare = (cone: AddressCone): boolean =>
    !cone.inputs.some((net) => isKind(netlist.driver(net), "memoryRead"));
  const byData = timings.filter(({ captured }) => captured);
  const onlyByData = byData.filter(({ cone }) => !cone || !isSpare(cone));
  return withFewer(byData, onlyByData).flatMap((chosen) => {
    const captured = chosen.flatMap((timing) => timing.captured ?? []);
    const reads = absorbDataRegisters(context, captured);
    for (const { lookup, cone } of timings.filter((timing) => !chosen.includes(timing))) {
      const isTaken = (net: Net): boolean => captured.some(({ reach }) => reach.nets.has(net));
      if (!cone || cone.inputs.some(isTaken)) return [];
      reads.push(absorbAddressRegisters(context, lookup, cone, shadow));
    }
    const separate = mergeReads(context, joinNeighbours(context, reads), (a, b) => a.enable === b.enable);
    return withFewer(
      separate,
      mergeReads(context, separate, () => true),
    );
  });
}

function joinNeighbours({ memory }: Context, reads: readonly Read[]): Read[] {
  const kindOf = ({ clocking, enable, transparent }: Read): string =>
    [clocking?.clock, clocking?.fallingEdge, enable, transparent].join();
  return findNeighbours(reads, memory.depth, kindOf).map(({ ratio, members }) => ({
    ...members[0].port,
    ratio,
    address: members[0].port.address.slice(ratio),
    taps: members.flatMap(({ port, word }) =>
      port.taps.map((tap) => ({ ...tap, column: tap.column + word * memory.width })),
    ),
  }));
}

/** Makes one port of reads that have the same address, or are never needed at the same edge. */
function mergeReads(
  { glue, prover }: Context,
  reads: readonly Read[],
  mayMerge: (earlier: Read, later: Read) => boolean,
): Read[] {
  return mergeGreedily(reads, (earlier, later) => {
    if (!earlier.clocking || !later.clocking || !sameClocking(earlier.clocking, later.clocking))
      return undefined;
    if (earlier.ratio !== later.ratio || earlier.transparent !== later.transparent) return undefined;
    if (!mayMerge(earlier, later)) return undefined;
    const select = isReading(glue, later);
    if (!sameValue(earlier.address, later.address) && prover.possible(isReading(glue, earlier), select))
      return undefined;
    return {
      ...earlier,
      address: glue.chooseNumber(select, later.address, earlier.address),
      enable: glue.or(earlier.enable, later.enable),
      taps: [...earlier.taps, ...later.taps],
    };
  });
}

/** Address muxes, and what absorbing the data registers saves or moves behind the RAM. */
function readsCost({ memory }: Context, reads: readonly Read[], lookupCount: number): number {
  const addressMuxes = Math.max(0, lookupCount - reads.length) * bitsFor(memory.depth) * 0.5;
  const sinks = new Set(
    reads.flatMap(({ taps, transparent }) => (transparent ? [] : taps.map((tap) => tap.sink))),
  );
  let cost = addressMuxes;
  for (const { register } of sinks) {
    if (!register) continue;
    const fallback = fallbackOf(register);
    if (fallback === X) cost -= 0.5;
    else if (fallback === undefined) cost += isConstant(register.data) ? 0.5 : MUX_AFTER_RAM_COST;
  }
  return cost;
}
