import { fail } from "../../diagnostics/diagnostic.js";
import { SourceFile } from "../../diagnostics/source.js";

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const DIGIT_ZERO = 48;
const LARGEST_NUMBER = 2 ** 31 - 1;

/** Reads the lines and the packed numbers of an AIGER file. */
export class Scanner {
  offset = 0;
  /** Where binary data starts. From there on, an error gives a byte offset in place of a line. */
  binaryFrom = Number.POSITIVE_INFINITY;
  private readonly bytes: Buffer;

  constructor(
    bytes: Uint8Array,
    private readonly path: string,
  ) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  fail(message: string, at = this.offset): never {
    if (at >= this.binaryFrom) fail("bad-aiger", `${this.path}, byte ${at}: ${message}`);
    const lineEnd = this.bytes.indexOf(NEWLINE, at);
    const text = this.bytes.toString("latin1", 0, lineEnd < 0 ? this.bytes.length : lineEnd);
    const file = new SourceFile(this.path, text.replace(/[^\n -~]/g, "?"));
    fail("bad-aiger", message, { file, start: at, end: at + 1 });
  }

  /** Skips `word` if it comes next. */
  accept(word: string): boolean {
    if (this.bytes.toString("latin1", this.offset, this.offset + word.length) !== word) return false;
    this.offset += word.length;
    return true;
  }

  /** A line of `least` to `most` numbers. */
  numbers(what: string, least: number, most = least): number[] {
    const { bytes } = this;
    const numbers = [this.number(what)];
    while (bytes[this.offset] === SPACE && numbers.length < most) {
      this.offset++;
      numbers.push(this.number(what));
    }
    if (this.remaining === 0) this.fail(`the file ends inside ${what}`);
    if (numbers.length < least) this.fail(`${what} needs ${least} numbers`);
    if (bytes[this.offset] === RETURN) this.offset++;
    if (bytes[this.offset] !== NEWLINE) this.fail(`expected the end of the line after ${what}`);
    this.offset++;
    return numbers;
  }

  /** The rest of the line. */
  line(): string {
    const end = this.bytes.indexOf(NEWLINE, this.offset);
    if (end < 0) this.fail("the file ends inside a line");
    const text = this.bytes.toString("utf8", this.offset, end);
    this.offset = end + 1;
    return text.replace(/\r$/, "");
  }

  /** A number in groups of seven bits, lowest first; the eighth bit says that more follow. */
  packedNumber(): number {
    let value = 0;
    for (let weight = 1; weight <= LARGEST_NUMBER; weight *= 128) {
      if (this.remaining === 0) this.fail("the file ends before its last AND gate");
      const byte = this.bytes[this.offset++];
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    return this.fail("this number is too large");
  }

  private number(what: string): number {
    const start = this.offset;
    if (this.remaining === 0) this.fail(`the file ends where ${what} should be`);
    let value = 0;
    for (let digit = this.bytes[start] - DIGIT_ZERO; digit >= 0 && digit <= 9; ) {
      value = value * 10 + digit;
      digit = this.bytes[++this.offset] - DIGIT_ZERO;
    }
    if (this.offset === start) this.fail(`expected a number in ${what}`);
    if (value > LARGEST_NUMBER) this.fail("this number is too large", start);
    return value;
  }
}
