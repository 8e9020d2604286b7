import type { Memory, WritePort } from "../../netlist/cell.js";
import { type Net, ONE, repeat, type Value, X, ZERO } from "../../netlist/value.js";

/** The levels on a write port at the edge of its clock. */
export type Access = Pick<WritePort, "address" | "data" | "mask">;

/** The number that known levels spell, or `undefined`. */
function indexOf(address: Value): number | undefined {
  let index = 0;
  for (let bit = address.length - 1; bit >= 0; bit--) {
    if (address[bit] > ONE) return undefined;
    index = 2 * index + address[bit];
  }
  return index;
}

/** The contents of a simulated memory. */
export class Words {
  /** Laid out as a memory's initial value is. */
  readonly bits: Uint8Array;

  constructor(
    private readonly memory: Memory,
    unsetLevel: Net,
  ) {
    const init = memory.init ?? new Uint8Array(memory.width * memory.depth).fill(X);
    this.bits = init.map((level) => (level > ONE ? unsetLevel : level));
  }

  read(address: Value): Value {
    const { width, depth } = this.memory;
    const index = indexOf(address);
    if (index === undefined || index >= depth) return repeat(X, width);
    return Array.from(this.bits.subarray(index * width, (index + 1) * width));
  }

  /** As in Verilog, a write to an unknown address changes nothing. */
  write({ address, data, mask }: Access): void {
    const { width, depth } = this.memory;
    const index = indexOf(address);
    if (index === undefined || index >= depth) return;
    for (let bit = 0; bit < width; bit++) {
      const at = index * width + bit;
      const isSure = mask[bit] === ONE || data[bit] === this.bits[at];
      if (mask[bit] !== ZERO) this.bits[at] = isSure && data[bit] <= ONE ? data[bit] : X;
    }
  }
}
