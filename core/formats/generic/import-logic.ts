// Yosys's combinational cells, but for its arithmetic. Operands are extended as Verilog would.
import type { Builder } from "../../netlist/builder.js";
import { type Net, ONE, repeat, resize, toBigInt, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { type CellReader, split } from "./cell-reader.js";

/** Computes a cell's port `Y`, which is `width` bits wide. */
export type Translation = (cell: CellReader, width: number) => Value;

export const operand = (cell: CellReader, port: string, width: number): Value =>
  resize(cell.input(port), width, cell.flag(`${port}_SIGNED`));

/** `A` and `B`, as wide as the wider of them, and at least `width`. */
export function operands(cell: CellReader, width: number): { a: Value; b: Value; signed: boolean } {
  const signed = cell.flag("A_SIGNED") && cell.flag("B_SIGNED");
  const [a, b] = [cell.input("A"), cell.input("B")];
  const widest = Math.max(a.length, b.length, width);
  return { a: resize(a, widest, signed), b: resize(b, widest, signed), signed };
}

/** An operator whose low bits depend only on the low bits of its operands. */
export const wrapping =
  (operate: (builder: Builder, a: Value, b: Value) => Value): Translation =>
  (cell, width) => {
    const { a, b } = operands(cell, width);
    return operate(cell.builder, a.slice(0, width), b.slice(0, width));
  };

const inverted =
  (translation: Translation): Translation =>
  (cell, width) =>
    cell.builder.not(translation(cell, width));

const comparison =
  (compare: (builder: Builder, a: Value, b: Value, signed: boolean) => Net): Translation =>
  (cell) => {
    const { a, b, signed } = operands(cell, 1);
    return [compare(cell.builder, a, b, signed)];
  };

/** No signal is ever x or z in hardware. */
function identical(builder: Builder, a: Value, b: Value): Net {
  const isUndefined = (net: Net): boolean => net === X || net === Z;
  if (a.some((net, bit) => net !== b[bit] && (isUndefined(net) || isUndefined(b[bit])))) return ZERO;
  const defined = (value: Value): Value => value.map((net) => (isUndefined(net) ? ZERO : net));
  return builder.equal(defined(a), defined(b));
}

const any = (cell: CellReader, port = "A"): Net => cell.builder.any(cell.input(port));

function parallelMux(cell: CellReader, width: number): Value {
  const selects = cell.input("S");
  const arms = split(cell.input("B", width * selects.length), selects.length);
  return cell.builder.select(selects, arms, cell.input("A", width));
}

function lookUp(cell: CellReader): Value {
  const inputs = cell.input("A");
  if (inputs.length > 24) cell.fail("has more than 24 inputs");
  return cell.builder.emit({ kind: "lut", inputs, table: toBigInt(cell.bits("LUT", 2 ** inputs.length)) });
}

/** Each input has two bits in each product: whether it must be low, and whether it must be high. */
function sumOfProducts(cell: CellReader): Value {
  const inputs = cell.input("A");
  const depth = cell.integer("DEPTH");
  if (depth < 0 || depth * 2 * inputs.length > cell.bits("TABLE").length) cell.fail("has too short a table");
  const products = split(cell.bits("TABLE", depth * 2 * inputs.length), depth);
  const patterns = products
    .filter((product) => inputs.every((_, bit) => product[2 * bit] !== ONE || product[2 * bit + 1] !== ONE))
    .map((product) =>
      inputs.map((_, bit) => (product[2 * bit] === ONE ? ZERO : product[2 * bit + 1] === ONE ? ONE : X)),
    );
  return cell.builder.match(inputs, [patterns]);
}

function tristate(cell: CellReader, data: Value, enable: Net): Value {
  return cell.builder.mux(enable, data, repeat(Z, data.length));
}

export function wordTranslations(): Record<string, Translation> {
  const less = comparison((builder, a, b, signed) => builder.less(a, b, signed));
  const greater = comparison((builder, a, b, signed) => builder.less(b, a, signed));
  const equal = comparison((builder, a, b) => builder.equal(a, b));
  const xor = wrapping((builder, a, b) => builder.xor(a, b));
  const parity: Translation = (cell) => [cell.builder.parity(cell.input("A"))];
  return {
    $pos: (cell, width) => operand(cell, "A", width),
    $not: (cell, width) => cell.builder.not(operand(cell, "A", width)),
    $buf: (cell, width) => cell.input("A", width),
    $equiv: (cell) => cell.input("A", 1),
    $and: wrapping((builder, a, b) => builder.and(a, b)),
    $or: wrapping((builder, a, b) => builder.or(a, b)),
    $xor: xor,
    $xnor: inverted(xor),
    $reduce_and: (cell) => [cell.builder.all(cell.input("A"))],
    $reduce_or: (cell) => [any(cell)],
    $reduce_bool: (cell) => [any(cell)],
    $reduce_xor: parity,
    $reduce_xnor: inverted(parity),
    $logic_not: (cell) => [cell.builder.notBit(any(cell))],
    $logic_and: (cell) => [cell.builder.andBits(any(cell), any(cell, "B"))],
    $logic_or: (cell) => [cell.builder.orBits(any(cell), any(cell, "B"))],
    $eq: equal,
    $ne: inverted(equal),
    $eqx: comparison(identical),
    $nex: inverted(comparison(identical)),
    $lt: less,
    $ge: inverted(less),
    $gt: greater,
    $le: inverted(greater),
    $bweqx: (cell, width) =>
      cell.builder.not(cell.builder.xor(cell.input("A", width), cell.input("B", width))),
    $mux: (cell, width) => cell.builder.mux(cell.bit("S"), cell.input("B", width), cell.input("A", width)),
    $pmux: parallelMux,
    $bmux: (cell, width) => cell.builder.shift("right", cell.input("A"), cell.input("S"), X, width, width),
    $demux: (cell, width) => {
      const data = cell.input("A");
      return cell.builder.shift("left", data, cell.input("S"), ZERO, width, Math.max(data.length, 1));
    },
    $bwmux: (cell, width) => {
      const [a, b] = [cell.input("A", width), cell.input("B", width)];
      return cell.input("S", width).map((select, bit) => cell.builder.muxBit(select, b[bit], a[bit]));
    },
    $tribuf: (cell, width) => tristate(cell, cell.input("A", width), cell.bit("EN")),
    $_TBUF_: (cell) => tristate(cell, cell.input("A", 1), cell.bit("E")),
    $slice: (cell) => cell.input("A").slice(cell.integer("OFFSET")),
    $concat: (cell) => [...cell.input("A"), ...cell.input("B")],
    $lut: lookUp,
    $sop: sumOfProducts,
    $initstate: () => [ZERO],
  };
}

/** The single-bit cells, whose ports are letters. */
export function gateTranslations(): Record<string, Translation> {
  const gate =
    (ports: string, compute: (builder: Builder, ...inputs: Net[]) => Net): Translation =>
    (cell) => [compute(cell.builder, ...Array.from(ports, (port) => cell.bit(port)))];
  const muxTree =
    (data: string, selects: string): Translation =>
    (cell) => {
      const bits = (ports: string): Value => Array.from(ports, (port) => cell.bit(port));
      if (selects.length === 1) return cell.builder.mux(cell.bit(selects), bits("B"), bits("A"));
      return cell.builder.shift("right", bits(data), bits(selects), X, 1);
    };
  const and = gate("AB", (builder, a, b) => builder.andBits(a, b));
  const or = gate("AB", (builder, a, b) => builder.orBits(a, b));
  const xor = gate("AB", (builder, a, b) => builder.xorBits(a, b));
  return {
    $_BUF_: gate("A", (_, a) => a),
    $_NOT_: gate("A", (builder, a) => builder.notBit(a)),
    $_AND_: and,
    $_NAND_: inverted(and),
    $_OR_: or,
    $_NOR_: inverted(or),
    $_XOR_: xor,
    $_XNOR_: inverted(xor),
    $_ANDNOT_: gate("AB", (builder, a, b) => builder.andBits(a, builder.notBit(b))),
    $_ORNOT_: gate("AB", (builder, a, b) => builder.orBits(a, builder.notBit(b))),
    $_MUX_: muxTree("AB", "S"),
    $_NMUX_: inverted(muxTree("AB", "S")),
    $_MUX4_: muxTree("ABCD", "ST"),
    $_MUX8_: muxTree("ABCDEFGH", "STU"),
    $_MUX16_: muxTree("ABCDEFGHIJKLMNOP", "STUV"),
    $_AOI3_: inverted(gate("ABC", (builder, a, b, c) => builder.orBits(builder.andBits(a, b), c))),
    $_OAI3_: inverted(gate("ABC", (builder, a, b, c) => builder.andBits(builder.orBits(a, b), c))),
    $_AOI4_: inverted(
      gate("ABCD", (builder, a, b, c, d) => builder.orBits(builder.andBits(a, b), builder.andBits(c, d))),
    ),
    $_OAI4_: inverted(
      gate("ABCD", (builder, a, b, c, d) => builder.andBits(builder.orBits(a, b), builder.orBits(c, d))),
    ),
  };
}
