import { Aig, type Literal } from "../../aig/aig.js";
import { compact } from "../../aig/analysis.js";
import { findEqualLatches } from "../../aig/correspondence.js";
import { instantiate } from "../../aig/equivalence.js";
import type { InitialValue } from "../../aig/sequential.js";
import { Builder } from "../../netlist/builder.js";
import { addFormalCell } from "../../netlist/formal.js";
import { type Net, ONE, X, ZERO } from "../../netlist/value.js";
import type { Cone } from "./cone.js";
import { gateOf, goldOf, type Point } from "./points.js";
import { Ternary } from "./ternary.js";
import { Unrolling } from "./unrolling.js";

/**
 * Adds points for the registers that no name pairs, but that stay equal, opposite or constant if every x is 0. They
 * are guesses like any others, and are still to be proven.
 */
export function guessRegisterPairs(cone: Cone, known: readonly Point[]): Point[] {
  const bits = cone.registers.flatMap((node) => node.output);
  const paired = new Set(known.map(gateOf));
  const builder = new Builder(cone.netlist);
  const equalities = findEqualLatches({
    aig: transitionOf(cone, bits),
    latches: initialValues(cone, bits, known),
  });
  return equalities.flatMap((equality, index) => {
    if (!equality || paired.has(bits[index])) return [];
    const leader = equality.latch === undefined ? ZERO : bits[equality.latch];
    const inputs = { A: [equality.inverted ? builder.notBit(leader) : leader], B: [bits[index]] };
    return [addFormalCell(builder, "$equiv", "", inputs, 1)];
  });
}

/** A gold register without an initial value starts as the one that it is paired with. */
function initialValues(cone: Cone, bits: readonly Net[], known: readonly Point[]): InitialValue[] {
  const levels = new Map(
    cone.registers.flatMap(({ cell, output }) => output.map((net, bit) => [net, cell.init[bit]] as const)),
  );
  for (const point of known)
    if (levels.get(goldOf(point)) === X) levels.set(goldOf(point), levels.get(gateOf(point)) ?? X);
  return bits.map((net) => (levels.get(net) === ONE ? 1 : 0));
}

/** A graph whose last inputs are the register bits, and whose outputs are their next levels. */
function transitionOf(cone: Cone, bits: readonly Net[]): Aig {
  const gates = new Ternary();
  const { aig } = gates;
  const unrolling = new Unrolling(gates, cone, {
    startsAtPowerUp: false,
    openState: "known",
    modelsX: false,
  });
  const present = bits.map(unrolling.addFrame().read);
  for (const next of bits.map(unrolling.addFrame().read)) aig.addOutput(next);
  const transition = new Aig(aig.nodeCount);
  const isState = new Set(present);
  const inputs = aig.inputs.map((node) => 2 * node);
  const images = new Map<Literal, Literal>();
  for (const input of [...inputs.filter((literal) => !isState.has(literal)), ...present])
    images.set(input, transition.addInput());
  for (const output of instantiate(
    transition,
    aig,
    inputs.map((input) => images.get(input) ?? input),
  ))
    transition.addOutput(output);
  return compact(transition);
}
