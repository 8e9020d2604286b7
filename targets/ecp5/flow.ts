import type { OptionTable, OptionValues } from "../../core/options.js";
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
import { mapCarries } from "../lattice/carry.js";
import { TRELLIS_WIDE_MUX } from "../lattice/lut.js";
import { allowedRams, allowsWideLuts, LATTICE_OPTIONS, TRELLIS_PAD_OPTIONS } from "../lattice/options.js";
import { FLIP_FLOPS, packStage, TRELLIS_CELLS } from "../lattice/pack.js";
import { placeTrellisPads } from "../lattice/pads.js";
import { TRELLIS_MODELS } from "../lattice/primitives.js";
import { rewriteVendorCells } from "../lattice/vendor-cells.js";
import type { Stage, Target } from "../target.js";
import { CCU2C } from "./carry.js";
import { ecp5Fabric } from "./delays.js";
import { ecp5Dsp } from "./dsp.js";
import { DP16KD, ecp5MemoryRules } from "./memory.js";
import { ECP5_PARTS } from "./parts.js";
import { ecp5Primitives } from "./primitives.js";
import { ecp5Timing, gradeOf, SPEEDS } from "./timing.js";

const OPTIONS = {
  speed: {
    kind: "choice",
    choices: SPEEDS,
    help: "The speed grade to time for. The default is 6, the slowest.",
  },
  nowidelut: { kind: "flag", help: "Build no LUTs of more than four inputs from PFUMX and L6MUX21." },
  nodsp: { kind: "flag", help: "Use no multiplier blocks." },
  ...TRELLIS_PAD_OPTIONS,
  ...LATTICE_OPTIONS,
  widelut: { kind: "flag", help: "No effect: this is the default." },
} as const satisfies OptionTable;

function stages(options: OptionValues<typeof OPTIONS>): Stage[] {
  const fabric = ecp5Fabric(allowsWideLuts(options));
  const retiming = retimingStages(fabric, FLIP_FLOPS, options);
  return [
    primitiveStage(ecp5Primitives, (netlist, diagnostics) =>
      rewriteVendorCells(netlist, DP16KD, diagnostics),
    ),
    optimiseStage(ecp5Primitives),
    ...(options.nodsp ? [] : [multiplierStage(ecp5Dsp)]),
    memoryStage(ecp5MemoryRules(allowedRams(options)), options),
    registerStage(options),
    arithmeticStage("operand", !options.nodsp),
    ...retiming.operators,
    muxStage(allowsWideLuts(options) ? TRELLIS_WIDE_MUX : undefined),
    ...(options.noccu2 ? [] : [carryStage((netlist) => mapCarries(netlist, CCU2C))]),
    padStage((netlist) => placeTrellisPads(netlist, options.iopad ?? false)),
    flipFlopStage(FLIP_FLOPS, options),
    lutStage(fabric, options),
    ...retiming.luts,
    packStage(TRELLIS_CELLS),
  ];
}

export const ecp5: Target<typeof OPTIONS> = {
  name: "ecp5",
  title: "Lattice ECP5",
  latticeFamilies: ["ecp5"],
  primitives: ecp5Primitives,
  sharedModels: TRELLIS_MODELS,
  options: OPTIONS,
  parts: ECP5_PARTS,
  resources: [
    { name: "LUT sites", cells: { LUT4: 1, CCU2C: 2, TRELLIS_DPR16X4: 6 } },
    { name: "flip-flops", cells: { TRELLIS_FF: 1 } },
    { name: "block RAMs", cells: { DP16KD: 1, PDPW16KD: 1 } },
    { name: "multipliers", cells: { MULT18X18D: 1 } },
  ],
  gradeOption: "speed",
  timing: (options) => ecp5Timing(gradeOf(options.speed ?? "6")),
  stages,
};
