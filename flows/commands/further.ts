import { aigCommands } from "./aig-formats.js";
import { attributeCommands } from "./attributes.js";
import { cecCommand } from "./cec.js";
import type { Command } from "./command.js";
import { designCommand } from "./design.js";
import { equivOptCommand } from "./equiv-opt.js";
import { equivalenceCommands } from "./equivalence.js";
import { evalCommand } from "./eval.js";
import { flattenCommand } from "./flatten.js";
import { helpCommand } from "./help.js";
import { inspectionCommands } from "./inspect.js";
import { logicCommands } from "./logic.js";
import { preparingCommands } from "./miter.js";
import { netlistFormatCommands } from "./netlist-formats.js";
import { passCommands } from "./passes.js";
import { qbfsatCommand } from "./qbfsat.js";
import { readCommand, readSlangCommand } from "./read-slang.js";
import { reportCommand } from "./report.js";
import { satCommand } from "./sat.js";
import { scriptingCommands } from "./scripting.js";
import { selectionCommands } from "./select.js";
import { showCommand } from "./show.js";
import { simCommand } from "./sim.js";
import { statCommand } from "./stat.js";
import { structureCommands } from "./structure.js";
import { genericFlowCommands } from "./synth-generic.js";
import { techmapCommand } from "./techmap.js";
import { timingCommands } from "./timing.js";
import { verifyCommand } from "./verify.js";
import { wiringCommands } from "./wiring.js";

/** The commands that are loaded on demand. */
export const furtherCommands: readonly Command[] = [
  helpCommand,
  flattenCommand,
  readCommand,
  readSlangCommand,
  designCommand,
  reportCommand,
  showCommand,
  statCommand,
  techmapCommand,
  verifyCommand,
  simCommand,
  evalCommand,
  satCommand,
  qbfsatCommand,
  cecCommand,
  ...preparingCommands,
  ...equivalenceCommands,
  equivOptCommand,
  ...aigCommands,
  ...attributeCommands,
  ...genericFlowCommands,
  ...inspectionCommands,
  ...logicCommands,
  ...netlistFormatCommands,
  ...passCommands,
  ...scriptingCommands,
  ...selectionCommands,
  ...structureCommands,
  ...timingCommands,
  ...wiringCommands,
];
