import type { Netlist, Node } from "../netlist/netlist.js";
import { mapInputs, operandsOf } from "../netlist/operands.js";
import { isConstantNet, type Net, type Value } from "../netlist/value.js";

/** Who reads each net of a swept netlist. It is a snapshot: later edits do not show. */
export class Readers {
  private readonly nodes: readonly Node[];
  /** Net `n` is read by `entries[starts[n]]` up to `entries[starts[n + 1]]`, once for each input bit. */
  private readonly starts: Int32Array;
  /** Places in `nodes`. A plain array of tens of millions would become a slow hash table. */
  private readonly entries: Int32Array;
  private readonly observed: Uint8Array;

  constructor(netlist: Netlist) {
    const nodes = netlist.nodes();
    const ends = new Int32Array(netlist.netLimit + 1);
    for (const { cell } of nodes) {
      for (const operand of operandsOf(cell)) tally(ends, operand);
    }
    for (let net = 1; net < ends.length; net++) ends[net] += ends[net - 1];
    const entries = new Int32Array(ends[ends.length - 1]);
    // Filling each net's range from its end leaves `ends` holding the starts.
    for (let place = nodes.length - 1; place >= 0; place--) {
      for (const operand of operandsOf(nodes[place].cell)) enter(entries, ends, operand, place);
    }
    this.nodes = nodes;
    this.entries = entries;
    this.starts = ends;
    this.observed = new Uint8Array(netlist.netLimit);
    for (const value of netlist.observedValues()) for (const net of value) this.observed[net] = 1;
  }

  /** How many input bits read the net. Ports and kept names together count as one more. */
  count(net: Net): number {
    if (net >= this.observed.length) return 0;
    return this.starts[net + 1] - this.starts[net] + this.observed[net];
  }

  /** The cells that read the net, each once, oldest first. */
  of(net: Net): Node[] {
    if (net >= this.observed.length) return [];
    const readers: Node[] = [];
    for (let entry = this.starts[net]; entry < this.starts[net + 1]; entry++) {
      const node = this.nodes[this.entries[entry]];
      if (node !== readers.at(-1)) readers.push(node);
    }
    return readers;
  }

  /** Whether a port or a kept name shows the net. */
  isObserved(net: Net): boolean {
    return this.observed[net] === 1;
  }

  /** The one cell that reads the net, however many of its inputs do, if nothing else sees it. */
  soleReader(net: Net): Node | undefined {
    if (this.count(net) === 0 || this.isObserved(net)) return undefined;
    const first = this.entries[this.starts[net]];
    return first === this.entries[this.starts[net + 1] - 1] ? this.nodes[first] : undefined;
  }
}

function tally(counts: Int32Array, operand: Value): void {
  for (let bit = 0; bit < operand.length; bit++) if (!isConstantNet(operand[bit])) counts[operand[bit]]++;
}

function enter(entries: Int32Array, ends: Int32Array, operand: Value, place: number): void {
  for (let bit = 0; bit < operand.length; bit++) {
    if (!isConstantNet(operand[bit])) entries[--ends[operand[bit]]] = place;
  }
}

/**
 * Makes `nodes` and the output ports read other nets. Unlike a replacement it leaves the old nets alive,
 * which is how a cell is put between a net and its readers.
 */
export function redirect(netlist: Netlist, nodes: readonly Node[], targets: ReadonlyMap<Net, Net>): void {
  if (targets.size === 0) return;
  const follow = (net: Net): Net => targets.get(net) ?? net;
  for (const node of nodes) {
    const isAffected = operandsOf(node.cell).some((operand) => operand.some((net) => targets.has(net)));
    if (isAffected) node.cell = mapInputs(node.cell, follow);
  }
  for (const port of netlist.ports) port.output = port.output.map(follow);
}
