import { type DspRule, type DspWiring, type Stage, stagesOf } from "../../core/infer/multiply/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { ONE, type Value, ZERO } from "../../core/netlist/value.js";
import { textParameters } from "../lattice/primitives.js";

/** In the order in which they choose their products. A large cell saves the adders between smaller ones. */
export function nexusDspRules(): DspRule[] {
  return [
    { ...ruleOf(36, 36, 96), suits: (narrower) => narrower >= 22 },
    { ...ruleOf(18, 36, 48), suits: (narrower, wider) => narrower >= 10 && wider >= 22 },
    // Yosys leaves this cell's registers unused, so they are the least tried on devices.
    {
      ...ruleOf(9, 9, 16),
      suits: (_narrower, wider) => wider <= 9,
      supports: (wiring) => stagesOf(wiring).length === 0,
    },
    ruleOf(18, 18, 24),
  ];
}

function ruleOf(aWidth: number, bWidth: number, cost: number): DspRule {
  const cell = `MULT${aWidth}X${bWidth}`;
  return {
    cell,
    cost,
    inputWidths: [aWidth, bWidth],
    hasUnsignedInputs: true,
    outputWidth: aWidth + bWidth,
    hasAdder: false,
    pipelineStages: 0,
    powerUp: "zero",
    supports,
    place: (builder, wiring) => place(builder, cell, wiring),
  };
}

const hasClear = ({ clear }: Stage): boolean => clear !== ZERO;

/** Each register has an enable and a reset of its own, but all resets are of one kind. */
function supports(wiring: DspWiring): boolean {
  const stages = stagesOf(wiring);
  const mixesResets = stages.some(hasClear) && stages.some(({ reset }) => reset !== ZERO);
  return !mixesResets && stages.every(({ fallingEdge }) => !fallingEdge);
}

function controlsOf(name: string, stage: Stage | undefined): Record<string, Value> {
  if (!stage) return {};
  return {
    CLK: [stage.clock],
    [`CE${name}`]: [stage.enable],
    [`RST${name}`]: [hasClear(stage) ? stage.clear : stage.reset],
  };
}

function place(builder: Builder, cell: string, wiring: DspWiring): Value {
  const { a, b, output } = wiring;
  const modeOf = (stage: Stage | undefined): string => (stage ? "REGISTER" : "BYPASS");
  return builder.primitive(cell, {
    parameters: textParameters({
      REGINPUTA: modeOf(a.stage),
      REGINPUTB: modeOf(b.stage),
      REGOUTPUT: modeOf(output),
      RESETMODE: stagesOf(wiring).some(hasClear) ? "ASYNC" : "SYNC",
      GSR: "DISABLED",
    }),
    inputs: {
      A: a.value,
      B: b.value,
      SIGNEDA: [a.signed ? ONE : ZERO],
      SIGNEDB: [b.signed ? ONE : ZERO],
      ...controlsOf("A", a.stage),
      ...controlsOf("B", b.stage),
      ...controlsOf("OUT", output),
    },
    outputs: { Z: a.value.length + b.value.length },
  }).Z;
}
