import { fail } from "../../core/diagnostics/diagnostic.js";
import type { OptionValues } from "../../core/options.js";
import { cloneDesign } from "../../core/passes/clone.js";
import { dropFormalCells } from "../../core/passes/formal-cells.js";
import { TARGETS } from "../../targets/registry.js";
import { pathOf } from "../session.js";
import { requireKnownTypes } from "../workspace/modules.js";
import { command, flag, text } from "./command.js";
import { moduleName } from "./hierarchy.js";

export const VERIFY_OPTIONS = {
  verify: flag("Prove that the netlist does what the source does. Exits with 2 if not, and 3 if undecided."),
  vcd: text("FILE", "Where -verify puts the trace of a difference. The default is beside the JSON."),
};

/** What a flow's options say about its verification. */
export interface FlowVerification {
  readonly netlistPath: string | undefined;
  readonly tracePath: string | undefined;
  readonly ignoresCollisions: boolean;
}

export function verificationOf(
  options: OptionValues<typeof VERIFY_OPTIONS> & OptionValues,
): FlowVerification | undefined {
  const { verify, vcd, run, json } = options;
  if (vcd && !verify) fail("bad-option", "-vcd needs -verify");
  if (!verify) return undefined;
  if (run) fail("bad-option", "-verify needs the whole flow, so it cannot go with -run");
  const netlistPath = typeof json === "string" && json !== "-" ? json : undefined;
  return { netlistPath, tracePath: vcd, ignoresCollisions: options["no-rw-check"] === true };
}

export const verifyCommand = command({
  name: "verify",
  summary: "Prove that a JSON netlist does what the design does",
  details:
    "The exit code is 0 if that is proven, 2 if the two differ, and 3 if no difference was found but something " +
    "is not proven. The front end is outside the proof.",
  options: {
    netlist: text("FILE", "The netlist, from lutsmith or from Yosys."),
    top: text("MODULE", "The top module. The default is the netlist's."),
    vcd: text("FILE", "Where the trace of a difference goes. The default is beside the netlist."),
    family: {
      kind: "choice",
      choices: TARGETS.map((target) => target.name),
      help: "Whose cell models to use. The default is the family of the netlist's cells.",
    },
    "no-rw-check": flag("The netlist was made with this option, so a read that meets a write is undefined."),
  },
  async run(session, { options }) {
    const path = pathOf(options.netlist ?? fail("bad-option", "verify needs -netlist FILE"));
    const { defaultTracePath, readNetlist, verify } = await import("../verify/verify.js");
    const { familyOfFile } = await import("../verify/models.js");
    const file = session.readSource(path);
    const target = TARGETS.find(({ name }) => name === options.family) ?? familyOfFile(file);
    const netlist = await readNetlist(session, file, options.top && moduleName(options.top), target);
    session.workspace.setTop(netlist.top);
    const source = cloneDesign(await session.workspace.view(target?.primitives));
    requireKnownTypes(source, target ? [target] : TARGETS);
    for (const module of source.modules.values()) dropFormalCells(module, session.diagnostics);
    const [ignoresCollisions, tracePath] = [
      options["no-rw-check"] === true,
      options.vcd ?? defaultTracePath(path),
    ];
    verify(session, { source, netlist, target, ignoresCollisions, tracePath });
  },
});
