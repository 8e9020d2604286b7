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
  primitiveStage,
  registerStage,
} from "../common/stages.js";
import { mapCarries } from "../lattice/carry.js";
import { allowedRams, allowsWideLuts, LATTICE_OPTIONS } from "../lattice/options.js";
import { FLIP_FLOPS, packStage } from "../lattice/pack.js";
import type { Stage, Target } from "../target.js";
import { CCU2 } from "./carry.js";
import { nexusDspRules } from "./dsp.js";
import { NEXUS_WIDE_MUX } from "./lut.js";
import { nexusMemoryRules } from "./memory.js";
import { NEXUS_CELLS } from "./pack.js";
import { nexusPadStage } from "./pads.js";
import { NEXUS_PARTS, NEXUS_RESOURCES } from "./parts.js";
import { nexusPrimitives, prepareCells } from "./primitives.js";
import { gradeOf, nexusFabric, nexusTiming, SPEEDS } from "./timing.js";

const FAMILIES = ["lifcl", "lfd2nx"] as const;

const OPTIONS = {
  family: {
    kind: "choice",
    choices: FAMILIES,
    help: "CrossLink-NX or Certus-NX. They get the same netlist, and differ in their parts.",
  },
  speed: {
    kind: "choice",
    choices: SPEEDS,
    help: "The speed grade to time for. The default is 7, the slowest.",
  },
  nowidelut: { kind: "flag", help: "Build no LUTs of five inputs from WIDEFN9." },
  nodsp: { kind: "flag", help: "Use no multiplier blocks." },
  nolram: { kind: "flag", help: "Use no large RAM, as under -nobram." },
  noiopad: {
    kind: "flag",
    help: "Put a buffer only on the ports that can float. nextpnr needs one on every port.",
  },
  ...LATTICE_OPTIONS,
  iopad: { kind: "flag", help: "No effect: this is the default." },
  widelut: { kind: "flag", help: "No effect: this is the default." },
} as const satisfies OptionTable;

function stages(options: OptionValues<typeof OPTIONS>): Stage[] {
  const fabric = nexusFabric(allowsWideLuts(options));
  const retiming = retimingStages(fabric, FLIP_FLOPS, options);
  return [
    primitiveStage(nexusPrimitives, prepareCells),
    optimiseStage(nexusPrimitives),
    ...(options.nodsp ? [] : [multiplierStage(...nexusDspRules())]),
    memoryStage(nexusMemoryRules(allowedRams(options), !options.nolram), options),
    registerStage(options),
    arithmeticStage("operand", !options.nodsp),
    ...retiming.operators,
    muxStage(allowsWideLuts(options) ? NEXUS_WIDE_MUX : undefined),
    ...(options.noccu2 ? [] : [carryStage((netlist) => mapCarries(netlist, CCU2))]),
    nexusPadStage(!options.noiopad),
    flipFlopStage({ ...FLIP_FLOPS, risingEdgeOnly: true }, options),
    lutStage(fabric, options),
    ...retiming.luts,
    packStage(NEXUS_CELLS),
  ];
}

export const nexus: Target<typeof OPTIONS> = {
  name: "nexus",
  title: "Lattice Nexus",
  latticeFamilies: FAMILIES,
  primitives: nexusPrimitives,
  options: OPTIONS,
  parts: NEXUS_PARTS,
  resources: NEXUS_RESOURCES,
  gradeOption: "speed",
  timing: (options) => nexusTiming(gradeOf(options.speed ?? "7")),
  stages,
};
