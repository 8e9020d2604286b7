import { constants } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { fail } from "../diagnostics/diagnostic.js";
import { SourceFile, type SourceRange } from "../diagnostics/source.js";
import { decodeText } from "./encoding.js";
import { errorCodeOf, reasonOf } from "./system-error.js";

/** Reads a text file however it was saved. `usedAt` is where the input names it, for errors. */
export function readSource(path: string, usedAt?: SourceRange): SourceFile {
  return decodeSource(path, readBytes(path, usedAt));
}

/** Reads a binary file, and unpacks it if it is compressed with gzip. */
export function readBytes(path: string, usedAt?: SourceRange): Uint8Array {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const code = errorCodeOf(error) === "ENOENT" ? "missing-file" : "unreadable-file";
    fail(code, `cannot read '${path}': ${reasonOf(error)}`, usedAt);
  }
  return unpack(path, bytes, usedAt);
}

/** The one place where input becomes text, with `\n` line ends and no byte-order mark. */
export function decodeSource(path: string, content: Uint8Array | string): SourceFile {
  if (typeof content === "string") return new SourceFile(path, normalize(content));
  if (content.length > constants.MAX_STRING_LENGTH) {
    fail("unreadable-file", `cannot read '${path}': it is larger than 512 MB`);
  }
  const { text, codePage } = decodeText(unpack(path, content));
  return new SourceFile(path, normalize(text), codePage);
}

/** Whether something other than a folder has this path. For searching a list of folders. */
export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
  } catch {
    return false;
  }
}

function unpack(path: string, bytes: Uint8Array, usedAt?: SourceRange): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: constants.MAX_STRING_LENGTH });
  } catch (error) {
    fail("unreadable-file", `cannot unpack '${path}': ${reasonOf(error)}`, usedAt);
  }
}

const DOS_END_OF_FILE = "\x1a";

function normalize(text: string): string {
  const start = text.startsWith("\ufeff") ? 1 : 0;
  const end = text.endsWith(DOS_END_OF_FILE) ? text.length - 1 : text.length;
  const body = text.slice(start, end);
  // Converting a file to CRLF twice leaves CR CR LF, which must not end a macro that continues.
  return body.includes("\r") ? body.replace(/\r\r\n|\r\n?/g, "\n") : body;
}
