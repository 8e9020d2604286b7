import { isKind, type Netlist } from "../../core/netlist/netlist.js";
import type { Net } from "../../core/netlist/value.js";
import { expandWords } from "../common/primitive-library.js";
import type { Part, Resource } from "../target.js";

const each = (types: string, count = 1): Record<string, number> =>
  Object.fromEntries(expandWords(types).map((type) => [type, count]));

/** A LUT RAM leaves nothing of its tile. */
const LUT_SITES = { ...each("LUT{1..4} ROM16 ALU"), ...each("RAM16SDP{1,2,4}", 8) };
const REGISTERS = each("DFF{,N}{,S,R,P,C}{,E} DL{,N}{,P,C}{,E}");

export const GOWIN_RESOURCES: readonly Resource[] = [
  { name: "LUT sites", cells: LUT_SITES },
  { name: "flip-flops", cells: REGISTERS },
  { name: "LUT RAMs", cells: each("RAM16SDP{1,2,4}") },
  { name: "block RAMs", cells: each("{SP,SDP,DP,pROM,ROM}{,X9} {SDP,DP}{,X9}B") },
  {
    name: "9x9 multipliers",
    cells: {
      ...each("MULT9X9 PADD9"),
      ...each("MULT18X18 PADD18", 2),
      ...each("MULTALU{18,36}X18 MULTADDALU18X18 ALU54D", 4),
      MULT36X36: 8,
    },
  },
];

/** A tile has eight LUTs and six flip-flops, and a DSP block eight of the smallest multipliers. */
function part(name: string, tiles: number, lutRams: number, blockRams: number, dspBlocks: number): Part {
  return {
    name,
    capacity: {
      "logic cells": 8 * tiles,
      "LUT sites": 8 * tiles,
      "flip-flops": 6 * tiles,
      "LUT RAMs": lutRams,
      "block RAMs": blockRams,
      "9x9 multipliers": 8 * dspBlocks,
    },
    options: {
      family: name.slice(0, 4),
      ...(lutRams ? {} : { nolutram: true }),
      ...(dspBlocks ? {} : { nodsp: true }),
    },
  };
}

/** The names are those of nextpnr's `--vopt family=`. A `c` marks a later revision of the same size. */
export const GOWIN_PARTS: readonly Part[] = [
  part("gw1n-1", 144, 0, 4, 0),
  part("gw1nz-1", 144, 72, 4, 0),
  part("gw1n-4", 576, 0, 10, 4),
  part("gw1ns-4", 576, 0, 10, 4),
  part("gw1n-9c", 1080, 270, 26, 5),
  part("gw1n-9", 1080, 270, 26, 5),
  part("gw2a-18c", 2592, 648, 46, 12),
  part("gw2a-18", 2592, 648, 46, 12),
];

/**
 * About how many LUTs nextpnr takes up. A flip-flop can read only the LUT or ALU beside it, so it needs one of its
 * own unless it is the first to follow one. A carry chain takes one more ALU at its head, and an even number.
 */
export function countLogicCells(netlist: Netlist): number {
  const followed = new Set<Net>();
  const chainLengths = new Map<Net, number>();
  let count = 0;
  for (const { cell, output } of netlist.nodesOf("instance")) {
    const inputOf = (pin: string): Net => cell.pins.find(({ name }) => name === pin)?.input[0] ?? 0;
    if (cell.type === "ALU") {
      const length = chainLengths.get(inputOf("CIN")) ?? 1;
      chainLengths.delete(inputOf("CIN"));
      chainLengths.set(output[output.length - 1], length + 1);
    } else if (Object.hasOwn(REGISTERS, cell.type)) {
      const [data, driver] = [inputOf("D"), netlist.driver(inputOf("D"))];
      if (followed.has(data) || !isKind(driver, "instance") || !/^(LUT\d|ALU)$/.test(driver.cell.type))
        count++;
      followed.add(data);
    } else if (Object.hasOwn(LUT_SITES, cell.type)) {
      count += LUT_SITES[cell.type];
    }
  }
  return [...chainLengths.values()].reduce((sum, length) => sum + length + (length % 2), count);
}
