import type { FlipFlop } from "../../netlist/cell.js";
import { isKnownNet, type Net, ONE, X, ZERO } from "../../netlist/value.js";
import { distinct, type Glue, groupBy } from "../glue.js";
import type { Sink } from "./model.js";

/** A tap as the RAM serves it. */
export interface Delivery {
  readonly sink: Sink;
  readonly when: Net;
  /** The bit that was read when the sink's register was last enabled. */
  readonly data: Net;
  /** Whether `data` is 0 until then. */
  readonly startsAtZero: boolean;
}

/** Every net that a register may show, were it to take no tap. */
function otherValues({ data, reset, resetValue, clear, clearValue, load, loadData, init }: FlipFlop): Net[] {
  const underControl = (control: Net, [net]: readonly Net[]): Net => (control === ZERO ? X : net);
  const values = [data[0], underControl(reset, resetValue), underControl(clear, clearValue)];
  return distinct([...values, underControl(load, loadData), init[0]]).filter((net) => net !== X);
}

/** The constant that a register shows when it does not show a tap: `X` if any will do, nothing if there is none. */
export function fallbackOf(register: FlipFlop): Net | undefined {
  const [value = X, ...others] = otherValues(register);
  return others.length === 0 && (value === X || isKnownNet(value)) ? value : undefined;
}

/**
 * What replaces a sink. The RAM's output register stands in for the sink's own, so the muxes that were before
 * that one now follow it, steered by flags that remember the path taken.
 */
export function serveSink(glue: Glue, sink: Sink, deliveries: readonly Delivery[]): Net {
  const { register, override } = sink;
  if (!register) return deliveries[0].data;
  let output = fallback(glue, register, deliveries);
  for (const group of groupBy(deliveries, ({ data }) => data)) {
    const flag = glue.flipFlop({
      ...register,
      data: [glue.any(group.map(({ when }) => when))],
      resetValue: [ZERO],
      clear: glue.or(register.clear, register.load),
      clearValue: [ZERO],
      load: ZERO,
      loadData: [X],
      init: [ZERO],
    });
    output = glue.choose(flag, group[0].data, output);
  }
  return override ? glue.choose(override.select, override.value, output) : output;
}

function fallback(glue: Glue, register: FlipFlop, deliveries: readonly Delivery[]): Net {
  const ramGivesInit = register.init[0] === ZERO && deliveries.length === 1 && deliveries[0].startsAtZero;
  if (ramGivesInit && fallbackOf({ ...register, init: [X] }) === X) return X;
  // Where the data is undefined, a constant that the register holds anyway lets more bits share it.
  const data = register.data[0] === X ? (otherValues(register).find(isKnownNet) ?? ONE) : register.data[0];
  return fallbackOf(register) ?? glue.flipFlop({ ...register, data: [data] });
}
