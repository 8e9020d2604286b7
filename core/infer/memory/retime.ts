import type { FlipFlop } from "../../netlist/cell.js";
import { isKind, type Node, type NodeOf } from "../../netlist/netlist.js";
import { isBoundary, mapInputs } from "../../netlist/operands.js";
import { type Net, ONE, X } from "../../netlist/value.js";
import { groupBy, remember } from "../glue.js";
import { isOnlyData, sliceRegister } from "./data-registers.js";
import type { Context, Lookup } from "./model.js";
import { serveSink } from "./sinks.js";

/** The most cells between the reads and their registers. Their delay moves a cycle later. */
const MAX_CELLS = 48;

/** Logic that some reads feed, and that feeds nothing but registers. */
export interface DataCone {
  readonly cells: ReadonlySet<Node>;
  readonly registers: readonly NodeOf<"flipFlop">[];
  /** The reads' and the cells' outputs. */
  readonly nets: ReadonlySet<Net>;
}

export function findDataCone({ readers }: Context, lookups: readonly Lookup[]): DataCone | undefined {
  const nets = new Set(lookups.flatMap(({ node }) => node.output));
  const cells = new Set<Node>();
  const registers = new Set<NodeOf<"flipFlop">>();
  for (const net of nets) {
    if (readers.isObserved(net)) return undefined;
    for (const node of readers.of(net)) {
      if (isKind(node, "flipFlop") && isOnlyData(node.cell, net)) registers.add(node);
      else if (isBoundary(node.cell) || node.cell.kind === "memoryRead" || cells.add(node).size > MAX_CELLS)
        return undefined;
      else for (const output of node.output) nets.add(output);
    }
  }
  return { cells, registers: [...registers], nets };
}

/** Moves the registers back across the logic to all of its inputs, the reads among them. */
export function retimeDataCone({ glue, readers }: Context, { cells, registers, nets }: DataCone): void {
  const { builder } = glue;
  const controlsOf = ({ clock, fallingEdge, enable }: FlipFlop): string =>
    `${clock} ${fallingEdge} ${enable}`;
  for (const group of groupBy(registers, ({ cell }) => controlsOf(cell))) {
    const copies = new Map<Node, readonly Net[]>();
    const late = (net: Net): Net => {
      const node = builder.netlist.driver(net);
      if (!node || !cells.has(node)) return glue.delay(net, group[0].cell, group[0].cell.enable);
      return remember(copies, node, () => builder.emit(mapInputs(node.cell, late)))[net - node.output[0]];
    };
    for (const { cell, output } of group) {
      for (const [bit, net] of cell.data.entries()) {
        if (!nets.has(net) || readers.count(output[bit]) === 0) continue;
        const sink = { output: output[bit], register: sliceRegister(cell, bit, X), tapCount: 1 };
        const delivery = { sink, when: ONE, data: late(net), startsAtZero: false };
        builder.netlist.replaceNet(sink.output, serveSink(glue, sink, [delivery]));
      }
    }
  }
  // The registers may live on for other bits, and must not keep the old logic alive as a reader.
  for (const node of registers)
    node.cell = { ...node.cell, data: node.cell.data.map((net) => (nets.has(net) ? X : net)) };
}
