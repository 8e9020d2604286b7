import type { Part } from "../target.js";

function part(family: string, name: string, luts: number, blockRams: number): Part {
  return {
    name,
    capacity: { "LUT sites": luts, "flip-flops": luts, "block RAMs": blockRams },
    options: { family },
  };
}

/** Each name is that of nextpnr's device, up to its size. */
export const MACHXO2_PARTS: readonly Part[] = [
  part("xo2", "lcmxo2-256", 256, 0),
  part("xo2", "lcmxo2-640", 640, 2),
  part("xo2", "lcmxo2-1200", 1280, 7),
  part("xo2", "lcmxo2-2000", 2112, 8),
  part("xo2", "lcmxo2-4000", 4320, 10),
  part("xo2", "lcmxo2-7000", 6864, 26),
  part("xo3", "lcmxo3-1300", 1280, 7),
  part("xo3", "lcmxo3-2100", 2112, 8),
  part("xo3", "lcmxo3-4300", 4320, 10),
  part("xo3", "lcmxo3-6900", 6864, 26),
  part("xo3", "lcmxo3-9400", 9400, 48),
  part("xo3d", "lcmxo3d-4300", 4320, 10),
  part("xo3d", "lcmxo3d-9400", 9400, 48),
];
