import type { Netlist, Node } from "../netlist/netlist.js";
import { forEachInput, mapInputs, operandsOf } from "../netlist/operands.js";
import { isConstantNet, type Net } from "../netlist/value.js";

/** Who reads each net of a swept netlist. It is a snapshot: later edits do not show. */
export class Readers {
  /** Net `n` is read by `entries[starts[n]]` up to `entries[starts[n + 1]]`, once for each input bit. */
  private readonly starts: Int32Array;
  private readonly entries: Node[];
  private readonly observed: Uint8Array;

  constructor(netlist: Netlist) {
    const nodes = netlist.nodes();
    const ends = new Int32Array(netlist.netLimit + 1);
    for (const node of nodes) forEachInput(node.cell, (net) => isConstantNet(net) || ends[net]++);
    for (let net = 1; net < ends.length; net++) ends[net] += ends[net - 1];
    this.entries = new Array(ends[ends.length - 1]);
    // Filling each net's range from its end leaves `ends` holding the starts.
    for (const node of nodes.reverse()) {
      forEachInput(node.cell, (net) => {
        if (!isConstantNet(net)) this.entries[--ends[net]] = node;
      });
    }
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
    const entries = this.entries.slice(this.starts[net], this.starts[net + 1]);
    return entries.filter((node, index) => node !== entries[index - 1]);
  }

  /** Whether a port or a kept name shows the net. */
  isObserved(net: Net): boolean {
    return this.observed[net] === 1;
  }

  /** The one cell that reads the net, however many of its inputs do, if nothing else sees it. */
  soleReader(net: Net): Node | undefined {
    if (this.count(net) === 0 || this.isObserved(net)) return undefined;
    const first = this.entries[this.starts[net]];
    return first === this.entries[this.starts[net + 1] - 1] ? first : undefined;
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
