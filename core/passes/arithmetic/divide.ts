import type { Builder } from "../../netlist/builder.js";
import type { Divide } from "../../netlist/cell.js";
import {
  isAll,
  isKnown,
  type Net,
  ONE,
  repeat,
  resize,
  toBigInt,
  trimSign,
  trimZeros,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";

type Division = Readonly<Record<Divide["result"], Value>>;

/** One bit of the quotient, and what is left for the next. */
interface Step {
  readonly fits: Net;
  readonly remainder: Value;
}

/** For a wider constant divisor, a carry chain is smaller than a table. */
const MOST_TABULATED_BITS = 4;

/** A quotient or remainder as subtractors and muxes. A `Rewriter` lets the two results share them. */
export function expandDivide(builder: Builder, { a, b, result, rounding }: Divide): Value {
  if (rounding === "unsigned") return divideUnsigned(builder, a, b)[result];
  const places = b.indexOf(ONE);
  const isPowerOfTwo = places >= 0 && places < b.length - 1 && isAll(b.with(places, ZERO), ZERO);
  if (rounding === "truncating" && isPowerOfTwo) return shiftTowardsZero(builder, a, places, result);
  const [signA, signB] = [a[a.length - 1], b[b.length - 1]];
  const magnitude = (value: Value, sign: Net): Value =>
    resize(negateIf(builder, sign, trimSign(value)), a.length);
  const { quotient, remainder } = divideUnsigned(builder, magnitude(a, signA), magnitude(b, signB));
  const signsDiffer = builder.xorBits(signA, signB);
  const truncated =
    result === "quotient" ? negateIf(builder, signsDiffer, quotient) : negateIf(builder, signA, remainder);
  if (rounding === "truncating") return truncated;
  const roundedUp = repeat(builder.andBits(signsDiffer, builder.any(remainder)), a.length);
  return builder.add(truncated, result === "quotient" ? roundedUp : builder.and(b, roundedUp));
}

/** A shift rounds down, so a negative number that loses any bits is one short. */
function shiftTowardsZero(builder: Builder, a: Value, places: number, result: Divide["result"]): Value {
  const lost = a.slice(0, places);
  const isShort = builder.andBits(a[a.length - 1], builder.any(lost));
  if (result === "remainder") return resize([...lost, isShort], a.length, true);
  return builder.add(resize(a.slice(places), a.length, true), repeat(ZERO, a.length), isShort);
}

function negateIf(builder: Builder, condition: Net, value: Value): Value {
  return builder.add(
    builder.xor(value, repeat(condition, value.length)),
    repeat(ZERO, value.length),
    condition,
  );
}

/** Long division, in which each step is only as wide as its partial remainder can be. */
function divideUnsigned(builder: Builder, dividend: Value, fullDivisor: Value): Division {
  // The dividend's bits below the divisor's lowest go straight to the remainder.
  const skipped = Math.max(
    0,
    fullDivisor.findIndex((net) => net !== ZERO),
  );
  const divisor = trimZeros(fullDivisor.slice(skipped));
  const isTabulated = isKnown(divisor) && divisor.length > 1 && divisor.length <= MOST_TABULATED_BITS;
  const quotient = repeat(ZERO, dividend.length);
  let remainder: Value = [];
  for (let place = trimZeros(dividend).length - 1; place >= skipped; place--) {
    const step = (isTabulated ? lookUpStep : subtractStep)(builder, [dividend[place], ...remainder], divisor);
    quotient[place - skipped] = step.fits;
    remainder = step.remainder.slice(0, divisor.length);
  }
  return { quotient, remainder: resize([...dividend.slice(0, skipped), ...remainder], dividend.length) };
}

function subtractStep(builder: Builder, partial: Value, divisor: Value): Step {
  const width = partial.length;
  const subtrahend = builder.not(resize(divisor, width));
  const difference = builder.add([...partial, ZERO], [...subtrahend, ZERO], ONE);
  const fits = builder.andBits(difference[width], builder.notBit(builder.any(divisor.slice(width))));
  return { fits, remainder: builder.mux(fits, difference.slice(0, width), partial) };
}

/** In plain logic, the comparison and the subtraction happen side by side, and merge with the next step's. */
function lookUpStep(builder: Builder, partial: Value, divisor: Value): Step {
  const modulus = Number(toBigInt(divisor));
  const rows = Array.from({ length: Math.min(2 * modulus, 2 ** partial.length) }, (_, row) => row);
  const column = (levelAt: (row: number) => Net): Net =>
    builder.shift("right", rows.map(levelAt), partial, X, 1)[0];
  if (rows.length <= modulus) return { fits: ZERO, remainder: partial };
  return {
    fits: column((row) => (row >= modulus ? ONE : ZERO)),
    remainder: divisor.map((_, bit) => column((row) => ((row % modulus) >> bit) & 1)),
  };
}
