// What a block takes in from in front of its multiplier: registers, and an adder.
import { resize } from "../../netlist/value.js";
import { sameClocking } from "../glue.js";
import type { Neighbours } from "./neighbours.js";
import { type DspRule, type DspWiring, type Operand, stagesOf } from "./rule.js";
import type { Term, Tile } from "./tiles.js";

type Factors = Pick<Tile, "a" | "b">;

export function isSupported(rule: DspRule, wiring: DspWiring): boolean {
  const stages = stagesOf(wiring);
  return stages.every((stage) => sameClocking(stage, stages[0])) && rule.supports(wiring);
}

function operandOf(
  { inputWidths, hasUnsignedInputs }: DspRule,
  { bits, signed }: Term,
  side: number,
): Operand {
  return { value: resize(bits, inputWidths[side], signed), signed: signed || !hasUnsignedInputs };
}

export const operandsOf = (rule: DspRule, { a, b }: Factors): Pick<DspWiring, "a" | "b"> => ({
  a: operandOf(rule, a, 0),
  b: operandOf(rule, b, 1),
});

const fits = ({ inputWidths, hasUnsignedInputs }: DspRule, { bits, signed }: Term, side: number): boolean =>
  bits.length + (signed || hasUnsignedInputs ? 0 : 1) <= inputWidths[side];

/** The wiring of one block, with as much of what feeds it as it supports. */
export function wireInputs(
  neighbours: Neighbours,
  rule: DspRule,
  tile: Factors,
  { pipeline, sum, output }: Omit<DspWiring, "a" | "b">,
): DspWiring {
  let wiring: DspWiring = { ...operandsOf(rule, tile), pipeline, sum, output };
  const attempt = (change: Partial<DspWiring> | undefined): boolean => {
    const isTaken = change !== undefined && isSupported(rule, { ...wiring, ...change });
    if (isTaken) wiring = { ...wiring, ...change };
    return isTaken;
  };
  const registered = (operand: Operand): Operand => {
    const register = neighbours.registerBefore(operand.value);
    const place = operand.stage ? "earlierStage" : "stage";
    return register ? { ...operand, value: register.data, [place]: register.stage } : operand;
  };
  if (rule.hasPreAdder && !attempt(withPreAdder(neighbours, rule, tile)))
    attempt(withPreAdder(neighbours, rule, { a: tile.b, b: tile.a }));
  for (let stage = 0; stage < (rule.hasTwoInputStages ? 2 : 1); stage++) {
    const [a, b] = [registered(wiring.a), registered(wiring.b)];
    for (const change of [{ a, b }, { a }, { b }]) attempt(change);
  }
  const { preAdder } = wiring;
  attempt(preAdder && { preAdder: { ...preAdder, other: registered(preAdder.other) } });
  attempt(sum?.addend && { sum: { ...sum, addend: registered(sum.addend) } });
  return wiring;
}

/** The inputs, if the factor `a` is a sum or a difference, perhaps with a register after it. */
function withPreAdder(
  neighbours: Neighbours,
  rule: DspRule,
  { a, b }: Factors,
): Partial<DspWiring> | undefined {
  const register = neighbours.registerBefore(a.bits);
  const adder = neighbours.adderBefore({ ...a, bits: register?.data ?? a.bits });
  if (!adder || !fits(rule, b, 1) || ![a, adder.left, adder.right].every((term) => fits(rule, term, 0)))
    return undefined;
  const preAdder = {
    subtract: adder.subtract,
    other: operandOf(rule, adder.left, 0),
    stage: register?.stage,
  };
  return { ...operandsOf(rule, { a: adder.right, b }), preAdder };
}
