// Seeded faults in JSON netlists, and Icarus as the judge of what a verdict says about them.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { JsonCell, JsonModule } from "../../bitstream-json/format.js";
import { main } from "../../flows/cli/main.js";
import { compareWithSource, runIcarus, toStructuralVerilog } from "./cosimulate.js";
import type { Random } from "./random.js";
import { ROOT } from "./tools.js";

/** Changes a cell if it has such a thing, and then says what it did. */
type Fault = (cell: JsonCell, random: Random, module: JsonModule) => string | undefined;

const flipped = (digits: string, bit: number) => {
  const at = digits.length - 1 - bit;
  return digits.slice(0, at) + (digits[at] === "1" ? "0" : "1") + digits.slice(at + 1);
};

function flip({ parameters }: JsonCell, name: string, bit: number): string {
  parameters[name] = flipped(parameters[name] as string, bit);
  return `bit ${bit} of ${name}`;
}

const LUT_PINS = { LUT_INIT: "I0 I1 I2 I3", INIT: "A B C D", INIT0: "A0 B0 C0 D0", INIT1: "A1 B1 C1 D1" };

/** A row that the LUT's tied pins allow. */
const lutBit: Fault = (cell, random) => {
  const name = random.pick(Object.keys(LUT_PINS).filter((key) => key in cell.parameters));
  if (!name || !/LUT4|CCU2C/.test(cell.type)) return undefined;
  const levels = LUT_PINS[name].split(" ").map((pin) => cell.connections[pin]?.[0]);
  const levelOf = (net) => (typeof net === "string" ? Number(net === "1") : random.below(2));
  return flip(
    cell,
    name,
    levels.reduce((row, net, pin) => row | (levelOf(net) << pin), 0),
  );
};

const swappedPins: Fault = ({ connections, port_directions }, random) => {
  const pins = Object.keys(connections).filter((pin) => port_directions[pin] === "input");
  const bits = pins.flatMap((pin) => connections[pin].map((net, bit) => ({ pin, bit, net })));
  const first = random.pick(bits.filter(({ net }) => typeof net === "number"));
  const second = random.pick(bits.filter(({ net }) => net !== first?.net));
  if (!first || !second) return undefined;
  [connections[first.pin][first.bit], connections[second.pin][second.bit]] = [second.net, first.net];
  return `${first.pin}[${first.bit}] and ${second.pin}[${second.bit}]`;
};

/** The flip-flop powers up at the other level: it stores the complement, and any set becomes a reset. */
const initialValue: Fault = (cell, _, module) => {
  const isIce40 = cell.type.startsWith("SB_DFF");
  if (!isIce40 && cell.type !== "TRELLIS_FF") return undefined;
  const { connections, parameters, port_directions } = cell;
  if (!isIce40) {
    // Here the level at power-up is that of the reset, so a flip-flop that has one changes both.
    parameters.REGSET = parameters.REGSET === "SET" ? "RESET" : "SET";
    return "REGSET";
  }
  const [input, output] = [1_000_000, 1_000_001];
  const inverter = (from, to) => ({
    ...cell,
    type: "SB_LUT4",
    attributes: {},
    parameters: { LUT_INIT: "0101010101010101" },
    port_directions: { I0: "input", O: "output" },
    connections: { I0: [from], O: [to] },
  });
  Object.assign(module.cells, {
    before: inverter(connections.D[0], input),
    after: inverter(output, connections.Q[0]),
  });
  Object.assign(connections, { D: [input], Q: [output] });
  const control = ["R", "S"].find((pin) => pin in connections);
  if (control) {
    const other = control === "R" ? "S" : "R";
    cell.type = cell.type.slice(0, -1) + other;
    for (const table of [connections, port_directions]) {
      table[other] = table[control];
      delete table[control];
    }
  }
  return "stored inverted";
};

/** In a part of the RAM that holds something. */
const ramBit: Fault = (cell, random) => {
  const isUsed = (name) => /^INIT(_|VAL)/.test(name) && `${cell.parameters[name]}`.includes("1");
  const name = random.pick(Object.keys(cell.parameters).filter(isUsed));
  return name && flip(cell, name, random.below(`${cell.parameters[name]}`.length));
};

const binary = (...numbers: number[]) => numbers.map((number) => number.toString(2).padStart(32, "0"));
const sides = (modes) => Object.fromEntries(["A", "B"].flatMap((side) => Object.entries(modes(side))));
const MODES = {
  SB_RAM40_4K: { READ_MODE: binary(0, 1, 2, 3), WRITE_MODE: binary(0, 1, 2, 3) },
  SB_MAC16: Object.fromEntries(
    ["A_SIGNED", "B_SIGNED", "A_REG", "MODE_8x8", "TOPOUTPUT_SELECT", "BOTOUTPUT_SELECT"].map((name) => [
      name,
      binary(0, 1),
    ]),
  ),
  DP16KD: sides((side) => ({
    [`DATA_WIDTH_${side}`]: binary(4, 9, 18),
    [`REGMODE_${side}`]: ["NOREG", "OUTREG"],
    [`WRITEMODE_${side}`]: ["NORMAL", "WRITETHROUGH", "READBEFOREWRITE"],
    [`CLK${side}MUX`]: [`CLK${side}`, "INV"],
  })),
  TRELLIS_DPR16X4: { WCKMUX: ["WCK", "INV"], WREMUX: ["WRE", "INV"] },
  MULT18X18D: { REG_INPUTA_CLK: ["NONE", "CLK0"], REG_OUTPUT_CLK: ["NONE", "CLK0"] },
};

const mode: Fault = ({ type, parameters }, random) => {
  const modes = MODES[type.replace(/N[RW]/g, "")];
  if (!modes) return undefined;
  const name = random.pick(Object.keys(modes));
  const plain = (setting) => `${setting}`.replace(/^0+(?=.)/, "");
  const present = plain(parameters[name] ?? modes[name][0]);
  parameters[name] = random.pick(modes[name].filter((setting) => plain(setting) !== present));
  return `${name} = ${plain(parameters[name])}`;
};

export const FAULTS = {
  "a LUT bit": lutBit,
  "swapped pins": swappedPins,
  "an initial value": initialValue,
  "a RAM content bit": ramBit,
  "a RAM or DSP mode": mode,
};

/** A copy of the module with one fault, if any of its cells can have that kind. */
export function plantFault(original: JsonModule, kind: keyof typeof FAULTS, random: Random) {
  const module: JsonModule = structuredClone(original);
  const names = Object.keys(module.cells);
  while (names.length > 0) {
    const [name] = names.splice(random.below(names.length), 1);
    const what = FAULTS[kind](module.cells[name], random, module);
    if (what) return { module, description: `${what} in ${module.cells[name].type} ${name}` };
  }
  return undefined;
}

export interface Subject {
  readonly family: "ice40" | "ecp5";
  readonly top: string;
  readonly files: readonly string[];
}

/** The exit code. An error other than a difference is thrown. */
async function quietly(argv: string[]): Promise<number> {
  let errors = "";
  const code = await main(["-j", "1", ...argv], { out() {}, err: (text) => (errors += text) });
  if (code === 1) throw new Error(errors);
  return code;
}

/** A fault may make a loop of LUTs oscillate, and then Icarus never ends. */
const SECONDS = 15;
const isTimeout = (error) => error.message.startsWith("Command failed: timeout");
const modelsOf = ({ family }: Subject) => [join(ROOT, "share", family, "cells_sim.v")];

export async function netlistOf({ family, top, files }: Subject, folder: string): Promise<JsonModule> {
  const path = join(folder, "good.json");
  const flow = family === "ice40" ? ["synth_ice40", "-dsp"] : ["synth_ecp5"];
  await quietly([...flow, "-top", top, "-json", path, ...files]);
  return JSON.parse(readFileSync(path, "utf8")).modules[top];
}

/** The exit code of `lutsmith verify`. A trace is left in the folder. */
export function verdictOn(module: JsonModule, { top, files }: Subject, folder: string): Promise<number> {
  const path = join(folder, "faulty.json");
  writeFileSync(path, JSON.stringify({ modules: { [top]: module } }));
  return quietly(["verify", "-top", top, "-netlist", path, "-vcd", join(folder, "trace.vcd"), ...files]);
}

/** Whether Icarus sees the netlist differ from its source under random inputs. */
export async function differsInIcarus(
  module: JsonModule,
  subject: Subject,
  cycles: number,
): Promise<boolean> {
  const { family, top, files } = subject;
  try {
    await compareWithSource(module, {
      sources: files,
      flow: family,
      top,
      cycles,
      seconds: SECONDS,
      models: modelsOf(subject),
    });
    return false;
  } catch (error) {
    if (error.message.includes("the netlist gives") || isTimeout(error)) return true;
    throw error;
  }
}

/** Whether the inputs of the trace that `verdictOn` left make Icarus see a difference at its end. */
export async function traceHoldsInIcarus(
  module: JsonModule,
  subject: Subject,
  folder: string,
): Promise<boolean> {
  const vcd = readFileSync(join(folder, "trace.vcd"), "utf8");
  const ports = Object.entries(module.ports).map(([name, port], index) => ({
    name,
    ...port,
    wire: `w${index}`,
  }));
  const [inputs, outputs] = [true, false].map((wanted) =>
    ports.filter(({ direction }) => (direction === "input") === wanted),
  );
  const wires = new Map(
    Array.from(vcd.matchAll(/\$var \w+ \d+ (\S+) (\S+)/g), ([, code, name]) => [
      code,
      inputs.find((port) => port.name === name)?.wire,
    ]),
  );
  const script = Array.from(
    vcd.slice(vcd.indexOf("$enddefinitions")).matchAll(/^#(\d+)|^b?([01xz]+?)(?: (\S+)|(?<!b.*)(\S+))$/gm),
    (match) => {
      const [, time, digits, code = match[4]] = match;
      if (time) return `#(${time} - $time);`;
      return wires.get(code) ? `${wires.get(code)} = ${digits.length}'b${digits};` : "";
    },
  );
  const instance = (type: string, side: string) =>
    `${type} ${side}(${ports.map(({ name, wire, direction }) => `.\\${name} (${direction === "input" ? "" : side}${wire})`).join(", ")});`;
  const show = (side: string) => `$display("= %b", {${outputs.map(({ wire }) => side + wire).join(", ")}});`;
  const bench = [
    "`timescale 1ns/1ps\nmodule bench;",
    ...inputs.map(({ bits, wire }) => `reg [${bits.length - 1}:0] ${wire};`),
    ...outputs.map(({ bits, wire }) => `wire [${bits.length - 1}:0] good${wire}, bad${wire};`),
    instance(subject.top, "good"),
    instance("faulty", "bad"),
    ...["initial begin", ...script, "#1;", show("good"), show("bad"), "$finish; end endmodule\n"],
  ];
  writeFileSync(join(folder, "bench.v"), bench.join("\n"));
  writeFileSync(join(folder, "faulty.v"), toStructuralVerilog(module, "faulty"));
  const files = ["faulty.v", ...subject.files, ...modelsOf(subject)];
  const [good, bad] = await runIcarus(files, folder, "2005", SECONDS).catch((error) =>
    isTimeout(error) ? ["", ""] : Promise.reject(error),
  );
  return [...good].some((digit, at) => digit !== "x" && digit !== bad[at]);
}
