import { Builder } from "../../netlist/builder.js";
import type { Equal, FlipFlop, Match } from "../../netlist/cell.js";
import { evaluate } from "../../netlist/evaluate.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { mapInputs, operandsOf } from "../../netlist/operands.js";
import { describeProperty } from "../../netlist/property.js";
import {
  isConstant,
  isConstantNet,
  type Net,
  ONE,
  repeat,
  sameValue,
  toDigits,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { defined, isUndefinedNet, laneInputs, sharedInputs } from "../lanes.js";
import { type Choice, isChoice } from "../muxes/tree.js";
import { Readers } from "../readers.js";

/** With fewer states a decoder is a single LUT input or two anyway; with more, the flip-flops cost too much. */
const FEWEST_STATES = 5;
const MOST_STATES = 32;
const MOST_STEPS = 1000;

/** A next state that a mux decides: `arms` are its outcomes, in the order of `laneInputs`. */
interface Step {
  readonly value: Value;
  readonly node: Choice;
  readonly arms: readonly Value[];
}

interface Machine {
  readonly register: Node<FlipFlop>;
  readonly states: Map<string, Value>;
  readonly steps: Map<string, Step>;
}

/**
 * Gives one flip-flop per state to each register that only loads constants and is only compared with
 * constants. It wants the muxes as the source wrote them, so it runs before `simplify`.
 */
export function recodeStateMachines(netlist: Netlist): void {
  const readers = new Readers(netlist);
  const encodings = requestedEncodings(netlist);
  for (const register of netlist.nodesOf("flipFlop")) {
    const { cell, output } = register;
    // As in Yosys, an initial value keeps the encoding: such designs often have no reset to recover by.
    const encoding = encodings.get(output[0]) ?? (cell.init.every(isUndefinedNet) ? "auto" : "none");
    if (output.length < 2 || cell.load !== ZERO || ["none", "user", "binary"].includes(encoding)) continue;
    const machine = explore(netlist, register);
    if (!machine || (encoding !== "one-hot" && machine.states.size < FEWEST_STATES)) continue;
    const decoders = decodersOf(readers, machine);
    if (decoders) recode(new Builder(netlist, register.origin), machine, decoders);
  }
  netlist.sweep();
}

/** The states that `recodeStateMachines` would find for a register. */
export function statesOf(netlist: Netlist, register: Node<FlipFlop>): Value[] {
  return [...(explore(netlist, register)?.states.values() ?? [])];
}

function requestedEncodings(netlist: Netlist): Map<Net, string> {
  const encodings = new Map<Net, string>();
  for (const { attributes, value } of netlist.names) {
    const encoding = attributes.get("fsm_encoding");
    if (encoding) encodings.set(value[0], describeProperty(encoding).toLowerCase());
  }
  return encodings;
}

/** Every value that the register can take, if its muxes lead only to constants and to itself. */
function explore(netlist: Netlist, register: Node<FlipFlop>): Machine | undefined {
  const { cell, output } = register;
  const machine: Machine = { register, states: new Map(), steps: new Map() };
  const pending = [powerUpState(cell), cell.resetValue, cell.clearValue, cell.data];
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (value.every(isUndefinedNet) || sameValue(value, output) || machine.steps.has(value.join())) continue;
    if (isConstant(value)) {
      machine.states.set(toDigits(value.map(defined)), value.map(defined));
      continue;
    }
    const step = outermostStep(netlist, value, register);
    if (!step || machine.steps.size === MOST_STEPS) return undefined;
    machine.steps.set(value.join(), step);
    pending.push(...step.arms);
  }
  return machine.states.size <= MOST_STATES ? machine : undefined;
}

/** Without an initial value it is 0, or the state of an asynchronous reset, which some families insist on. */
function powerUpState({ init, clear, clearValue }: FlipFlop): Value {
  return (init.every(isUndefinedNet) && clear !== ZERO ? clearValue : init).map(defined);
}

/** A mux is made after those that it reads, so the youngest is the outermost. */
function outermostStep(netlist: Netlist, value: Value, register: Node): Step | undefined {
  let node: Choice | undefined;
  for (const net of value) {
    const driver = netlist.driver(net);
    if (isConstantNet(net) || driver === register) continue;
    if (!isChoice(driver)) return undefined;
    if (!node || driver.id > node.id) node = driver;
  }
  if (!node) return undefined;
  const first = node.output[0];
  return {
    value,
    node,
    arms: laneInputs(node.cell).map((arm) => value.map((net) => arm[net - first] ?? net)),
  };
}

/** The comparisons of the state with constants, if nothing else reads the state or the next state. */
function decodersOf(readers: Readers, { register, steps }: Machine): Node<Equal | Match>[] | undefined {
  const muxes = new Set<Node>([...steps.values()].map(({ node }) => node));
  const own = new Set(register.output);
  const nets = new Set([...own, ...[...muxes].flatMap((mux) => mux.output)]);
  const steers = ({ node }: Step): boolean => sharedInputs(node.cell).some((net) => nets.has(net));
  if ([...nets].some((net) => readers.isObserved(net)) || [...steps.values()].some(steers)) return undefined;
  const others = new Set([...nets].flatMap((net) => readers.of(net)));
  const outside = [...others].filter((node) => node !== register && !muxes.has(node));
  const isDecoder = (node: Node): node is Node<Equal | Match> =>
    (node.cell.kind === "equal" || node.cell.kind === "match") &&
    operandsOf(node.cell).every((operand) => operand.every((net) => own.has(net) || isConstantNet(net)));
  return outside.every(isDecoder) ? outside : undefined;
}

function recode(builder: Builder, machine: Machine, decoders: readonly Node<Equal | Match>[]): void {
  const { netlist } = builder;
  const { cell, output } = machine.register;
  const states = [...machine.states.values()];
  const hot = netlist.placeholder(states.length);
  const recoded = new Map<string, Value>([[output.join(), hot]]);
  for (const key of machine.steps.keys()) recoded.set(key, netlist.placeholder(states.length));
  const encode = (value: Value): Value => recoded.get(value.join()) ?? codeOf(value, states);
  for (const step of machine.steps.values()) {
    netlist.replace(encode(step.value), choose(builder, step, step.arms.map(encode)));
  }
  const [data, resetValue, clearValue, init] = [
    cell.data,
    cell.resetValue,
    cell.clearValue,
    powerUpState(cell),
  ].map(encode);
  netlist.replace(
    hot,
    builder.emit({ ...cell, data, resetValue, clearValue, init, loadData: repeat(X, hot.length) }),
  );
  for (const decoder of decoders) {
    const levelsIn = (state: Value): Value | undefined =>
      evaluate(mapInputs(decoder.cell, (net) => state[net - output[0]] ?? net));
    const levels = states.map(levelsIn);
    const hits = decoder.output.map((_, bit) => hot.filter((_, state) => levels[state]?.[bit] === ONE));
    netlist.replaceNode(
      decoder,
      hits.map((hit) => anyOfHot(builder, hot, hit)),
    );
  }
}

function codeOf(value: Value, states: readonly Value[]): Value {
  if (value.every(isUndefinedNet)) return repeat(X, states.length);
  return states.map((state) => (sameValue(state, value.map(defined)) ? ONE : ZERO));
}

function choose(builder: Builder, { node: { cell } }: Step, arms: readonly Value[]): Value {
  if (cell.kind === "mux") return builder.mux(cell.select, arms[0], arms[1]);
  return builder.select(cell.selects, arms.slice(0, -1), arms[arms.length - 1]);
}

/** Exactly one state bit is high, so most of them are tested more cheaply by the rest. */
function anyOfHot(builder: Builder, hot: Value, chosen: Value): Net {
  if (2 * chosen.length <= hot.length) return builder.any(chosen);
  return builder.notBit(builder.any(hot.filter((net) => !chosen.includes(net))));
}
