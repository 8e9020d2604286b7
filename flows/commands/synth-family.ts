import { fail } from "../../core/diagnostics/diagnostic.js";
import type { OptionValues } from "../../core/options.js";
import { TARGETS } from "../../targets/registry.js";
import type { Target } from "../../targets/target.js";
import { destinationOf } from "../report/parts.js";
import { runFlow } from "../run-flow.js";
import { execute } from "../script/execute.js";
import { statementOf } from "../script/statements.js";
import type { Session } from "../session.js";
import { addConstraints, CONSTRAINT_OPTIONS } from "../timing/options.js";
import { withWitnesses } from "../verify/witnesses.js";
import { type Command, command, flag, repeated, text, wordsOf } from "./command.js";
import { checkOptions, mergeOptions } from "./family-options.js";
import { moduleName } from "./hierarchy.js";
import { VERIFY_OPTIONS, verificationOf } from "./verify.js";

export const FLOW_OPTIONS = {
  top: text(
    "MODULE",
    "The top module. Without it, an earlier choice stands, or else the deepest hierarchy wins.",
  ),
  run: text("FROM:TO", "Run the stages from the first label up to the second. Either may be left out."),
  report: repeated("FILE", "Write a report: a page if the name ends in .html, or data if it ends in .json."),
};

export const PART_OPTION = text(
  "PART",
  "The device that the design must fit, such as up5k or 25k. Without it, a report takes the smallest that fits.",
);

export const OUTPUT_OPTIONS = {
  json: text("FILE", "Write the netlist for nextpnr."),
  blif: text("FILE", "Write the netlist as BLIF."),
  edif: text("FILE", "Write the netlist as EDIF."),
  vout: text("FILE", "Write the netlist as Verilog."),
};

const FAMILY_OPTIONS = {
  ...FLOW_OPTIONS,
  ...OUTPUT_OPTIONS,
  part: PART_OPTION,
  ...CONSTRAINT_OPTIONS,
  noflatten: flag("Keep the hierarchy."),
  flatten: flag("Flatten all modules that lack the attribute keep_hierarchy. This is the default."),
  ...VERIFY_OPTIONS,
};

/** The command that writes each of a flow's outputs. The JSON, which a build waits for, comes last. */
const WRITERS = {
  blif: ["write_blif", "-gates", "-attr", "-param"],
  edif: ["write_edif"],
  vout: ["write_verilog"],
  json: ["write_json"],
} as const;

async function synthesiseFor(
  session: Session,
  target: Target,
  given: OptionValues<typeof FAMILY_OPTIONS> & OptionValues,
): Promise<void> {
  const destination = destinationOf(target, given.part, given);
  const options: typeof given = {
    ...given,
    ...(destination.isPartNamed ? destination.parts[0].options : {}),
  };
  await addConstraints(session, options);
  session.lastTarget = target;
  session.timingModel = target.timing(options);
  await runFlow(session, {
    name: `synth_${target.name}`,
    target,
    top: options.top && moduleName(options.top),
    needsTop: true,
    keepHierarchy: options.noflatten === true,
    stages: withWitnesses(target.stages(options)),
    span: options.run,
    destination,
    reports: wordsOf(options.report),
    verification: verificationOf(options),
    async writeOutputs() {
      for (const [option, writer] of Object.entries(WRITERS)) {
        const path = options[option];
        const words = [...writer, ...((option === "edif" && target.edifOptions) || [])];
        if (typeof path === "string") await execute(session, statementOf([...words, "--", path]));
      }
    },
  });
}

function familyCommand(target: Target): Command {
  return command({
    name: `synth_${target.name}`,
    summary: `Synthesise for ${target.title}`,
    options: { ...FAMILY_OPTIONS, ...target.options },
    run: (session, { options }) => synthesiseFor(session, target, options),
  });
}

function latticeCommand(): Command {
  const targets = TARGETS.filter((target) => target.latticeFamilies);
  const choices = targets.flatMap((target) => target.latticeFamilies ?? []);
  const commands = targets.map((target) => `synth_${target.name}`).join(", ");
  const { family: _, ...merged } = mergeOptions(
    targets.map((target) => target.options),
    () => `As in the family's own command: ${commands}.`,
  );
  return command({
    name: "synth_lattice",
    summary: "Synthesise for the Lattice family that -family names",
    options: { family: { kind: "choice", choices, help: "The family." }, ...FAMILY_OPTIONS, ...merged },
    run(session, { options }) {
      const target = targets.find(({ latticeFamilies }) => latticeFamilies?.includes(options.family ?? ""));
      if (!target) fail("bad-option", `synth_lattice needs -family ${choices.join("|")}`);
      checkOptions(options, merged, target.options, target);
      return synthesiseFor(session, target, options);
    },
  });
}

export const familyCommands = (): Command[] => [...TARGETS.map(familyCommand), latticeCommand()];
