import type { FlipFlop } from "../../netlist/cell.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { pick, pickLanes } from "../lanes.js";
import { haveSameControls } from "./merge.js";

/** A register as one cell for each bit, to be changed one by one and put back by `regroup`. */
export function bitsOf({ cell }: Node<FlipFlop>): FlipFlop[] {
  return cell.data.map((_, lane) => pickLanes(cell, [lane]));
}

/** Replaces a register by its changed bits, with one cell for each set of controls. */
export function regroup(netlist: Netlist, node: Node<FlipFlop>, bits: readonly FlipFlop[]): void {
  const byEnable = new Map<number, number[][]>();
  for (const [lane, bit] of bits.entries()) {
    const groups = byEnable.get(bit.enable) ?? [];
    const group = groups.find((lanes) => haveSameControls(bits[lanes[0]], bit));
    if (group) group.push(lane);
    else byEnable.set(bit.enable, [...groups, [lane]]);
  }
  for (const lanes of [...byEnable.values()].flat()) {
    const cell: FlipFlop = {
      ...bits[lanes[0]],
      data: lanes.map((lane) => bits[lane].data[0]),
      resetValue: lanes.map((lane) => bits[lane].resetValue[0]),
      clearValue: lanes.map((lane) => bits[lane].clearValue[0]),
      loadData: lanes.map((lane) => bits[lane].loadData[0]),
      init: lanes.map((lane) => bits[lane].init[0]),
    };
    netlist.replace(pick(node.output, lanes), netlist.add(cell, node.origin).output);
  }
  netlist.remove(node);
}

/** Counts how many register bits would use each control net. */
export class LoadCounts {
  private readonly counts = new Map<number, number>();

  add(net: number, bits = 1): void {
    this.counts.set(net, this.of(net) + bits);
  }

  of(net: number): number {
    return this.counts.get(net) ?? 0;
  }
}
