// Yosys's shifts and arithmetic, and the cells that its `alumacc` pass makes of them.
import type { Builder } from "../../netlist/builder.js";
import type { Divide } from "../../netlist/cell.js";
import { isKind } from "../../netlist/netlist.js";
import {
  bitsFor,
  constant,
  isAll,
  type Net,
  ONE,
  repeat,
  resize,
  toBigInt,
  trimZeros,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { type CellReader, split } from "./cell-reader.js";
import { operand, operands, type Translation, wrapping } from "./import-logic.js";

export function arithmeticTranslations(): Record<string, Translation> {
  const shiftLeft: Translation = (cell, width) =>
    cell.builder.shift("left", operand(cell, "A", width), cell.input("B"), ZERO);
  return {
    $neg: (cell, width) => cell.builder.negate(operand(cell, "A", width)),
    $add: wrapping((builder, a, b) => builder.add(a, b)),
    $sub: wrapping((builder, a, b) => builder.subtract(a, b)),
    $mul: wrapping((builder, a, b) => builder.multiply(a, b)),
    $div: division("quotient", "truncating"),
    $mod: division("remainder", "truncating"),
    $divfloor: division("quotient", "flooring"),
    $modfloor: division("remainder", "flooring"),
    $pow: power,
    $shl: shiftLeft,
    $sshl: shiftLeft,
    $shr: (cell, width) => cell.builder.shift("right", shifted(cell, width), cell.input("B"), ZERO, width),
    $sshr: (cell, width) => {
      const a = cell.input("A");
      return cell.builder.shift(
        "right",
        a,
        cell.input("B"),
        cell.flag("A_SIGNED") ? (a.at(-1) ?? ZERO) : ZERO,
        width,
      );
    },
    $shift: (cell, width) => shiftEitherWay(cell, shifted(cell, width), ZERO, width),
    $shiftx: (cell, width) => shiftEitherWay(cell, cell.input("A"), X, width),
    $alu: arithmeticUnit,
    $fa: fullAdder,
    $macc: (cell, width) => sumOf(cell.builder, maccTerms(cell), width),
    $macc_v2: (cell, width) => sumOf(cell.builder, maccV2Terms(cell), width),
  };
}

const shifted = (cell: CellReader, width: number): Value =>
  operand(cell, "A", Math.max(width, cell.wires("A").length));

const division =
  (result: Divide["result"], signedRounding: Divide["rounding"]): Translation =>
  (cell, width) => {
    const { a, b, signed } = operands(cell, width);
    return cell.builder.divide(result, signed ? signedRounding : "unsigned", a, b);
  };

/** Right by a positive amount, and left by a negative one. */
function shiftEitherWay(cell: CellReader, a: Value, fill: Net, width: number): Value {
  const { builder, wiring } = cell;
  const amount = cell.input("B");
  if (!cell.flag("B_SIGNED")) return builder.shift("right", a, amount, fill, width);
  const result = wiring.netlist.placeholder(width);
  wiring.defer("logic", () => {
    const places = amount.map(wiring.netlist.resolve);
    wiring.fulfil(result, signedShift(builder, a, places, fill, width));
  });
  return result;
}

function signedShift(builder: Builder, a: Value, amount: Value, fill: Net, width: number): Value {
  if ((amount.at(-1) ?? ZERO) === ZERO) return builder.shift("right", a, amount, fill, width);
  const negated = negatedOperand(builder, amount);
  if (negated) return builder.shift("left", a, negated, fill, width);
  // With `width` places added, any amount that is still negative reads as a large one, and gives only fill.
  const amountBits = Math.max(amount.length, bitsFor(a.length + width) + 1) + 1;
  const places = builder.add(resize(amount, amountBits, true), constant(width, amountBits));
  return builder.shift("right", [...repeat(fill, width), ...a], places, fill, width);
}

/** `n`, if `amount` is `-n` for an `n` that is never negative. Yosys assigns to `word[n]` that way. */
function negatedOperand({ netlist }: Builder, amount: Value): Value | undefined {
  const sum = netlist.driver(amount[0]);
  if (!isKind(sum, "add") || sum.cell.carryIn !== ONE || !isAll(sum.cell.a, ZERO)) return undefined;
  const inverse = netlist.driver(sum.cell.b[0]);
  if (!isKind(inverse, "not") || inverse.output !== sum.cell.b) return undefined;
  const n = trimZeros(inverse.cell.a.map(netlist.resolve));
  const isWhole = amount.every((net, bit) => net === sum.output[Math.min(bit, sum.output.length - 1)]);
  return isWhole && n.length < Math.min(amount.length, sum.output.length) ? n : undefined;
}

/** By squaring. A negative exponent gives 0, unless the base is 1 or -1. */
function power(cell: CellReader, width: number): Value {
  const { builder } = cell;
  const exponent = cell.input("B");
  let result: Value = constant(1, width);
  let square = operand(cell, "A", width);
  for (const bit of trimZeros(exponent)) {
    if (bit !== ZERO) result = builder.mux(bit, builder.multiply(result, square), result);
    square = builder.multiply(square, square);
  }
  if (!cell.flag("B_SIGNED")) return result;
  const base = operand(cell, "A", cell.wires("A").length + 2);
  const isUnit = builder.orBits(builder.equal(base, constant(1, base.length)), builder.all(base));
  return builder.mux(
    builder.andBits(exponent.at(-1) ?? ZERO, builder.notBit(isUnit)),
    repeat(ZERO, width),
    result,
  );
}

/** The sum, and the carry out of each bit. */
function addWithCarries(builder: Builder, a: Value, b: Value, carryIn: Net): [Value, Value] {
  const sum = builder.add([...a, ZERO], [...b, ZERO], carryIn);
  const carries = builder.xor(sum.slice(1, -1), builder.xor(a.slice(1), b.slice(1)));
  return [sum.slice(0, -1), [...carries, sum[a.length]]];
}

function arithmeticUnit(cell: CellReader, width: number): Value {
  const { builder } = cell;
  const given = operands(cell, width);
  const a = given.a.slice(0, width);
  const b = builder.mux(cell.bit("BI"), builder.not(given.b.slice(0, width)), given.b.slice(0, width));
  const [sum, carries] = addWithCarries(builder, a, b, cell.bit("CI"));
  cell.output("X", builder.xor(a, b));
  cell.output("CO", carries);
  return sum;
}

function fullAdder(cell: CellReader, width: number): Value {
  const { builder } = cell;
  const [a, b, c] = ["A", "B", "C"].map((port) => cell.input(port, width));
  const half = builder.xor(a, b);
  cell.output("X", builder.or(builder.and(a, b), builder.and(half, c)));
  return builder.xor(half, c);
}

/** `$lcu`, which has no port `Y`. */
export function importCarryUnit(cell: CellReader): void {
  const generate = cell.input("G");
  const either = cell.builder.or(cell.input("P", generate.length), generate);
  cell.output("CO", addWithCarries(cell.builder, either, generate, cell.bit("CI"))[1]);
}

interface Term {
  readonly factors: readonly Value[];
  readonly signed: boolean;
  readonly negated: boolean;
}

function sumOf(builder: Builder, terms: readonly Term[], width: number): Value {
  let sum: Value | undefined;
  for (const { factors, signed, negated } of terms) {
    const product = factors
      .map((factor) => resize(factor, width, signed))
      .reduce((a, b) => builder.multiply(a, b));
    if (negated) sum = builder.subtract(sum ?? repeat(ZERO, width), product);
    else sum = sum ? builder.add(sum, product) : product;
  }
  return sum ?? [];
}

/** Takes pieces off the low end of a value. */
function pieces(cell: CellReader, value: Value): (width: number) => Value {
  let next = 0;
  return (width) => {
    next += width;
    return next <= value.length
      ? value.slice(next - width, next)
      : cell.fail("has fewer bits than it describes");
  };
}

/** `CONFIG` holds the size of a width in 4 bits, and for each term two flags and two widths. */
function maccTerms(cell: CellReader): Term[] {
  const config = cell.bits("CONFIG");
  const [field, factor] = [pieces(cell, config), pieces(cell, cell.input("A"))];
  const sizeBits = Number(toBigInt(field(4)));
  const terms = Array.from({ length: (config.length - 4) / (2 + 2 * sizeBits) }, (): Term => {
    const [signed, negated] = field(2);
    const [a, b] = [field(sizeBits), field(sizeBits)].map((size) => factor(Number(toBigInt(size))));
    return { factors: b.length > 0 ? [a, b] : [a], signed: signed === ONE, negated: negated === ONE };
  });
  return [...terms, ...cell.input("B").map((bit) => ({ factors: [[bit]], signed: false, negated: false }))];
}

function maccV2Terms(cell: CellReader): Term[] {
  const terms = (count: string, negated: string, ports: readonly string[]): Term[] => {
    const length = cell.integer(count);
    if (length < 0 || length > cell.bits(negated).length) cell.fail("has fewer bits than it describes");
    const columns = ports.map((port) => {
      const next = pieces(cell, cell.input(port));
      return split(cell.bits(`${port}_WIDTHS`, 16 * length), length).map((size) =>
        next(Number(toBigInt(size))),
      );
    });
    return Array.from({ length }, (_, term) => ({
      factors: columns.map((column) => column[term]),
      signed: cell.bits(`${ports[0]}_SIGNED`)[term] === ONE,
      negated: cell.bits(negated)[term] === ONE,
    }));
  };
  return [
    ...terms("NPRODUCTS", "PRODUCT_NEGATED", ["A", "B"]),
    ...terms("NADDENDS", "ADDEND_NEGATED", ["C"]),
  ];
}
