import { FALSE } from "../../aig/aig.js";
import { sweep } from "../../aig/sweep.js";
import { isKind, type Netlist, type Node, type NodeOf } from "../../netlist/netlist.js";
import { ZERO } from "../../netlist/value.js";
import { LogicAig } from "../to-aig.js";

const LIMITS = { conflicts: 100, coneSize: 2000, workPerNode: 1000 };

/**
 * An unrolled division or root keeps its remainder in a word that is wider than most steps can fill. SAT finds the
 * bits that are always 0, and the steps after them shrink. It wants `simplify` to follow.
 */
export function narrowRemainders(netlist: Netlist): void {
  const nets = cascadedSteps(netlist).flatMap(({ output }) => output);
  if (nets.length === 0) return;
  const logic = new LogicAig(netlist, "free");
  const { aig } = logic;
  for (const net of nets) aig.addOutput(logic.literalOf(net));
  const { outputs } = sweep(aig, { ...LIMITS, work: LIMITS.workPerNode * aig.nodeCount });
  for (const [index, net] of nets.entries()) if (outputs[index] === FALSE) netlist.replaceNet(net, ZERO);
  netlist.sweep();
}

/** The muxes that keep or undo a trial subtraction, where one of them feeds another's. */
function cascadedSteps(netlist: Netlist): Node[] {
  const trials = new Map<Node | undefined, NodeOf<"add">>();
  for (const node of netlist.nodesOf("mux")) {
    const { select, ifTrue, ifFalse } = node.cell;
    const adder = netlist.driver(select);
    if (isKind(adder, "add") && [...ifTrue, ...ifFalse].some((net) => netlist.driver(net) === adder))
      trials.set(node, adder);
  }
  const steps = new Set<Node>();
  for (const [node, { cell }] of trials) {
    const earlier = [...cell.a, ...cell.b]
      .map((net) => netlist.driver(net))
      .find((driver) => trials.has(driver));
    if (node && earlier) steps.add(earlier).add(node);
  }
  return [...steps];
}
