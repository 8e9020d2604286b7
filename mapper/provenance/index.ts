// Finds the source behind a mapping afterwards, by comparing functions. So the optimiser carries no labels, and
// names cannot change the logic.
import { type Aig, type Literal, NO_LITERAL, nodeOf } from "../../core/aig/aig.js";
import { bitNames, isGeneratedName } from "../../core/formats/naming.js";
import { type Netlist, NO_ORIGIN, type Node, type Origin } from "../../core/netlist/netlist.js";
import type { Net } from "../../core/netlist/value.js";
import { isGateLogic, type LogicAig } from "../../core/passes/to-aig.js";
import type { Endpoints } from "../endpoints.js";
import { FIRST_INPUT, type LutNetwork } from "../lut-network.js";
import { type Fingerprints, takeFingerprints } from "./fingerprints.js";
import { guessTwins, proveTwins } from "./twins.js";

export interface Provenance {
  /** By signal. */
  readonly origins: readonly Origin[];
  /** For named nets of the old logic, the signal that is proved to carry the same value. */
  readonly namedSignals: ReadonlyMap<Net, number>;
}

const DEEPEST_DESCENT = 64;
/** How many of the gates that a LUT stands for have a say in its origin. */
const MOST_VOTERS = 12;

/** Call it while the netlist still has its old logic. It adds nodes to the AIG. */
export function traceProvenance(netlist: Netlist, endpoints: Endpoints, network: LutNetwork): Provenance {
  const { logic } = endpoints;
  const named = namedLiterals(netlist, logic);
  if (named.size === 0 && netlist.nodes().every(({ origin }) => origin === NO_ORIGIN)) {
    const signalCount = FIRST_INPUT + network.inputCount + network.luts.length;
    return { origins: new Array(signalCount).fill(NO_ORIGIN), namedSignals: new Map() };
  }
  const prints = takeFingerprints(logic.aig, network);
  const guesses = guessTwins(logic.aig, network, prints, named.values());
  const anchors = placeAnchors(logic.aig, network, guesses, prints);
  const origins = originsOf(netlist, endpoints, network, anchors, wiresServed(netlist, logic.aig, named));
  const carriers = proveTwins(logic, network, guesses, new Set(named.values()));
  const namedSignals = new Map<Net, number>();
  for (const [net, literal] of named) {
    const signal = carriers.get(literal);
    if (signal !== undefined) namedSignals.set(net, signal);
  }
  return { origins, namedSignals };
}

function namedLiterals(netlist: Netlist, logic: LogicAig): Map<Net, Literal> {
  const literals = new Map<Net, Literal>();
  for (const { value } of netlist.names) {
    for (const net of value) {
      const driver = netlist.driver(net);
      if (driver && isGateLogic(driver)) literals.set(net, logic.literalOf(net));
    }
  }
  return literals;
}

/**
 * By signal, the node that it stands for: its twin, or else the earliest node behind a reader's anchor at which
 * all that it depends on has come together.
 */
function placeAnchors(
  aig: Aig,
  network: LutNetwork,
  twins: Int32Array,
  { gates, luts }: { gates: Fingerprints; luts: Fingerprints },
): Int32Array {
  const descend = (start: number, signal: number): number => {
    const covers = (node: number): boolean => aig.isAnd(node) && gates.covers(node, luts, signal);
    let node = start;
    for (let step = 0; step < DEEPEST_DESCENT && aig.isAnd(node); step++) {
      if (covers(nodeOf(aig.fanin0[node]))) node = nodeOf(aig.fanin0[node]);
      else if (covers(nodeOf(aig.fanin1[node]))) node = nodeOf(aig.fanin1[node]);
      else break;
    }
    return node;
  };
  const anchors = twins.map((twin) => (twin === NO_LITERAL ? 0 : nodeOf(twin)));
  const firstLut = FIRST_INPUT + network.inputCount;
  for (let reader = anchors.length - 1; reader >= firstLut; reader--) {
    for (const signal of network.luts[reader - firstLut].inputs) {
      if (anchors[signal] === 0) anchors[signal] = descend(anchors[reader], signal);
    }
  }
  return anchors;
}

/** By node: the nearest named wire that it leads to, unless an output is nearer. */
function wiresServed(netlist: Netlist, aig: Aig, named: ReadonlyMap<Net, Literal>): (string | undefined)[] {
  const nameOf = bitNames(netlist);
  const wires = new Array<string | undefined>(aig.nodeCount).fill(undefined);
  const distances = new Int32Array(aig.nodeCount).fill(aig.nodeCount);
  for (const output of aig.outputs) distances[nodeOf(output)] = 0;
  for (const [net, literal] of named) {
    const name = nameOf(net);
    if (name === undefined || isGeneratedName(name) || !aig.isAnd(nodeOf(literal))) continue;
    wires[nodeOf(literal)] ??= name;
    distances[nodeOf(literal)] = 0;
  }
  const offer = (fanin: number, node: number): void => {
    if (distances[node] + 1 >= distances[fanin] || !aig.isAnd(fanin)) return;
    distances[fanin] = distances[node] + 1;
    wires[fanin] = wires[node];
  };
  for (let node = aig.nodeCount - 1; node > 0; node--) {
    if (!aig.isAnd(node)) continue;
    offer(nodeOf(aig.fanin0[node]), node);
    offer(nodeOf(aig.fanin1[node]), node);
  }
  return wires;
}

function originsOf(
  netlist: Netlist,
  { logic, list }: Endpoints,
  network: LutNetwork,
  anchors: Int32Array,
  wires: readonly (string | undefined)[],
): Origin[] {
  const origins = new Array<Origin>(anchors.length).fill(NO_ORIGIN);
  // An inverter on an input has no gate to go by.
  for (const [output, { net }] of list.entries()) {
    origins[network.outputs[output]] = netlist.driver(net)?.origin ?? NO_ORIGIN;
  }
  const isAnchor = new Uint8Array(logic.aig.nodeCount);
  for (const anchor of anchors) isAnchor[anchor] = 1;
  for (let signal = FIRST_INPUT + network.inputCount; signal < anchors.length; signal++) {
    const anchor = anchors[signal];
    if (!logic.aig.isAnd(anchor)) continue;
    const { range, scope, module } = mainOwner(logic, anchor, isAnchor).origin;
    origins[signal] = { range, scope, module, signal: wires[anchor] };
  }
  return origins;
}

/** The cell with the most gates between an anchor and those before it. In a tie, the one nearer the output. */
function mainOwner({ aig, owners }: LogicAig, anchor: number, isAnchor: Uint8Array): Node {
  const voters = [anchor];
  const admit = (node: number): void => {
    if (aig.isAnd(node) && !isAnchor[node] && !voters.includes(node)) voters.push(node);
  };
  for (let at = 0; at < voters.length && voters.length < MOST_VOTERS; at++) {
    admit(nodeOf(aig.fanin0[voters[at]]));
    admit(nodeOf(aig.fanin1[voters[at]]));
  }
  let winner = owners[anchor];
  let mostVotes = 0;
  for (const candidate of voters) {
    let votes = 0;
    for (const voter of voters) if (owners[voter] === owners[candidate]) votes++;
    if (votes <= mostVotes) continue;
    winner = owners[candidate];
    mostVotes = votes;
  }
  return winner;
}
