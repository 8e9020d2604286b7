// The levels that a model gives to signals, as text and as waveforms.
import { record, type Trace } from "../../core/formats/vcd/waveform.js";
import { writeVcd } from "../../core/formats/vcd/write.js";
import { isKnown, toBigInt, toDigits, type Value } from "../../core/netlist/value.js";
import type { NamedValue } from "./signals.js";

/** The constants that signals have in one step. A problem without steps has one, with no label. */
export interface Row {
  readonly label?: string;
  readonly signals: readonly NamedValue[];
}

const WIDEST_NUMBER = 32;

/** As RTLIL writes a constant. */
export const spellLevels = (value: Value): string => `${value.length}'${toDigits(value)}`;

/** In Yosys's layout, which scripts search. */
export function modelTable(rows: readonly Row[]): string[] {
  const signals = rows.flatMap((row) => row.signals);
  if (signals.length === 0) return ["  no model variables selected for display."];
  const nameWidth = signals.reduce((most, { name }) => Math.max(most, name.length + 1), 10) + 5;
  const binaryWidth = signals.reduce((most, { value }) => Math.max(most, value.length), 10) + 3;
  const hasTime = rows.some(({ label }) => label !== undefined);
  const line = (time: string, name: string, decimal: string, hex: string, binary: string): string =>
    `  ${hasTime ? `${time.padStart(4)} ` : ""}${name.padEnd(nameWidth)} ${decimal.padStart(11)} ${hex.padStart(9)} ${binary.padStart(binaryWidth)}`;
  const rule = line("----", "-".repeat(nameWidth), "-".repeat(11), "-".repeat(9), "-".repeat(binaryWidth));
  const lines = [line("Time", "Signal Name", "Dec", "Hex", "Bin")];
  for (const { label = "", signals } of rows.filter((row) => row.signals.length > 0)) {
    lines.push(rule);
    for (const { name, value } of signals) {
      const number = isKnown(value) && value.length <= WIDEST_NUMBER ? toBigInt(value) : undefined;
      lines.push(
        line(label, `\\${name}`, number?.toString() ?? "--", number?.toString(16) ?? "--", toDigits(value)),
      );
    }
  }
  return lines;
}

/** The scopes and the name that a flattened signal has in a waveform. */
export function pathOfSignal(top: string, name: string): string[] {
  const parts = name.replace(" [", "[").split(".");
  return [top, ...(parts.includes("") ? [name] : parts)];
}

/** Each row has the same signals, and takes one unit of time. */
export function modelAsVcd(top: string, rows: readonly Row[]): string {
  const traces = rows[0].signals.map(({ name, value }, index): Trace => {
    const trace = { path: pathOfSignal(top, name), width: value.length, changes: [] };
    for (const [time, { signals }] of rows.entries()) record(trace, time, toDigits(signals[index].value));
    return trace;
  });
  return writeVcd({ timescale: "1ns", traces, endTime: rows.length });
}

/** For WaveDrom. */
export function modelAsWaveJson(rows: readonly Row[]): string {
  const signal = rows[0].signals.map(({ name, value }, index) => {
    const steps = rows.map(({ signals }) => toDigits(signals[index].value));
    const isNew = (step: number): boolean => steps[step] !== steps[step - 1];
    const wave = steps
      .map((digits, step) => (!isNew(step) ? "." : value.length === 1 ? digits : "="))
      .join("");
    return value.length === 1 ? { name, wave } : { name, wave, data: steps.filter((_, step) => isNew(step)) };
  });
  return `${JSON.stringify({ signal }, undefined, 2)}\n`;
}
