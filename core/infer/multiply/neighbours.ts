import type { FlipFlop } from "../../netlist/cell.js";
import { isKind, type Node } from "../../netlist/netlist.js";
import {
  isKnown,
  isKnownNet,
  type Net,
  ONE,
  repeat,
  resize,
  sameValue,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { inverseOf } from "../../passes/lanes.js";
import type { Readers } from "../../passes/readers.js";
import { haveSameControls, preservedNets } from "../../passes/registers/merge.js";
import type { Glue } from "../glue.js";
import type { DspRule, Stage, Sum } from "./rule.js";
import { rangeOf } from "./terms.js";
import { type Term, termOf } from "./tiles.js";

/** Registers that a block's could stand in for. A bit that nothing reads is `X` in both values. */
export interface Register {
  readonly stage: Stage;
  readonly data: Value;
  readonly output: Value;
}

/** An adder that only a product feeds, with the register after it if that makes an accumulator. */
export interface Adder {
  readonly sum: Sum;
  readonly output: Value;
  readonly accumulator?: Register;
}

/** A factor as `left + right` or `left - right`, which cannot wrap. */
export interface Factor {
  readonly left: Term;
  readonly right: Term;
  readonly subtract: boolean;
}

/** How a product extends beyond its own width: with zeros, with its sign, or not at all if it has wrapped. */
export type Extension = "zero" | "sign" | "none";

/** Finds the registers and adders around a multiplier that could move into its block. */
export class Neighbours {
  private readonly preserved: ReadonlySet<Net>;
  /** The outputs of the adders and registers that blocks have taken over. */
  private readonly claimed = new Set<Net>();

  constructor(
    private readonly glue: Glue,
    private readonly readers: Readers,
    private readonly rule: DspRule,
  ) {
    this.preserved = preservedNets(glue.builder.netlist);
  }

  claim(value: Value): void {
    for (const net of value) this.claimed.add(net);
  }

  /** The register that drives all of `value`. It stays for any other reader. */
  registerBefore(value: Value): Register | undefined {
    if (isKnown(value)) return undefined;
    const stage = this.stageOf(value.filter((net) => net !== ZERO));
    return stage && { stage, output: value, data: value.map((net) => this.registerBit(net)?.data ?? ZERO) };
  }

  /** The register that is the only reader of `value`. */
  registerAfter(value: Value): Register | undefined {
    const output: Net[] = [];
    for (const net of value) {
      const node = this.readers.soleReader(net);
      const count = this.readers.count(net);
      const bit = count === 1 && isKind(node, "flipFlop") ? node.cell.data.indexOf(net) : -1;
      if (count > 0 && bit < 0) return undefined;
      output.push(node?.output[bit] ?? X);
    }
    const stage = this.stageOf(output.filter((net) => net !== X));
    return stage && { stage, data: value, output };
  }

  /** The adder that gives all of a factor. It stays for any other reader. */
  adderBefore({ bits, signed }: Term): Factor | undefined {
    const { netlist } = this.glue.builder;
    const node = netlist.driver(bits[0]);
    if (!isKind(node, "add") || !isKnownNet(node.cell.carryIn) || this.claimed.has(bits[0])) return undefined;
    if (!sameValue(bits, node.output.slice(0, bits.length))) return undefined;
    const { a, b, carryIn } = node.cell;
    const subtract = carryIn === ONE;
    const complementOf = (net: Net): Net => (isKnownNet(net) ? net ^ 1 : (inverseOf(netlist, net) ?? X));
    const readings = subtract
      ? [
          [a, b.map(complementOf)],
          [b, a.map(complementOf)],
        ]
      : [[a, b]];
    const operands = readings.find(([, right]) => !right.includes(X));
    if (!operands) return undefined;
    const [left, right] = operands.map(termOf);
    const [[leastLeft, mostLeft], [leastRight, mostRight]] = [left, right].map((term) =>
      rangeOf(term.bits.length, term.signed),
    );
    const [least, most] = subtract
      ? [leastLeft - mostRight, mostLeft - leastRight]
      : [leastLeft + leastRight, mostLeft + mostRight];
    const [floor, ceiling] = rangeOf(bits.length, signed);
    return least >= floor && most <= ceiling ? { left, right, subtract } : undefined;
  }

  /** The adder that is the only reader of `product`, or of all its bits from some place up. */
  adderAfter(product: Value, extension: Extension): Adder | undefined {
    const { readers, rule } = this;
    const reader = readers.soleReader(product[product.length - 1]);
    const place = product.findIndex((net) => readers.soleReader(net) === reader);
    const adder = this.adderOfAll(product.slice(place), extension);
    if (place === 0) return adder;
    const addend = adder?.sum.addend?.value;
    if (!addend || adder.sum.subtract || place + adder.output.length > rule.outputWidth) return undefined;
    const low = product.slice(0, place);
    // An addend that is made from the low bits would close a loop through the block.
    if (!isKnown(addend) && low.some((net) => readers.count(net) > 0)) return undefined;
    const value = resize([...repeat(ZERO, place), ...addend], rule.outputWidth);
    return { sum: { subtract: false, addend: { value, signed: false } }, output: [...low, ...adder.output] };
  }

  private adderOfAll(product: Value, extension: Extension): Adder | undefined {
    const inverter = this.soleReaderOf(product);
    const subtract = isKind(inverter, "not");
    const term = subtract ? product.map((net) => inverter.output[inverter.cell.a.indexOf(net)]) : product;
    const node = this.soleReaderOf(term);
    if (!isKind(node, "add") || this.claimed.has(node.output[0])) return undefined;
    const { a, b, carryIn } = node.cell;
    const fits = a.length <= this.rule.outputWidth && a.length >= product.length;
    if (!fits || carryIn !== (subtract ? ONE : ZERO) || (extension === "none" && a.length > product.length))
      return undefined;
    const fill = extension === "sign" ? term[term.length - 1] : subtract ? ONE : ZERO;
    const extended = a.map((_, bit) => term[bit] ?? fill);
    const addend = sameValue(a, extended) ? b : sameValue(b, extended) ? a : undefined;
    if (!addend || addend.some((net) => term.includes(net))) return undefined;
    const value = resize(addend, this.rule.outputWidth);
    return (
      this.accumulator(node.output, addend, subtract) ?? {
        sum: { subtract, addend: { value, signed: false } },
        output: node.output,
      }
    );
  }

  /** A sum that returns to its own addend through a register, and perhaps a mux that loads it. */
  private accumulator(total: Value, addend: Value, subtract: boolean): Adder | undefined {
    const mux = this.soleReaderOf(total);
    let load: Sum["load"];
    if (isKind(mux, "mux") && !total.includes(mux.cell.select)) {
      const { select, ifTrue, ifFalse } = mux.cell;
      if (sameValue(ifFalse, total)) load = { select, value: ifTrue };
      else if (sameValue(ifTrue, total)) load = { select: this.glue.not(select), value: ifFalse };
    }
    if (load?.value.some((net) => total.includes(net))) return undefined;
    const accumulator = this.registerAfter(load && mux ? mux.output : total);
    if (!accumulator || !sameValue(accumulator.output, addend)) return undefined;
    const sum = { subtract, load: load && { ...load, value: resize(load.value, this.rule.outputWidth) } };
    return { sum, output: total, accumulator };
  }

  private soleReaderOf(value: Value): Node | undefined {
    const node = this.readers.soleReader(value[0]);
    return value.every((net) => this.readers.soleReader(net) === node) ? node : undefined;
  }

  /** The register bit that drives a net, if a block's register would behave the same. */
  private registerBit(net: Net): { cell: FlipFlop; data: Net } | undefined {
    const node = this.glue.builder.netlist.driver(net);
    if (!isKind(node, "flipFlop") || this.claimed.has(net) || this.preserved.has(net)) return undefined;
    const { cell } = node;
    const bit = net - node.output[0];
    const goesToZero = (control: Net, value: Value): boolean => control === ZERO || value[bit] !== ONE;
    const startsRight = cell.init[bit] === X || (cell.init[bit] === ZERO && this.rule.powerUp === "zero");
    const fits =
      startsRight &&
      cell.load === ZERO &&
      goesToZero(cell.reset, cell.resetValue) &&
      goesToZero(cell.clear, cell.clearValue);
    return fits ? { cell, data: cell.data[bit] } : undefined;
  }

  /** The controls that the registers of all of `outputs` share. */
  private stageOf(outputs: Value): Stage | undefined {
    const { glue } = this;
    const [first, ...others] = outputs.map((net) => this.registerBit(net)?.cell);
    if (!first || !others.every((cell) => cell && haveSameControls(cell, first))) return undefined;
    const { clock, fallingEdge, enable, reset, resetOverEnable, clear } = first;
    return {
      clock,
      fallingEdge,
      enable: resetOverEnable ? glue.or(enable, reset) : enable,
      reset: resetOverEnable ? reset : glue.and(enable, reset),
      clear,
    };
  }
}
