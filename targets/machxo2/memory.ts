import type { BlockRam } from "../lattice/memory.js";

export const DP8KC: BlockRam = {
  cell: "DP8KC",
  cost: 95,
  addressPins: 13,
  dataPins: 9,
  invertsClocks: false,
  doubleReadWidths: [4, 9, 18],
  masksSingleByte: true,
  writePins: { 1: [1], 2: [2, 5] },
};
