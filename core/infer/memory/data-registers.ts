import type { FlipFlop } from "../../netlist/cell.js";
import { isKind, type Node, type NodeOf } from "../../netlist/netlist.js";
import type { Net } from "../../netlist/value.js";
import { distinct, groupBy } from "../glue.js";
import type { Context, Lookup, Read, Sink, Tap } from "./model.js";
import { followMuxes, MuxSplitter, placesOf, type Reach } from "./mux-tree.js";

/** A read whose data goes nowhere but through muxes into registers. */
export interface Captured {
  readonly lookup: Lookup;
  readonly reach: Reach;
  readonly registers: readonly NodeOf<"flipFlop">[];
}

/** Whether a net that a register reads is none of its controls. */
export function isOnlyData({ clock, enable, reset, clear, load, loadData }: FlipFlop, net: Net): boolean {
  return ![clock, enable, reset, clear, load].includes(net) && !loadData.includes(net);
}

/** The registers that capture a read, or the first use of its data that is not one. */
export function findCapture({ readers }: Context, lookup: Lookup): Captured | { readonly escape?: Node } {
  const reach = followMuxes(readers, lookup.node.output);
  const registers: NodeOf<"flipFlop">[] = [];
  for (const { net, node } of reach.uses) {
    if (!isKind(node, "flipFlop") || !isOnlyData(node.cell, net)) return { escape: node };
    registers.push(node);
  }
  return { lookup, reach, registers: distinct(registers) };
}

/** One bit of a register, with other data. */
export function sliceRegister(cell: FlipFlop, bit: number, data: Net): FlipFlop {
  return {
    ...cell,
    data: [data],
    resetValue: [cell.resetValue[bit]],
    clearValue: [cell.clearValue[bit]],
    loadData: [cell.loadData[bit]],
    init: [cell.init[bit]],
  };
}

/** Moves the registers back across the muxes into the reads: one port for each read, clock and enable. */
export function absorbDataRegisters({ glue, readers }: Context, captured: readonly Captured[]): Read[] {
  const lookups = new Map(captured.flatMap(({ lookup }) => lookup.node.output.map((net) => [net, lookup])));
  const reached = new Set(captured.flatMap(({ reach }) => [...reach.nets]));
  const splitter = new MuxSplitter(glue, new Set(lookups.keys()), reached);
  const found: { lookup: Lookup; register: FlipFlop; tap: Tap }[] = [];
  for (const { cell, output } of distinct(captured.flatMap(({ registers }) => registers))) {
    for (const [bit, net] of cell.data.entries()) {
      if (!reached.has(net) || readers.count(output[bit]) === 0) continue;
      const { paths, rest } = splitter.split(net);
      const sink: Sink = {
        output: output[bit],
        register: sliceRegister(cell, bit, rest),
        tapCount: paths.length,
      };
      for (const { leaf, when } of paths) {
        const lookup = lookups.get(leaf) as Lookup;
        found.push({
          lookup,
          register: cell,
          tap: { column: placesOf(lookup.node.output, leaf)[0], sink, when },
        });
      }
    }
  }
  const ports = groupBy(found, ({ lookup, register }) =>
    [lookup.node.id, register.clock, register.fallingEdge, register.enable].join(),
  );
  return ports.map((port) => {
    const { lookup, register } = port[0];
    return {
      address: lookup.address,
      ratio: 0,
      range: lookup.node.origin.range,
      taps: port.map(({ tap }) => tap),
      clocking: { clock: register.clock, fallingEdge: register.fallingEdge },
      enable: register.enable,
      transparent: false,
    };
  });
}
