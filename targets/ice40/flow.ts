import { bitsProperty } from "../../core/netlist/property.js";
import { fromDigits } from "../../core/netlist/value.js";
import type { OptionTable, OptionValues } from "../../core/options.js";
import type { FlipFlopRule } from "../common/flip-flops.js";
import { COMMON_OPTIONS } from "../common/options.js";
import { type PadRule, placePads } from "../common/pads.js";
import { retimingStages } from "../common/retiming.js";
import {
  arithmeticStage,
  carryStage,
  flipFlopStage,
  lutStage,
  memoryStage,
  multiplierStage,
  muxStage,
  optimiseStage,
  padStage,
  primitiveStage,
  registerStage,
} from "../common/stages.js";
import type { Stage, Target } from "../target.js";
import { mapCarries } from "./carry.js";
import { ice40Fabric } from "./delays.js";
import { ice40Dsp } from "./dsp.js";
import { ice40MemoryRules } from "./memory.js";
import { packCells } from "./pack.js";
import { countLogicCells, ICE40_PARTS } from "./parts.js";
import { ice40Primitives } from "./primitives.js";
import { GRADES, ice40Timing } from "./timing.js";

const OPTIONS = {
  device: { kind: "choice", choices: ["hx", "lp", "u"], help: "The series to time for. The default is hx." },
  dsp: { kind: "flag", help: "Put multipliers in SB_MAC16 blocks, which only UltraPlus parts have." },
  spram: { kind: "flag", help: "Put memories in SB_SPRAM256KA blocks, which only UltraPlus parts have." },
  nocarry: { kind: "flag", help: "Use no carry chains." },
  dffe_min_ce_use: {
    kind: "integer",
    placeholder: "N",
    least: 0,
    help: "Use a clock enable only if at least N flip-flops share it.",
  },
  ...COMMON_OPTIONS,
  relut: { kind: "flag", help: "No effect: logic is always merged into the LUTs of carry chains." },
  noabc: { kind: "flag", help: "No effect: there is one mapper, and -effort fast makes it quick." },
} as const satisfies OptionTable;

/** The control pins are slow, and the eight flip-flops of a tile must agree on them. */
const FLIP_FLOPS: FlipFlopRule = { resetOverEnable: false, powerUp: "zero", fewestControlLoads: 2 };

/** The pin type is an unregistered output with an unregistered enable, and an unregistered input. */
const pad: PadRule = ({ data, enable }) => ({
  type: "SB_IO",
  parameters: { PIN_TYPE: bitsProperty(fromDigits("101001")) },
  padPin: "PACKAGE_PIN",
  sensePin: "D_IN_0",
  inputs: { D_OUT_0: data, OUTPUT_ENABLE: enable },
});

function stages(options: OptionValues<typeof OPTIONS>): Stage[] {
  const fabric = ice40Fabric(options.device ?? "hx");
  const retiming = retimingStages(fabric, FLIP_FLOPS, options);
  return [
    primitiveStage(ice40Primitives),
    optimiseStage(ice40Primitives),
    ...(options.dsp ? [multiplierStage(ice40Dsp)] : []),
    memoryStage(ice40MemoryRules({ blockRam: !options.nobram, spram: options.spram ?? false }), options),
    registerStage(options),
    arithmeticStage("sum", options.dsp),
    ...retiming.operators,
    muxStage(),
    ...(options.nocarry ? [] : [carryStage(mapCarries)]),
    padStage((netlist) => placePads(netlist, pad)),
    flipFlopStage(FLIP_FLOPS, options, options.dffe_min_ce_use),
    lutStage(fabric, options),
    ...retiming.luts,
    { label: "map_cells", title: "pack cells", run: packCells },
  ];
}

export const ice40: Target<typeof OPTIONS> = {
  name: "ice40",
  title: "Lattice iCE40",
  primitives: ice40Primitives,
  options: OPTIONS,
  parts: ICE40_PARTS,
  countSites: (netlist) => ({ "logic cells": countLogicCells(netlist) }),
  resources: [
    { name: "LUTs", cells: { SB_LUT4: 1 } },
    { name: "carries", cells: { SB_CARRY: 1 } },
    { name: "flip-flops", cells: Object.fromEntries(flipFlopTypes().map((type) => [type, 1])) },
    { name: "block RAMs", cells: { SB_RAM40_4K: 1, SB_RAM40_4KNR: 1, SB_RAM40_4KNW: 1, SB_RAM40_4KNRNW: 1 } },
    { name: "SPRAMs", cells: { SB_SPRAM256KA: 1 } },
    { name: "DSP blocks", cells: { SB_MAC16: 1 } },
  ],
  gradeOption: "device",
  timing: (options) => ice40Timing(GRADES[options.device ?? "hx"]),
  stages,
};

function flipFlopTypes(): string[] {
  return ["", "N", "E", "NE"].flatMap((clocking) =>
    ["", "R", "S", "SR", "SS"].map((reset) => `SB_DFF${clocking}${reset}`),
  );
}
