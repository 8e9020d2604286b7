import type { OptionTable, OptionValues } from "../../core/options.js";
import type { FlipFlopRule } from "../common/flip-flops.js";
import { wideMuxRule } from "../common/luts.js";
import { COMMON_OPTIONS } from "../common/options.js";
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
  primitiveStage,
  registerStage,
} from "../common/stages.js";
import type { Stage, Target } from "../target.js";
import { mapCarries } from "./carry.js";
import { gowinFabric } from "./delays.js";
import { gowinDspRules } from "./dsp.js";
import { FAMILIES, gradeOf, SPEEDS } from "./grades.js";
import { GOWIN_LUTS } from "./lut.js";
import { gowinMemoryRules } from "./memory.js";
import { packCells, placeLatch } from "./pack.js";
import { gowinPadStage } from "./pads.js";
import { countLogicCells, GOWIN_PARTS, GOWIN_RESOURCES } from "./parts.js";
import { gowinPrimitives } from "./primitives.js";
import { gowinTiming } from "./timing.js";
import { rewriteVendorCells } from "./vendor-cells.js";

const OPTIONS = {
  family: { kind: "choice", choices: FAMILIES, help: "The series to time for. The default is gw1n." },
  speed: {
    kind: "choice",
    choices: SPEEDS,
    help: "The speed grade to time for: 5, 6 (the default) or 7 for gw1n, and 7, 8 (the default) or 9 for gw2a.",
  },
  noalu: { kind: "flag", help: "Use no carry chains." },
  nolutram: { kind: "flag", help: "Use no LUT RAM. GW1N-1, GW1N-4 and GW1NS-4 have none." },
  nodram: { kind: "flag", help: "The old name of -nolutram." },
  nowidelut: { kind: "flag", help: "Build no LUTs of more than four inputs from MUX2_LUT5 to MUX2_LUT8." },
  nodsp: { kind: "flag", help: "Use no multiplier blocks. GW1N-1 and GW1NZ-1 have none." },
  noiopads: {
    kind: "flag",
    help: "Put a buffer only on the ports that can float. nextpnr needs one on every port.",
  },
  ...COMMON_OPTIONS,
  latches: { ...COMMON_OPTIONS.latches, help: "No effect: this family has latches." },
  setundef: { kind: "flag", help: "No effect: undriven wires and undefined parameters are always 0." },
  "strict-gw5a-dffs": { kind: "refused", help: "GW5A is not supported: the families are gw1n and gw2a." },
} as const satisfies OptionTable;

const FLIP_FLOPS: FlipFlopRule = {
  resetOverEnable: true,
  powerUp: "resetLevel",
  fewestControlLoads: 1,
  placeLatch,
};

/** `MUX2_LUT7` joins the eight LUTs of a tile. */
const MOST_MUX_INPUTS = 16;

function stages(options: OptionValues<typeof OPTIONS>): Stage[] {
  const fabric = gowinFabric(gradeOf(options), !options.nowidelut);
  const retiming = retimingStages(fabric, FLIP_FLOPS, options);
  return [
    primitiveStage(gowinPrimitives, rewriteVendorCells),
    optimiseStage(gowinPrimitives),
    ...(options.nodsp ? [] : [multiplierStage(...gowinDspRules())]),
    memoryStage(
      gowinMemoryRules({ blockRam: !options.nobram, lutRam: !options.nolutram && !options.nodram }),
      options,
    ),
    registerStage(options),
    arithmeticStage("operand", !options.nodsp),
    ...retiming.operators,
    muxStage(options.nowidelut ? undefined : wideMuxRule(GOWIN_LUTS, MOST_MUX_INPUTS)),
    ...(options.noalu ? [] : [carryStage(mapCarries)]),
    gowinPadStage(!options.noiopads),
    flipFlopStage(FLIP_FLOPS, options),
    lutStage(fabric, options),
    ...retiming.luts,
    { label: "map_cells", title: "pack cells", run: packCells },
  ];
}

export const gowin: Target<typeof OPTIONS> = {
  name: "gowin",
  title: "Gowin GW1N and GW2A",
  primitives: gowinPrimitives,
  options: OPTIONS,
  parts: GOWIN_PARTS,
  countSites: (netlist) => ({ "logic cells": countLogicCells(netlist) }),
  resources: GOWIN_RESOURCES,
  gradeOption: "speed",
  timing: (options) => gowinTiming(gradeOf(options)),
  stages,
};
