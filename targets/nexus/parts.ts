import type { Part, Resource } from "../target.js";

export const NEXUS_RESOURCES: readonly Resource[] = [
  { name: "LUT sites", cells: { LUT4: 1, INV: 1, WIDEFN9: 2, CCU2: 2, DPR16X4: 6 } },
  { name: "flip-flops", cells: { FD1P3BX: 1, FD1P3DX: 1, FD1P3IX: 1, FD1P3JX: 1 } },
  { name: "block RAMs", cells: { DP16K: 1, PDP16K: 1, PDPSC16K: 1, SP16K: 1, FIFO16K: 1 } },
  { name: "large RAMs", cells: { DPSC512K: 1, PDPSC512K: 1, SP512K: 1 } },
  {
    name: "9x9 multipliers",
    cells: {
      ...{ MULT9X9: 1, MULT18X18: 2, MULT18X36: 4, MULT36X36: 8, MULTPREADD9X9: 1, MULTPREADD18X18: 2 },
      ...{ MULTADDSUB18X18: 2, MULTADDSUB36X36: 8, MULTADDSUB9X9WIDE: 4 },
    },
  },
];

function part(
  family: string,
  size: number,
  luts: number,
  blockRams: number,
  largeRams: number,
  multipliers: number,
): Part {
  return {
    name: `${family}-${size}`,
    capacity: {
      "LUT sites": luts,
      "flip-flops": luts,
      "block RAMs": blockRams,
      "large RAMs": largeRams,
      "9x9 multipliers": multipliers,
    },
    options: { family },
  };
}

/** CrossLink-NX and Certus-NX are the same chips in other packages. */
export const NEXUS_PARTS: readonly Part[] = [
  part("lifcl", 17, 13824, 24, 5, 48),
  part("lifcl", 40, 32256, 84, 2, 112),
  part("lfd2nx", 17, 13824, 24, 5, 48),
  part("lfd2nx", 40, 32256, 84, 2, 112),
];
