import { mapShiftRegisters } from "../../core/infer/shift-registers.js";
import type { OptionTable, OptionValues } from "../../core/options.js";
import { quadRule } from "../../core/passes/muxes/quads.js";
import { bufferStage } from "../common/buffers.js";
import type { FlipFlopRule } from "../common/flip-flops.js";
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
import { blockRamRules } from "./block-ram.js";
import { mapCarries } from "./carry.js";
import { placeClockBuffers } from "./clock-buffers.js";
import { spellOutDefaults } from "./defaults.js";
import { xilinxFabric } from "./delays.js";
import { xilinxDsp } from "./dsp.js";
import { WIDE_MUXES } from "./lut.js";
import { lutRamRules, SHIFT_REGISTERS } from "./lut-ram.js";
import { packCells, placeLatch } from "./pack.js";
import { bufferRule } from "./pads.js";
import { PARTS, RESOURCES } from "./parts.js";
import { xilinxPrimitives } from "./primitives.js";
import { xilinxTiming } from "./timing.js";

const FAMILIES = ["xc7"] as const;

const OPTIONS = {
  family: { kind: "choice", choices: FAMILIES, help: "The series of devices." },
  arch: { kind: "choice", choices: FAMILIES, help: "The old name of -family." },
  nocarry: { kind: "flag", help: "Use no carry chains." },
  nolutram: { kind: "flag", help: "Use no LUT RAM." },
  nodram: { kind: "flag", help: "The old name of -nolutram." },
  nosrl: { kind: "flag", help: "Use no LUTs as shift registers." },
  nowidelut: { kind: "flag", help: "Use no MUXF7 or MUXF8." },
  nodsp: { kind: "flag", help: "Use no DSP blocks." },
  noiopad: { kind: "flag", help: "Put I/O buffers only on the ports that can float." },
  noclkbuf: { kind: "flag", help: "Put no BUFG on clocks." },
  ...COMMON_OPTIONS,
  latches: { ...COMMON_OPTIONS.latches, help: "No effect: the family has latches." },
  iopad: { kind: "flag", help: "No effect: this is the default." },
  widemux: {
    kind: "integer",
    placeholder: "N",
    help: "No effect: MUXF7 and MUXF8 are used wherever they pay.",
  },
  uram: { kind: "flag", help: "No effect: the 7 series has no UltraRAM." },
  flatten_before_abc: { kind: "flag", help: "No effect: the design is flattened at the start." },
  ise: { kind: "refused", help: "Netlists for ISE are not supported." },
} as const satisfies OptionTable;

const FLIP_FLOPS: FlipFlopRule = { resetOverEnable: true, powerUp: "any", placeLatch, fewestControlLoads: 2 };

const SHIFT_REGISTER_STAGE: Stage = {
  label: "fine",
  title: "map shift registers",
  run: (netlist) => mapShiftRegisters(netlist, SHIFT_REGISTERS),
};

const NO_WORK = { title: "do nothing", run(): void {} };

/** Yosys's labels for this flow are unlike those of its others. Each stays for `-run`, whatever the options leave of it. */
function labelled(label: string, ...stages: (Omit<Stage, "label"> | false)[]): Stage[] {
  const wanted = stages.filter((stage) => stage !== false);
  return (wanted.length > 0 ? wanted : [NO_WORK]).map((stage) => ({ ...stage, label }));
}

function stages(options: OptionValues<typeof OPTIONS>): Stage[] {
  const fabric = xilinxFabric(!options.nowidelut);
  const retiming = retimingStages(fabric, FLIP_FLOPS, options);
  const memoryRules = [
    ...blockRamRules(!options.nobram),
    ...lutRamRules(!options.nolutram && !options.nodram),
  ];
  return [
    ...labelled(
      "prepare",
      primitiveStage(xilinxPrimitives, spellOutDefaults),
      optimiseStage(xilinxPrimitives),
    ),
    ...labelled("map_dsp", !options.nodsp && multiplierStage(xilinxDsp)),
    ...labelled("map_memory", memoryStage(memoryRules, options)),
    ...labelled("map_ffram", registerStage(options)),
    ...labelled(
      "fine",
      // Retiming must have its pick of the registers first.
      !options.nosrl && !options.retime && SHIFT_REGISTER_STAGE,
      arithmeticStage("operand", !options.nodsp),
      ...retiming.operators,
      !options.nosrl && options.retime === true && SHIFT_REGISTER_STAGE,
      muxStage(quadRule(options.nowidelut ? undefined : WIDE_MUXES)),
      !options.nocarry && carryStage(mapCarries),
    ),
    ...labelled("map_cells", bufferStage(bufferRule(), !options.noiopad)),
    flipFlopStage(FLIP_FLOPS, options),
    lutStage(fabric, options),
    ...retiming.luts,
    { label: "map_luts", title: "pack cells", run: packCells },
    ...labelled("finalize", !options.noclkbuf && { title: "buffer clocks", run: placeClockBuffers }),
  ];
}

export const xilinx: Target<typeof OPTIONS> = {
  name: "xilinx",
  title: "Xilinx 7",
  primitives: xilinxPrimitives,
  options: OPTIONS,
  edifOptions: ["-pvector", "bra"],
  parts: PARTS,
  resources: RESOURCES,
  gradeOption: "family",
  timing: xilinxTiming,
  stages,
};
