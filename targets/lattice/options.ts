import type { OptionTable } from "../../core/options.js";
import { COMMON_OPTIONS } from "../common/options.js";

/** The options that mean the same in the flows of all these families. */
export const LATTICE_OPTIONS = {
  noccu2: { kind: "flag", help: "Use no carry chains." },
  nolutram: { kind: "flag", help: "Use no LUT RAM." },
  ...COMMON_OPTIONS,
  cmp2softlogic: { kind: "flag", help: "No effect: comparisons with constants are always built from LUTs." },
  asyncprld: { kind: "flag", help: "No effect: asynchronous loads are always emulated." },
} as const satisfies OptionTable;
