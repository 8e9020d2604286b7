import { type Net, X, ZERO } from "../../netlist/value.js";
import { distinct, type Glue } from "../glue.js";
import type { Read, Tap } from "./model.js";
import type { MemoryTable } from "./rule.js";
import { fallbackOf } from "./sinks.js";

/**
 * The reset under which a port's own register behaves as those of all its sinks do, so that no gate need follow
 * the RAM. It is `ZERO` if there is none.
 */
export function outputResetOf(glue: Glue, table: MemoryTable, read: Read): Net {
  const [reset = ZERO, ...others] = distinct(read.taps.map((tap) => resetOf(glue, table, read, tap)));
  return others.length === 0 ? reset : ZERO;
}

/** When a tap's register becomes 0, if it otherwise only follows the port. */
function resetOf(glue: Glue, table: MemoryTable, read: Read, { sink, when }: Tap): Net {
  const { register, tapCount, override } = sink;
  if (!register || tapCount > 1 || override || fallbackOf(register) !== ZERO) return ZERO;
  const { data, enable, reset, resetOverEnable, clear, load, init } = register;
  if (enable !== read.enable || clear !== ZERO || load !== ZERO) return ZERO;
  if (init[0] !== X && table.powerUpOutput !== "zero") return ZERO;
  const loadsZero = data[0] === ZERO ? glue.and(enable, glue.not(when)) : ZERO;
  return glue.or(resetOverEnable ? reset : glue.and(enable, reset), loadsZero);
}
