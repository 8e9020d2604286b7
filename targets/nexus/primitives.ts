import type { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import {
  type PrimitiveEntry,
  type PrimitiveLibrary,
  primitiveLibrary,
  removable,
} from "../common/primitive-library.js";
import { type Entries, GSR, withDefaults } from "../lattice/primitives.js";
import { removeIdleCells } from "../lattice/vendor-cells.js";
import { peripheryPrimitives } from "./periphery-primitives.js";

/** The Nexus primitives that a design may instantiate. `spellContents` turns those of their `INIT*` that are bits here into text. */
export const nexusPrimitives: PrimitiveLibrary = /* @__PURE__ */ primitiveLibrary(() => ({
  ...removable({ ...logic(), ...blockRams(), ...largeRams(), ...multipliers() }),
  ...peripheryPrimitives(),
}));

/** Brings the checked primitives of the user into the form that nextpnr takes. */
export function prepareCells(netlist: Netlist, diagnostics: Diagnostics): void {
  removeIdleCells(netlist, diagnostics);
  for (const node of netlist.nodesOf("instance")) {
    const { type } = node.cell;
    // nextpnr has no cells for the registers in a pad, so ordinary ones stand in.
    if (/^[IO]FD1P3[BDIJ]X$/.test(type)) node.cell = { ...node.cell, type: type.slice(1) };
    // nextpnr has other defaults than the primitives: it adds the carry to sums, and bypasses a multiplier's registers.
    if (type === "CCU2") node.cell = withDefaults(node.cell, nexusPrimitives, /^(INJECT|INIT1)$/);
    if (type.startsWith("MULT")) node.cell = withDefaults(node.cell, nexusPrimitives, /^REG/);
  }
  netlist.sweep();
}

function logic(): Entries {
  const flipFlop = (ports: string, gsr: string): PrimitiveEntry => ({
    ports: `input ${ports} output Q`,
    parameters: gsr,
  });
  return {
    LUT4: { ports: "input {A,B,C,D}=1 output Z", parameters: "INIT=16'h0" },
    WIDEFN9: { ports: "input {A,B,C,D}0=1 {A,B,C,D}1=1 SEL=1 output Z", parameters: "INIT{0,1}=16'h0" },
    INV: { ports: "input A=1 output Z" },
    "VLO VHI": { ports: "output Z" },
    CCU2: {
      ports: "input CIN {A,B,C,D}1=1 {A,B,C,D}0=1 output S1 S0 COUT",
      parameters: `INJECT="YES"|"NO" INIT0=16'h0 INIT1=16'h1111`,
    },
    "FD1P3{B,J}X": flipFlop("D CK SP=1 PD=0", `GSR="DISABLED"`),
    "FD1P3{D,I}X": flipFlop("D CK SP=1 CD=0", `GSR="DISABLED"`),
    "{I,O}FD1P3{B,J}X": flipFlop("D SP=1 CK PD=0", GSR),
    "{I,O}FD1P3{D,I}X": flipFlop("D SP=1 CK CD=0", GSR),
    DPR16X4: { ports: "input {RAD,DI,WAD}:4=0 WRE=0 WCK output DO:4", parameters: "INITVAL=64'h0" },
  };
}

const WIDTHS = `"X1"|"X2"|"X4"|"X9"`;

function blockRams(): Entries {
  const modes = (sides: string): string =>
    `OUTREG${sides}="BYPASSED"|"USED" {RESETMODE,ASYNC_RST_RELEASE}${sides}="SYNC"|"ASYNC"`;
  const common = `${GSR} INITVAL_{0..3}{0..F}=320'h0 INIT_DATA="STATIC"`;
  const simple = (controls: string): PrimitiveEntry => ({
    ports: `input DI:36 AD{W,R}:14 ${controls} CS{W,R}:3 RST output DO:36 {ONE,TWO}BITERR`,
    parameters: `DATA_WIDTH_{W,R}="X36"|"X32"|"X18"|${WIDTHS} ${modes("")} CSDECODE_{W,R}="000"? ECC="DISABLED" ${common}`,
  });
  return {
    DP16K: {
      ports: "input DI{A,B}:18 AD{A,B}:14 {CLK,CE,WE}{A,B} CS{A,B}:3 RST{A,B} output DO{A,B}:18",
      parameters: `DATA_WIDTH_{A,B}="X18"|${WIDTHS} ${modes("_{A,B}")} CSDECODE_{A,B}="000"? ${common}`,
    },
    PDP16K: simple("CLKW CLKR CEW CER"),
    PDPSC16K: simple("CLK CER CEW"),
    SP16K: {
      ports: "input DI:18 AD:14 CLK CE WE CS:3 RST output DO:18",
      parameters: `DATA_WIDTH="X18"|${WIDTHS} ${modes("")} CSDECODE="000"? ${common}`,
    },
    FIFO16K: {
      ports: `input DI{A,B}:18 {CK,CE}{A,B} CS{A,B}:3 RST{A,B}
        output DO{A,B}:18 ALMOSTFULL FULL ALMOSTEMPTY EMPTY {ONE,TWO}BITERR`,
      parameters: `DATA_WIDTH_{A,B}="X18" ${modes("_{A,B}")} ${GSR} ALMOST_{FULL,EMPTY}="0b00000000000000"
        ECC="DISABLED" FULLBITS="0b11111111100000"`,
    },
  };
}

function largeRams(): Entries {
  const ram = (inputs: string, sides: string): PrimitiveEntry => ({
    ports: `input ${inputs} output DO${sides}:32 ERRDEC{A,B}:2`,
    parameters: `OUTREG${sides && `_${sides}`}="NO_REG"|"OUT_REG" ${GSR} {RESETMODE,ASYNC_RESET_RELEASE}="SYNC"|"ASYNC"
      ECC_BYTE_SEL="ECC_EN"|"BYTE_EN" INITVAL_{0..7}{0..F}=5120'h0`,
  });
  return {
    DPSC512K: ram("DI{A,B}:32 AD{A,B}:14 CLK {CE,WE,CS,RST}{A,B} BEN{A,B}_N:4 CEOUT{A,B}", "{A,B}"),
    PDPSC512K: ram("DI:32 AD{W,R}:14 CLK CEW CER WE CSW CSR RSTR BYTEEN_N:4", ""),
    SP512K: ram("DI:32 AD:14 CLK CE WE CS RSTOUT CEOUT BYTEEN_N:4", ""),
  };
}

function multipliers(): Entries {
  const settings = (registers: string): string =>
    `REG{${registers}}="REGISTER"|"BYPASS" ${GSR} RESETMODE="SYNC"|"ASYNC"`;
  const plain = (a: number, b: number): PrimitiveEntry => ({
    ports: `input A:${a} B:${b} CLK {CE,RST}A {CE,RST}B SIGNED{A,B} {RST,CE}OUT output Z:${a + b}`,
    parameters: settings("INPUTA,INPUTB,OUTPUT"),
  });
  const controls = "CLK {CE,RST}A {CE,RST}B {CE,RST}C";
  const withPreAdder = (width: number): PrimitiveEntry => ({
    ports: `input {A,B,C}:${width} ${controls} SIGNED{A,B,C} {RST,CE}OUT output Z:${2 * width}`,
    parameters: settings("INPUTA,INPUTB,INPUTC,OUTPUT"),
  });
  const withAdder = (width: number): PrimitiveEntry => ({
    ports: `input {A,B}:${width} C:${3 * width} ${controls} SIGNED {RST,CE}PIPE {RST,CE}CTRL {RST,CE}CIN LOADC ADDSUB
      output Z:${3 * width} input {RST,CE}OUT CIN`,
    parameters: settings("INPUTA,INPUTB,INPUTC,ADDSUB,LOADC,LOADC2,CIN,PIPELINE,OUTPUT"),
  });
  return {
    MULT9X9: plain(9, 9),
    MULT18X18: plain(18, 18),
    MULT18X36: plain(18, 36),
    MULT36X36: plain(36, 36),
    MULTPREADD9X9: withPreAdder(9),
    MULTPREADD18X18: withPreAdder(18),
    MULTADDSUB18X18: withAdder(18),
    MULTADDSUB36X36: withAdder(36),
    MULTADDSUB9X9WIDE: {
      ports: `input {A,B}0:9 {A,B}1:9 {A,B}2:9 {A,B}3:9 C:54 CLK {CE,RST}{A0A1,A2A3} {CE,RST}{B0B1,B2B3} {CE,RST}C
        {RST,CE}CTRL SIGNED {RST,CE}PIPE {RST,CE}OUT LOADC ADDSUB:4 output Z:54`,
      parameters: settings("INPUTAB0,INPUTAB1,INPUTAB2,INPUTAB3,INPUTC,ADDSUB,LOADC,LOADC2,PIPELINE,OUTPUT"),
    },
  };
}
