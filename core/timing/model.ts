// What static timing needs to know of a device. All delays are in picoseconds.
import type { Instance } from "../netlist/cell.js";

/** The pin that clocks a register of a cell. */
export interface ClockPin {
  readonly pin: string;
  readonly falling?: boolean;
}

export interface InputTiming {
  /** The delay to each output that follows this pin without a clock, from every bit to every bit. */
  readonly to?: Readonly<Record<string, number>>;
  /** Present if paths end here. */
  readonly clock?: ClockPin;
  readonly setup?: number;
  /** Dedicated wires, which stand in for a route: the delay from each kind of `link`. */
  readonly links?: Readonly<Record<string, number>>;
  /** Whether a link is used only where this pin is the net's one load. */
  readonly linksAlone?: boolean;
  /** What a route to this pin takes beyond an ordinary one. */
  readonly detour?: number;
  /** Whether the device has one pin for this and a neighbour's, so that it adds no load. */
  readonly isShared?: boolean;
}

export interface OutputTiming {
  /** Present if paths start here. */
  readonly clock?: ClockPin;
  readonly clockToOutput?: number;
  /** Names the dedicated wire that leaves this pin. */
  readonly link?: string;
  /** What a route from this pin takes beyond an ordinary one. */
  readonly detour?: number;
  /** The input whose clock comes out here: as it is, or as a new clock of `ratio` times the frequency. */
  readonly follows?: { readonly pin: string; readonly ratio?: number };
  /** The frequency of an oscillator, in MHz. */
  readonly oscillates?: number;
}

/** Pins go by name, or as a bus of scalars by the name without its number. Those left out are not timed. */
export interface CellTiming {
  readonly inputs: Readonly<Record<string, InputTiming>>;
  readonly outputs: Readonly<Record<string, OutputTiming>>;
}

/** A route takes `base`, and `perDoubling` more each time that its net's loads double, up to `mostLoads`. */
export interface WireModel {
  readonly base: number;
  readonly perDoubling: number;
  readonly mostLoads: number;
}

/** One speed grade of one family. */
export interface TimingModel {
  /** As in `ECP5, speed grade 6`. */
  readonly title: string;
  readonly wire: WireModel;
  /** What one more LUT adds to a long path, with its wire. */
  readonly level: number;
  /** Paths neither start nor end at a cell that is not described. */
  cell(instance: Instance): CellTiming | undefined;
}

export function routeDelay({ base, perDoubling, mostLoads }: WireModel, loads: number): number {
  return Math.round(base + perDoubling * Math.log2(Math.min(Math.max(loads, 1), mostLoads)));
}

export function pinEntry<Entry>(table: Readonly<Record<string, Entry>>, pin: string): Entry | undefined {
  return table[pin] ?? table[pin.replace(/\d+$/, "")];
}

/** Gives each of the blank-separated pins the same entry. */
export function eachPin<Entry>(pins: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(pins.split(" ").map((pin) => [pin, entry]));
}
