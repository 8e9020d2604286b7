import { Builder } from "../../core/netlist/builder.js";
import type { Add, Less } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { isConstant, isConstantNet, type Net, type Value, ZERO } from "../../core/netlist/value.js";
import { compareBySubtraction } from "../../core/passes/arithmetic/adders.js";
import { areOpposite, inverseOf, isLaned, laneInputs } from "../../core/passes/lanes.js";
import { Readers } from "../../core/passes/readers.js";
import { isGateLogic } from "../../core/passes/to-aig.js";
import { trimUnusedBits } from "../../core/passes/trim.js";
import { levelsThrough, TimingEstimate } from "../../core/timing/estimate.js";
import { type LaneFunction, laneFunction } from "../common/lane-functions.js";
import { moveGatesPastAdders } from "./gated-operands.js";
import { steerConstantOperands } from "./loadable-counters.js";
import { type Levels, placeFunction } from "./lut.js";

/** Narrower adders are no larger in plain LUTs, where they also merge with the logic around them. */
const FEWEST_BITS = 4;
const FEWEST_BITS_WITH_CONSTANT = 5;
const FEWEST_COMPARED_BITS = 10;
/** With a margin, for the estimate takes logic to be deeper than it is once mapped. */
const INVERTER_LEVELS = 2;

/** Turns adders into chains of `SB_CARRY`, each wired like the LUT beside it so that the two share a cell. */
export function mapCarries(netlist: Netlist): void {
  compareBySubtraction(netlist, chainRuleFor(netlist));
  moveGatesPastAdders(netlist);
  steerConstantOperands(netlist);
  const chains = new ChainBuilder(netlist);
  for (const node of netlist.nodesOf("add")) {
    const { a, b } = node.cell;
    if (a.length >= (isConstant(a) || isConstant(b) ? FEWEST_BITS_WITH_CONSTANT : FEWEST_BITS))
      chains.build(node);
  }
  netlist.sweep();
  trimUnusedBits(netlist);
}

/**
 * A chain is smaller than a tree of LUTs, because an operand's inverter shares the cell of its carry. But the
 * inverters are a level of logic, so they must be few, or there must be time for them.
 */
function chainRuleFor(netlist: Netlist): (comparison: Node<Less>) => boolean {
  const isWide = ({ cell }: Node<Less>): boolean => cell.a.length >= FEWEST_COMPARED_BITS;
  if (!netlist.nodesOf("less").some(isWide)) return isWide;
  const readers = new Readers(netlist);
  const timing = new TimingEstimate(netlist);
  const cost = (plain: Value, inverted: Value): number =>
    inverters(netlist, readers, plain, false) + inverters(netlist, readers, inverted, true);
  return (comparison) => {
    if (!isWide(comparison)) return false;
    const { a, b } = comparison.cell;
    const inverted = Math.min(timing.arrivalOf(a), timing.arrivalOf(b)) + INVERTER_LEVELS;
    const hasTime = inverted + levelsThrough(comparison.cell) <= timing.requiredOf(comparison);
    return hasTime || Math.min(cost(a, b), cost(b, a)) <= a.length / 4;
  };
}

/** How many LUTs it takes just to give these nets, or their complements, the right polarity. */
function inverters(netlist: Netlist, readers: Readers, nets: Value, complemented: boolean): number {
  const needsInverter = (net: Net): boolean => {
    const inverse = inverseOf(netlist, net);
    if (isConstantNet(net) || complemented === (inverse !== undefined)) return false;
    if (inverse !== undefined && readers.count(net) > 1) return false;
    const source = inverse ?? net;
    const driver = netlist.driver(source);
    return !(driver && isGateLogic(driver) && readers.count(source) === 1);
  };
  return nets.filter(needsInverter).length;
}

/** The cell bit that alone reads a sum, and that fits in the sum's LUT. */
interface Follower extends LaneFunction {
  readonly output: Net;
  /** Its one input that the LUT does not have yet, or `ZERO`. */
  readonly extra: Net;
}

class ChainBuilder {
  private readonly readers: Readers;
  private readonly builder: Builder;

  constructor(private readonly netlist: Netlist) {
    this.readers = new Readers(netlist);
    this.builder = new Builder(netlist);
  }

  build(node: Node<Add>): void {
    const { builder, netlist, readers } = this;
    const { cell } = node;
    builder.origin = node.origin;
    // The carry cannot invert, but complementing all its inputs complements its output: ~(~a + b) is a - b.
    const inputs = [...cell.a, ...cell.b, cell.carryIn];
    const isComplemented =
      inverters(netlist, readers, inputs, true) < inverters(netlist, readers, inputs, false);
    const pinFor = (net: Net): Net => (isComplemented ? builder.notBit(net) : net);
    let carry = pinFor(cell.carryIn);
    let isInChain = false;
    for (const [bit, sum] of node.output.entries()) {
      const [a, b] = [cell.a[bit], cell.b[bit]].map(pinFor);
      const carryIn = carry;
      // A signal that is added to itself is the carry out, and the carry in is the sum.
      if (netlist.resolve(a) === netlist.resolve(b) && !isConstantNet(a)) {
        const passed = isInChain
          ? placeFunction(builder, [ZERO, ZERO, ZERO, carryIn], (levelOf) => levelOf(carryIn))
          : carryIn;
        netlist.replaceNet(sum, pinFor(passed));
        carry = a;
        isInChain = false;
        continue;
      }
      isInChain = true;
      const follower = this.followerOf(sum, [a, b]);
      const pins = [follower?.extra ?? ZERO, a, b, carryIn];
      const output = placeFunction(builder, pins, (levelOf: Levels) => {
        const total = (levelOf(a) !== levelOf(b)) !== (levelOf(carryIn) !== isComplemented);
        const inputLevel = (net: Net): boolean => {
          if (net === sum) return total;
          if (isConstantNet(net) || pins.includes(net)) return levelOf(net);
          return !levelOf(areOpposite(netlist, a, net) ? a : b);
        };
        return follower ? follower.apply(follower.inputs.map(inputLevel)) : total;
      });
      netlist.replaceNet(follower?.output ?? sum, output);
      // The last carry is left unread and so is swept: it would take a cell to leave the chain.
      carry = builder.primitive("SB_CARRY", {
        inputs: { I0: [a], I1: [b], CI: [carryIn] },
        outputs: { CO: 1 },
      }).CO[0];
    }
    netlist.remove(node);
  }

  private followerOf(sum: Net, operands: Value): Follower | undefined {
    const reader = this.readers.count(sum) === 1 ? this.readers.soleReader(sum) : undefined;
    // Another adder may look through an inverter and read the sum itself. Packing folds those that remain.
    if (!reader || !isLaned(reader.cell) || reader.cell.kind === "not") return undefined;
    const lane = Math.max(...laneInputs(reader.cell).map((input) => input.indexOf(sum)));
    const output = reader.output[lane];
    const found = lane < 0 ? undefined : laneFunction(reader, output);
    if (!found || this.netlist.resolve(output) !== output) return undefined;
    const isOnPin = (net: Net): boolean =>
      operands.some((pin) => pin === net || areOpposite(this.netlist, pin, net));
    const extras = new Set(found.inputs.filter((net) => net !== sum && !isConstantNet(net) && !isOnPin(net)));
    const [extra = ZERO] = extras;
    return extras.size <= 1 ? { ...found, output, extra } : undefined;
  }
}
