import type { Random } from "../../test/support/random.js";

/** Values at which counters, sizes and indices go wrong. */
const EXTREMES = [
  "0",
  "1",
  "-1",
  "31",
  "64",
  "65536",
  "2147483647",
  "4294967296",
  "99999999999999999999",
  "1e999",
  "1.5",
  "'bx",
  '""',
];
const PIECE = /[\w$']+|\s+|./gs;

/** A sample with a few changes, of bytes or of whole words. Words may come from any of the samples. */
export function mutate(samples: readonly Uint8Array[], random: Random): Uint8Array {
  const piecesOf = (bytes: Uint8Array): string[] => Buffer.from(bytes).toString("latin1").match(PIECE) ?? [];
  const pieces = piecesOf(random.pick(samples));
  const donor = piecesOf(random.pick(samples));
  for (let count = random.pick([1, 1, 1, 2, 4]); count > 0; count--) change(pieces, donor, random);
  return Buffer.from(pieces.join(""), "latin1");
}

function change(pieces: string[], donor: readonly string[], random: Random): void {
  const at = random.below(pieces.length);
  const length = 1 + random.below(random.pick([2, 8, 40]));
  const from = random.below(donor.length);
  // Swapping like for like keeps the syntax, and so reaches the code behind the parser.
  const replaceLike = (pattern: RegExp, others: readonly string[]): void => {
    const places = [...pieces.keys()].filter((place) => pattern.test(pieces[place]));
    if (places.length > 0 && others.length > 0) pieces[random.pick(places)] = random.pick(others);
  };
  const swapLike = (pattern: RegExp): void =>
    replaceLike(
      pattern,
      pieces.filter((piece) => pattern.test(piece)),
    );
  const changes = [
    () => pieces.splice(at, length),
    () => pieces.splice(at),
    () => pieces.splice(at, random.below(2), ...donor.slice(from, from + length)),
    () =>
      pieces.splice(
        at,
        0,
        pieces
          .slice(at, at + length)
          .join("")
          .repeat(random.pick([1, 1, 3, 2000])),
      ),
    () => pieces.splice(at, random.below(2), String.fromCharCode(random.below(256))),
    () => replaceLike(/^\d/, EXTREMES),
    () => replaceLike(/^\d/, EXTREMES),
    () => swapLike(/^\d/),
    () => swapLike(/^[a-z_]/i),
    () => swapLike(/^[a-z_]/i),
    () => swapLike(/^[-+*/%&|^<>~!:,]/),
  ];
  random.pick(changes)();
}
