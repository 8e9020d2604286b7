const NAMED: readonly (readonly [RegExp, string, string])[] = [
  [/[\u00a0\u202f]/, "a no-break space", "a plain space"],
  [/[\u2000-\u200a\u3000]/, "a typographic space", "a plain space"],
  [/[\u00ad\u200b-\u200f\u2060]/, "an invisible character", "nothing"],
  [/[\u2018\u2019\u00b4\u2032]/, "a curly quote", "a plain '"],
  [/[\u201c-\u201e\u2033]/, "a curly quote", 'a plain "'],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "a plain -"],
];

/** Says what a character is that has no place in code. Most come from pasting out of a web page or a PDF. */
export function describeStrayCharacter(character: string): string {
  const point = character.codePointAt(0) ?? 0;
  const code = `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
  const named = NAMED.find(([pattern]) => pattern.test(character));
  if (named) return `${named[1]} (${code}) cannot stand in code; replace it with ${named[2]}`;
  if (point >= 0xff01 && point <= 0xff5e) {
    return `a full-width character (${code}) cannot stand in code; replace it with a plain ${character.normalize("NFKC")}`;
  }
  if (point < 0x20) return `a control character (${code}) cannot stand in code; is this a text file?`;
  return `the character '${character}' (${code}) cannot stand in code`;
}
