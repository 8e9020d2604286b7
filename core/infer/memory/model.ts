import type { Memory } from "../../netlist/cell.js";
import { repeat, type Value, X } from "../../netlist/value.js";

export type Contents = Pick<Memory, "width" | "depth" | "init">;

export function initialWord({ width, depth, init }: Contents, index: number): Value {
  return init && index < depth ? [...init.subarray(index * width, (index + 1) * width)] : repeat(X, width);
}
