import { type DspRule, type DspWiring, type Stage, stagesOf } from "../../core/infer/multiply/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { integerProperty, type Property, textProperty } from "../../core/netlist/property.js";
import { ONE, repeat, type Value, ZERO } from "../../core/netlist/value.js";

/** A block is one MULT36X36, four MULT18X18 or eight MULT9X9. */
const WHOLE_BLOCK = 36;

/** In the order in which they choose their products. */
export function gowinDspRules(): DspRule[] {
  return [
    { ...ruleOf(WHOLE_BLOCK, 96), suits: (narrower) => narrower >= 20 },
    { ...ruleOf(9, 16), suits: (_narrower, wider) => wider <= 9 },
    ruleOf(18, 24),
  ];
}

function ruleOf(width: number, cost: number): DspRule {
  const cell = `MULT${width}X${width}`;
  return {
    cell,
    cost,
    inputWidths: [width, width],
    hasUnsignedInputs: true,
    outputWidth: 2 * width,
    hasAdder: false,
    pipelineStages: width === WHOLE_BLOCK ? 0 : 1,
    powerUp: "zero",
    supports,
    place: (builder, wiring) => place(builder, cell, wiring),
  };
}

/** A cell has one clock, one enable and one reset for all its registers. */
function supports(wiring: DspWiring): boolean {
  const stages = stagesOf(wiring);
  const controls = new Set(stages.map(({ enable, reset, clear }) => `${enable} ${reset} ${clear}`));
  const isPossible = ({ fallingEdge, reset, clear }: Stage): boolean =>
    !fallingEdge && (reset === ZERO || clear === ZERO);
  return controls.size <= 1 && stages.every(isPossible);
}

const flag = (isSet: unknown): Property => integerProperty(isSet ? 1 : 0, 1);

/** The vendor and Apicula disagree on what the two output registers of a MULT36X36 hold, so both stay unused. */
function registersAfterProduct({ a, pipeline, output }: DspWiring): Record<string, Property> {
  return a.value.length === WHOLE_BLOCK
    ? { PIPE_REG: flag(output), OUT0_REG: flag(false), OUT1_REG: flag(false) }
    : { PIPE_REG: flag(pipeline[0]), OUT_REG: flag(output), SOA_REG: flag(false) };
}

function place(builder: Builder, cell: string, wiring: DspWiring): Value {
  const { a, b } = wiring;
  const width = a.value.length;
  const [{ clock, enable, reset, clear } = { clock: ZERO, enable: ZERO, reset: ZERO, clear: ZERO }] =
    stagesOf(wiring);
  const shiftChain = { SIA: repeat(ZERO, width), SIB: repeat(ZERO, width), ASEL: [ZERO], BSEL: [ZERO] };
  return builder.primitive(cell, {
    parameters: {
      AREG: flag(a.stage),
      BREG: flag(b.stage),
      ASIGN_REG: flag(false),
      BSIGN_REG: flag(false),
      ...registersAfterProduct(wiring),
      MULT_RESET_MODE: textProperty(clear === ZERO ? "SYNC" : "ASYNC"),
    },
    inputs: {
      A: a.value,
      B: b.value,
      ASIGN: [a.signed ? ONE : ZERO],
      BSIGN: [b.signed ? ONE : ZERO],
      ...(width === WHOLE_BLOCK ? {} : shiftChain),
      CLK: [clock],
      CE: [enable],
      RESET: [clear === ZERO ? reset : clear],
    },
    outputs: { DOUT: 2 * width },
  }).DOUT;
}
