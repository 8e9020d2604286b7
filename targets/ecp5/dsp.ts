import { type DspRule, type DspWiring, type Stage, stagesOf } from "../../core/infer/multiply/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { type Property, textProperty } from "../../core/netlist/property.js";
import { ONE, type Value, ZERO } from "../../core/netlist/value.js";
import { gatherOutputs, scalarInputs, scalarOutputs } from "../lattice/scalar-pins.js";

const WIDTH = 18;

export const ecp5Dsp: DspRule = {
  cell: "MULT18X18D",
  cost: 24,
  inputWidths: [WIDTH, WIDTH],
  hasUnsignedInputs: true,
  outputWidth: 2 * WIDTH,
  hasAdder: false,
  pipelineStages: 1,
  powerUp: "zero",
  supports,
  place,
};

function supports(wiring: DspWiring): boolean {
  // nextpnr times the input registers only if there are both.
  if (!wiring.a.stage !== !wiring.b.stage) return false;
  // Only the first set of controls is sure to reach the bitstream, and it has one kind of reset.
  const [first, ...others] = stagesOf(wiring);
  const isLikeFirst = ({ enable, reset, clear }: Stage): boolean =>
    enable === first.enable && reset === first.reset && clear === first.clear;
  return (
    !first || (!first.fallingEdge && [first.reset, first.clear].includes(ZERO) && others.every(isLikeFirst))
  );
}

function registerParameters(name: string, stage: Stage | undefined): Record<string, Property> {
  return {
    [`REG_${name}_CLK`]: textProperty(stage ? "CLK0" : "NONE"),
    [`REG_${name}_CE`]: textProperty("CE0"),
    [`REG_${name}_RST`]: textProperty("RST0"),
  };
}

function place(builder: Builder, wiring: DspWiring): Value {
  const { a, b, pipeline, output } = wiring;
  const [stage] = stagesOf(wiring);
  const isAsynchronous = stage !== undefined && stage.clear !== ZERO;
  const controls = stage && {
    CLK0: [stage.clock],
    CE0: [stage.enable],
    RST0: [isAsynchronous ? stage.clear : stage.reset],
  };
  const outputs = builder.primitive(ecp5Dsp.cell, {
    parameters: {
      ...registerParameters("INPUTA", a.stage),
      ...registerParameters("INPUTB", b.stage),
      ...registerParameters("PIPELINE", pipeline[0]),
      ...registerParameters("OUTPUT", output),
      RESETMODE: textProperty(isAsynchronous ? "ASYNC" : "SYNC"),
      GSR: textProperty("DISABLED"),
    },
    inputs: {
      ...scalarInputs("A", WIDTH, a.value),
      ...scalarInputs("B", WIDTH, b.value),
      ...scalarInputs("C", WIDTH, []),
      SIGNEDA: [a.signed ? ONE : ZERO],
      SIGNEDB: [b.signed ? ONE : ZERO],
      SOURCEA: [ZERO],
      SOURCEB: [ZERO],
      ...controls,
    },
    outputs: scalarOutputs("P", 2 * WIDTH),
  });
  return gatherOutputs("P", 2 * WIDTH, outputs);
}
