// Compares a JSON netlist with its source in outside simulators.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { JsonBit, JsonModule, JsonProperty } from "../../bitstream-json/format.js";
import { Random } from "./random.js";
import { inScratchFolder, lutsmith, pythonPackage, ROOT, run, yosysData } from "./tools.js";

const RESET_CYCLES = 3;
const RESET_LEVELS = { rst: 1, rst_n: 0 };

export interface Cosimulation {
  /** Icarus runs them, or Verilator if one is SystemVerilog. */
  readonly sources: readonly string[];
  /** Such as `synth_ice40 -dsp`. */
  readonly flow: string;
  readonly top?: string;
  readonly cycles?: number;
  /** Files of cell models. The default is `cellModels` for the flow's family. */
  readonly models?: readonly string[];
  /** When to give up on a netlist that may oscillate. */
  readonly seconds?: number;
}

/** Synthesises the sources, and rejects unless the netlist matches them. Gives the netlist's top module. */
export function cosimulate(job: Cosimulation): Promise<JsonModule> {
  return inScratchFolder(async (folder) => {
    const top = job.top ?? "top";
    await lutsmith(["-q", "-p", `${job.flow} -top ${top} -json out.json`, ...job.sources], folder);
    const module = JSON.parse(readFileSync(join(folder, "out.json"), "utf8")).modules[top];
    await compareWithSource(module, job);
    return module;
  });
}

/** Rejects unless the netlist gives every output bit that the source defines, under random inputs. */
export function compareWithSource(module: JsonModule, job: Cosimulation): Promise<void> {
  return inScratchFolder(async (folder) => {
    const top = job.top ?? "top";
    const models = job.models ?? (await cellModels(familyOf(job.flow), folder));
    writeBench(module, top, job.cycles ?? 400, folder);
    writeFileSync(join(folder, "netlist.v"), toStructuralVerilog(module, top));
    const isSystemVerilog = job.sources.some((source) => source.endsWith(".sv"));
    const expected = await (isSystemVerilog
      ? runVerilator(job.sources, folder)
      : runIcarus(job.sources, folder));
    assertMatches(expected, await runIcarus(["netlist.v", ...models], folder, "2012", job.seconds));
  });
}

const familyOf = (flow: string): string => /\bsynth_(\w+)/.exec(flow)?.[1] ?? "ecp5";

const NEWER_MODELS = {
  machxo2: ["lattice/common_sim.vh", "lattice/ccu2d_sim.vh"],
  nexus: ["lattice/cells_sim_nexus.v"],
};

/** The files of Yosys's models of a family. Debian's Yosys is too old for all but two. */
async function yosysModels(family: string): Promise<string[]> {
  if (family === "ice40" || family === "ecp5") return [join(await yosysData(), family, "cells_sim.v")];
  const files = NEWER_MODELS[family] ?? [`${family}/cells_sim.v`];
  return files.map((file) => join(pythonPackage("pyosys"), "share", file));
}

/** Icarus 11 cannot read `$error` outside a procedure. */
const forIcarus = (path: string): string =>
  readFileSync(path, "utf8")
    .replace(/`include "(.*)"/g, (_, name) => `\`include "${join(dirname(path), name)}"`)
    .replace(/^\s*\$error\("unsupported.*/gm, "");

/** Yosys's models, which are independent of our mapping, and our `blocks_sim.v` for those that it lacks. */
export async function cellModels(family: string, folder: string): Promise<string[]> {
  const shipped = await yosysModels(family);
  if (family === "ice40") return shipped;
  const ours = readFileSync(join(ROOT, "share", family, "blocks_sim.v"), "utf8");
  const replaced = Array.from(ours.matchAll(/^module (\w+)/gm), (match) => match[1]);
  const withoutStubs = shipped
    .map(forIcarus)
    .join("\n")
    .replace(new RegExp(`\\bmodule (${replaced.join("|")})\\b`, "g"), "module $1_stub");
  const merged = join(folder, "models.v");
  writeFileSync(merged, `${withoutStubs}\n${ours}`);
  return [merged];
}

/** The lines after `= ` that the module `bench` in `bench.v` prints. */
export async function runIcarus(
  files: readonly string[],
  folder: string,
  standard = "2005",
  seconds = 0,
): Promise<string[]> {
  const flags = [`-g${standard}`, "-DSYNTHESIS", "-DNO_ICE40_DEFAULT_ASSIGNMENTS", "-s", "bench"];
  await run("iverilog", [...flags, "-o", "bench.vvp", "bench.v", ...files], folder);
  return traceOf(await run("timeout", ["-s", "KILL", `${seconds}`, "vvp", "-n", "bench.vvp"], folder));
}

export async function runVerilator(files: readonly string[], folder: string): Promise<string[]> {
  const flags = [
    "--binary",
    "-DSYNTHESIS",
    "-Wno-fatal",
    "--top-module",
    "bench",
    "-MAKEFLAGS",
    "OPT_FAST=-O0",
  ];
  await run("verilator", [...flags, "bench.v", ...files], folder);
  return traceOf(await run(join(folder, "obj_dir", "Vbench"), [], folder));
}

const traceOf = (output: string): string[] => Array.from(output.matchAll(/^= (.*)$/gm), (match) => match[1]);

export function assertMatches(expected: readonly string[], actual: readonly string[]): void {
  if (actual.length !== expected.length) throw new Error("a simulation stopped early");
  if (new Set(expected).size < 2) throw new Error("the source's outputs never vary");
  for (const [step, want] of expected.entries()) {
    const differs = [...want].some((digit, at) => digit !== "x" && digit !== actual[step][at]);
    if (differs)
      throw new Error(`at step ${step} the netlist gives\n${actual[step]}, and the source\n${want}`);
  }
}

/** Writes `bench.v`, which drives the module with random inputs and prints its outputs. */
export function writeBench(module: JsonModule, top: string, cycles: number, folder: string): void {
  const ports = Object.entries(module.ports).map(([name, port]) => ({ name, ...port }));
  const inputs = ports.filter((port) => port.direction === "input" && port.name !== "clk");
  const outputs = ports.filter((port) => port.direction !== "input");
  const random = new Random(1);
  const vectorFor = (cycle: number) =>
    inputs.map(({ name, bits }) => {
      if (!(name in RESET_LEVELS)) return random.levels(bits.length).join("");
      return cycle < RESET_CYCLES || random.chance(0.02) ? RESET_LEVELS[name] : 1 - RESET_LEVELS[name];
    });
  const vectors = Array.from({ length: cycles }, (_, cycle) => ["0", ...vectorFor(cycle)].join("_"));
  writeFileSync(join(folder, "vectors.txt"), `${vectors.join("\n")}\n`);

  const wires = (list) => list.map(({ name }) => `\\w_${name} `).join(", ");
  const inputWidth = inputs.reduce((width, { bits }) => width + bits.length, 0);
  const firstSample = inputs.some(({ name }) => name in RESET_LEVELS) ? RESET_CYCLES : 0;
  const sample = `#2 if (cycle >= ${firstSample}) $display("= ${outputs.map(() => "%b").join(" ")}", ${wires(outputs)});`;
  writeFileSync(
    join(folder, "bench.v"),
    `\`timescale 1ns/1ps
module bench;
  // In Verilator, which has no x, the clock starts high: either way its first change is a falling edge.
  reg clk \`ifdef VERILATOR = 1 \`endif ;
  reg [${inputWidth}:0] vector, vectors [0:${cycles - 1}];
  wire unused;
  ${ports.map(({ name, bits }) => `wire [${bits.length - 1}:0] \\w_${name} ;`).join("\n  ")}
  assign {${["unused", wires(inputs)].filter(Boolean).join(", ")}} = vector;
  ${top} dut(${ports.map(({ name }) => (name === "clk" ? ".clk(clk)" : `.\\${name} (\\w_${name} )`)).join(", ")});
  integer cycle;
  initial begin
    $readmemb("vectors.txt", vectors);
    #1 vector = vectors[0];
    #1 clk = 0;
    for (cycle = 0; cycle < ${cycles}; cycle = cycle + 1) begin
      #1 vector = vectors[cycle];
      ${sample}
      clk = 1;
      ${sample}
      clk = 0;
      ${sample}
    end
    $finish;
  end
endmodule
`,
  );
}

/** Reads the JSON as nextpnr does, apart from the product's own Verilog writer. */
export function toStructuralVerilog(module: JsonModule, name: string): string {
  const wire = (bit: JsonBit) => (typeof bit === "number" ? `n${bit}$` : `1'b${bit}`);
  const bus = (bits: JsonBit[]) => `{${bits.map(wire).reverse().join(", ")}}`;
  const ports = Object.entries(module.ports);
  const cells = Object.values(module.cells);
  const nets = new Set(
    [
      ...ports.map(([, port]) => port.bits),
      ...cells.flatMap((cell) => Object.values(cell.connections)),
    ].flat(),
  );
  const header = ports.map(([port, { direction, bits }]) => `${direction} [${bits.length - 1}:0] \\${port} `);
  const joins = ports.flatMap(([port, { direction, bits }]) => {
    if (direction === "inout") return bits.map((bit, at) => `tran(\\${port} [${at}], ${wire(bit)});`);
    return direction === "input" ? `assign ${bus(bits)} = \\${port} ;` : `assign \\${port} = ${bus(bits)};`;
  });
  const instances = cells.map(({ type, parameters, connections }, index) => {
    const settings = Object.entries(parameters).map(([key, value]) => `.${key}(${literalOf(value)})`);
    const pins = Object.entries(connections).map(([pin, bits]) => `.${pin}(${bus(bits)})`);
    return `${type} ${settings.length > 0 ? `#(${settings.join(", ")})` : ""} c${index}$ (${pins.join(", ")});`;
  });
  const wires = [...nets].filter((bit) => typeof bit === "number").map((bit) => `wire ${wire(bit)};`);
  return [`module ${name}(${header.join(", ")});`, ...wires, ...joins, ...instances, "endmodule\n"].join(
    "\n",
  );
}

function literalOf(property: JsonProperty): string {
  if (typeof property === "number") return `${property}`;
  if (/^[01xz]+$/.test(property)) return `${property.length}'b${property.replace(/[xz]/g, "0")}`;
  return JSON.stringify(/^[01xz]* +$/.test(property) ? property.slice(0, -1) : property);
}
