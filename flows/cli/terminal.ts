import { fstatSync } from "node:fs";
import { writeWhole } from "../../core/files/write.js";
import type { Terminal } from "../log.js";

const ERASE_LINE = "\r\x1b[K";

/** The process's own streams. Writes are synchronous, so a log keeps up with a stage that never yields. */
export function processTerminal(): Terminal {
  let showsStatus = false;
  const write = (path: string, data: string | Uint8Array): void => {
    if (showsStatus) writeWhole("/dev/stderr", ERASE_LINE);
    showsStatus = false;
    writeWhole(path, data);
  };
  const status = (text: string): void => {
    write("/dev/stderr", text);
    showsStatus = true;
  };
  // Opening a stream takes milliseconds, so ask only a device whether it is a terminal.
  const isWatched = fstatSync(2).isCharacterDevice() && process.stderr.isTTY && process.env.TERM !== "dumb";
  return {
    out: (data) => write("/dev/stdout", data),
    err: (text) => write("/dev/stderr", text),
    status: isWatched ? status : undefined,
  };
}
