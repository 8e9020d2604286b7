import type { Builder } from "../../core/netlist/builder.js";
import type { Latch } from "../../core/netlist/cell.js";
import { mapInputs } from "../../core/netlist/operands.js";
import { isKnownNet, type Net, ONE, X, ZERO } from "../../core/netlist/value.js";
import { areOpposite, defined, isLaned, pickLanes } from "../../core/passes/lanes.js";
import type { Rewriter } from "../../core/passes/simplify/rewriter.js";
import { isGateLogic } from "../../core/passes/to-aig.js";

/** One bit that follows `data` while `enable` is high. `clear` acts at once, and wins. */
export interface LatchBit {
  readonly data: Net;
  readonly enable: Net;
  /** `ZERO` if there is none, and then `clearLevel` is `X`. */
  readonly clear: Net;
  readonly clearLevel: Net;
  /** `X` where the source gives none. */
  readonly init: Net;
}

/** Places a family's latch cell, and returns its output. */
export type LatchRule = (builder: Builder, bit: LatchBit) => Net;

/**
 * One bit of a latch, with its reset if it has one. Left in the logic, a reset that ends would change the data
 * and close the latch at the same moment, and the faster of the two paths would decide what is held.
 */
export function latchBit(
  builder: Rewriter,
  latch: Latch,
  lane: number,
  mayClearTo: (level: Net) => boolean,
): LatchBit {
  const [data, init] = [defined(latch.data[lane]), latch.init[lane]];
  for (const [clear, enable] of splitsOf(builder, latch.enable)) {
    const clearLevel = assuming(builder, data, clear, ONE);
    if (isKnownNet(clearLevel) && mayClearTo(clearLevel)) {
      return { data: defined(assuming(builder, data, clear, ZERO)), enable, clear, clearLevel, init };
    }
  }
  return { data, enable: latch.enable, clear: ZERO, clearLevel: X, init };
}

/** The ways to read a net as `first | second`. */
function splitsOf({ netlist }: Builder, net: Net): [Net, Net][] {
  const driver = netlist.driver(net);
  if (driver?.cell.kind !== "or") return [];
  const [a, b] = [driver.cell.a, driver.cell.b].map((operand) => operand[net - driver.output[0]]);
  return [
    [b, a],
    [a, b],
  ];
}

/** What a net is while `control` has a level, as far as the one gate that drives it tells. */
function assuming(builder: Rewriter, net: Net, control: Net, level: Net): Net {
  const { netlist } = builder;
  const substitute = (input: Net): Net => {
    if (input === control) return level;
    return areOpposite(netlist, input, control) ? builder.notBit(level) : input;
  };
  const driver = netlist.driver(net);
  if (substitute(net) !== net || !driver || !isGateLogic(driver) || !isLaned(driver.cell))
    return substitute(net);
  return builder.emit(mapInputs(pickLanes(driver.cell, [net - driver.output[0]]), substitute))[0];
}
