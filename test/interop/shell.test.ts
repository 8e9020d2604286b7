import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inScratchFolder, LUTSMITH, ROOT, run } from "../support/tools.js";

/** Types each argument at a prompt of a terminal, and prints all that the terminal showed. */
const TYPIST = `
import os, pty, sys
child, terminal = pty.fork()
if child == 0:
    os.execv(sys.argv[1], sys.argv[1:3])
for keys in sys.argv[3:]:
    shown = b""
    while b"> " not in shown.partition(b"\\n")[2]:
        shown += os.read(terminal, 4096)
    sys.stdout.buffer.write(shown)
    os.write(terminal, keys.encode() + b"\\r")
sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
`;

test("the shell outlives an error, shows progress, and remembers its commands", () =>
  inScratchFolder(async (folder) => {
    const type = (...lines) =>
      run("python3", ["-c", TYPIST, process.execPath, LUTSMITH, ...lines], ROOT, {
        HOME: folder,
        TERM: "xterm",
      });
    const first = await type(
      "read_verilog examples/blinky/blinky.v",
      "stta",
      "synth_ice40",
      "cd blinky",
      "log one two",
      "exit",
    );
    expect(first).toMatch(/did you mean 'stat'.*\[\d+\/\d+\] map logic.*lutsmith \[blinky\]> /s);
    const upArrow = "\x1b[A";
    expect(await type(upArrow, "exit")).toMatch(/\none two\r\n/);
    expect(readFileSync(join(folder, ".lutsmith_history"), "utf8")).toMatch(/^read_verilog .*\nstta\n/);
  }));
