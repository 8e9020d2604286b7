import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../../core/diagnostics/source.js";
import { reciprocal } from "../../core/timing/constraints.js";

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const IN_MEGAHERTZ = new Map(Object.entries({ mhz: 1, khz: 1e-3, hz: 1e-6 }));
const HIGHEST_MEGAHERTZ = 100_000;

/** NaN for anything but a finite decimal number. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : Number.NaN;
}

/** The period of a frequency, in picoseconds. */
export function periodOf(amount: string, unit: string, range?: SourceRange): number {
  const scale = IN_MEGAHERTZ.get(unit.toLowerCase());
  if (scale === undefined) fail("bad-constraint", `'${unit}' is not one of MHz, kHz and Hz`, range);
  const megahertz = parseDecimal(amount) * scale;
  if (megahertz >= 1e-6 && megahertz <= HIGHEST_MEGAHERTZ) return reciprocal(megahertz);
  return fail("bad-constraint", `'${amount}' is not a clock's frequency in ${unit}`, range);
}
