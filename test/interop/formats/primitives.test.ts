import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeProperty } from "../../../bitstream-json/format.js";
import { describeProperty } from "../../../core/netlist/property.js";
import { expandWords } from "../../../targets/common/primitive-library.js";
import { ecp5Primitives } from "../../../targets/ecp5/primitives.js";
import { gowinPrimitives } from "../../../targets/gowin/primitives.js";
import { ice40Primitives } from "../../../targets/ice40/primitives.js";
import { machxo2Primitives } from "../../../targets/machxo2/primitives.js";
import { nexusPrimitives } from "../../../targets/nexus/primitives.js";
import { xilinxPrimitives } from "../../../targets/xilinx/primitives.js";
import { assertMatches, cellModels, runIcarus } from "../../support/cosimulate.js";
import { Random } from "../../support/random.js";
import { inScratchFolder, pythonPackage, ROOT, run } from "../../support/tools.js";
import { currentYosys } from "./support.js";

const cartesian = (choices) =>
  Object.entries(choices).reduce(
    (settings, [name, values]) =>
      settings.flatMap((earlier) => values.map((value) => [...earlier, `.${name}(${value})`])),
    [[]],
  );
const quoted = (...texts) => texts.map((text) => `"${text}"`);
const inYosys = (file) => join(pythonPackage("pyosys"), "share", file);
const PIN_TYPES = Array.from({ length: 64 }, (_, type) => type);

const STAGE_MODES = quoted("REGISTER", "BYPASS");

const FAMILIES = [
  {
    family: "ice40",
    library: ice40Primitives,
    files: ["ice40/cells_sim.v"],
    models: () => [inYosys("ice40/cells_sim.v")],
    missing: [],
    modelled: /^SB_(LUT4|CARRY|DFF\w*|GB|IO|GB_IO|IO_OD)$/,
    settings: {
      SB_LUT4: { LUT_INIT: ["16'h6ac5", "16'h01f7"] },
      SB_IO: { PIN_TYPE: PIN_TYPES, NEG_TRIGGER: [0, 1] },
      SB_GB_IO: { PIN_TYPE: [0b101001, 0b010100] },
      SB_IO_OD: { PIN_TYPE: [0b101001, 0b011000, 0b110100] },
    },
  },
  {
    family: "ecp5",
    library: ecp5Primitives,
    files: ["lattice/cells_sim_ecp5.v", "lattice/cells_bb_ecp5.v"],
    // Icarus 11 cannot read the current ones.
    models: (folder) => cellModels("ecp5", folder),
    // nextpnr does not take it.
    missing: ["TRELLIS_RAM16X2"],
    modelled:
      /^(LUT[24]|INV|PFUMX|L6MUX21|CCU2C|TRELLIS_(FF|IO)|FD1.*|[IO]FS1.*|DPR16X4C|(IB|OB|OBZ|BB)(P[UD])?|[IO]LVDS|OBCO)$/,
    settings: {
      LUT4: { INIT: ["16'h6ac5", "16'h01f7"] },
      LUT2: { INIT: [2, 13] },
      CCU2C: {
        INIT0: ["16'h96aa", "16'h1e4d"],
        INIT1: ["16'h96aa", "16'h7c32"],
        INJECT1_0: quoted("YES", "NO"),
        INJECT1_1: quoted("YES", "NO"),
      },
      TRELLIS_FF: {
        CEMUX: quoted("1", "0", "CE", "INV"),
        CLKMUX: quoted("CLK", "INV"),
        LSRMUX: quoted("LSR", "INV"),
        SRMODE: quoted("LSR_OVER_CE", "ASYNC"),
        REGSET: quoted("SET", "RESET"),
        LSRMODE: quoted("LSR", "PRLD"),
      },
      TRELLIS_IO: { DIR: quoted("INPUT", "OUTPUT", "BIDIR") },
      DPR16X4C: { INITVAL: quoted("0xF123456789abcdE7", "0x5A") },
    },
  },
  {
    family: "machxo2",
    library: machxo2Primitives,
    files: ["lattice/cells_sim_xo2.v", "lattice/cells_bb_xo2.v", "lattice/cells_bb_xo3d.v"],
    models: (folder) => cellModels("machxo2", folder),
    missing: ["TRELLIS_RAM16X2"],
    // The rest are the ECP5's.
    modelled: /^CCU2D$/,
    settings: {
      CCU2D: {
        INIT0: ["16'h5a96", "16'h1e4d"],
        INIT1: ["16'h5a96", "16'h7c32"],
        INJECT1_0: quoted("YES", "NO"),
        INJECT1_1: quoted("YES", "NO"),
      },
    },
  },
  {
    family: "nexus",
    library: nexusPrimitives,
    files: ["lattice/cells_sim_nexus.v", "lattice/cells_bb_nexus.v"],
    models: (folder) => cellModels("nexus", folder),
    // Parts of other cells, and hard blocks that nextpnr does not place.
    missing:
      expandWords(`{ACC54,ADC,ALUREG,BNKREF18,DLLDEL,EBR,FBMUX,I2CFIFO,LRAM,MULT9,MULT18,MULT36}{,_CORE}
      {OSC,PCIE,PREADD9,REFMUX,REG18,SGMIICDR}{,_CORE} CONFIG_{CLKRST,HSE,IP,JTAG,LMMI,MULTIBOOT,SEDC,WDT}_CORE
      {BNKREF33,DDRDLL,DIFFIO18,DPHY,DQSBUF,ECLKDIV,ECLKSYNC,GSR,MULT18X36,PLL,SEIO18,SEIO33}_CORE
      {DP,FIFO,PDP,PDPSC,SP}16K_MODE OXIDE_{COMB,DSP_REG,DSP_SIM,FF} BB_{ADC,CDR} BFD1P3{K,L}X HSE LUT4_3 M18X36 MIPI
      MULTADDSUB18X18WIDE PCLKDIV{,SP} SEDC TSALLA WDT`),
    modelled: /^(LUT4|WIDEFN9|INV|CCU2|FD1.*|IB|OB|OBZ|BB|MULT(PREADD|ADDSUB)?\d+X\d+)$/,
    settings: {
      LUT4: { INIT: quoted("0x6ac5", "0x01F7") },
      WIDEFN9: { INIT0: quoted("0x6ac5"), INIT1: quoted("0x01F7") },
      CCU2: {
        INIT0: quoted("0x96AA", "0x1e4d"),
        INIT1: quoted("0x96AA", "0x7c32"),
        INJECT: quoted("YES", "NO"),
      },
      MULT9X9: { REGINPUTA: STAGE_MODES, REGOUTPUT: STAGE_MODES, RESETMODE: quoted("SYNC", "ASYNC") },
      MULTPREADD9X9: { REGINPUTB: STAGE_MODES, REGOUTPUT: STAGE_MODES },
      MULTADDSUB18X18: { REGPIPELINE: STAGE_MODES, REGLOADC2: STAGE_MODES, REGINPUTC: STAGE_MODES },
    },
  },
  {
    family: "gowin",
    library: gowinPrimitives,
    files: ["gowin/cells_sim.v", "gowin/cells_xtra_gw2a.v", "gowin/cells_xtra_gw1n.v"],
    models: () => [inYosys("gowin/cells_sim.v")],
    missing: [],
    departures: {
      added: expandWords("MUX{4,8,16,32} MUX2_MUX{8,16,32}"),
      // Yosys sorts the inputs first, or reverses them. We keep the vendor's order.
      order: /./,
      // Yosys lists a model's inner constants, starts a latch with a preset at 0, and lacks the rate of OSCZ.
      defaults: /^(FLASH\w+|DLN?PE?|OSCZ)$/,
    },
    // Yosys's IOBUF drives its input in place of its output.
    modelled: /^(LUT[1-4]|MUX2(_LUT\d)?|ALU|DFF\w*|DLN?[CP]?E?|RAM16\w+|[IOT]BUF|VCC|GND|[TE]LVDS_OBUF)$/,
    settings: {
      LUT1: { INIT: [1, 2] },
      LUT2: { INIT: [2, 13] },
      LUT3: { INIT: ["8'hc5"] },
      LUT4: { INIT: ["16'h6ac5", "16'h01f7"] },
      ALU: { ALU_MODE: [...Array(10).keys()] },
      RAM16SDP2: { INIT_0: ["16'h6ac5"], INIT_1: ["16'h01f7"] },
      RAM16S4: { INIT_0: ["16'h6ac5"], INIT_3: ["16'h01f7"] },
    },
  },
  {
    family: "xilinx",
    library: xilinxPrimitives,
    files: ["xilinx/cells_sim.v", "xilinx/cells_xtra.v"],
    models: () => [inYosys("xilinx/cells_sim.v")],
    missing: [],
    departures: {
      // Yosys has the cells of every series since Virtex.
      isSubset: true,
      // Yosys departs from the vendor's order in these.
      order:
        /^(LUT6_2|RAM\d+X1D|CFGLUT5|RAMB\w+|IOBUF|BUFHCE|BUFGCTRL|PLLE2_ADV|FRAME_ECCE2|ICAPE2|USR_ACCESSE2|XADC)$/,
      // Yosys drops real numbers, names another device, or has the switches of the vendor's simulator.
      defaults: /^(PLL|MMCM|[IO]DELAYE2|STARTUP|RAMB|FIFO|BUFGCE$|IO?BUF|LD|[IO]DDR$)/,
    },
    modelled:
      /^(LUT\w+|INV|MUX\w+|XORCY|CARRY4|[FL]D\w+|SRL\w+|CFGLUT5|RAM(32|64)X1.|ROM\w+|RAM\d+X1S|[IO]BUFT?|IOBUF|BUFG)$/,
    settings: {
      ...Object.fromEntries(
        expandWords(
          "LUT{1..6} LUT6_2 SRL{16,C16,C32}E CFGLUT5 RAM{32,64}X1{S,D} RAM{128,256}X1S ROM{32,64,128,256}X1",
        ).map((type) => [
          type,
          { INIT: ["{8{32'h6ac501f6}} ^ 256'h9e3779b97f4a7c15f39cc0605cedc834_00000000"] },
        ]),
      ),
      FDSE: { INIT: [0, 1], IS_C_INVERTED: [0, 1], IS_D_INVERTED: [0, 1], IS_S_INVERTED: [0, 1] },
      FDCE: { INIT: [0, 1], IS_CLR_INVERTED: [0, 1] },
      LDPE: { IS_G_INVERTED: [0, 1], IS_PRE_INVERTED: [0, 1] },
    },
  },
];

/** Yosys keeps some text as bits, and some bits as text. */
function sameDefault(ours, theirs): boolean {
  const [a, b] = [ours, theirs].map(describeProperty);
  if (ours.kind === theirs.kind) return a === b;
  return ours.kind === "text"
    ? BigInt(`0x${Buffer.from(a).toString("hex")}`) === BigInt(b)
    : BigInt(a) === BigInt(b);
}

/** One instance for each setting. Their inputs are bits of `inputs`, of which one changes at a time. */
function benchFor(types: string[], library, settings): string {
  const random = new Random(3);
  const instances = types.flatMap((type) =>
    cartesian(settings[type] ?? {}).map((overrides) => ({ type, overrides })),
  );
  const shown = [];
  const lines = instances.map(({ type, overrides }, index) => {
    let next = 0;
    const declarations = [];
    const pins = library(type).ports.map(({ name, direction, width }) => {
      // Yosys gives this pin another timing than it does in SB_IO, which is the same circuit.
      if (name === "CLOCKENABLE") return `.${name}(1'b1)`;
      if (direction === "input") {
        next += width;
        return `.${name}(inputs[${next - 1} -: ${width}])`;
      }
      const wire = `w${index}_${name}`;
      declarations.push(`wire [${width - 1}:0] ${wire};`);
      if (direction === "inout") declarations.push(`assign ${wire} = inputs[14] ? inputs[15] : 1'bz;`);
      shown.push(wire);
      return `.${name}(${wire})`;
    });
    return `${declarations.join(" ")} ${type} ${overrides.length > 0 ? `#(${overrides})` : ""} u${index} (${pins});`;
  });
  const steps = Array.from(
    { length: 1000 },
    (_, step) => `flip(${random.below(16)}, ${Number(step >= 300)});`,
  );
  return `\`timescale 1ns / 1ps
    module bench;
      reg [15:0] inputs;
      ${lines.join("\n")}
      task flip(input integer at, input show);
        begin
          inputs[at] = !inputs[at];
          #1 if (show) $display("= %b", {${shown}});
        end
      endtask
      initial begin #1 inputs = 0; #1 ${steps.join("\n")} end
    endmodule`;
}

describe.each(FAMILIES)("$family", (entry) => {
  const { family, library, files, models, missing, modelled, settings, departures } = entry;
  const ourFile = join(ROOT, "share", family, "cells_sim.v");

  const interfacesIn = (paths: string[]) =>
    inScratchFolder(async (folder) => {
      await currentYosys(`read_verilog -lib -nowb ${paths.join(" ")}; write_json cells.json`, folder);
      const { modules } = JSON.parse(readFileSync(join(folder, "cells.json"), "utf8"));
      return Object.entries(modules).filter(([type]) => /^[a-z]?[A-Z]/.test(type));
    });

  const portsOf = (module) =>
    Object.entries(module.ports).map(([name, { direction, bits }]) => `${direction} ${name}:${bits.length}`);
  const ourPorts = (type) =>
    library(type).ports.map(({ name, direction, width }) => `${direction} ${name}:${width}`);

  test("the library has Yosys's cells, ports and defaults", async () => {
    const isWanted = (type) => (departures?.isSubset ? library(type) : !missing.includes(type));
    const theirs = (await interfacesIn(files.map(inYosys))).filter(([type]) => isWanted(type));
    expect(library.types().sort()).toEqual(
      [...theirs.map(([type]) => type), ...(departures?.added ?? [])].sort(),
    );
    for (const [type, module] of theirs) {
      // Nobody connects the 300 pins of a transceiver by position.
      const isUnordered = ["DCUA", "DPHY"].includes(type) || departures?.order.test(type);
      const order = (ports) => (isUnordered ? ports.sort() : ports);
      expect(order(ourPorts(type)), type).toEqual(order(portsOf(module)));
      if (departures?.defaults.test(type)) continue;
      const defaults = Object.entries(module.parameter_default_values ?? {});
      const { parameters } = library(type);
      expect([...parameters.keys()].sort(), type).toEqual(defaults.map(([name]) => name).sort());
      expect(
        defaults.filter(([name, value]) => !sameDefault(parameters.get(name), decodeProperty(value))),
        type,
      ).toEqual([]);
    }
  });

  test("Icarus and Verilator find every primitive and port of the library in cells_sim.v", () =>
    inScratchFolder(async (folder) => {
      const instances = library.types().map((type) => {
        const { ports } = library(type);
        const wires = ports.map(({ name, width }) => `wire [${width - 1}:0] ${type}_${name};`);
        return `${wires.join(" ")}\n${type} u_${type} (${ports.map(({ name }) => `.${name}(${type}_${name})`).join(", ")});`;
      });
      writeFileSync(join(folder, "all.v"), `module all;\n${instances.join("\n")}\nendmodule\n`);
      expect(await run("iverilog", ["-Wportbind", "-s", "all", ourFile, "all.v"], folder)).toBe("");
      await run(
        "verilator",
        ["--lint-only", "--timing", "-Wno-fatal", "--top-module", "all", ourFile, "all.v"],
        folder,
      );
    }));

  test("the models behave as Yosys's do", () =>
    inScratchFolder(async (folder) => {
      const types = library.types().filter((type) => modelled.test(type));
      writeFileSync(join(folder, "bench.v"), benchFor(types, library, settings));
      const expected = await runIcarus(await models(folder), folder, "2012");
      const floatingAsUnknown = (trace) => trace.map((line) => line.replaceAll("z", "x"));
      assertMatches(floatingAsUnknown(expected), await runIcarus([ourFile], folder));
    }));
});
