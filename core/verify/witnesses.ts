// A proof pairs each register of the source with the netlist's net of the same name. Where mapping leaves no such
// net, as for a register that is stored inverted or has moved into a RAM, a witness says how to compute it from
// nets that are left. A witness is only ever a guess that the proof checks, so a wrong one cannot make it succeed.
import { Aig, FALSE, type Literal, NO_LITERAL, nodeOf, TRUE, translate } from "../aig/aig.js";
import { Builder } from "../netlist/builder.js";
import { declare, isKind, type Netlist, type Node } from "../netlist/netlist.js";
import { pinOutputs } from "../netlist/operands.js";
import { describeProperty, integerProperty, textProperty } from "../netlist/property.js";
import { isConstantNet, isKnownNet, type Net, type Value, X } from "../netlist/value.js";
import { isGateLogic, LogicAig } from "../passes/to-aig.js";

/** On a module: its `Witnesses`, as JSON. On an instance: the number by which they know it. */
const ATTRIBUTE = "lutsmith_witness";
const VERSION = 1;
const MOST_GATES_PER_BIT = 600;

/** An and-inverter graph, whose nodes are the constant, the leaves and the gates in turn. */
interface Witnesses {
  readonly version: number;
  /** An instance's number (0 for the module), a pin or port, and a bit. */
  readonly leaves: readonly (readonly [number, string, number])[];
  readonly gates: readonly (readonly [Literal, Literal])[];
  /** A literal for each bit, or -1. */
  readonly signals: readonly (readonly [string, readonly Literal[]])[];
}

export interface Signal {
  readonly name: string;
  readonly value: Value;
}

/** What marks a signal as restored from a witness. */
export const WITNESS_SUFFIX = "$witness";

export function holdsState(node: Node | undefined): boolean {
  return isKind(node, "flipFlop") || isKind(node, "latch") || isKind(node, "memoryRead");
}

/** Every name and output port. The reads of a memory count too, as `memory#0` and so on. */
export function signalsOf(netlist: Netlist): Signal[] {
  const counts = new Map<Net, number>();
  const reads = netlist.nodesOf("memoryRead").map(({ cell, output }) => {
    const [memory, ordinal] = [netlist.driver(cell.memory), counts.get(cell.memory) ?? 0];
    counts.set(cell.memory, ordinal + 1);
    return { name: `${isKind(memory, "memory") ? memory.cell.name : ""}#${ordinal}`, value: output };
  });
  const ports = netlist.ports.map(({ name, output }) => ({ name, value: output }));
  return [...netlist.names, ...ports, ...reads, ...registersOf(netlist, reads)];
}

/** The register that takes each read, as `memory#0#1`. That of a clocked port in RTLIL may have no other name. */
function registersOf(netlist: Netlist, reads: readonly Signal[]): Signal[] {
  if (reads.length === 0) return [];
  const byData = new Map(netlist.nodesOf("flipFlop").map(({ cell, output }) => [cell.data[0], output]));
  return reads.flatMap(({ name, value }) => {
    const output = byData.get(value[0]);
    return output ? [{ name: `${name}#1`, value: output }] : [];
  });
}

/** Follows the registers and memory reads of a module through a flow. */
export class WitnessRecorder {
  /** Each bit that holds state is in one of them, and all other bits are `X`. */
  private readonly signals: Signal[] = [];
  /** Has an output for each of those bits, over `leaves`. */
  private aig = new Aig();
  private leaves: Net[] = [];

  constructor(private readonly netlist: Netlist) {
    const seen = new Set<Net>();
    const isNew = (net: Net): boolean => holdsState(netlist.driver(net)) && seen.size < seen.add(net).size;
    for (const { name, value } of signalsOf(netlist)) {
      const followed = value.map((net) => (isNew(net) ? net : X));
      if (!followed.every(isConstantNet)) this.signals.push({ name, value: followed });
    }
    this.leaves = [...seen];
    for (const _ of seen) this.aig.addOutput(this.aig.addInput());
  }

  /** To be called after each stage: it takes in the logic that has replaced a leaf, before that is dissolved. */
  update(): void {
    const { netlist } = this;
    this.leaves = this.leaves.map(netlist.resolve);
    const isDissolving = (net: Net): boolean => {
      const driver = netlist.driver(net);
      return isKnownNet(net) || (driver !== undefined && isGateLogic(driver) && driver.cell.kind !== "lut");
    };
    if (!this.leaves.some(isDissolving)) return;
    const logic = new LogicAig(netlist);
    const lost = logic.aig.addInput();
    logic.inputNets.push(X);
    const old = this.aig;
    const images = new Int32Array(old.nodeCount);
    for (let node = 1; node < old.nodeCount; node++) {
      if (old.isAnd(node)) images[node] = logic.aig.copyNode(old, node, images);
      else
        images[node] =
          this.leaves[old.fanin1[node]] === X ? lost : logic.literalOf(this.leaves[old.fanin1[node]]);
    }
    logic.aig.copyOutputs(old, images);
    this.aig = logic.aig;
    this.leaves = logic.inputNets;
  }

  /** Attaches the witnesses to the finished netlist, if it needs any. */
  attach(): void {
    const { netlist, aig } = this;
    const cone = new Set<number>();
    let output = 0;
    const kept = this.signals.flatMap(({ name, value }) => {
      const literals = value.map((net) => {
        const literal = net === X ? NO_LITERAL : aig.outputs[output++];
        const nodes = literal === NO_LITERAL ? undefined : this.coneWorthKeeping(name, net, literal);
        for (const node of nodes ?? []) cone.add(node);
        return nodes ? literal : NO_LITERAL;
      });
      return literals.some((literal) => literal !== NO_LITERAL) ? [{ name, literals }] : [];
    });
    if (kept.length === 0) return;
    const ordered = [...cone].sort((a, b) => Number(aig.isAnd(a)) - Number(aig.isAnd(b)) || a - b);
    const images = new Int32Array(aig.nodeCount);
    for (const [index, node] of ordered.entries()) images[node] = 2 * (index + 1);
    const renumber = (literal: Literal): Literal =>
      literal === NO_LITERAL ? literal : translate(images, literal);
    const tags = new Map<Node, number>();
    const witnesses: Witnesses = {
      version: VERSION,
      leaves: ordered.flatMap((node) =>
        aig.isAnd(node) ? [] : [this.describeLeaf(this.leafAt(node), tags)],
      ),
      gates: ordered.flatMap((node) =>
        aig.isAnd(node) ? [[renumber(aig.fanin0[node]), renumber(aig.fanin1[node])]] : [],
      ),
      signals: kept.map(({ name, literals }) => [name, literals.map(renumber)]),
    };
    // nextpnr and Yosys pass on an attribute most safely if it has no quotation marks.
    const text = JSON.stringify(witnesses).replaceAll("'", "\\u0027").replaceAll('"', "'");
    netlist.attributes = new Map(netlist.attributes).set(ATTRIBUTE, textProperty(text));
  }

  private leafAt(node: number): Net {
    return this.leaves[this.aig.fanin1[node]];
  }

  /** Nothing if the bit's name still shows it, or if it is lost, or is a memory's mux tree. */
  private coneWorthKeeping(name: string, net: Net, literal: Literal): number[] | undefined {
    const { aig, netlist } = this;
    const isRead = /#\d+$/.test(name);
    if (!isRead && netlist.resolve(net) !== X) return undefined;
    const cone = new Set([nodeOf(literal)]);
    for (const node of cone) {
      if (cone.size > MOST_GATES_PER_BIT) return undefined;
      if (aig.isAnd(node)) cone.add(nodeOf(aig.fanin0[node])).add(nodeOf(aig.fanin1[node]));
    }
    cone.delete(0);
    const drivers = [...cone].flatMap((node) => (aig.isAnd(node) ? [] : [netlist.driver(this.leafAt(node))]));
    if (!drivers.every((driver) => isKind(driver, "instance") || isKind(driver, "input"))) return undefined;
    const isFromBlock = drivers.some((driver) => isKind(driver, "instance") && driver.output.length > 1);
    return isRead && drivers.length > 1 && !isFromBlock ? undefined : [...cone];
  }

  private describeLeaf(net: Net, tags: Map<Node, number>): [number, string, number] {
    const driver = this.netlist.driver(net);
    if (!isKind(driver, "instance")) {
      const [{ name, input }] = this.netlist.ports.filter((port) => port.input.includes(net));
      return [0, name, input.indexOf(net)];
    }
    const tag = tags.get(driver) ?? tags.size + 1;
    tags.set(driver, tag);
    const { cell } = driver;
    driver.cell = { ...cell, attributes: new Map(cell.attributes).set(ATTRIBUTE, textProperty(`#${tag}`)) };
    const shares = pinOutputs(cell, driver.output);
    const pin = shares.findIndex((share) => share.includes(net));
    return [tag, cell.pins[pin].name, shares[pin].indexOf(net)];
  }
}

/** Builds a module's witnesses as logic that drives nothing but kept names. Those that make no sense are left out. */
export function restoreWitnesses(netlist: Netlist): void {
  const witnesses = parseWitnesses(netlist);
  if (!witnesses) return;
  const sources = new Map(netlist.ports.map((port) => [`#0 ${port.name}`, port.input]));
  for (const { cell, output } of netlist.nodesOf("instance")) {
    const tag = cell.attributes.get(ATTRIBUTE);
    if (!tag) continue;
    for (const [pin, share] of pinOutputs(cell, output).entries())
      sources.set(`${describeProperty(tag)} ${cell.pins[pin].name}`, share);
  }
  const builder = new Builder(netlist);
  const nets = [
    FALSE,
    ...witnesses.leaves.map(([tag, pin, bit]) => sources.get(`#${tag} ${pin}`)?.[bit] ?? X),
  ];
  const netOf = (literal: Literal): Net => {
    const net = nets[nodeOf(literal)] ?? X;
    return literal & TRUE ? builder.notBit(net) : net;
  };
  for (const [a, b] of witnesses.gates) nets.push(builder.andBits(netOf(a), netOf(b)));
  const attributes = new Map([["keep", integerProperty(1)]]);
  for (const [name, literals] of witnesses.signals)
    netlist.names.push({ ...declare(name + WITNESS_SUFFIX), attributes, value: literals.map(netOf) });
}

function parseWitnesses({ attributes }: Netlist): Witnesses | undefined {
  const property = attributes.get(ATTRIBUTE);
  try {
    const data: Witnesses = JSON.parse(property ? describeProperty(property).replaceAll("'", '"') : "");
    const isSound =
      data.version === VERSION &&
      data.leaves.every((leaf) => Number.isInteger(leaf[2])) &&
      data.gates.every((gate) => gate.every(Number.isInteger)) &&
      data.signals.every((signal) => Array.isArray(signal) && signal[1].every(Number.isInteger));
    return isSound && data.leaves.every(Array.isArray) ? data : undefined;
  } catch {
    return undefined;
  }
}
