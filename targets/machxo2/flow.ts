import type { OptionTable, OptionValues } from "../../core/options.js";
import { retimingStages } from "../common/retiming.js";
import {
  arithmeticStage,
  carryStage,
  flipFlopStage,
  lutStage,
  memoryStage,
  muxStage,
  optimiseStage,
  padStage,
  primitiveStage,
  registerStage,
} from "../common/stages.js";
import { mapCarries } from "../lattice/carry.js";
import { TRELLIS_WIDE_MUX } from "../lattice/lut.js";
import { trellisMemoryRules } from "../lattice/memory.js";
import { allowedRams, allowsWideLuts, LATTICE_OPTIONS, TRELLIS_PAD_OPTIONS } from "../lattice/options.js";
import { FLIP_FLOPS, packStage, TRELLIS_CELLS } from "../lattice/pack.js";
import { placeTrellisPads } from "../lattice/pads.js";
import { TRELLIS_MODELS } from "../lattice/primitives.js";
import type { Stage, Target } from "../target.js";
import { CCU2D } from "./carry.js";
import { DP8KC } from "./memory.js";
import { MACHXO2_PARTS } from "./parts.js";
import { machxo2Primitives, prepareCells } from "./primitives.js";
import { gradeOf, machxo2Fabric, machxo2Timing, SPEEDS } from "./timing.js";

const FAMILIES = ["xo2", "xo3", "xo3d"] as const;

const OPTIONS = {
  family: {
    kind: "choice",
    choices: FAMILIES,
    help: "MachXO2, MachXO3L/LF or MachXO3D. They get the same netlist, and differ in their parts.",
  },
  speed: {
    kind: "choice",
    choices: SPEEDS,
    help: "The speed grade to time for; 1 to 3 are the low-power parts. The default is 4, or 5 for MachXO3.",
  },
  widelut: { kind: "flag", help: "Build LUTs of more than four inputs from PFUMX and L6MUX21." },
  nowidelut: { kind: "flag", help: "Build none. This is the default." },
  ...TRELLIS_PAD_OPTIONS,
  ...LATTICE_OPTIONS,
  ccu2: { kind: "flag", help: "No effect: carry chains are the default." },
  nodsp: { kind: "flag", help: "No effect: the family has no multiplier blocks." },
} as const satisfies OptionTable;

const usesWideLuts = (options: OptionValues<typeof OPTIONS>): boolean =>
  !!options.widelut && allowsWideLuts(options);

function stages(options: OptionValues<typeof OPTIONS>): Stage[] {
  const fabric = machxo2Fabric(usesWideLuts(options));
  const retiming = retimingStages(fabric, FLIP_FLOPS, options);
  return [
    primitiveStage(machxo2Primitives, prepareCells),
    optimiseStage(machxo2Primitives),
    memoryStage(trellisMemoryRules(DP8KC, allowedRams(options)), options),
    registerStage(options),
    arithmeticStage("operand"),
    ...retiming.operators,
    muxStage(usesWideLuts(options) ? TRELLIS_WIDE_MUX : undefined),
    ...(options.noccu2 ? [] : [carryStage((netlist) => mapCarries(netlist, CCU2D))]),
    padStage((netlist) => placeTrellisPads(netlist, options.iopad ?? false)),
    flipFlopStage(FLIP_FLOPS, options),
    lutStage(fabric, options),
    ...retiming.luts,
    packStage(TRELLIS_CELLS),
  ];
}

export const machxo2: Target<typeof OPTIONS> = {
  name: "machxo2",
  title: "Lattice MachXO2 and MachXO3",
  latticeFamilies: FAMILIES,
  primitives: machxo2Primitives,
  sharedModels: TRELLIS_MODELS,
  options: OPTIONS,
  parts: MACHXO2_PARTS,
  resources: [
    { name: "LUT sites", cells: { LUT4: 1, CCU2D: 2, TRELLIS_DPR16X4: 6 } },
    { name: "flip-flops", cells: { TRELLIS_FF: 1 } },
    { name: "block RAMs", cells: { DP8KC: 1, PDPW8KC: 1, SP8KC: 1, FIFO8KB: 1 } },
  ],
  gradeOption: "speed",
  timing: (options) =>
    machxo2Timing(gradeOf(options.speed ?? (options.family?.startsWith("xo3") ? "5" : "4"))),
  stages,
};
