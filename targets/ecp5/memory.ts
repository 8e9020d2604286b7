import type { MemoryRule } from "../../core/infer/memory/rule.js";
import { type AllowedRams, type BlockRam, trellisMemoryRules } from "../lattice/memory.js";

export const DP16KD: BlockRam = {
  cell: "DP16KD",
  cost: 170,
  addressPins: 14,
  dataPins: 18,
  invertsClocks: true,
};

export const ecp5MemoryRules = (allowed: AllowedRams): MemoryRule[] => trellisMemoryRules(DP16KD, allowed);
