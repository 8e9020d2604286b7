import type { OptionTable, OptionValues } from "../../core/options.js";

/** The options that mean the same in every family's flow. */
export const COMMON_OPTIONS = {
  effort: {
    kind: "choice",
    choices: ["fast", "normal", "high"],
    help: "How long to optimise the logic. The default is normal.",
  },
  goal: {
    kind: "choice",
    choices: ["area", "balanced", "speed"],
    help: "What to optimise the logic for. The default is balanced.",
  },
  flowmap: {
    kind: "flag",
    help: "Map the logic with FlowMap, at the least depth of its structure as written.",
  },
  nodffe: { kind: "flag", help: "Use no clock enables." },
  nobram: { kind: "flag", help: "Use no block RAM." },
  "no-rw-check": { kind: "flag", help: "Let a read of a word that is being written give anything." },
  latches: {
    kind: "choice",
    choices: ["info", "warn", "error"],
    help: "Whether a latch that needs a LUT loop is built quietly, with a warning (the default) or not at all.",
  },
  abc9: { kind: "flag", help: "No effect: mapping is always timed through carry chains." },
  noabc9: { kind: "flag", help: "No effect: there is one mapper." },
  abc2: { kind: "flag", help: "No effect: use -effort high for more optimisation." },
  dff: { kind: "flag", help: "No effect: constant and duplicate registers are always removed." },
  retime: { kind: "flag", help: "Move registers across logic to shorten the longest path of each clock." },
  vpr: { kind: "refused", help: "Netlists for VPR are not supported." },
} as const satisfies OptionTable;

export type CommonOptions = OptionValues<typeof COMMON_OPTIONS>;
