import { type DspRule, type DspWiring, type Stage, stagesOf } from "../../core/infer/multiply/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { integerProperty, type Property } from "../../core/netlist/property.js";
import { type Net, ONE, repeat, type Value, ZERO } from "../../core/netlist/value.js";

const HALF = 16;

/** Values of the `*OUTPUT_SELECT` parameters. */
const OUTPUT = { sum: 0, register: 1, product: 3 };
const LOWER_INPUT_PRODUCT = 2;
const CARRY_FROM_BOTTOM = 2;

export const ice40Dsp: DspRule = {
  cell: "SB_MAC16",
  cost: 32,
  inputWidths: [HALF, HALF],
  hasUnsignedInputs: true,
  outputWidth: 2 * HALF,
  hasAdder: true,
  pipelineStages: 2,
  powerUp: "undefined",
  supports,
  place,
};

function supports(wiring: DspWiring): boolean {
  const { pipeline, sum, output } = wiring;
  const stages = stagesOf(wiring);
  const inner = stages.filter((stage) => stage !== output);
  // The only synchronous reset is to load the output from C and D, which an addend would need.
  if (inner.some(({ reset }) => reset !== ZERO) || (output && output.reset !== ZERO && sum?.addend))
    return false;
  // The pipeline has no enable but the whole block's.
  const enable = commonEnable(wiring);
  if (stages.some((stage) => (enable !== ONE || pipeline.includes(stage)) && stage.enable !== enable))
    return false;
  // A and B have a clear each. The other inner registers are split between those two.
  const spansHalves = pipeline.length > 0 || sum?.addend?.stage !== undefined;
  return !spansHalves || inner.every(({ clear }) => clear === inner[0].clear);
}

const commonEnable = ({ pipeline }: DspWiring): Net => pipeline[0]?.enable ?? ONE;

function parametersOf(wiring: DspWiring, usesAdder: boolean): Record<string, Property> {
  const { a, b, pipeline, sum, output } = wiring;
  const flag = (isSet: unknown): Property => integerProperty(isSet ? 1 : 0, 1);
  const choice = (value: number): Property => integerProperty(value, 2);
  const half = (name: string, carry: number): Record<string, Property> => ({
    [`${name}OUTPUT_SELECT`]: choice(output ? OUTPUT.register : sum ? OUTPUT.sum : OUTPUT.product),
    [`${name}ADDSUB_LOWERINPUT`]: choice(usesAdder ? LOWER_INPUT_PRODUCT : 0),
    [`${name}ADDSUB_UPPERINPUT`]: flag(!sum || sum.addend),
    [`${name}ADDSUB_CARRYSELECT`]: choice(usesAdder ? carry : 0),
    [`${name}_8x8_MULT_REG`]: flag(pipeline[0]),
  });
  return {
    NEG_TRIGGER: flag(stagesOf(wiring)[0]?.fallingEdge),
    A_REG: flag(a.stage),
    B_REG: flag(b.stage),
    C_REG: flag(sum?.addend?.stage),
    D_REG: flag(sum?.addend?.stage),
    PIPELINE_16x16_MULT_REG1: flag(pipeline[0]),
    PIPELINE_16x16_MULT_REG2: flag(pipeline[1]),
    ...half("TOP", CARRY_FROM_BOTTOM),
    ...half("BOT", 0),
    MODE_8x8: flag(false),
    A_SIGNED: flag(a.signed),
    B_SIGNED: flag(b.signed),
  };
}

function place(builder: Builder, wiring: DspWiring): Value {
  const { a, b, pipeline, sum, output } = wiring;
  const enable = commonEnable(wiring);
  const hold = (stage?: Stage): Value => [
    stage && stage.enable !== enable ? builder.notBit(stage.enable) : ZERO,
  ];
  const clearOf = (stage?: Stage): Value => [(stage ?? pipeline[0] ?? sum?.addend?.stage)?.clear ?? ZERO];
  const both = (name: string, net: Net): Record<string, Value> => ({
    [`${name}TOP`]: [net],
    [`${name}BOT`]: [net],
  });
  const reset = output?.reset ?? ZERO;
  const zero = repeat(ZERO, 2 * HALF);
  const upper = sum?.addend?.value ?? builder.mux(reset, zero, sum?.load?.value ?? zero);
  return builder.primitive(ice40Dsp.cell, {
    parameters: parametersOf(wiring, sum !== undefined || output !== undefined),
    inputs: {
      CLK: [stagesOf(wiring)[0]?.clock ?? ZERO],
      CE: [enable],
      A: a.value,
      B: b.value,
      C: upper.slice(HALF),
      D: upper.slice(0, HALF),
      AHOLD: hold(a.stage),
      BHOLD: hold(b.stage),
      CHOLD: hold(sum?.addend?.stage),
      DHOLD: hold(sum?.addend?.stage),
      IRSTTOP: clearOf(a.stage),
      IRSTBOT: clearOf(b.stage),
      ...both("ORST", output?.clear ?? ZERO),
      ...both("OLOAD", builder.orBits(reset, sum?.load?.select ?? ZERO)),
      ...both("ADDSUB", sum?.subtract ? ONE : ZERO),
      ...both("OHOLD", hold(output)[0]),
      CI: [ZERO],
      ACCUMCI: [ZERO],
      SIGNEXTIN: [ZERO],
    },
    outputs: { O: 2 * HALF },
  }).O;
}
