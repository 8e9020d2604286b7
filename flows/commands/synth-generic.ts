// The flows that know no family.
import { mapMemories } from "../../core/infer/memory/index.js";
import type { OptionValues } from "../../core/options.js";
import { optimise } from "../../core/passes/optimise.js";
import { simplify } from "../../core/passes/simplify/index.js";
import { lowerToGates } from "../../core/passes/to-gates.js";
import { uniformLibrary } from "../../mapper/index.js";
import { COMMON_OPTIONS } from "../../targets/common/options.js";
import { retimingStages } from "../../targets/common/retiming.js";
import type { Stage } from "../../targets/target.js";
import { type Flow, runFlow } from "../run-flow.js";
import { command, each, flag, noEffect, refused, wordsOf } from "./command.js";
import { moduleName } from "./hierarchy.js";
import { ENGINE_OPTIONS, lutSize, mapLogic } from "./logic.js";
import { FLOW_OPTIONS } from "./synth-family.js";
import { VERIFY_OPTIONS, verificationOf } from "./verify.js";

const OPTIONS = {
  ...FLOW_OPTIONS,
  top: {
    ...FLOW_OPTIONS.top,
    help: "The top module. Without it, an earlier choice stands, or else all modules stay.",
  },
  "auto-top": flag("Choose the top module."),
  flatten: flag("Flatten the design. Modules that share a tristate bus are flattened anyway."),
  ...VERIFY_OPTIONS,
};

const WORDS: Stage = {
  label: "coarse",
  title: "optimise words",
  run: (netlist, { diagnostics }) => optimise(netlist, diagnostics),
};

const GATES: Stage = {
  label: "fine",
  title: "lower to gates",
  run(netlist, { diagnostics, report }) {
    mapMemories(netlist, [], { diagnostics, report });
    simplify(netlist);
    lowerToGates(netlist, netlist.nodes(), "all");
  },
};

function genericFlow(name: string, options: OptionValues<typeof OPTIONS>, stages: Stage[]): Flow {
  const top = options.top && moduleName(options.top);
  return {
    name,
    top,
    needsTop: options["auto-top"] === true || options.verify === true,
    keepHierarchy: !options.flatten,
    stages,
    span: options.run,
    verification: verificationOf(options),
    reports: wordsOf(options.report),
  };
}

const synth = command({
  name: "synth",
  summary: "Synthesise to single-bit gates or LUTs, for no family",
  options: {
    ...OPTIONS,
    lut: lutSize("Map to LUTs of up to K inputs."),
    ...ENGINE_OPTIONS,
    flowmap: COMMON_OPTIONS.flowmap,
    retime: COMMON_OPTIONS.retime,
    noabc: flag("Leave the gates unoptimised, unless -lut is given."),
    ...noEffect("abc9 nofsm noalumacc nordff noshare no-rw-check booth"),
    ...each("encfile extra-map", refused("Run the steps one by one instead.")),
  },
  run(session, { options }) {
    const library = options.lut === undefined ? undefined : uniformLibrary(options.lut);
    const logic: Stage = {
      label: "fine",
      title: "map logic",
      run: (netlist, context) => mapLogic(context, netlist, library, options),
    };
    const stages = options.noabc && !library ? [WORDS, GATES] : [WORDS, GATES, logic];
    const { luts } = retimingStages({ library: library ?? uniformLibrary(2) }, { powerUp: "any" }, options);
    const retiming = luts.map((stage) => ({ ...stage, label: "fine" }));
    return runFlow(session, genericFlow("synth", options, [...stages, ...retiming]));
  },
});

const prep = command({
  name: "prep",
  summary: "Elaborate and optimise, and keep words and memories",
  details: "In a script with a proof or a simulation it does not optimise, because that would settle x bits.",
  options: {
    ...OPTIONS,
    ...noEffect("nomem rdff nordff nokeepdc"),
    ...each("ifx memx", refused("lutsmith does not model how x spreads in simulation.")),
  },
  run: (session, { options }) =>
    runFlow(session, genericFlow("prep", options, session.workspace.sources.isFormal ? [] : [WORDS])),
});

export const genericFlowCommands = [synth, prep];
