import type { Part, Resource } from "../target.js";
import { GLOBAL_BUFFERS } from "./clock-buffers.js";

const each = (types: string, amount: number): Record<string, number> =>
  Object.fromEntries(types.split(" ").map((type) => [type, amount]));

const MEMORY_LUTS = {
  ...each("SRL16E SRLC16E SRLC32E CFGLUT5 RAM32X1S RAM64X1S", 1),
  ...each("RAM128X1S RAM32X1D RAM64X1D", 2),
  ...each("RAM256X1S RAM128X1D RAM32M RAM64M", 4),
};

const LOGIC_LUTS = {
  ...each("INV LUT1 LUT2 LUT3 LUT4 LUT5 LUT6 LUT6_2 ROM32X1 ROM64X1", 1),
  ROM128X1: 2,
  ROM256X1: 4,
};

/** Block RAM is counted in halves of 18 kbit. */
export const RESOURCES: readonly Resource[] = [
  { name: "LUTs", cells: { ...LOGIC_LUTS, ...MEMORY_LUTS } },
  { name: "LUTs as memory", cells: MEMORY_LUTS },
  { name: "flip-flops", cells: each("FDRE FDSE FDCE FDPE FDRE_1 FDSE_1 FDCE_1 FDPE_1 LDCE LDPE", 1) },
  { name: "block RAMs", cells: { ...each("RAMB18E1 FIFO18E1", 1), ...each("RAMB36E1 FIFO36E1", 2) } },
  { name: "multipliers", cells: { DSP48E1: 1 } },
  { name: "clock buffers", cells: each("BUFG BUFGCE BUFGCE_1 BUFGCTRL BUFGMUX BUFGMUX_1 BUFGMUX_CTRL", 1) },
];

/** A LUT holds 64 bits. */
const LUTS_PER_KILOBIT = 16;

function part(
  name: string,
  luts: number,
  lutRamKilobits: number,
  blockRams: number,
  multipliers: number,
  buffers = GLOBAL_BUFFERS,
): Part {
  const capacity = {
    LUTs: luts,
    "LUTs as memory": lutRamKilobits * LUTS_PER_KILOBIT,
    "flip-flops": 2 * luts,
    "block RAMs": blockRams,
    multipliers,
    "clock buffers": buffers,
  };
  return { name, capacity };
}

/** Artix, Spartan, Kintex and Zynq, from the data sheets DS180 and DS190. */
export const PARTS: readonly Part[] = [
  part("xc7a12t", 8000, 171, 40, 40),
  part("xc7a15t", 10_400, 200, 50, 45),
  part("xc7a25t", 14_600, 313, 90, 80),
  part("xc7a35t", 20_800, 400, 100, 90),
  part("xc7a50t", 32_600, 600, 150, 120),
  part("xc7a75t", 47_200, 892, 210, 180),
  part("xc7a100t", 63_400, 1188, 270, 240),
  part("xc7a200t", 134_600, 2888, 730, 740),
  part("xc7s6", 3752, 70, 10, 10, 16),
  part("xc7s15", 8000, 150, 20, 20, 16),
  part("xc7s25", 14_600, 313, 90, 80),
  part("xc7s50", 32_600, 600, 150, 120),
  part("xc7s75", 48_000, 832, 180, 140),
  part("xc7s100", 64_000, 1100, 240, 160),
  part("xc7k70t", 41_000, 838, 270, 240),
  part("xc7k160t", 101_400, 2188, 650, 600),
  part("xc7k325t", 203_800, 4000, 890, 840),
  part("xc7k410t", 254_200, 5663, 1590, 1540),
  part("xc7k420t", 260_600, 5938, 1670, 1680),
  part("xc7k480t", 298_600, 6788, 1910, 1920),
  part("xc7z010", 17_600, 375, 120, 80),
  part("xc7z020", 53_200, 1088, 280, 220),
];
