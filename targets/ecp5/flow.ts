import type { OptionTable, OptionValues } from "../../core/options.js";
import type { FlipFlopRule } from "../common/flip-flops.js";
import { COMMON_OPTIONS } from "../common/options.js";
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
import type { Target } from "../target.js";
import { mapCarries } from "./carry.js";
import { ecp5Fabric } from "./delays.js";
import { ecp5Dsp } from "./dsp.js";
import { WIDE_MUX } from "./lut.js";
import { ecp5MemoryRules } from "./memory.js";
import { packCells } from "./pack.js";
import { placeEcp5Pads } from "./pads.js";
import { ECP5_PARTS } from "./parts.js";
import { ecp5Primitives } from "./primitives.js";
import { ecp5Timing, gradeOf, SPEEDS } from "./timing.js";
import { rewriteVendorCells } from "./vendor-cells.js";

const OPTIONS = {
  speed: {
    kind: "choice",
    choices: SPEEDS,
    help: "The speed grade to time for. The default is 6, the slowest.",
  },
  noccu2: { kind: "flag", help: "Use no carry chains." },
  nolutram: { kind: "flag", help: "Use no LUT RAM." },
  nodram: { kind: "flag", help: "The old name of -nolutram." },
  nowidelut: { kind: "flag", help: "Build no LUTs of more than four inputs from PFUMX and L6MUX21." },
  nomux: { kind: "flag", help: "The old name of -nowidelut." },
  nodsp: { kind: "flag", help: "Use no multiplier blocks." },
  iopad: { kind: "flag", help: "Put an I/O cell on every port, and not only on those that can float." },
  ...COMMON_OPTIONS,
  noiopad: { kind: "flag", help: "No effect: this is the default." },
  widelut: { kind: "flag", help: "No effect: this is the default." },
  cmp2softlogic: { kind: "flag", help: "No effect: comparisons with constants are always built from LUTs." },
  asyncprld: { kind: "flag", help: "No effect: asynchronous loads are always emulated." },
} as const satisfies OptionTable;

const FLIP_FLOPS: FlipFlopRule = { resetOverEnable: true, powerUp: "resetLevel", fewestControlLoads: 1 };

const usesWideLuts = (options: OptionValues<typeof OPTIONS>): boolean => !options.nowidelut && !options.nomux;

export const ecp5: Target<typeof OPTIONS> = {
  name: "ecp5",
  title: "Lattice ECP5",
  latticeFamilies: ["ecp5"],
  primitives: ecp5Primitives,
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
  stages: (options) => [
    primitiveStage(ecp5Primitives, rewriteVendorCells),
    optimiseStage(ecp5Primitives),
    ...(options.nodsp ? [] : [multiplierStage(ecp5Dsp)]),
    memoryStage(
      ecp5MemoryRules({ blockRam: !options.nobram, lutRam: !options.nolutram && !options.nodram }),
      options,
    ),
    registerStage(options),
    arithmeticStage("operand", !options.nodsp),
    muxStage(usesWideLuts(options) ? WIDE_MUX : undefined),
    ...(options.noccu2 ? [] : [carryStage(mapCarries)]),
    padStage((netlist) => placeEcp5Pads(netlist, options.iopad ?? false)),
    flipFlopStage(FLIP_FLOPS, options),
    lutStage(ecp5Fabric(usesWideLuts(options)), options),
    { label: "map_cells", title: "pack cells", run: packCells },
  ],
};
