// The shapes of cell that families share, for their tables of delays.
import type { Instance } from "../../core/netlist/cell.js";
import { describeProperty } from "../../core/netlist/property.js";
import {
  type CellTiming,
  type ClockPin,
  eachPin,
  type InputTiming,
  type OutputTiming,
  type TimingModel,
  type WireModel,
} from "../../core/timing/model.js";

/** Reads a parameter as text, with numbers in decimal. */
export type Settings = (name: string, byDefault?: string) => string;

/** By cell type, or by several with blanks between. A function gives timing that depends on parameters. */
export type CellTable = Readonly<Record<string, CellTiming | ((settings: Settings) => CellTiming)>>;

/** All that bench/timing fits to routed designs. */
export interface Wires extends WireModel {
  /** What a route takes more to or from a block RAM or a multiplier, which stand in columns of their own. */
  readonly atBlock: number;
  /** And to an operand of a carry chain, whose pins and place the router cannot choose. */
  readonly toCarry: number;
}

/** What every family's speed grades have. */
export interface SpeedGrade {
  readonly title: string;
  readonly wire: Wires;
  readonly lut: number;
}

export function timingModel({ title, wire, lut }: SpeedGrade, table: CellTable): TimingModel {
  const byType = new Map(
    Object.entries(table).flatMap(([types, entry]) => types.split(" ").map((type) => [type, entry] as const)),
  );
  return {
    title,
    wire,
    lut,
    cell(instance) {
      const entry = byType.get(instance.type);
      return typeof entry === "function" ? entry(settingsOf(instance)) : entry;
    },
  };
}

function settingsOf({ parameters }: Instance): Settings {
  return (name, byDefault = "0") => {
    const property = parameters.get(name);
    return property ? describeProperty(property) : byDefault;
  };
}

/** Inputs that end paths. The keys of `setups` are blank-separated pins. */
export function sampled(
  clock: ClockPin,
  setups: Readonly<Record<string, number>>,
  detour = 0,
): Record<string, InputTiming> {
  const groups = Object.entries(setups).map(([pins, setup]) => eachPin(pins, { clock, setup, detour }));
  return Object.assign({}, ...groups);
}

/** Outputs that start paths. */
export function launched(
  clock: ClockPin,
  pins: string,
  clockToOutput: number,
  detour = 0,
): Record<string, OutputTiming> {
  return eachPin(pins, { clock, clockToOutput, detour });
}

/** Passes data and clocks on at once. */
export function buffer(input: string, output: string): CellTiming {
  return { inputs: { [input]: { to: { [output]: 0 } } }, outputs: { [output]: { follows: { pin: input } } } };
}

/** Makes clocks from the one at `input`: each of the outputs at a multiple of its frequency. */
export function clockMaker(input: string, ratios: Readonly<Record<string, number>>): CellTiming {
  const outputs = Object.entries(ratios)
    .filter(([, ratio]) => ratio > 0 && Number.isFinite(ratio))
    .map(([pins, ratio]) => eachPin(pins, { follows: { pin: input, ratio } }));
  return { inputs: {}, outputs: Object.assign({}, ...outputs) };
}

export function oscillator(output: string, megahertz: number): CellTiming {
  return { inputs: {}, outputs: { [output]: { oscillates: megahertz } } };
}
