import type { OptionValues } from "../../core/options.js";
import { repeated, text, valuesOf } from "../commands/command.js";
import { pathOf, type Session } from "../session.js";
import { clocksOfLpf, clocksOfPcf } from "./pin-files.js";
import { periodOf } from "./units.js";

export const CONSTRAINT_OPTIONS = {
  freq: text("MHZ", "The frequency of every clock that no other constraint names."),
  sdc: repeated("FILE", "Read timing constraints, as read_sdc does."),
  pcf: repeated("FILE", "Take the set_frequency lines of a pin file as constraints."),
  lpf: repeated("FILE", "Take the FREQUENCY lines of a pin file as constraints."),
};

/** Adds to the session's constraints. Of two for one clock the later counts, so SDC wins over pin files. */
export async function addConstraints(
  session: Session,
  options: OptionValues<typeof CONSTRAINT_OPTIONS>,
): Promise<void> {
  const { constraints, diagnostics } = session;
  const filesOf = (uses: typeof options.sdc) =>
    valuesOf(uses).map((path) => session.readSource(pathOf(path)));
  if (options.freq !== undefined)
    constraints.defaultPeriod = periodOf(options.freq.replace(/mhz$/i, ""), "MHz");
  for (const file of filesOf(options.pcf)) constraints.clocks.push(...clocksOfPcf(file));
  for (const file of filesOf(options.lpf)) constraints.clocks.push(...clocksOfLpf(file, diagnostics));
  for (const file of filesOf(options.sdc)) {
    const { readSdc } = await import("./sdc.js");
    await readSdc(session, file);
  }
}
