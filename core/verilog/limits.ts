import { fail } from "../diagnostics/diagnostic.js";
import type { SourceRange } from "../diagnostics/source.js";

/** Bounds on elaboration, well above real use. `docs/verilog.md` lists them. */
export const LIMITS = {
  vectorWidth: { most: 2 ** 22, of: "bits in a vector" },
  arrayBits: { most: 2 ** 28, of: "bits in an array" },
  productWidth: { most: 2 ** 16, of: "bits in a product, a quotient or a power" },
  loopSteps: { most: 2 ** 19, of: "steps of one loop" },
  processSteps: { most: 2 ** 22, of: "loop steps and calls in one process or constant" },
  openLoopSteps: { most: 2 ** 13, of: "steps of a loop whose end depends on a signal" },
  generateSteps: { most: 2 ** 17, of: "steps of a generate loop" },
  arrayInstances: { most: 2 ** 17, of: "instances in an array" },
  enumMembers: { most: 2 ** 16, of: "members in an enum" },
  callDepth: { most: 256, of: "nested calls" },
  hierarchyDepth: { most: 1024, of: "nested instances" },
  scopes: { most: 2 ** 19, of: "generate blocks and interfaces" },
  variants: { most: 2 ** 14, of: "modules, counting each set of parameters" },
  nets: { most: 2 ** 24, of: "nets in one module" },
} as const;

export function checkLimit(limit: keyof typeof LIMITS, amount: number, range: SourceRange): void {
  const { most, of } = LIMITS[limit];
  if (amount > most) fail("limit-exceeded", `this exceeds the limit of ${most} ${of}`, range);
}
