import type { Instance } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { type Net, ZERO } from "../../core/netlist/value.js";
import { Readers } from "../../core/passes/readers.js";
import type { Part } from "../target.js";

function part(name: string, cells: number, blockRams: number, dsps = 0, sprams = 0): Part {
  const logic = { "logic cells": cells, LUTs: cells, carries: cells, "flip-flops": cells };
  return {
    name,
    capacity: { ...logic, "block RAMs": blockRams, SPRAMs: sprams, "DSP blocks": dsps },
    options: { device: name.startsWith("u") ? "u" : name.slice(0, 2) },
  };
}

export const ICE40_PARTS: readonly Part[] = [
  part("hx1k", 1280, 16),
  part("hx4k", 3520, 20),
  part("hx8k", 7680, 32),
  part("lp384", 384, 0),
  part("lp1k", 1280, 16),
  part("lp4k", 3520, 20),
  part("lp8k", 7680, 32),
  part("up3k", 2800, 20, 4, 4),
  part("up5k", 5280, 30, 8, 4),
  part("u1k", 1100, 16, 2),
  part("u2k", 2048, 20, 4),
  part("u4k", 3520, 20, 4),
];

const inputOf = ({ pins }: Instance, name: string): Net | undefined =>
  pins.find((pin) => pin.name === name)?.input[0];

/**
 * About how many logic cells nextpnr packs a module into. A LUT shares its cell with a flip-flop that alone
 * reads it, with a carry that has the same two operands, and, if it uses only I2 and I3, with a carry that it feeds.
 */
export function countLogicCells(netlist: Netlist): number {
  const readers = new Readers(netlist);
  const instances = netlist.nodesOf("instance").map(({ cell }) => cell);
  const isLut = (node: Node | undefined): node is Node<Instance> =>
    isKind(node, "instance") && node.cell.type === "SB_LUT4";
  const luts = instances.filter(({ type }) => type === "SB_LUT4");
  const operands = new Set(luts.map((lut) => `${inputOf(lut, "I1")} ${inputOf(lut, "I2")}`));
  const guests = new Set<Node>();
  const joinsCarry = (net = ZERO): boolean => {
    const driver = netlist.driver(net);
    if (!isLut(driver) || guests.has(driver)) return false;
    if (inputOf(driver.cell, "I0") !== ZERO || inputOf(driver.cell, "I1") !== ZERO) return false;
    guests.add(driver);
    return true;
  };
  const standsAlone = (cell: Instance): boolean => {
    if (cell.type === "SB_CARRY") {
      const [a, b] = [inputOf(cell, "I0"), inputOf(cell, "I1")];
      return !operands.has(`${a} ${b}`) && !joinsCarry(a) && !joinsCarry(b);
    }
    if (!cell.type.startsWith("SB_DFF")) return false;
    const data = inputOf(cell, "D");
    return data === undefined || readers.count(data) > 1 || !isLut(netlist.driver(data));
  };
  return luts.length + instances.filter(standsAlone).length;
}
