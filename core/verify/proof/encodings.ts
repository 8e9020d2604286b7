// A state machine that was made one-hot has no namesakes. Its comparisons with constants are paired instead, each
// with the flip-flops of the states that satisfy it.
import { type Aig, FALSE, type Literal, negate } from "../../aig/aig.js";
import { evaluate } from "../../netlist/evaluate.js";
import type { Node, NodeOf } from "../../netlist/netlist.js";
import { mapInputs, operandsOf } from "../../netlist/operands.js";
import { bitsFor, isConstantNet, type Net, ONE, type Value } from "../../netlist/value.js";
import { statesOf } from "../../passes/registers/state-machines.js";
import { type Bit, type Latch, valuesOf } from "../machine/machine.js";
import type { Partner, Product, Term } from "../machine/product.js";
import { areEqual, lookUp, some } from "../machine/words.js";
import { Classes, termFinder } from "./classes.js";
import { AnyState } from "./starts.js";

interface StateMachine {
  readonly register: NodeOf<"flipFlop">;
  readonly bits: readonly Bit[];
  readonly codes: readonly Value[];
  /** For each code, whether the register holds it. */
  readonly states: readonly Literal[];
}

/** Guesses a partner for each output of each decoder of a recoded state machine. */
export function findDecoders(product: Product): Map<Net, Partner> {
  const machines = findStateMachines(product);
  if (machines.length === 0) return new Map();
  const { aig } = product.machine;
  const bits = machines.flatMap((machine) => machine.bits);
  const classes = new Classes(product, {
    facts: machines.flatMap(({ states }) => states),
    governed: new Set(valuesOf(bits)),
    isVoid: some(aig, [
      ...bits.map(({ unknown }) => unknown),
      ...machines.map(({ states }) => negate(some(aig, states))),
    ]),
    start: (graph, isNever) => new SomeState(graph, machines, isNever),
  });
  classes.settle();
  const termOf = termFinder(product, classes);
  return new Map(machines.flatMap((machine) => partnersOf(product, machine, machine.states.map(termOf))));
}

/** The registers without a namesake that only ever load constants. */
function findStateMachines({ sides: { source }, machine, pairedLatches }: Product): StateMachine[] {
  return source.netlist.nodesOf("flipFlop").flatMap((register) => {
    const bits = register.output.flatMap((net) => source.states.get(net) ?? []);
    if (bits.length < 2 || bits.some(({ value }) => pairedLatches.has(value))) return [];
    const codes = statesOf(source.netlist, register);
    const states = codes.map((code) => areEqual(machine.aig, valuesOf(bits), code));
    return codes.length > 1 ? [{ register, bits, codes, states }] : [];
  });
}

function partnersOf(
  { sides }: Product,
  machine: StateMachine,
  hot: readonly (Term | undefined)[],
): [Net, Partner][] {
  const { netlist } = sides.source;
  const { output } = machine.register;
  const isDecoder = ({ cell }: Node): boolean =>
    (cell.kind === "equal" || cell.kind === "match") &&
    operandsOf(cell).every((operand) => operand.every((net) => isConstantNet(net) || output.includes(net)));
  const word = netlist.names.find(({ value }) => value.includes(output[0]))?.name ?? "a state machine";
  return netlist
    .nodes()
    .filter(isDecoder)
    .flatMap((decoder) => {
      const levels = machine.codes.map((code) =>
        evaluate(mapInputs(decoder.cell, (net) => code[net - output[0]] ?? net)),
      );
      return decoder.output.flatMap((net, bit): [Net, Partner][] => {
        const [high, low] = [true, false].map((wanted) =>
          hot.filter((_, code) => (levels[code]?.[bit] === ONE) === wanted),
        );
        // Of the states that satisfy it and those that do not, a netlist tests the fewer.
        const isInverted = high.length > low.length;
        const anyOf = (isInverted ? low : high).flatMap((term) => term ?? []);
        const isWhole = anyOf.length === Math.min(high.length, low.length);
        return isWhole ? [[net, { word, name: `${word} (decoder ${net})`, anyOf, isInverted }]] : [];
      });
    });
}

/** Any state without x in which each machine has a code that it has been seen to reach. */
class SomeState extends AnyState {
  private readonly chosen = new Map<Literal, Literal>();

  constructor(aig: Aig, machines: readonly StateMachine[], isNever: (state: Literal) => boolean) {
    super(aig, "defined");
    for (const { bits, codes, states } of machines) {
      const reached = codes.filter((_, code) => !isNever(states[code]));
      const choice = Array.from({ length: bitsFor(reached.length) }, () => aig.addInput());
      for (const [at, { value }] of bits.entries())
        this.chosen.set(
          value,
          lookUp(aig, choice, reached.length, (code) => reached[code]?.[at] ?? FALSE),
        );
    }
  }

  override latch(latch: Latch): Literal {
    return this.chosen.get(latch.literal) ?? super.latch(latch);
  }
}
