import type { PrimitiveEntry } from "../common/primitive-library.js";

export type Entries = Record<string, PrimitiveEntry>;

export const GSR = `GSR="ENABLED"`;

/** The models, in `share/`, of what `trellisPrimitives` lists. */
export const TRELLIS_MODELS = ["logic_sim.v", "lutram_sim.v", "pads_sim.v", "vendor_sim.v.njk"].map(
  (name) => `lattice/${name}`,
);

export function removable(entries: Entries): Entries {
  return Object.fromEntries(
    Object.entries(entries).map(([types, entry]) => [types, { ...entry, removable: true }]),
  );
}

/** What the ECP5 and the MachXO2 both have. */
export function trellisPrimitives(carryCell: string): Entries {
  return {
    ...removable({ ...logic(carryCell), ...flipFlops(), ...lutRams() }),
    ...pads(),
    GSR: { ports: "input GSR" },
    SGSR: { ports: "input GSR CLK" },
    PUR: { ports: "input PUR", parameters: "RST_PULSE=1", removable: true },
  };
}

// An open LUT input reads 1 in the vendor's models.
function logic(carryCell: string): Entries {
  return {
    LUT4: { ports: "input {A,B,C,D}=1 output Z", parameters: "INIT=16'h0" },
    LUT2: { ports: "input {A,B}=1 output Z", parameters: "INIT=4'h0" },
    INV: { ports: "input A=1 output Z" },
    "VLO VHI": { ports: "output Z" },
    PFUMX: { ports: "input ALUT BLUT C0 output Z" },
    L6MUX21: { ports: "input D0 D1 SD output Z" },
    [carryCell]: {
      ports: "input CIN=0 {A,B,C,D}0=1 {A,B,C,D}1=1 output S0 S1 COUT",
      parameters: `INIT{0,1}=16'h0 INJECT1_{0,1}="YES"|"NO"`,
    },
    TRELLIS_COMB: {
      ports: "input A B C D M FCI F1 FXA FXB WD WAD{0..3} WRE WCK output F FCO OFX",
      parameters: `MODE="LOGIC" INITVAL=16'h0 CCU2_INJECT1="NO" WREMUX="WRE" IS_Z1=1'h0`,
    },
  };
}

function flipFlops(): Entries {
  const vendor = (inputs: string): PrimitiveEntry => ({ ports: `input ${inputs} output Q`, parameters: GSR });
  return {
    TRELLIS_FF: {
      ports: "input CLK LSR CE DI M output Q",
      parameters: `${GSR} CEMUX="1"|"0"|"CE"|"INV" CLKMUX="CLK" LSRMUX="LSR"
        SRMODE="LSR_OVER_CE"|"ASYNC" REGSET="RESET"|"SET" LSRMODE="LSR"|"PRLD"`,
    },
    "FD1S3A{X,Y}": vendor("D CK"),
    "FD1S3{B,J}X": vendor("PD=0 D CK"),
    "FD1S3{D,I}X": vendor("CD=0 D CK"),
    "FD1P3A{X,Y}": vendor("D SP=1 CK"),
    "FD1P3{B,J}X": vendor("PD=0 D SP=1 CK"),
    "FD1P3{D,I}X": vendor("CD=0 D SP=1 CK"),
    "{I,O}FS1P3{B,J}X": vendor("PD=0 D SP=1 SCLK"),
    "{I,O}FS1P3{D,I}X": vendor("CD=0 D SP=1 SCLK"),
  };
}

function lutRams(): Entries {
  return {
    TRELLIS_DPR16X4: {
      ports: "input DI:4=0 WAD:4=0 WRE WCK RAD:4=0 output DO:4",
      parameters: `WCKMUX="WCK" WREMUX="WRE" INITVAL=64'h0`,
    },
    DPR16X4C: { ports: "input DI:4=0 WCK WRE=0 RAD:4=0 WAD:4=0 output DO:4", parameters: "INITVAL=64'h0" },
  };
}

function pads(): Entries {
  return {
    TRELLIS_IO: { ports: "inout B input I T output O", parameters: `DIR="INPUT"|"OUTPUT"|"BIDIR"` },
    "IB{,PU,PD} OB": { ports: "input I output O" },
    "OBZ{,PU,PD}": { ports: "input I T output O" },
    "BB{,PU,PD}": { ports: "input I T output O inout B" },
    OBCO: { ports: "input I output OT OC" },
    ILVDS: { ports: "input A AN output Z" },
    OLVDS: { ports: "input A output Z ZN" },
  };
}
