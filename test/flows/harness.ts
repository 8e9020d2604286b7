// Runs the program inside the test's own process, in a scratch folder.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect } from "vitest";
import { main } from "../../flows/cli/main.js";
import { inScratchFolder } from "../support/tools.js";

export type Files = Record<string, string | Uint8Array>;

/** Gives the exit code, both streams, and the text of every file that is there afterwards. */
export function runProgram(argv: string[], given: Files = {}) {
  return inScratchFolder(async (folder) => {
    const home = process.cwd();
    process.chdir(folder);
    try {
      for (const [path, content] of Object.entries(given)) {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, content);
      }
      const streams = { out: "", err: "" };
      const code = await main(argv, {
        out: (data) => (streams.out += Buffer.from(data).toString()),
        err: (text) => (streams.err += text),
      });
      const paths = readdirSync(".", { recursive: true, encoding: "utf8" }).filter((path) =>
        statSync(path).isFile(),
      );
      const files = Object.fromEntries(paths.map((path) => [path, readFileSync(path, "utf8")]));
      return { code, ...streams, files };
    } finally {
      process.chdir(home);
    }
  });
}

/** Runs a command line that must succeed. */
export async function succeed(argv: string[], files: Files = {}) {
  const result = await runProgram(argv, files);
  expect(result.code, result.err).toBe(0);
  return result;
}

/** Runs a command line that must fail cleanly, and gives its error stream. */
export async function failure(argv: string[], files: Files = {}) {
  const { code, err } = await runProgram(argv, files);
  expect(code).toBe(1);
  expect(err).not.toMatch(/internal-error/);
  return err;
}

const scriptArguments = (commands: string) => ["-Q", "-T", "-p", `read_verilog a.v; ${commands}`];

/** Runs commands on some Verilog, which is read as a.v. */
export const script = (verilog: string, commands: string, files: Files = {}) =>
  succeed(scriptArguments(commands), { "a.v": verilog, ...files });

export const scriptFailure = (verilog: string, commands: string, files: Files = {}) =>
  failure(scriptArguments(commands), { "a.v": verilog, ...files });

/** The modules of the JSON netlist that the commands leave. */
export async function modulesAfter(verilog: string, commands: string, files: Files = {}) {
  const result = await script(verilog, `${commands}; write_json out.json`, files);
  return JSON.parse(result.files["out.json"]).modules;
}

export const cellTypes = (module) =>
  Object.values(module.cells)
    .map(({ type }) => type)
    .sort();

/** The number that a port's constant bits spell. */
export const constantOn = (module, port: string) =>
  Number.parseInt(module.ports[port].bits.toReversed().join(""), 2);

export const COUNTER = `
module counter #(parameter N = 4) (input clk, input enable, output reg [N-1:0] count);
  always @(posedge clk) if (enable) count <= count + 1'b1;
endmodule
module top(input clk, input enable, output [3:0] low, output [5:0] high);
  counter first(clk, enable, low);
  counter #(6) second(clk, &low, high);
endmodule
`;
