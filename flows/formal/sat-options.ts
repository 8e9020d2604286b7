import type { OptionValues } from "../../core/options.js";
import { flag, noEffect, refused, repeated, text } from "../commands/command.js";

export const count = (help: string, least = 0) =>
  ({ kind: "integer", placeholder: "N", least, help }) as const;

/** Effort is never bounded in seconds, so that a verdict is the same on every machine. */
const CONFLICTS_PER_SECOND = 10_000;

export const TIMEOUT = count("Give up a search after N times 10,000 conflicts, which is roughly N seconds.");

export const conflictLimitOf = (seconds: number | undefined): number =>
  seconds ? seconds * CONFLICTS_PER_SECOND : Number.POSITIVE_INFINITY;

export const SAT_OPTIONS = {
  set: repeated("SIGNAL VALUE", "Take the signal to have this value in every step."),
  "set-at": repeated("STEP SIGNAL VALUE", "The same in one step, where it overrides -set."),
  "unset-at": repeated("STEP SIGNAL", "Lift -set in one step."),
  "set-assumes": flag("Take the design's assumptions to hold."),
  "set-init": repeated("SIGNAL VALUE", "Start this register with this constant."),
  "set-init-zero": flag(
    "Start the registers that have no initial value with 0. Otherwise they may hold anything.",
  ),
  "set-init-undef": flag("Start them with x."),
  "set-init-def": flag("Start them with anything but x."),
  enable_undef: flag("Model x as a third level, which inputs may have too. Without it, x is 0."),
  "set-def-inputs": flag("No input is x. This and the other options about x imply -enable_undef."),
  "set-def": repeated("SIGNAL", "No bit of the signal is x."),
  "set-any-undef": repeated("SIGNAL", "Some bit is x."),
  "set-all-undef": repeated("SIGNAL", "All bits are x."),
  "set-def-at": repeated("STEP SIGNAL", "As -set-def, in one step."),
  "set-any-undef-at": repeated("STEP SIGNAL", "As -set-any-undef, in one step."),
  "set-all-undef-at": repeated("STEP SIGNAL", "As -set-all-undef, in one step."),
  ...noEffect("set-def-formal", "a free variable is never x"),
  seq: count("Look at steps 1 to N. With -tempinduct, the claims need hold only after them."),
  prove: repeated("SIGNAL VALUE", "Claim that the signal always has this value."),
  "prove-x": repeated("SIGNAL VALUE", "The same, but an x in the signal matches any level."),
  "prove-asserts": flag("Claim that the design's assertions hold."),
  "prove-skip": count("The claims need not hold in the first N steps."),
  tempinduct: flag("Prove the claims for all time, by induction."),
  "tempinduct-def": flag("The same, and the induction step starts with no register x."),
  "tempinduct-baseonly": flag("Prove only the base case, up to -maxsteps."),
  "tempinduct-inductonly": flag("Prove only the induction step."),
  "tempinduct-skip": count("Take the base case as proven up to length N."),
  maxsteps: count("Try induction up to length N."),
  initsteps: count("Try the induction step only beyond length N."),
  stepsize: count("Try it only at every Nth length.", 1),
  timeout: TIMEOUT,
  verify: flag("Fail unless the proof succeeds or, if nothing is claimed, a model exists."),
  falsify: flag("Fail if it does."),
  "verify-no-timeout": flag("As -verify, but giving up is no failure."),
  "falsify-no-timeout": flag("As -falsify, but giving up is no failure."),
  all: flag("Show every model."),
  max: count("Show up to N models.", 1),
  max_undef: flag("Make as many of the shown bits x as can be."),
  show: repeated(
    "SIGNAL",
    "Show this signal. The default is those that the options name, and the inputs that matter.",
  ),
  "show-inputs": flag("Show the inputs."),
  "show-outputs": flag("Show the outputs."),
  "show-ports": flag("Show both."),
  "show-regs": flag("Show the registers."),
  "show-public": flag("Show every signal that the source names."),
  "show-all": flag("Show every signal that has a name."),
  dump_vcd: text("FILE", "Write the shown signals as a waveform."),
  dump_json: text("FILE", "Write them as WaveJSON."),
  dump_cnf: text("FILE", "Write the problem in DIMACS form. It cannot be used with induction."),
  ignore_unknown_cells: flag("Let the outputs of black boxes be anything."),
  ignore_div_by_zero: refused("Rule out a divisor of 0 with an assumption, or with -set."),
} as const;

export type SatOptions = OptionValues<typeof SAT_OPTIONS>;
