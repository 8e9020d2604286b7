import type { Part } from "../target.js";

function part(name: string, luts: number, blockRams: number, multipliers: number): Part {
  return { name, capacity: { "LUT sites": luts, "flip-flops": luts, "block RAMs": blockRams, multipliers } };
}

const SIZES = [part("25k", 24288, 56, 28), part("45k", 43848, 108, 72), part("85k", 83640, 208, 156)];

/** The parts with a SERDES have the same fabric as those without. */
export const ECP5_PARTS: readonly Part[] = [
  part("12k", 12144, 32, 28),
  ...["", "um-", "um5g-"].flatMap((series) => SIZES.map((size) => ({ ...size, name: series + size.name }))),
];
