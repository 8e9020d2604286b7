import { Builder } from "../../core/netlist/builder.js";
import type { Add } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { integerProperty, textProperty } from "../../core/netlist/property.js";
import { tabulate } from "../../core/netlist/truth.js";
import { isConstant, isConstantNet, type Net, ONE, X, ZERO } from "../../core/netlist/value.js";
import { compareBySubtraction } from "../../core/passes/arithmetic/adders.js";
import { inverseOf } from "../../core/passes/lanes.js";
import { trimUnusedBits } from "../../core/passes/trim.js";
import { type LaneFunction, laneFunction } from "../common/lane-functions.js";

/** Narrower adders are no larger in plain LUTs, where they also merge with the logic around them. */
const FEWEST_BITS = 4;
const FEWEST_BITS_WITH_CONSTANT = 7;
const FEWEST_COMPARED_BITS = 6;

/** One bit of a CCU2C. It passes the carry on while `propagate` holds, and else gives `generate`. */
interface Half {
  /** A, B and C. D is held at 1, which keeps the two functions in separate rows of the table. */
  readonly pins: readonly [Net, Net, Net];
  propagate(a: boolean, b: boolean, c: boolean): boolean;
  generate(a: boolean): boolean;
  readonly sum?: Net;
}

/** Turns adders into chains of `CCU2C`, with the inverters and gates before their operands folded in. */
export function mapCarries(netlist: Netlist): void {
  compareBySubtraction(netlist, ({ a }) => a.length >= FEWEST_COMPARED_BITS);
  for (const node of netlist.nodesOf("add")) {
    const { a, b } = node.cell;
    if (a.length >= (isConstant(a) || isConstant(b) ? FEWEST_BITS_WITH_CONSTANT : FEWEST_BITS))
      buildChain(netlist, node);
  }
  netlist.sweep();
  trimUnusedBits(netlist);
}

function buildChain(netlist: Netlist, node: Node<Add>): void {
  const { a, b, carryIn } = node.cell;
  const halves = node.output.map((sum, bit) => adderHalf(netlist, a[bit], b[bit], sum));
  // nextpnr spends a whole cell to bring a net into CIN. A spare half does that for nothing.
  const hasSpareHalf = halves.length % 2 === 1;
  if (hasSpareHalf) halves.unshift(feedHalf(carryIn));
  const builder = new Builder(netlist, node.origin);
  let carry = hasSpareHalf ? X : carryIn;
  for (let bit = 0; bit < halves.length; bit += 2)
    carry = placePair(builder, halves[bit], halves[bit + 1], carry);
  netlist.remove(node);
}

/** A net as a function of one pin, through an inverter if there is one. Spare pins are tied to 1. */
function throughInverter(netlist: Netlist, net: Net): LaneFunction {
  if (isConstantNet(net)) return { inputs: [ONE], apply: () => net === ONE };
  const inverse = inverseOf(netlist, net);
  return { inputs: [inverse ?? net], apply: ([level]) => level !== (inverse !== undefined) };
}

/** A net as a function of two pins, if a gate that small drives it, perhaps through an inverter. */
function throughGate(netlist: Netlist, net: Net): LaneFunction | undefined {
  const outer = throughInverter(netlist, net);
  const driver = netlist.driver(outer.inputs[0]);
  const gate = driver && laneFunction(driver, outer.inputs[0]);
  if (!gate) return undefined;
  const sources = gate.inputs.map((input) => throughInverter(netlist, input));
  const inputs = [...new Set(sources.map((source) => source.inputs[0]))].filter((input) => input !== ONE);
  if (inputs.length > 2) return undefined;
  const apply = (levels: readonly boolean[]): boolean => {
    const gateLevels = sources.map((source) => source.apply([levels[inputs.indexOf(source.inputs[0])]]));
    return outer.apply([gate.apply(gateLevels)]);
  };
  return { inputs, apply };
}

function adderHalf(netlist: Netlist, left: Net, right: Net, sum: Net): Half {
  const [plain, gated] = throughGate(netlist, right) ? [left, right] : [right, left];
  const first = throughInverter(netlist, plain);
  const second = throughGate(netlist, gated) ?? throughInverter(netlist, gated);
  return {
    pins: [first.inputs[0], second.inputs[0] ?? ONE, second.inputs[1] ?? ONE],
    propagate: (a, b, c) => first.apply([a]) !== second.apply([b, c]),
    generate: (a) => first.apply([a]),
    sum,
  };
}

function feedHalf(carryIn: Net): Half {
  const isGround = carryIn === ZERO;
  return {
    pins: [isGround ? ONE : carryIn, ONE, ONE],
    propagate: () => false,
    generate: (a) => a && !isGround,
  };
}

function placePair(builder: Builder, low: Half, high: Half, carryIn: Net): Net {
  const tableOf = (half: Half): bigint =>
    tabulate(4, ([a, b, c, d]) => (d ? half.propagate(a, b, c) : half.generate(a)));
  const [[A0, B0, C0], [A1, B1, C1]] = [low.pins, high.pins];
  const { S0, S1, COUT } = builder.primitive("CCU2C", {
    parameters: {
      INIT0: integerProperty(tableOf(low), 16),
      INIT1: integerProperty(tableOf(high), 16),
      INJECT1_0: textProperty("NO"),
      INJECT1_1: textProperty("NO"),
    },
    inputs: {
      CIN: [carryIn],
      A0: [A0],
      B0: [B0],
      C0: [C0],
      D0: [ONE],
      A1: [A1],
      B1: [B1],
      C1: [C1],
      D1: [ONE],
    },
    outputs: { S0: 1, S1: 1, COUT: 1 },
  });
  if (low.sum !== undefined) builder.netlist.replaceNet(low.sum, S0[0]);
  if (high.sum !== undefined) builder.netlist.replaceNet(high.sum, S1[0]);
  return COUT[0];
}
