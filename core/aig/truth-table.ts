/**
 * Truth tables as runs of 32-bit words in an `Int32Array`, named by the array and an offset. Variable 0 is the
 * least significant index bit. A table never depends on the variables above its own, so a small one repeats.
 */

/** Within a word, the positions at which each of the first five variables is high. */
export const HIGH_POSITIONS = Int32Array.of(0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000);

export const wordsFor = (variables: number): number => (variables <= 5 ? 1 : 1 << (variables - 5));

export function popCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

export const bitAt = (table: Int32Array, at: number, index: number): number =>
  (table[at + (index >> 5)] >>> (index & 31)) & 1;

/** One word of the table of a bare variable. */
export const variableWord = (variable: number, word: number): number =>
  variable < 5 ? HIGH_POSITIONS[variable] : (word << (36 - variable)) >> 31;

export function writeVariable(table: Int32Array, at: number, words: number, variable: number): void {
  for (let word = 0; word < words; word++) table[at + word] = variableWord(variable, word);
}

/** Copies a table, inverted if `mask` is all ones. */
export function copyTable(
  target: Int32Array,
  to: number,
  source: Int32Array,
  from: number,
  words: number,
  mask: number,
): void {
  for (let word = 0; word < words; word++) target[to + word] = source[from + word] ^ mask;
}

/** Whether every word equals `value`. */
export function isFilled(table: Int32Array, at: number, words: number, value: number): boolean {
  for (let word = 0; word < words; word++) if (table[at + word] !== value) return false;
  return true;
}

/** One word of the table with a variable fixed at `value`. */
export function cofactorWord(
  table: Int32Array,
  at: number,
  word: number,
  variable: number,
  value: number,
): number {
  if (variable >= 5) {
    const step = 1 << (variable - 5);
    return table[at + (value ? word | step : word & ~step)];
  }
  return cofactor(table[at + word], variable, value);
}

/** A table of one word, with one of its five variables fixed at `value`. */
export function cofactor(word: number, variable: number, value: number): number {
  const kept = word & (value ? HIGH_POSITIONS[variable] : ~HIGH_POSITIONS[variable]);
  return value ? kept | (kept >>> (1 << variable)) : kept | (kept << (1 << variable));
}

export function dependsOn(table: Int32Array, at: number, words: number, variable: number): boolean {
  if (variable < 5) {
    const low = ~HIGH_POSITIONS[variable];
    for (let word = at; word < at + words; word++) {
      if (((table[word] >>> (1 << variable)) ^ table[word]) & low) return true;
    }
    return false;
  }
  const step = 1 << (variable - 5);
  for (let word = 0; word < words; word++) if (table[at + word] !== table[at + (word ^ step)]) return true;
  return false;
}

/** Makes the table a function of the variable's inverse. */
export function flipVariable(table: Int32Array, at: number, words: number, variable: number): void {
  if (variable < 5) {
    const high = HIGH_POSITIONS[variable];
    const shift = 1 << variable;
    for (let word = at; word < at + words; word++) {
      table[word] = ((table[word] & high) >>> shift) | ((table[word] & ~high) << shift);
    }
    return;
  }
  const step = 1 << (variable - 5);
  for (let word = 0; word < words; word++) if (word & step) swapWords(table, at + word, at + word - step);
}

function swapWords(table: Int32Array, first: number, second: number): void {
  const held = table[first];
  table[first] = table[second];
  table[second] = held;
}

/** Exchanges two variables, `low < high`. */
export function swapVariables(table: Int32Array, at: number, words: number, low: number, high: number): void {
  if (high < 5) {
    const rising = HIGH_POSITIONS[low] & ~HIGH_POSITIONS[high];
    const shift = (1 << high) - (1 << low);
    for (let word = at; word < at + words; word++) {
      const differing = (table[word] ^ (table[word] >>> shift)) & rising;
      table[word] ^= differing | (differing << shift);
    }
    return;
  }
  const step = 1 << (high - 5);
  for (let word = 0; word < words; word++) {
    if (word & step) continue;
    if (low < 5) {
      const differing = ((table[at + word] >>> (1 << low)) ^ table[at + word + step]) & ~HIGH_POSITIONS[low];
      table[at + word] ^= differing << (1 << low);
      table[at + word + step] ^= differing;
    } else if (word & (1 << (low - 5))) {
      swapWords(table, at + word, at + word + step - (1 << (low - 5)));
    }
  }
}

/**
 * Drops the variables that a table ignores, from it and from the `count` signals at `signals[first]` that it
 * reads. Returns how many remain.
 */
export function dropUnusedVariables(
  table: Int32Array,
  at: number,
  words: number,
  signals: Int32Array,
  first: number,
  count: number,
): number {
  let kept = 0;
  for (let variable = 0; variable < count; variable++) {
    if (!dependsOn(table, at, words, variable)) continue;
    if (kept < variable) {
      swapVariables(table, at, words, kept, variable);
      signals[first + kept] = signals[first + variable];
    }
    kept++;
  }
  return kept;
}

export function tableToBigInt(table: Int32Array, at: number, variables: number): bigint {
  if (variables < 5) return BigInt(table[at] & ((1 << (1 << variables)) - 1));
  let value = 0n;
  for (let word = wordsFor(variables) - 1; word >= 0; word--) {
    value = (value << 32n) | BigInt(table[at + word] >>> 0);
  }
  return value;
}
