import type { Builder } from "../../netlist/builder.js";
import type { FlipFlop, Mux, Select } from "../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import { type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { laneInputs } from "../lanes.js";
import { type Branch, privateTree } from "../muxes/tree.js";
import { Readers } from "../readers.js";
import { Rewriter } from "../simplify/rewriter.js";
import { bitsOf, LoadCounts, regroup } from "./bits.js";

/** The paths by which a register bit feeds its own data. */
interface Feedback {
  readonly own: Net;
  /** The mux bits that serve this register bit alone, each before those that it reads. */
  readonly tree: readonly Branch[];
  /** The outputs of those that lie on a path. */
  readonly passed: Value;
  /** High unless one of the paths is selected. */
  readonly enable: Net;
  /** Whether the enable is worth having however few bits share it. */
  readonly isCheap: boolean;
}

/**
 * Turns the paths by which a register keeps its value into its enable, and makes them x. An enable that
 * needs logic of its own is taken only when `fewestLoads` bits share it.
 */
export function recoverEnables(netlist: Netlist, fewestLoads: number): void {
  const readers = new Readers(netlist);
  const builder = Rewriter.over(netlist);
  const loads = new LoadCounts();
  const registers = netlist.nodesOf("flipFlop");
  const feedbacks = registers.map(({ cell, output, origin }) => {
    builder.origin = origin;
    return output.map((own, lane) => findFeedback(builder, readers, cell.data[lane], own));
  });
  for (const { enable } of feedbacks.flat()) loads.add(enable);
  const pays = ({ enable, isCheap }: Feedback): boolean =>
    enable !== ONE && (isCheap || loads.of(enable) >= fewestLoads);
  const taken = feedbacks.flat().filter(pays);
  cutFeedback(taken);
  netlist.forgetNames(taken.flatMap(({ passed }) => passed));
  for (const [index, node] of registers.entries()) {
    if (!feedbacks[index].some(pays)) continue;
    builder.origin = node.origin;
    const bits = bitsOf(node).map((bit, lane) => {
      const feedback = feedbacks[index][lane];
      return pays(feedback) ? withEnable(builder, bit, feedback.enable) : bit;
    });
    regroup(netlist, node, bits);
  }
  netlist.sweep();
}

function findFeedback(builder: Builder, readers: Readers, data: Net, own: Net): Feedback {
  const tree = privateTree(builder.netlist, readers, data);
  const enables = new Map<Net, Net>([[own, ZERO]]);
  const enableOf = (net: Net): Net => enables.get(net) ?? ONE;
  const passed: Net[] = [];
  let readsMemory = false;
  for (const { node, lane } of tree.toReversed()) {
    const inputs = laneInputs(node.cell).map((input) => input[lane]);
    const enable = chooseEnable(builder, node.cell, inputs.map(enableOf));
    enables.set(node.output[lane], enable);
    if (enable !== ONE) passed.push(node.output[lane]);
    readsMemory ||= inputs.some((net) => isKind(builder.netlist.driver(net), "memoryRead"));
  }
  return { own, tree, passed, enable: enableOf(data), isCheap: passed.length <= 1 || readsMemory };
}

/** The enable behind a mux, given the enables of its inputs in the order of `laneInputs`. */
function chooseEnable(builder: Builder, cell: Mux | Select, enables: Value): Net {
  if (cell.kind === "mux") return builder.muxBit(cell.select, enables[0], enables[1]);
  const arms = cell.arms.map((_, arm) => [enables[arm]]);
  return builder.select(cell.selects, arms, enables.slice(-1))[0];
}

function cutFeedback(feedbacks: readonly Feedback[]): void {
  const ownByLane = new Map<Node<Mux | Select>, Map<number, Net>>();
  for (const { own, tree } of feedbacks) {
    for (const { node, lane } of tree) ownByLane.set(node, (ownByLane.get(node) ?? new Map()).set(lane, own));
  }
  for (const [node, owners] of ownByLane) {
    const cut = (arm: Value): Value => arm.map((net, lane) => (owners.get(lane) === net ? X : net));
    const { cell } = node;
    node.cell =
      cell.kind === "mux"
        ? { ...cell, ifTrue: cut(cell.ifTrue), ifFalse: cut(cell.ifFalse) }
        : { ...cell, arms: cell.arms.map(cut), otherwise: cut(cell.otherwise) };
  }
}

function withEnable(builder: Builder, bit: FlipFlop, enable: Net): FlipFlop {
  const needed = bit.resetOverEnable ? enable : builder.orBits(enable, bit.reset);
  return { ...bit, enable: builder.andBits(bit.enable, needed) };
}
