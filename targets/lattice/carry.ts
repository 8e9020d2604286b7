import { Builder } from "../../core/netlist/builder.js";
import type { Add } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { integerProperty, type Property, textProperty } from "../../core/netlist/property.js";
import { tabulate } from "../../core/netlist/truth.js";
import { isConstant, isConstantNet, type Net, ONE, type Value, X, ZERO } from "../../core/netlist/value.js";
import { compareBySubtraction } from "../../core/passes/arithmetic/adders.js";
import { defined, inverseOf } from "../../core/passes/lanes.js";
import { trimUnusedBits } from "../../core/passes/trim.js";
import { type LaneFunction, laneFunction } from "../common/lane-functions.js";
import { moveMuxesIntoAdders } from "./loadable-adders.js";

/** Narrower adders are no larger in plain LUTs, where they also merge with the logic around them. */
const FEWEST_BITS = 4;
const FEWEST_BITS_WITH_CONSTANT = 7;
const FEWEST_COMPARED_BITS = 6;
const HALF_INPUTS = 3;

type HalfFunction = (a: boolean, b: boolean, c: boolean) => boolean;

/** One bit of a carry cell. It passes the carry on while `propagate` holds, and else gives `generate`. */
export interface Half {
  /** A, B and C, of which a spare one is 1. D is constant, which keeps the two functions in separate rows. */
  readonly pins: readonly [Net, Net, Net];
  readonly propagate: HalfFunction;
  readonly generate: HalfFunction;
  readonly sum?: Net;
}

/** A family's cell for two bits of a carry chain. */
export interface CarryRule {
  /**
   * The inputs that `generate` may have, in a first half that starts the chain in place of adding. With 0 such
   * a half is never used.
   */
  readonly startInputs: number;
  /** Whether nextpnr brings a net into the first `CIN`, for which it spends a cell. */
  readonly isFedByRouter: boolean;
  /** The longest chain that nextpnr can place, unless it cuts them itself. */
  readonly mostBits?: number;
  /** `carryIn` is `X` where the first half ignores it. */
  place(builder: Builder, low: Half, high: Half, carryIn: Net): Readonly<Record<string, Value>>;
}

/** Turns adders into carry chains, with the inverters and gates before their operands folded in. */
export function mapCarries(netlist: Netlist, rule: CarryRule): void {
  compareBySubtraction(netlist, ({ cell }) => cell.a.length >= FEWEST_COMPARED_BITS);
  moveMuxesIntoAdders(netlist, (net) => new Set(throughGate(netlist, net)?.inputs).size === 2);
  if (rule.mostBits) cutLongAdders(netlist, rule.mostBits);
  for (const node of netlist.nodesOf("add")) {
    const { a, b } = node.cell;
    if (a.length >= (isConstant(a) || isConstant(b) ? FEWEST_BITS_WITH_CONSTANT : FEWEST_BITS))
      buildChain(netlist, node, rule);
  }
  netlist.sweep();
  trimUnusedBits(netlist);
}

function cutLongAdders(netlist: Netlist, mostBits: number): void {
  const long = netlist.nodesOf("add").filter(({ output }) => output.length > mostBits + 1);
  for (const node of long) {
    const builder = new Builder(netlist, node.origin);
    const sum: Net[] = [];
    let carry = node.cell.carryIn;
    for (let first = 0; first < node.output.length; first += mostBits) {
      const [a, b] = [node.cell.a, node.cell.b].map((operand) => [
        ...operand.slice(first, first + mostBits),
        ZERO,
      ]);
      const piece = builder.add(a, b, carry);
      sum.push(...piece.slice(0, -1));
      carry = piece[piece.length - 1];
    }
    netlist.replaceNode(node, sum);
  }
  if (long.length > 0) netlist.sweep();
}

function buildChain(netlist: Netlist, node: Node<Add>, rule: CarryRule): void {
  const { a, b, carryIn } = node.cell;
  const builder = new Builder(netlist, node.origin);
  const halves = node.output.map((sum, bit) => adderHalf(netlist, a[bit], b[bit], sum));
  const firstInputs = [a[0], b[0], carryIn].filter((net) => !isConstantNet(net));
  let carry = X;
  // It takes a whole cell to bring a net into CIN. A spare half does that for nothing, and the first half for a LUT.
  if (halves.length % 2 === 1) halves.unshift(feedHalf(carryIn));
  else if (rule.startInputs > 0 && firstInputs.length <= rule.startInputs)
    halves[0] = startHalf(builder, node);
  else if (rule.isFedByRouter) carry = carryIn;
  else halves.unshift(feedHalf(ZERO), feedHalf(carryIn));
  for (let bit = 0; bit < halves.length; bit += 2) {
    const [low, high] = [halves[bit], halves[bit + 1]];
    const { S0, S1, COUT } = rule.place(builder, low, high, carry);
    if (low.sum !== undefined) netlist.replaceNet(low.sum, S0[0]);
    if (high.sum !== undefined) netlist.replaceNet(high.sum, S1[0]);
    carry = COUT[0];
  }
  netlist.remove(node);
}

/** A net as a function of one pin, through an inverter if there is one. Spare pins are tied to 1. */
function throughInverter(netlist: Netlist, net: Net): LaneFunction {
  if (isConstantNet(net)) return { inputs: [ONE], apply: () => net === ONE };
  const inverse = inverseOf(netlist, net);
  return { inputs: [inverse ?? net], apply: ([level]) => level !== (inverse !== undefined) };
}

/** A net as a function of the inputs of the gate that drives it, perhaps through inverters. */
function throughGate(netlist: Netlist, net: Net): LaneFunction | undefined {
  const outer = throughInverter(netlist, net);
  const driver = netlist.driver(outer.inputs[0]);
  const gate = driver && laneFunction(driver, outer.inputs[0]);
  if (!gate) return undefined;
  const sources = gate.inputs.map((input) => throughInverter(netlist, input));
  return {
    inputs: sources.map((source) => source.inputs[0]),
    apply: (levels) => outer.apply([gate.apply(sources.map((source, at) => source.apply([levels[at]])))]),
  };
}

/** One operand gives what is generated. The other takes in the gate before it: the larger, if there are pins enough. */
function adderHalf(netlist: Netlist, left: Net, right: Net, sum: Net): Half {
  let [first, second] = [right, left].map((net) => throughInverter(netlist, net));
  let gateSize = 0;
  for (const [plain, gated] of [
    [left, right],
    [right, left],
  ]) {
    const [operand, gate] = [throughInverter(netlist, plain), throughGate(netlist, gated)];
    if (!gate || gate.inputs.length <= gateSize || signalsOf(operand, gate).length > HALF_INPUTS) continue;
    [first, second, gateSize] = [operand, gate, gate.inputs.length];
  }
  return halfOf(first, second, sum);
}

const signalsOf = (first: LaneFunction, second: LaneFunction): Net[] =>
  [...new Set([...first.inputs, ...second.inputs])].filter((net) => net !== ONE);

function halfOf(first: LaneFunction, second: LaneFunction, sum: Net): Half {
  const [a = ONE, b = ONE, c = ONE] = signalsOf(first, second);
  const levelOf = (operand: LaneFunction, levels: readonly boolean[]): boolean =>
    operand.apply(operand.inputs.map((net) => net === ONE || levels[[a, b, c].indexOf(net)]));
  return {
    pins: [a, b, c],
    propagate: (...levels) => levelOf(first, levels) !== levelOf(second, levels),
    generate: (...levels) => levelOf(first, levels),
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

/** Gives the carry out of an adder's first bit, whose sum it leaves to plain logic. */
function startHalf(builder: Builder, { cell, output }: Node<Add>): Half {
  const terms = [cell.a[0], cell.b[0], cell.carryIn].map(defined);
  builder.netlist.replaceNet(output[0], builder.xorBits(builder.xorBits(terms[0], terms[1]), terms[2]));
  const [a, b, c] = terms
    .toSorted((left, right) => Number(isConstantNet(left)) - Number(isConstantNet(right)))
    .map((net) => throughInverter(builder.netlist, net));
  return {
    pins: [a.inputs[0], b.inputs[0], c.inputs[0]],
    propagate: () => false,
    generate: (...levels) => [a, b, c].filter((term, pin) => term.apply([levels[pin]])).length >= 2,
  };
}

/** The table of a half whose D is held at 1, and whose first rows say what is generated. */
export function tableUnderHighD({ propagate, generate }: Half): bigint {
  return tabulate(4, ([a, b, c, d]) => (d ? propagate : generate)(a, b, c));
}

/** The pins `A0` to `D0`, or `A1` to `D1`. */
export function halfInputs(index: 0 | 1, nets: Value): Record<string, Value> {
  return Object.fromEntries(nets.map((net, pin) => [`${"ABCD"[pin]}${index}`, [net]]));
}

export const CARRY_OUTPUTS = { S0: 1, S1: 1, COUT: 1 };

/** The parameters of a `CCU2C` or `CCU2D` that adds. */
export function carryParameters(lowTable: bigint, highTable: bigint): Record<string, Property> {
  return {
    INIT0: integerProperty(lowTable, 16),
    INIT1: integerProperty(highTable, 16),
    INJECT1_0: textProperty("NO"),
    INJECT1_1: textProperty("NO"),
  };
}
