// Which pins a mapped LUT reads its signals on. nextpnr times a LUT by these, even where its router swaps them.
import type { Netlist } from "../../core/netlist/netlist.js";
import { isConstantNet, type Net, type Value, ZERO } from "../../core/netlist/value.js";
import { inputsOf, LUT_INPUTS } from "./lut.js";

/**
 * Pins for four signals, from the earliest to the latest, and the best choice first. `I3` is the fastest pin, and
 * a LUT that leaves `I0` and `I1` open can also fill the cell of a carry that it feeds.
 */
const PIN_ORDERS = [
  [0, 1, 2, 3],
  [0, 1, 3, 2],
  [0, 2, 1, 3],
  [0, 3, 1, 2],
  [3, 2, 0, 1],
];

export const netsOnPins = (inputs: Value, pinOf: readonly number[]): Value =>
  Array.from({ length: LUT_INPUTS }, (_, pin) => inputs[pinOf.indexOf(pin)] ?? ZERO);

/**
 * nextpnr finds the LUT for a carry's cell by the carry's input on `I3`, or, if that is constant, by its operands on
 * `I1` and `I2`. A second LUT that is wired so would part the two.
 */
export class PinChooser {
  private readonly carriesIn = new Set<Net>();
  private readonly firstOperands = new Set<string>();

  constructor(netlist: Netlist) {
    for (const { cell } of netlist.nodesOf("instance")) {
      if (cell.type !== "SB_CARRY" || cell.name !== "") continue;
      const [a, b, carryIn] = inputsOf(cell);
      if (isConstantNet(carryIn)) this.firstOperands.add(`${a} ${b}`);
      else this.carriesIn.add(carryIn);
    }
  }

  /** The pin for each of the inputs, which are in the order of their arrival. */
  choose(inputs: Value): number[] {
    const orders = PIN_ORDERS.map((order) => order.slice(LUT_INPUTS - inputs.length));
    return orders.find((pinOf) => !this.looksLikeSum(netsOnPins(inputs, pinOf))) ?? orders[0];
  }

  private looksLikeSum([, I1, I2, I3]: Value): boolean {
    return this.carriesIn.has(I3) || this.firstOperands.has(`${I1} ${I2}`);
  }
}
