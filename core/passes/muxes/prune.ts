import type { Mux, Select } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { type Net, ONE, sameValue, type Value, ZERO } from "../../netlist/value.js";
import { orderLogic } from "../order.js";
import { Readers } from "../readers.js";
import { isChoice } from "./tree.js";

/** What is known whenever an arm is the one taken: a list, innermost condition first. */
interface Facts {
  readonly nets: Value;
  readonly level: Net;
  /** The mux whose arm it is. */
  readonly mux: Node;
  readonly outer: Facts | undefined;
}

/** Bounds the cost of a look-up in a very long `else if` chain. */
const MOST_FACTS = 24;

/** Lets each arm of a mux skip the muxes behind it whose choice the conditions on the way already settle. */
export function pruneMuxTrees(netlist: Netlist): void {
  const readers = new Readers(netlist);
  const inherited = new Map<Node, Facts>();
  const altered = new Set<Node>();
  // Readers come first, so a cell knows its facts before it hands them on.
  for (const node of orderLogic(netlist).logic.reverse()) {
    const { cell } = node;
    const prune = (arm: Value, nets: Value, level: Net): Value => {
      const facts: Facts = { nets, level, mux: node, outer: inherited.get(node) };
      for (const child of privateChildren(netlist, readers, arm)) inherited.set(child, facts);
      const pruned = arm.map((net) => skipSettled(netlist, net, facts));
      if (!sameValue(pruned, arm)) markAltered(altered, facts);
      return pruned;
    };
    if (cell.kind === "mux") {
      const select = [cell.select];
      node.cell = {
        ...cell,
        ifTrue: prune(cell.ifTrue, select, ONE),
        ifFalse: prune(cell.ifFalse, select, ZERO),
      };
    } else if (cell.kind === "select") {
      const arms = cell.arms.map((arm, index) => prune(arm, [cell.selects[index]], ONE));
      node.cell = { ...cell, arms, otherwise: prune(cell.otherwise, cell.selects, ZERO) };
    }
  }
  netlist.forgetNames([...altered].flatMap((node) => node.output));
  netlist.sweep();
}

/** Only the outermost mux is sure to give what it did. The others are right only while they are chosen. */
function markAltered(altered: Set<Node>, innermost: Facts): void {
  for (let facts = innermost; facts.outer && !altered.has(facts.mux); facts = facts.outer)
    altered.add(facts.mux);
}

/** The muxes that nothing but this arm reads. */
function privateChildren(netlist: Netlist, readers: Readers, arm: Value): Node[] {
  const reads = new Map<Node, number>();
  for (const net of arm) {
    const driver = netlist.driver(net);
    if (isChoice(driver)) reads.set(driver, (reads.get(driver) ?? 0) + 1);
  }
  const allReads = (child: Node): number => child.output.reduce((sum, net) => sum + readers.count(net), 0);
  return [...reads.keys()].filter((child) => reads.get(child) === allReads(child));
}

function skipSettled(netlist: Netlist, start: Net, facts: Facts): Net {
  let net = start;
  for (let driver = netlist.driver(net); isChoice(driver); driver = netlist.driver(net)) {
    const arm = settledArm(driver.cell, facts);
    if (!arm) break;
    net = arm[net - driver.output[0]];
  }
  return net;
}

function settledArm(cell: Mux | Select, innermost: Facts): Value | undefined {
  let facts: Facts | undefined = innermost;
  for (let depth = 0; facts && depth < MOST_FACTS; depth++, facts = facts.outer) {
    const { nets, level } = facts;
    if (cell.kind === "mux") {
      if (nets.includes(cell.select)) return level === ONE ? cell.ifTrue : cell.ifFalse;
    } else if (level === ONE) {
      if (cell.selects.includes(nets[0])) return cell.arms[cell.selects.indexOf(nets[0])];
    } else if (cell.selects.every((select) => nets.includes(select))) return cell.otherwise;
  }
  return undefined;
}
