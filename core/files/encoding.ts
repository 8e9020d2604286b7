import { isUtf8 } from "node:buffer";

export interface DecodedText {
  readonly text: string;
  /** Present if the bytes were not Unicode. */
  readonly codePage?: string;
}

const WESTERN = "windows-1252";

/** Decodes Unicode, with or without a byte-order mark, or else the likeliest legacy code page. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const wide = findWideEncoding(bytes);
  if (wide === "utf-32le" || wide === "utf-32be") return { text: decodeUtf32(bytes, wide === "utf-32le") };
  if (wide) return { text: new TextDecoder(wide).decode(bytes) };
  if (startsWith(bytes, [0xef, 0xbb, 0xbf]) || isUtf8(bytes))
    return { text: new TextDecoder().decode(bytes) };
  return decodeDoubleByte(bytes) ?? { text: decodeStreaming(WESTERN, bytes), codePage: WESTERN };
}

function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, at) => bytes[at] === byte);
}

function findWideEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, [0xff, 0xfe, 0, 0])) return "utf-32le";
  if (startsWith(bytes, [0, 0, 0xfe, 0xff])) return "utf-32be";
  if (startsWith(bytes, [0xff, 0xfe])) return "utf-16le";
  if (startsWith(bytes, [0xfe, 0xff])) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const pairs = Math.min(bytes.length >> 1, 1024);
  let littleEndian = 0;
  let bigEndian = 0;
  for (let at = 0; at < 2 * pairs; at += 2) {
    if (bytes[at] !== 0 && bytes[at + 1] === 0) littleEndian++;
    if (bytes[at] === 0 && bytes[at + 1] !== 0) bigEndian++;
  }
  if (4 * Math.max(littleEndian, bigEndian) <= pairs) return undefined;
  return littleEndian > bigEndian ? "utf-16le" : "utf-16be";
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const point = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }
  return text;
}

/** Some releases of Node read windows-1252 as Latin-1, unless asked to stream. */
function decodeStreaming(codePage: string, bytes: Uint8Array): string {
  return new TextDecoder(codePage).decode(bytes, { stream: true });
}

/**
 * The second byte of a Japanese or Chinese character can look like a backslash, which would escape a quote
 * or continue a macro. That is the only way in which the choice of code page could change a design.
 */
function decodeDoubleByte(bytes: Uint8Array): DecodedText | undefined {
  if (looksWestern(bytes)) return undefined;
  for (const codePage of ["shift_jis", "gbk"]) {
    const text = new TextDecoder(codePage).decode(bytes);
    if (text.includes("\ufffd")) continue;
    // Chinese read as Shift-JIS turns into half-width katakana, which Japanese text seldom uses.
    if (codePage === "shift_jis" && count(text, /[\uff61-\uff9f]/g) > count(text, /[\u3000-\u9fff]/g))
      continue;
    return { text, codePage };
  }
  return undefined;
}

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Accented letters mostly stand alone among ASCII, while East Asian characters come in runs. */
function looksWestern(bytes: Uint8Array): boolean {
  let high = 0;
  let inRuns = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    high++;
    const endsInBackslash = bytes[at] < 0xa0 && bytes[at + 1] === 0x5c;
    if (endsInBackslash || (bytes[at + 1] >= 0x80 && bytes[at + 1] !== bytes[at])) inRuns++;
  }
  return 3 * inRuns < high;
}

const encoders = new Map<string, Map<string, number[]>>();

/** The bytes that stood for `text` in a file of this code page. */
export function encodeText(text: string, codePage?: string): number[] {
  const utf8 = Buffer.from(text);
  if (codePage === undefined || utf8.length === text.length) return Array.from(utf8);
  const encoder = encoders.get(codePage) ?? invertCodePage(codePage);
  encoders.set(codePage, encoder);
  return Array.from(text).flatMap((character) => encoder.get(character) ?? [...Buffer.from(character)]);
}

function invertCodePage(codePage: string): Map<string, number[]> {
  const encoder = new Map<string, number[]>();
  const decoder = new TextDecoder(codePage);
  const learn = (bytes: number[]): void => {
    const character = decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode();
    if (character.length === 1 && !encoder.has(character)) encoder.set(character, bytes);
  };
  for (let lead = 0x80; lead <= 0xff; lead++) {
    learn([lead]);
    if (codePage !== WESTERN) for (let trail = 0x40; trail < 0xff; trail++) learn([lead, trail]);
  }
  return encoder;
}
