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
  /** Whether it is an enable or a reset. */
  readonly isControl?: boolean;
  /** Whether the device has one pin for this and a neighbour's, so that the two are one load. */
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
  /** The input whose clock comes out here: as it is, inverted, or as a new clock of `ratio` times the frequency. */
  readonly follows?: { readonly pin: string; readonly inverts?: boolean; readonly ratio?: number };
  /** The frequency of an oscillator, in MHz. */
  readonly oscillates?: number;
}

/** Pins go by name, or as a bus of scalars by the name without its number. Those left out are not timed. */
export interface CellTiming {
  readonly inputs: Readonly<Record<string, InputTiming>>;
  readonly outputs: Readonly<Record<string, OutputTiming>>;
}

/**
 * In a design of a thousand cells a route takes `base`, and `perDoubling` more each time that its net's loads
 * double, up to `mostLoads`. Cells lie further apart in a larger design.
 */
export interface WireModel {
  readonly base: number;
  readonly perDoubling: number;
  readonly mostLoads: number;
  /** What each doubling adds on top at an enable or a reset, whose net may be sent through a global buffer. */
  readonly toControl: number;
  /** The thousandths by which routes grow each time that the design's cells double. */
  readonly growth: number;
}

/** One speed grade of one family. */
export interface TimingModel {
  /** The family and its speed grade, in words. */
  readonly title: string;
  readonly wire: WireModel;
  /** Through an ordinary LUT. */
  readonly lut: number;
  /** Paths neither start nor end at a cell that is not described. */
  cell(instance: Instance): CellTiming | undefined;
}

/** Designs outside these sizes are taken to be of them. */
const CELLS = { fewest: 125, reference: 1000, most: 16_000 };
/** The size moves in steps, so that a small edit seldom changes every route. */
const STEPS_PER_DOUBLING = 16;

/** The factor on the routes of a design of this many cells. */
export function stretchOf({ growth }: WireModel, cells: number): number {
  const doublings = Math.log2(Math.min(Math.max(cells, CELLS.fewest), CELLS.most) / CELLS.reference);
  return (1 + growth / 1000) ** (Math.round(doublings * STEPS_PER_DOUBLING) / STEPS_PER_DOUBLING);
}

const doublingsOf = ({ mostLoads }: WireModel, loads: number): number =>
  Math.log2(Math.min(Math.max(loads, 1), mostLoads));

export function routeDelay(wire: WireModel, loads: number, stretch: number): number {
  return Math.round(stretch * (wire.base + wire.perDoubling * doublingsOf(wire, loads)));
}

/** What a route to this pin takes beyond an ordinary one. */
export function detourTo({ detour = 0, isControl }: InputTiming, wire: WireModel, loads: number): number {
  return isControl ? detour + Math.round(wire.toControl * doublingsOf(wire, loads)) : detour;
}

const busNames = new Map<string, string>();

export function pinEntry<Entry>(table: Readonly<Record<string, Entry>>, pin: string): Entry | undefined {
  const entry = table[pin];
  if (entry !== undefined) return entry;
  if (!busNames.has(pin)) busNames.set(pin, pin.replace(/\d+$/, ""));
  return table[busNames.get(pin) ?? pin];
}

/** Gives each of the blank-separated pins the same entry. */
export function eachPin<Entry>(pins: string, entry: Entry): Record<string, Entry> {
  return Object.fromEntries(pins.split(" ").map((pin) => [pin, entry]));
}
