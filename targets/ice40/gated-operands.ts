// A carry reads its operands as they are, so a gate before an adder takes a LUT for each bit. One after it fits in
// the LUT of the sum. These rules move gates from the one side to the other.
import type { Builder } from "../../core/netlist/builder.js";
import type { Add } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { isKnownNet, type Net, ONE, repeat, toBigInt, type Value, ZERO } from "../../core/netlist/value.js";
import { areOpposite, inverseOf } from "../../core/passes/lanes.js";
import { Readers } from "../../core/passes/readers.js";
import { Rewriter } from "../../core/passes/simplify/rewriter.js";

const FEWEST_GATES = 6;

export function moveGatesPastAdders(netlist: Netlist): void {
  const adders = netlist.nodesOf("add").filter(({ output }) => output.length >= FEWEST_GATES);
  if (adders.length === 0) return;
  const mover = new GateMover(netlist);
  const moved = adders.filter((node) => mover.move(node));
  if (moved.length > 0) netlist.sweep();
}

class GateMover {
  private readonly readers: Readers;
  private readonly builder: Builder;

  constructor(private readonly netlist: Netlist) {
    this.readers = new Readers(netlist);
    this.builder = Rewriter.over(netlist);
  }

  move(node: Node<Add>): boolean {
    const { a, b, carryIn } = node.cell;
    this.builder.origin = node.origin;
    for (const [gated, other] of [
      [a, b],
      [b, a],
    ]) {
      // Gates that something else reads would stay.
      if (gated.filter((net) => this.readers.soleReader(net) === node).length < FEWEST_GATES) continue;
      const sum = this.negation(gated, other, carryIn) ?? this.maskedSum(gated, other, carryIn);
      if (!sum) continue;
      this.netlist.replaceNode(node, sum);
      return true;
    }
    return false;
  }

  /** `(x ^ s) + s`, which negates `x` while `s` is high, is `(x - s) ^ s`. */
  private negation(flipped: Value, addend: Value, carryIn: Net): Value | undefined {
    const { builder, netlist } = this;
    const sign = [carryIn, addend[0], inverseOf(netlist, addend[0])].find(
      (net) => net !== undefined && addsJust(netlist, net, addend, carryIn),
    );
    if (sign === undefined) return undefined;
    const plain = flipped.map((net) => unflipped(netlist, net, sign));
    if (plain.filter((net) => net !== undefined).length < Math.max(FEWEST_GATES, flipped.length / 2))
      return undefined;
    const operand = plain.map((net, bit) => net ?? builder.xorBits(flipped[bit], sign));
    const signs = repeat(sign, flipped.length);
    return builder.xor(builder.add(operand, signs), signs);
  }

  /** `y + (gate ? x : 0)` is `gate ? y + x : y`. */
  private maskedSum(masked: Value, other: Value, carryIn: Net): Value | undefined {
    const { builder, netlist } = this;
    if (carryIn !== ZERO) return undefined;
    for (const gate of gatesOf(netlist, masked.find((net) => net !== ZERO) ?? ZERO)) {
      const plain = masked.flatMap((net) => unmasked(netlist, net, gate) ?? []);
      if (plain.length < masked.length) continue;
      const sum = builder.add(other, plain);
      return gate.opensHigh ? builder.mux(gate.net, sum, other) : builder.mux(gate.net, other, sum);
    }
    return undefined;
  }
}

/** Whether `addend + carryIn` is the one bit `sign`. */
function addsJust(netlist: Netlist, sign: Net, addend: Value, carryIn: Net): boolean {
  return [ZERO, ONE].every((level) => {
    const levelOf = (net: Net): Net =>
      net === sign ? level : areOpposite(netlist, net, sign) ? level ^ 1 : net;
    const [carry, ...bits] = [carryIn, ...addend].map(levelOf);
    if (!isKnownNet(carry) || !bits.every(isKnownNet)) return false;
    return BigInt.asUintN(bits.length, toBigInt(bits) + BigInt(carry)) === BigInt(level);
  });
}

/** The `x` of a net that is `x ^ sign`. */
function unflipped(netlist: Netlist, net: Net, sign: Net): Net | undefined {
  const driver = netlist.driver(net);
  if (!driver) return undefined;
  const lane = net - driver.output[0];
  if (isKind(driver, "xor")) return otherOf(driver.cell.a[lane], driver.cell.b[lane], sign);
  if (!isKind(driver, "mux")) return undefined;
  const { select, ifTrue, ifFalse } = driver.cell;
  if (!areOpposite(netlist, ifTrue[lane], ifFalse[lane])) return undefined;
  if (select === sign) return ifFalse[lane];
  return areOpposite(netlist, select, sign) ? ifTrue[lane] : undefined;
}

/** A net that lets a signal pass at one of its levels, and else gives 0. */
interface Gate {
  readonly net: Net;
  readonly opensHigh: boolean;
}

function gatesOf(netlist: Netlist, net: Net): Gate[] {
  const driver = netlist.driver(net);
  if (isKind(driver, "mux"))
    return [true, false].map((opensHigh) => ({ net: driver.cell.select, opensHigh }));
  if (!isKind(driver, "and")) return [];
  return [driver.cell.a, driver.cell.b].map((input) => ({
    net: input[net - driver.output[0]],
    opensHigh: true,
  }));
}

/** The signal that the gate lets pass to a net. */
function unmasked(netlist: Netlist, net: Net, gate: Gate): Net | undefined {
  if (net === ZERO) return ZERO;
  if (net === gate.net && gate.opensHigh) return ONE;
  const driver = netlist.driver(net);
  if (!driver) return undefined;
  const lane = net - driver.output[0];
  if (isKind(driver, "and") && gate.opensHigh)
    return otherOf(driver.cell.a[lane], driver.cell.b[lane], gate.net);
  if (!isKind(driver, "mux") || driver.cell.select !== gate.net) return undefined;
  const { ifTrue, ifFalse } = driver.cell;
  const [open, closed] = gate.opensHigh ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
  return closed[lane] === ZERO ? open[lane] : undefined;
}

const otherOf = (a: Net, b: Net, known: Net): Net | undefined =>
  a === known ? b : b === known ? a : undefined;
