import {
  type DspRule,
  type DspWiring,
  type Operand,
  type Stage,
  type Sum,
  stagesOf,
} from "../../core/infer/multiply/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { integerProperty, type Property, textProperty } from "../../core/netlist/property.js";
import { constant, ONE, repeat, resize, type Value, ZERO } from "../../core/netlist/value.js";

const WIDTH = { a: 25, b: 18, aPins: 30, sum: 48 };

/** What the adder adds. */
const OPMODE = { product: 0b000_01_01, productAndP: 0b010_01_01, productAndC: 0b011_01_01, c: 0b011_00_00 };
const ALUMODE = { add: 0b0000, subtract: 0b0011 };
/** What the multiplier takes in place of A. */
const INMODE = { a: 0b00000, sum: 0b00100, difference: 0b01100 };

export const xilinxDsp: DspRule = {
  cell: "DSP48E1",
  cost: 24,
  inputWidths: [WIDTH.a, WIDTH.b],
  hasUnsignedInputs: false,
  outputWidth: WIDTH.sum,
  hasAdder: true,
  hasPreAdder: true,
  hasTwoInputStages: true,
  pipelineStages: 1,
  powerUp: "zero",
  supports,
  place,
};

/** Each register has an enable of its own. Resets are synchronous, and three pairs of registers share theirs. */
function supports(wiring: DspWiring): boolean {
  const { a, b, preAdder, sum } = wiring;
  const pairs = [
    [a.stage, a.earlierStage],
    [b.stage, b.earlierStage],
    [preAdder?.stage, preAdder?.other.stage],
  ];
  return (
    stagesOf(wiring).every(({ clear, fallingEdge }) => clear === ZERO && !fallingEdge) &&
    pairs.every(([one, other]) => !one || !other || one.reset === other.reset) &&
    !preAdder?.other.earlierStage &&
    !sum?.addend?.earlierStage
  );
}

const countOf = (...stages: (Stage | undefined)[]): Property =>
  integerProperty(stages.filter(Boolean).length);

/** nextpnr's defaults are not the primitive's, so every register is named. */
function parametersOf({ a, b, preAdder, pipeline, sum, output }: DspWiring): Record<string, Property> {
  const [stagesOfA, stagesOfB] = [a, b].map(({ stage, earlierStage }) => countOf(stage, earlierStage));
  const controls = ["ALUMODEREG", "CARRYINREG", "CARRYINSELREG", "INMODEREG", "OPMODEREG"];
  return {
    AREG: stagesOfA,
    ACASCREG: stagesOfA,
    BREG: stagesOfB,
    BCASCREG: stagesOfB,
    CREG: countOf(sum?.addend?.stage),
    DREG: countOf(preAdder?.other.stage),
    ADREG: countOf(preAdder?.stage),
    MREG: countOf(pipeline[0]),
    PREG: countOf(output),
    ...Object.fromEntries(controls.map((name) => [name, countOf()])),
    A_INPUT: textProperty("DIRECT"),
    B_INPUT: textProperty("DIRECT"),
    USE_DPORT: textProperty(preAdder ? "TRUE" : "FALSE"),
    USE_MULT: textProperty("MULTIPLY"),
    USE_SIMD: textProperty("ONE48"),
  };
}

function controlsOf(wiring: DspWiring): Record<string, Value> {
  const { a, b, preAdder, pipeline, sum, output } = wiring;
  const [c, d] = [sum?.addend?.stage, preAdder?.other.stage];
  const shared = { C: c, M: pipeline[0], P: output, ALUMODE: undefined, CTRL: undefined, INMODE: undefined };
  const inputs = { A1: a.earlierStage, A2: a.stage, B1: b.earlierStage, B2: b.stage };
  const enables = { ...shared, ...inputs, D: d, AD: preAdder?.stage, CARRYIN: undefined };
  const resets = { ...shared, A: a.stage, B: b.stage, D: d ?? preAdder?.stage, ALLCARRYIN: undefined };
  return Object.fromEntries([
    ["CLK", [stagesOf(wiring)[0]?.clock ?? ZERO]],
    ...Object.entries(enables).map(([name, stage]) => [`CE${name}`, [stage?.enable ?? ZERO]]),
    ...Object.entries(resets).map(([name, stage]) => [`RST${name}`, [stage?.reset ?? ZERO]]),
  ]);
}

function operationOf(builder: Builder, sum: Sum | undefined): Value {
  const mode = constant(!sum ? OPMODE.product : sum.addend ? OPMODE.productAndC : OPMODE.productAndP, 7);
  if (!sum?.load) return mode;
  const { select } = sum.load;
  const adds = builder.notBit(select);
  return constant(OPMODE.c, 7).map((bit, at) => (bit === mode[at] ? bit : bit === ONE ? select : adds));
}

const pinsOf = (operand: Pick<Operand, "value"> | undefined, width: number): Value =>
  operand ? resize(operand.value, width) : repeat(ZERO, width);

function place(builder: Builder, wiring: DspWiring): Value {
  const { a, b, preAdder, sum } = wiring;
  return builder.primitive(xilinxDsp.cell, {
    parameters: parametersOf(wiring),
    inputs: {
      A: pinsOf(a, WIDTH.aPins),
      B: b.value,
      C: pinsOf(sum?.addend ?? sum?.load, WIDTH.sum),
      D: pinsOf(preAdder?.other, WIDTH.a),
      INMODE: constant(!preAdder ? INMODE.a : preAdder.subtract ? INMODE.difference : INMODE.sum, 5),
      OPMODE: operationOf(builder, sum),
      ALUMODE: constant(sum?.subtract ? ALUMODE.subtract : ALUMODE.add, 4),
      CARRYIN: [ZERO],
      CARRYINSEL: repeat(ZERO, 3),
      ...controlsOf(wiring),
    },
    outputs: { P: WIDTH.sum },
  }).P;
}
