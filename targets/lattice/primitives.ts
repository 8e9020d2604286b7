import type { Instance } from "../../core/netlist/cell.js";
import { type Property, textProperty } from "../../core/netlist/property.js";
import { type PrimitiveEntry, type PrimitiveLibrary, removable } from "../common/primitive-library.js";

export type Entries = Record<string, PrimitiveEntry>;

export const GSR = `GSR="ENABLED"`;

/** The models, in `share/`, of what `trellisPrimitives` lists. */
export const TRELLIS_MODELS = ["logic_sim.v", "lutram_sim.v", "pads_sim.v", "vendor_sim.v.njk"].map(
  (name) => `lattice/${name}`,
);

export function textParameters(settings: Readonly<Record<string, string>>): Record<string, Property> {
  return Object.fromEntries(Object.entries(settings).map(([name, text]) => [name, textProperty(text)]));
}

/** Spells out those of the matching parameters that an instance leaves at the primitive's default. */
export function withDefaults(cell: Instance, library: PrimitiveLibrary, names: RegExp): Instance {
  const defaults = [...(library(cell.type)?.parameters ?? [])].filter(([name]) => names.test(name));
  return { ...cell, parameters: new Map([...defaults, ...cell.parameters]) };
}

/** What the ECP5 and the MachXO2 both have. `openLevel` is what an open operand of their carry cell reads. */
export function trellisPrimitives(carryCell: string, openLevel: 0 | 1): Entries {
  return {
    ...removable({ ...logic(carryCell, openLevel), ...flipFlops(), ...lutRams() }),
    ...pads(),
    GSR: { ports: "input GSR" },
    SGSR: { ports: "input GSR CLK" },
  };
}

// An open LUT input reads 1 in the vendor's models.
function logic(carryCell: string, openLevel: 0 | 1): Entries {
  return {
    LUT4: { ports: "input {A,B,C,D}=1 output Z", parameters: "INIT=16'h0" },
    LUT2: { ports: "input {A,B}=1 output Z", parameters: "INIT=4'h0" },
    INV: { ports: "input A=1 output Z" },
    "VLO VHI": { ports: "output Z" },
    PFUMX: { ports: "input ALUT BLUT C0 output Z" },
    L6MUX21: { ports: "input D0 D1 SD output Z" },
    [carryCell]: {
      ports: `input CIN=0 {A,B,C,D}0=${openLevel} {A,B,C,D}1=${openLevel} output S0 S1 COUT`,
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
