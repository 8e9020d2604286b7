import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { fail } from "../diagnostics/diagnostic.js";
import type { SourceRange } from "../diagnostics/source.js";
import { errorCodeOf, reasonOf } from "./system-error.js";

/**
 * Writes a file that appears whole or not at all, compressed if its name ends in `.gz`. Devices and pipes
 * are written in place, `-` is the standard output, and a symbolic link keeps pointing at the new content.
 */
export function writeWhole(path: string, data: string | Uint8Array, usedAt?: SourceRange): void {
  const plain = typeof data === "string" ? Buffer.from(data) : data;
  const bytes = path.endsWith(".gz") ? gzipSync(plain) : plain;
  try {
    writeBytes(path, bytes);
  } catch (error) {
    const reason = errorCodeOf(error) === "ENOENT" ? "its folder does not exist" : reasonOf(error);
    fail("unwritable-file", `cannot write '${path}': ${reason}`, usedAt);
  }
}

function writeBytes(path: string, bytes: Uint8Array): void {
  const descriptor = descriptorNamed(path);
  if (descriptor !== undefined) {
    writeToDescriptor(descriptor, bytes);
    return;
  }
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) writeInPlace(path, bytes);
  else replace(followLinks(path), bytes, existing?.mode);
}

/** Opening these anew would fail on a socket, and would empty a file that the shell redirected to. */
function descriptorNamed(path: string): number | undefined {
  if (path === "-" || path === "/dev/stdout") return 1;
  if (path === "/dev/stderr") return 2;
  const match = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path);
  return match ? Number(match[1]) : undefined;
}

function writeToDescriptor(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if (errorCodeOf(error) !== "EAGAIN") throw error;
      // A pipe that does not block is full: give its reader a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function writeInPlace(path: string, bytes: Uint8Array): void {
  const descriptor = openSync(path, "w");
  try {
    writeToDescriptor(descriptor, bytes);
  } finally {
    closeSync(descriptor);
  }
}

/** Unlike `realpath`, this also follows a link to a file that does not exist yet. */
function followLinks(path: string): string {
  let target = path;
  while (lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) {
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  return target;
}

/** What a rename reports for a file that is mounted alone, or that lies in a folder closed to us. */
const CANNOT_REPLACE = ["EACCES", "EPERM", "EBUSY", "EXDEV"];

function replace(path: string, bytes: Uint8Array, mode: number | undefined): void {
  if (mode !== undefined) accessSync(path, constants.W_OK);
  const draft = join(dirname(path), `.lutsmith-${process.pid}-${process.hrtime.bigint()}.tmp`);
  try {
    writeFileSync(draft, bytes, { flag: "wx" });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    if (mode === undefined || !CANNOT_REPLACE.includes(errorCodeOf(error) ?? "")) throw error;
    writeInPlace(path, bytes);
  }
}
