import type { OptionTable, OptionValues } from "../../core/options.js";
import { COMMON_OPTIONS } from "../common/options.js";
import type { AllowedRams } from "./memory.js";

/** The options that mean the same in the flows of all these families. */
export const LATTICE_OPTIONS = {
  noccu2: { kind: "flag", help: "Use no carry chains." },
  nolutram: { kind: "flag", help: "Use no LUT RAM." },
  nodram: { kind: "flag", help: "The old name of -nolutram." },
  nomux: { kind: "flag", help: "The old name of -nowidelut." },
  ...COMMON_OPTIONS,
  cmp2softlogic: { kind: "flag", help: "No effect: comparisons with constants are always built from LUTs." },
  asyncprld: { kind: "flag", help: "No effect: asynchronous loads are always emulated." },
} as const satisfies OptionTable;

/** For the families on which nextpnr adds the I/O cells. */
export const TRELLIS_PAD_OPTIONS = {
  iopad: { kind: "flag", help: "Put an I/O cell on every port, and not only on those that can float." },
  noiopad: { kind: "flag", help: "No effect: this is the default." },
} as const satisfies OptionTable;

type LatticeOptions = OptionValues<typeof LATTICE_OPTIONS>;

export const allowedRams = ({ nobram, nolutram, nodram }: LatticeOptions): AllowedRams => ({
  blockRam: !nobram,
  lutRam: !nolutram && !nodram,
});

export const allowsWideLuts = ({
  nowidelut,
  nomux,
}: LatticeOptions & { readonly nowidelut?: boolean }): boolean => !nowidelut && !nomux;
