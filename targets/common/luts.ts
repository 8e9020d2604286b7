// LUTs, and the dedicated muxes that join them into wider ones.
import type { Builder } from "../../core/netlist/builder.js";
import { isKind, type Netlist } from "../../core/netlist/netlist.js";
import { tabulate } from "../../core/netlist/truth.js";
import type { Net, Value } from "../../core/netlist/value.js";
import { chainRule, type HeadControls } from "../../core/passes/muxes/chains.js";
import type { MuxRule } from "../../core/passes/muxes/rule.js";

/** How a family places its cells. */
export interface LutCells {
  /** The most inputs of one LUT. */
  readonly inputs: number;
  lut(builder: Builder, inputs: Value, table: bigint): Net;
  /** A mux of level 0 joins two LUTs, and one of a higher level two muxes of the level below. */
  mux(builder: Builder, level: number, select: Net, high: Net, low: Net): Net;
}

/** A wide LUT is a tree of muxes over its last inputs. nextpnr wants each mux to have LUTs of its own. */
export function placeWideLut(builder: Builder, cells: LutCells, inputs: Value, table: bigint): Net {
  if (inputs.length <= cells.inputs) return cells.lut(builder, inputs, table);
  const rest = inputs.slice(0, -1);
  const rows = 1 << rest.length;
  const low = placeWideLut(builder, cells, rest, BigInt.asUintN(rows, table));
  const high = placeWideLut(builder, cells, rest, table >> BigInt(rows));
  return cells.mux(builder, rest.length - cells.inputs, inputs[rest.length], high, low);
}

/** For LUTs of four inputs. The halves of a wide mux need not share inputs, so each LUT takes two signals. */
export function wideMuxRule(cells: LutCells, mostInputs: number): MuxRule {
  const pair = tabulate(4, ([even, odd, select, isIdle]) => (isIdle ? select : select ? odd : even));
  const build = (builder: Builder, inputs: Value, controls: HeadControls): Net => {
    const { selects, isIdle } = controls;
    if (inputs.length === 2) return cells.lut(builder, [...inputs, selects[0], isIdle], pair);
    const half = inputs.length / 2;
    const [low, high] = [inputs.slice(0, half), inputs.slice(half)].map((part) =>
      build(builder, part, controls),
    );
    return cells.mux(builder, Math.log2(half) - 1, selects[Math.log2(half)], high, low);
  };
  return chainRule({ mostInputs, build });
}

const INVERTER = 1n;

/** A net without the mapped inverter that may drive it, for a pin that inverts for nothing. */
export function withoutInverter(
  netlist: Netlist,
  net: Net,
): { readonly net: Net; readonly isInverted: boolean } {
  const driver = netlist.driver(net);
  const isInverted =
    isKind(driver, "lut") && driver.cell.inputs.length === 1 && driver.cell.table === INVERTER;
  return { net: isInverted ? driver.cell.inputs[0] : net, isInverted };
}
