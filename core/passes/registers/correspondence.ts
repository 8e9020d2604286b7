import { Aig } from "../../aig/aig.js";
import { findEqualLatches } from "../../aig/correspondence.js";
import { Builder } from "../../netlist/builder.js";
import type { FlipFlop } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isKnownNet, type Net, ONE, ZERO } from "../../netlist/value.js";
import { LogicAig } from "../to-aig.js";
import { foldLanes } from "./fold.js";
import { preservedNets } from "./merge.js";

interface Bit {
  readonly node: Node<FlipFlop>;
  readonly lane: number;
}

/**
 * Removes the register bits that induction proves to be constant, or equal or opposite to another. The proof
 * lets every x be anything at any time, so it holds however later passes refine them.
 */
export function mergeEquivalentRegisters(netlist: Netlist): void {
  const domains = new Map<string, Node<FlipFlop>[]>();
  for (const node of netlist.nodesOf("flipFlop")) {
    const { clock, fallingEdge, clear, load } = node.cell;
    if (load !== ZERO) continue;
    const key = `${clock} ${fallingEdge} ${clear}`;
    if (!domains.get(key)?.push(node)) domains.set(key, [node]);
  }
  const replacements = new Map<Net, Net>();
  for (const registers of domains.values()) findReplacements(netlist, registers, replacements);
  for (const net of preservedNets(netlist)) replacements.delete(net);
  for (const node of netlist.nodesOf("flipFlop"))
    foldLanes(netlist, node, (lane) => replacements.get(node.output[lane]));
  netlist.sweep();
}

/** A bit without an initial value is taken to start at 0. */
function findReplacements(
  netlist: Netlist,
  registers: readonly Node<FlipFlop>[],
  found: Map<Net, Net>,
): void {
  const bits = registers.flatMap((node) => node.output.map((_, lane): Bit => ({ node, lane })));
  const latches = bits.map(({ node, lane }) => (node.cell.init[lane] === ONE ? 1 : 0));
  const equalities = findEqualLatches({ aig: transitionsOf(netlist, bits), latches });
  for (const [index, equality] of equalities.entries()) {
    if (!equality) continue;
    const { node, lane } = bits[index];
    const leader = equality.latch === undefined ? undefined : bits[equality.latch];
    if (leader && (isKnownNet(node.cell.init[lane]) || equality.inverted)) fixInitialValue(leader);
    const source = leader ? leader.node.output[leader.lane] : ZERO;
    found.set(
      node.output[lane],
      equality.inverted ? new Builder(netlist, node.origin).notBit(source) : source,
    );
  }
}

function fixInitialValue({ node, lane }: Bit): void {
  if (node.cell.init[lane] !== ONE) node.cell = { ...node.cell, init: node.cell.init.with(lane, ZERO) };
}

/** The bits' next states, with their present states as the last inputs. */
function transitionsOf(netlist: Netlist, bits: readonly Bit[]): Aig {
  const logic = new LogicAig(netlist, "free");
  const states = bits.map(({ node, lane }) => logic.literalOf(node.output[lane]));
  for (const [index, { node, lane }] of bits.entries()) {
    // Bits that share a clear all jump together, so it can be treated as one more kind of step.
    const { clear, clearValue } = node.cell;
    const next = logic.nextState(node.cell, lane, states[index]);
    logic.aig.addOutput(
      clear === ZERO ? next : logic.aig.mux(logic.literalOf(clear), logic.literalOf(clearValue[lane]), next),
    );
  }
  return withFirstInputsLast(logic.aig, bits.length);
}

function withFirstInputsLast(source: Aig, count: number): Aig {
  const aig = new Aig(source.nodeCount);
  const images = new Int32Array(source.nodeCount);
  const rotated = [...source.inputs.slice(count), ...source.inputs.slice(0, count)];
  for (const node of rotated) images[node] = aig.addInput();
  for (let node = 1; node < source.nodeCount; node++) {
    if (source.isAnd(node)) images[node] = aig.copyNode(source, node, images);
  }
  aig.copyOutputs(source, images);
  return aig;
}
