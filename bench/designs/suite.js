// The designs of docs/benchmarks.md.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ensure, entryFor, filesIn, hashOf } from "./cache.js";
import { corpus, sitePackages } from "./corpus.js";
import { pythonScript, ROOT, run } from "./run.js";

const inPackages = (...path) => filesIn(join(sitePackages(), ...path));

function logikbench(path, kind, { libraries = [], ...more } = {}) {
  const name = basename(path);
  const folders = [`logikbench/benchmarks/${path}`, ...libraries];
  return {
    name,
    kind,
    top: name,
    files: () => folders.flatMap((folder) => inPackages(folder, "rtl")),
    ...more,
  };
}

function fromCorpus(title, kind) {
  const { top, files } = corpus().find(({ name }) => name === title);
  return { name: title.toLowerCase(), kind, top, files: () => files };
}

function generated(name, kind, more) {
  const command = pythonScript("generate.py");
  const inputs = [command.at(-1), join(ROOT, "requirements.txt")].map((file) => hashOf(readFileSync(file)));
  const generate = (folder) => run([...command, name], folder);
  const files = async () => filesIn(await ensure(entryFor("generated", name, inputs), generate));
  return { name, kind, top: name, files, ...more };
}

/** A third of the suite. Never tune synthesis on one of these: if one must be studied, hold out a new design instead. */
const HELD_OUT = [
  "apbregs",
  "codec8b10b",
  "dds",
  "firfix",
  "ialu",
  "luna_serial",
  "median3x3",
  "sha256",
  "sqrt",
  "umidev",
];

/** Yosys's own reader spends many minutes on a design that `needsSlang`, which would swamp the comparison. */
export const SUITE = [
  logikbench("blocks/apbregs", "Bus", { top: "apbdev", clocks: ["apb_pclk"] }),
  logikbench("arithmetic/atan", "DSP"),
  logikbench("blocks/axiram", "Bus"),
  logikbench("memory/cache", "Memory"),
  logikbench("memory/cam", "Memory"),
  logikbench("blocks/chiplink", "Link", { clocks: ["tx_clk", "rx_clk", "rx_fwclk"] }),
  logikbench("blocks/codec8b10b", "Coding"),
  logikbench("blocks/colorconv", "DSP"),
  logikbench("blocks/crc32", "Coding"),
  logikbench("blocks/dds", "DSP"),
  logikbench("blocks/dma", "Bus"),
  logikbench("blocks/ethmac", "Link", { clocks: ["tx_clk", "rx_clk"], needsSlang: true }),
  logikbench("memory/fifoasync", "Memory", { clocks: ["wr_clk", "rd_clk"] }),
  logikbench("blocks/firfix", "DSP"),
  logikbench("blocks/hamming", "Coding", { needsSlang: true }),
  logikbench("blocks/huffman", "Coding"),
  logikbench("blocks/ialu", "Arithmetic"),
  generated("litex_serv", "SoC"),
  generated("litex_vexriscv", "SoC"),
  generated("luna_serial", "Link", { clocks: ["usb_clk", "usb_io_clk"] }),
  logikbench("blocks/median3x3", "DSP", { libraries: ["lambdalib/ramlib/la_spram"] }),
  fromCorpus("PicoRV32", "CPU"),
  fromCorpus("SERV", "CPU"),
  logikbench("blocks/sha256", "Crypto"),
  logikbench("blocks/sobel3x3", "DSP", { libraries: ["lambdalib/ramlib/la_spram"] }),
  fromCorpus("spimemio", "Bus"),
  logikbench("arithmetic/sqrt", "Arithmetic"),
  logikbench("blocks/uart", "Link", { clocks: ["clk_i"] }),
  logikbench("blocks/umidev", "Bus", { top: "umi_endpoint" }),
  fromCorpus("VexRiscv_Min", "CPU"),
  logikbench("blocks/wordalign", "Link"),
].map((design) => ({ clocks: ["clk"], ...design, isHeldOut: HELD_OUT.includes(design.name) }));

/** The designs for the families that are not routed: every kind, and three of those held out. */
export const SHORT_SUITE = [
  "cache",
  "colorconv",
  "dma",
  "ethmac",
  "fifoasync",
  "huffman",
  "litex_serv",
  "median3x3",
  "picorv32",
  "sha256",
  "sqrt",
];

/** Each file's text by its bare name: Yosys's results depend on the paths that it is given. */
export const sourcesOf = async (design) =>
  Object.fromEntries((await design.files()).map((file) => [basename(file), readFileSync(file, "utf8")]));

/** The commands that read the sources, for either tool. */
export function readCommands(sources, top, needsSlang = false) {
  const named = (pattern) =>
    Object.keys(sources)
      .filter((name) => pattern.test(name))
      .sort()
      .join(" ");
  // Yosys's own reader refuses most SystemVerilog.
  if (needsSlang || named(/\.sv$/)) return [`read_slang --top ${top} ${named(/\.s?v$/)}`];
  const readers = [
    ["read_rtlil", named(/\.il$/)],
    ["read_verilog -defer", named(/\.v$/)],
  ];
  return readers.filter(([, files]) => files).map((words) => words.join(" "));
}
