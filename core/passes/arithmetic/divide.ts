import type { Builder } from "../../netlist/builder.js";
import type { Divide } from "../../netlist/cell.js";
import { type Net, ONE, repeat, resize, trimSign, trimZeros, type Value, ZERO } from "../../netlist/value.js";

type Division = Readonly<Record<Divide["result"], Value>>;

/** A quotient or remainder as subtractors and muxes. A `Rewriter` lets the two results share them. */
export function expandDivide(builder: Builder, { a, b, result, rounding }: Divide): Value {
  if (rounding === "unsigned") return divideUnsigned(builder, a, b)[result];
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

function negateIf(builder: Builder, condition: Net, value: Value): Value {
  return builder.add(
    builder.xor(value, repeat(condition, value.length)),
    repeat(ZERO, value.length),
    condition,
  );
}

/** Restoring division, in which each step is only as wide as its partial remainder can be. */
function divideUnsigned(builder: Builder, dividend: Value, fullDivisor: Value): Division {
  const divisor = trimZeros(fullDivisor);
  const quotient = repeat(ZERO, dividend.length);
  let remainder: Value = [];
  for (let place = trimZeros(dividend).length - 1; place >= 0; place--) {
    const partial = [dividend[place], ...remainder];
    const width = partial.length;
    const subtrahend = builder.not(resize(divisor, width));
    const difference = builder.add([...partial, ZERO], [...subtrahend, ZERO], ONE);
    quotient[place] = builder.andBits(difference[width], builder.notBit(builder.any(divisor.slice(width))));
    remainder = builder.mux(quotient[place], difference.slice(0, width), partial).slice(0, divisor.length);
  }
  return { quotient, remainder: resize(remainder, dividend.length) };
}
