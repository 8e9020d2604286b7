// Our word-level cells, as Yosys's `$` cells.
import type { Cell, Divide, FlipFlop, Match, Memory, MemoryRead, Shift } from "../../netlist/cell.js";
import type { Node } from "../../netlist/netlist.js";
import { bitsProperty, integerProperty, type Property, textProperty } from "../../netlist/property.js";
import {
  bitsFor,
  constant,
  type Net,
  ONE,
  repeat,
  resize,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { caredBits, countDisjointArms } from "../patterns.js";

type Parameters = Readonly<Record<string, number | Value | Property>>;
type Wiring = Readonly<Record<string, Value>>;

/** Where the translation of one cell goes. */
export interface CellSink {
  freshNets(width: number): Value;
  add(type: string, parameters: Map<string, Property>, inputs: Wiring, outputs: Wiring): void;
}

const PLAIN_TYPES = {
  not: "$not",
  and: "$and",
  or: "$or",
  xor: "$xor",
  parity: "$reduce_xor",
  mux: "$mux",
  select: "$pmux",
  match: "$eq",
  add: "$add",
  equal: "$eq",
  less: "$lt",
  multiply: "$mul",
  lut: "$lut",
  opaque: "$pos",
  latch: "$dlatch",
  memory: "$mem_v2",
  tristate: "$tribuf",
} as const;

/** What Yosys calls a cell, or its main part. Ports, plain buses and a memory's reads are no cells there. */
export function yosysTypeOf(cell: Cell): string | undefined {
  switch (cell.kind) {
    case "input":
    case "memoryRead":
      return undefined;
    case "bus":
      return cell.resolution === "exclusive" ? undefined : `$reduce_${cell.resolution}`;
    case "instance":
      return cell.type;
    case "shift":
      return shiftType(cell);
    case "divide":
      return divideType(cell);
    case "flipFlop":
      return flipFlopType(cell);
    default:
      return PLAIN_TYPES[cell.kind];
  }
}

function shiftType({ direction, fill }: Shift): string {
  if (direction === "left") return "$shl";
  if (fill === X) return "$shiftx";
  return fill === ZERO ? "$shr" : "$sshr";
}

function divideType({ result, rounding }: Divide): string {
  return `$${result === "quotient" ? "div" : "mod"}${rounding === "flooring" ? "floor" : ""}`;
}

function flipFlopType({ clear, load, reset, enable, resetOverEnable }: FlipFlop): string {
  const withEnable = enable === ONE ? "" : "e";
  if (clear !== ZERO) return `${load === ZERO ? "$adff" : "$dffsr"}${withEnable}`;
  if (load !== ZERO) return `$aldff${withEnable}`;
  if (reset === ZERO) return `$dff${withEnable}`;
  return withEnable && !resetOverEnable ? "$sdffce" : `$sdff${withEnable}`;
}

const bit = (isHigh: boolean): Net => (isHigh ? ONE : ZERO);

export class CellExporter {
  constructor(private readonly sink: CellSink) {}

  logic({ cell, output }: Node): void {
    const type = yosysTypeOf(cell);
    const width = output.length;
    if (!type) return;
    switch (cell.kind) {
      case "not":
      case "parity":
      case "opaque":
        this.unary(type, cell.a, output);
        break;
      case "bus":
        this.unary(type, cell.drivers, output);
        break;
      case "and":
      case "or":
      case "xor":
      case "equal":
      case "multiply":
        this.binary(type, cell.a, cell.b, output);
        break;
      case "less":
        this.binary(type, cell.a, cell.b, output, cell.signed);
        break;
      case "divide":
        this.binary(type, cell.a, cell.b, output, cell.rounding !== "unsigned");
        break;
      case "add":
        if (cell.carryIn === ZERO) this.binary(type, cell.a, cell.b, output);
        else this.binary(type, [ONE, ...cell.a], [cell.carryIn, ...cell.b], [...this.fresh(1), ...output]);
        break;
      case "mux":
        this.mux(cell.select, cell.ifTrue, cell.ifFalse, output);
        break;
      case "select": {
        const inputs = { A: cell.otherwise, B: cell.arms.flat(), S: cell.selects };
        this.add(type, { WIDTH: width, S_WIDTH: cell.selects.length }, inputs, { Y: output });
        break;
      }
      case "match":
        this.match(cell, output);
        break;
      case "shift":
        this.shift(cell, output);
        break;
      case "lut": {
        const table = constant(cell.table, 2 ** cell.inputs.length);
        this.add(type, { WIDTH: cell.inputs.length, LUT: table }, { A: cell.inputs }, { Y: output });
        break;
      }
      case "flipFlop":
        this.flipFlop(cell, output);
        break;
      case "latch":
        this.add(
          type,
          { WIDTH: width, EN_POLARITY: [ONE] },
          { EN: [cell.enable], D: cell.data },
          { Q: output },
        );
        break;
      case "tristate":
        this.add(type, { WIDTH: width }, { A: cell.data, EN: [cell.enable] }, { Y: output });
        break;
    }
  }

  memory(memory: Memory, name: string, reads: readonly Node<MemoryRead>[]): void {
    const { width, depth, writes } = memory;
    const ports = [...writes, ...reads.map((read) => read.cell)];
    const addressBits = Math.max(1, bitsFor(depth), ...ports.map((port) => port.address.length));
    const atLeastOne = (flags: Value): Value => resize(flags, Math.max(1, flags.length));
    const zeros = (count: number): Value => atLeastOne(repeat(ZERO, count));
    const unknown = repeat(X, reads.length * width);
    const priority = writes.flatMap((port) =>
      writes.map(({ clock, fallingEdge }, other) =>
        bit(port.overrides.includes(other) && clock === port.clock && fallingEdge === port.fallingEdge),
      ),
    );
    const parameters: Parameters = {
      MEMID: textProperty(`\\${name}`),
      SIZE: depth,
      OFFSET: 0,
      ABITS: addressBits,
      WIDTH: width,
      INIT: memory.init ? Array.from(memory.init) : repeat(X, depth * width),
      RD_PORTS: reads.length,
      RD_CLK_ENABLE: zeros(reads.length),
      RD_CLK_POLARITY: zeros(reads.length),
      RD_TRANSPARENCY_MASK: zeros(reads.length * writes.length),
      RD_COLLISION_X_MASK: zeros(reads.length * writes.length),
      RD_WIDE_CONTINUATION: zeros(reads.length),
      RD_CE_OVER_SRST: zeros(reads.length),
      RD_ARST_VALUE: unknown,
      RD_SRST_VALUE: unknown,
      RD_INIT_VALUE: unknown,
      WR_PORTS: writes.length,
      WR_CLK_ENABLE: atLeastOne(repeat(ONE, writes.length)),
      WR_CLK_POLARITY: atLeastOne(writes.map((port) => bit(!port.fallingEdge))),
      WR_PRIORITY_MASK: atLeastOne(priority),
      WR_WIDE_CONTINUATION: zeros(writes.length),
    };
    const inputs: Wiring = {
      RD_CLK: repeat(X, reads.length),
      RD_EN: repeat(ONE, reads.length),
      RD_ARST: repeat(ZERO, reads.length),
      RD_SRST: repeat(ZERO, reads.length),
      RD_ADDR: reads.flatMap((read) => resize(read.cell.address, addressBits)),
      WR_CLK: writes.map((port) => port.clock),
      WR_EN: writes.flatMap((port) => port.mask),
      WR_ADDR: writes.flatMap((port) => resize(port.address, addressBits)),
      WR_DATA: writes.flatMap((port) => port.data),
    };
    this.add("$mem_v2", parameters, inputs, { RD_DATA: reads.flatMap((read) => read.output) });
  }

  private fresh(width: number): Value {
    return this.sink.freshNets(width);
  }

  private add(type: string, parameters: Parameters, inputs: Wiring, outputs: Wiring): void {
    const toProperty = (given: Parameters[string]): Property => {
      if (typeof given === "number") return integerProperty(given);
      return "kind" in given ? given : bitsProperty(given);
    };
    const entries = Object.entries(parameters).map(([name, given]) => [name, toProperty(given)] as const);
    this.sink.add(type, new Map(entries), inputs, outputs);
  }

  private unary(type: string, a: Value, y = this.fresh(1)): Value {
    this.add(type, { A_SIGNED: 0, A_WIDTH: a.length, Y_WIDTH: y.length }, { A: a }, { Y: y });
    return y;
  }

  private binary(type: string, a: Value, b: Value, y = this.fresh(a.length), signed = false): Value {
    const parameters = {
      A_SIGNED: Number(signed),
      B_SIGNED: Number(signed && type !== "$sshr"),
      A_WIDTH: a.length,
      B_WIDTH: b.length,
      Y_WIDTH: y.length,
    };
    this.add(type, parameters, { A: a, B: b }, { Y: y });
    return y;
  }

  private mux(select: Net, ifTrue: Value, ifFalse: Value, y = this.fresh(ifTrue.length)): Value {
    this.add("$mux", { WIDTH: y.length }, { A: ifFalse, B: ifTrue, S: [select] }, { Y: y });
    return y;
  }

  private match(cell: Match, output: Value): void {
    const fits = (pattern: Value, y = this.fresh(1)): Value =>
      this.binary("$eq", caredBits(cell.a, pattern), caredBits(pattern, pattern), y);
    const hit = (patterns: readonly Value[], y = this.fresh(1)): Value => {
      if (patterns.length === 1) return fits(patterns[0], y);
      return this.unary("$reduce_or", [...patterns.flatMap((pattern) => fits(pattern)), ZERO], y);
    };
    const disjoint = countDisjointArms(cell);
    let taken: Value = [];
    for (const [arm, patterns] of cell.patterns.entries()) {
      if (arm < disjoint) {
        hit(patterns, [output[arm]]);
        continue;
      }
      taken = this.unary("$reduce_or", arm === disjoint ? output.slice(0, arm) : [...taken, output[arm - 1]]);
      this.mux(taken[0], [ZERO], hit(patterns), [output[arm]]);
    }
  }

  private shift(cell: Shift, output: Value): void {
    const { a, fill } = cell;
    const type = shiftType(cell);
    const places = this.scale(cell.amount, cell.stride);
    if (type === "$sshr") {
      this.binary(type, a.at(-1) === fill ? a : [...a, fill], places, output, true);
    } else if (fill === ZERO || fill === X) {
      this.binary(type, a, places, output);
    } else {
      // Yosys shifts only zeros in from the right, so shift the difference from the fill.
      const shifted = this.binary(
        type,
        this.binary("$xor", a, repeat(fill, a.length)),
        places,
        this.fresh(cell.width),
      );
      this.binary("$xor", shifted, repeat(fill, cell.width), output);
    }
  }

  private scale(amount: Value, stride: number): Value {
    const strideBits = bitsFor(stride);
    if (stride === 2 ** strideBits) return [...repeat(ZERO, strideBits), ...amount];
    return this.binary("$mul", amount, constant(stride, strideBits), this.fresh(amount.length + strideBits));
  }

  private flipFlop(given: FlipFlop, output: Value): void {
    const isAsynchronous = given.clear !== ZERO || given.load !== ZERO;
    const cell = isAsynchronous && given.reset !== ZERO ? this.withoutReset(given) : given;
    const parameters: Record<string, number | Value> = {
      WIDTH: output.length,
      CLK_POLARITY: [bit(!cell.fallingEdge)],
    };
    const inputs: Record<string, Value> = { CLK: [cell.clock], D: cell.data };
    const control = (name: string, signal: Value, value?: Value): void => {
      inputs[name] = signal;
      parameters[`${name}_POLARITY`] = [ONE];
      if (value) parameters[`${name}_VALUE`] = value;
    };
    if (cell.enable !== ONE) control("EN", [cell.enable]);
    if (cell.reset !== ZERO) control("SRST", [cell.reset], cell.resetValue);
    if (cell.clear !== ZERO && cell.load !== ZERO) {
      control("SET", this.forcedTo(ONE, cell));
      control("CLR", this.forcedTo(ZERO, cell));
    } else if (cell.clear !== ZERO) {
      control("ARST", [cell.clear], cell.clearValue);
    } else if (cell.load !== ZERO) {
      control("ALOAD", [cell.load]);
      inputs.AD = cell.loadData;
    }
    this.add(flipFlopType(cell), parameters, inputs, { Q: output });
  }

  /** No cell of Yosys's has a synchronous reset beside an asynchronous control. */
  private withoutReset(cell: FlipFlop): FlipFlop {
    const widensEnable = cell.resetOverEnable && cell.enable !== ONE;
    const enable = widensEnable ? this.binary("$or", [cell.enable], [cell.reset])[0] : cell.enable;
    return { ...cell, data: this.mux(cell.reset, cell.resetValue, cell.data), enable, reset: ZERO };
  }

  /** For each bit, whether the asynchronous controls now hold it at `level`. */
  private forcedTo(level: Net, { clear, clearValue, load, loadData }: FlipFlop): Value {
    const width = loadData.length;
    const loadsLevel = level === ONE ? loadData : this.unary("$not", loadData, this.fresh(width));
    const clearsToLevel = clearValue.map((net) => bit((net === ONE) === (level === ONE)));
    return this.mux(clear, clearsToLevel, this.mux(load, loadsLevel, repeat(ZERO, width)));
  }
}
