import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { encodeText } from "../../../core/files/encoding.js";
import { decodeSource, readSource } from "../../../core/files/read.js";
import { writeWhole } from "../../../core/files/write.js";
import { inScratchFolder } from "../../support/tools.js";

const TEXT = "wire a; // café\nwire b;\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const utf32 = (text: string) =>
  new Uint8Array(Uint32Array.from(text, (letter) => letter.codePointAt(0)).buffer);

test.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE without a mark", utf16(TEXT)],
  ["UTF-16BE without a mark", utf16(TEXT).swap16()],
  ["UTF-32", utf32(`\ufeff${TEXT}`)],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["CRLF", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
  ["a DOS end mark", Buffer.from(`${TEXT}\x1a`)],
  ["gzip", gzipSync(TEXT)],
])("%s gives the same text", (_, bytes) => {
  expect(decodeSource("t.v", bytes).text).toBe(TEXT);
});

test.each([
  ["Shift-JIS that ends in the byte of a backslash", [0x88, 0xea, 0x97, 0x97, 0x95, 0x5c], "一覧表"],
  ["GBK", [0xca, 0xb1, 0xd6, 0xd3], "时钟"],
  ["Windows quotes", [0x93, 0x61, 0x94], "“a”"],
  ["an accent before a real backslash", [0xe9, 0x5c], "é\\"],
])("%s is decoded, and encodes to the same bytes", (_, bytes, text) => {
  const file = decodeSource("t.v", Uint8Array.from(bytes));
  expect(file.text).toBe(text);
  expect(encodeText(text, file.codePage)).toEqual(bytes);
});

test("a file that cannot be read is an error that says why", () =>
  inScratchFolder((folder) => {
    writeFileSync(join(folder, "cut.gz"), gzipSync(TEXT).subarray(0, 20));
    expect(() => readSource(join(folder, "absent.v"))).toThrow("no such file");
    expect(() => readSource(folder)).toThrow("it is a folder");
    expect(() => readSource(join(folder, "cut.gz"))).toThrow("cannot unpack");
  }));

test("writing keeps links and modes, compresses by name and leaves nothing else", () =>
  inScratchFolder((folder) => {
    const [link, real, packed] = ["link", "real", "out.gz"].map((name) => join(folder, name));
    symlinkSync("real", link);
    writeWhole(link, "first");
    chmodSync(real, 0o640);
    writeWhole(link, "second");
    writeWhole(packed, TEXT);
    expect(lstatSync(link).isSymbolicLink()).toBe(true);
    expect([readFileSync(real, "utf8"), statSync(real).mode & 0o777]).toEqual(["second", 0o640]);
    expect(gunzipSync(readFileSync(packed)).toString()).toBe(TEXT);
    expect(() => writeWhole(join(folder, "absent", "out"), "")).toThrow("its folder does not exist");
    expect(() => writeWhole(folder, "")).toThrow("it is a folder");
    expect(readdirSync(folder).sort()).toEqual(["link", "out.gz", "real"]);
  }));
