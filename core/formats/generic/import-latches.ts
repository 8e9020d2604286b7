import type { Builder } from "../../netlist/builder.js";
import { type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { visitBottomUp } from "../bottom-up.js";

interface Hold {
  /** High while the muxes pass the old value on. */
  readonly isHeld: Net;
  /** What they pass otherwise. */
  readonly data: Net;
}

/**
 * One bit of a combinational process: `next`, or a latch if the muxes in front of `next` can pass on
 * `current`, the bit's own value.
 */
export function latchIfHeld(builder: Builder, next: Net, current: Net, init: Net): Net {
  const { netlist } = builder;
  const holds = new Map<Net, Hold>([[current, { isHeld: ONE, data: X }]]);
  const root = netlist.resolve(next);
  const finish = (net: Net): void => {
    const { selects, arms } = muxBit(builder, net);
    if (!arms.some((arm) => holds.has(arm))) return;
    const choose = (nets: Value): Net => {
      const options = nets.map((option) => [option]);
      if (selects.length === 1) return builder.muxBit(selects[0], nets[0], nets[1]);
      return builder.select(selects, options.slice(0, -1), options[selects.length])[0];
    };
    const isHeld = choose(arms.map((arm) => holds.get(arm)?.isHeld ?? ZERO));
    holds.set(net, { isHeld, data: choose(arms.map((arm) => holds.get(arm)?.data ?? arm)) });
  };
  visitBottomUp(root, new Set([current]), (net) => muxBit(builder, net).arms, finish);
  const hold = holds.get(root);
  if (!hold) return root;
  return builder.emit({
    kind: "latch",
    data: [hold.data],
    enable: builder.notBit(hold.isHeld),
    init: [init],
  })[0];
}

/** The choice behind one net. It has one more arm than selects, for when none is high; other cells have no arms. */
function muxBit({ netlist }: Builder, net: Net): { selects: Value; arms: Net[] } {
  const driver = netlist.driver(net);
  const pick = (values: readonly Value[]): Net[] =>
    values.map((value) => netlist.resolve(value[net - (driver?.output[0] ?? 0)]));
  const cell = driver?.cell;
  if (cell?.kind === "mux") return { selects: [cell.select], arms: pick([cell.ifTrue, cell.ifFalse]) };
  if (cell?.kind === "select") return { selects: cell.selects, arms: pick([...cell.arms, cell.otherwise]) };
  return { selects: [], arms: [] };
}
