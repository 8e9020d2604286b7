/** `±2 ** place` */
export interface Digit {
  readonly place: number;
  readonly isNegative: boolean;
}

/** The fewest digits that add up to `number` in `width` bits. A negative one may cost inverters, so ties avoid them. */
export function signedDigits(number: bigint, width: number): Digit[] {
  if (number === 1n) return [{ place: 0, isNegative: false }];
  const plain = Array.from(BigInt.asUintN(width, number).toString(2))
    .reverse()
    .flatMap((digit, place) => (digit === "1" ? [{ place, isNegative: false }] : []));
  const recoded = nonAdjacentForm(BigInt.asIntN(width, number), width);
  return recoded.length < plain.length ? withPlainThrees(recoded) : plain;
}

/** A run of ones becomes one sum and one difference. */
function nonAdjacentForm(number: bigint, width: number): Digit[] {
  const digits: Digit[] = [];
  for (let place = 0, rest = number; place < width && rest !== 0n; place++, rest >>= 1n) {
    if ((rest & 1n) === 0n) continue;
    const isNegative = (rest & 3n) === 3n;
    digits.push({ place, isNegative });
    if (isNegative) rest += 1n;
  }
  return digits;
}

/** Writes 4 - 1 as 2 + 1. */
function withPlainThrees(digits: Digit[]): Digit[] {
  for (let at = digits.length - 1; at > 0; at--) {
    const [{ place, isNegative }, high] = [digits[at - 1], digits[at]];
    if (!isNegative || high.isNegative || high.place !== place + 2) continue;
    digits.splice(at - 1, 2, { place, isNegative: false }, { place: place + 1, isNegative: false });
  }
  return digits;
}
