import { negate } from "../../core/aig/aig.js";
import { fail } from "../../core/diagnostics/diagnostic.js";
import { formalCells } from "../../core/netlist/formal.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { type Net, ONE, ZERO } from "../../core/netlist/value.js";
import type { OptionValues } from "../../core/options.js";
import { Cone } from "../../core/verify/formal/cone.js";
import { existsForAll } from "../../core/verify/formal/exists-forall.js";
import { lowerForProof } from "../../core/verify/formal/lower.js";
import { type Condition, literalOf, valuesIn } from "../../core/verify/formal/problem.js";
import { Ternary } from "../../core/verify/formal/ternary.js";
import { Unrolling } from "../../core/verify/formal/unrolling.js";
import { conflictLimitOf, TIMEOUT } from "../formal/sat-options.js";
import { type NamedValue, Signals } from "../formal/signals.js";
import { chosenModule, flatCopy, requireAllAssertions, requireNoBlackBox } from "../formal/subject.js";
import { spellLevels } from "../formal/table.js";
import { wiresOf } from "../selection/objects.js";
import type { Session } from "../session.js";
import { command, each, flag, noEffect, refused, repeated, text } from "./command.js";
import { SELECTION } from "./selected.js";

const OPTIONS = {
  exists: repeated("SIGNAL", "Find a constant for this input too, as for each $anyconst."),
  prove: repeated("SIGNAL VALUE", "The signal must have this value."),
  set: repeated("SIGNAL VALUE", "Nothing need hold unless the signal has this value."),
  "assume-outputs": flag("Each output of one bit must be high."),
  "assume-negative-polarity": flag("With -assume-outputs, each must be low, as a miter's is."),
  sat: flag("Fail unless there are such constants."),
  unsat: flag("Fail unless there are none."),
  specialize: flag("Put the constants into the design. The module that holds them must be the selected one."),
  "write-solution": text("FILE", "Write a line NAME = VALUE for each constant."),
  timeout: TIMEOUT,
  nooptimize: flag("Ignore the attributes minimize and maximize, which are errors otherwise."),
  ...noEffect("nocleanup O0 O1 O2 nobisection show-smtbmc", "the solver is built in"),
  ...each("solver solver-option dump-final-smt2", refused("The solver is built in.")),
  "specialize-from-file": refused("Use -specialize."),
} as const;

type Options = OptionValues<typeof OPTIONS>;

/** What is to be chosen, under the best names there are. */
function unknownsOf(netlist: Netlist, options: Options): NamedValue[] {
  const signals = new Signals(netlist, false);
  const inputs = (options.exists ?? []).flatMap(([signal]) => signals.slices(signal));
  const stray = inputs.find(({ value }) => value.some((net) => netlist.driver(net)?.cell.kind !== "input"));
  if (stray) fail("bad-argument", `-exists needs an input, and '${stray.name}' is none`);
  const constants = formalCells(netlist, "$anyconst").map(({ output }, index) => {
    const wire = netlist.names.find(
      ({ value }) => value.length === output.length && value.every((net, bit) => net === output[bit]),
    );
    return { name: wire?.name ?? `$anyconst$${index}`, value: output };
  });
  return [...inputs, ...constants];
}

function requirementsOf(session: Session, netlist: Netlist, signals: Signals, options: Options): Condition[] {
  requireAllAssertions(session);
  const level = options["assume-negative-polarity"] ? ZERO : ONE;
  const outputs = options["assume-outputs"] ? netlist.ports.filter(({ output }) => output.length === 1) : [];
  return [
    ...formalCells(netlist, "$assert", "$assume").map((check): Condition => ({ kind: "passes", check })),
    ...outputs.map(({ output }): Condition => ({ kind: "identical", a: output, b: [level] })),
    ...equalities(signals, options.prove),
  ];
}

function equalities(signals: Signals, uses: Options["set"] = []): Condition[] {
  return uses.map(([signal, value]) => {
    const [a, b] = signals.pair(signal, value);
    return { kind: "identical", a, b };
  });
}

/** The unknowns with their constants. */
function solve(session: Session, netlist: Netlist, options: Options): NamedValue[] | "none" | "undecided" {
  const mayHaveLostBits = !netlist.keepsNames;
  lowerForProof(netlist, true);
  const signals = new Signals(netlist, mayHaveLostBits);
  const unknowns = unknownsOf(netlist, options);
  const [premises, requirements] = [
    equalities(signals, options.set),
    requirementsOf(session, netlist, signals, options),
  ];
  if (unknowns.length === 0)
    fail("bad-option", "there is nothing to find: give -exists, or use $anyconst in the design");
  if (requirements.length === 0)
    fail("no-assertion", "nothing is required: give -prove or -assume-outputs, or assert something");
  const chosen = [...new Set(unknowns.flatMap(({ value }) => value))];
  const cone = new Cone(netlist, [chosen, ...[...premises, ...requirements].flatMap(valuesIn)]);
  requireNoBlackBox(cone, "give the module its contents");
  const [stateful] = [...cone.registers, ...formalCells(netlist, "$anyseq").filter((node) => cone.has(node))];
  if (stateful)
    fail("unsupported-cell", "qbfsat needs a circuit without registers or $anyseq", stateful.origin.range);

  const gates = new Ternary();
  const frame = new Unrolling(gates, cone, {
    startsAtPowerUp: true,
    openState: "known",
    modelsX: true,
  }).addFrame();
  const [applies, holds] = [premises, requirements].map((conditions) =>
    gates.all(conditions.map((each) => literalOf(gates, frame, each))),
  );
  const choice = existsForAll(
    gates.aig,
    gates.aig.or(negate(applies), holds),
    chosen.map(frame.read),
    conflictLimitOf(options.timeout),
  );
  if (choice.verdict !== "found") return choice.verdict;
  const levels = new Map(chosen.map((net, place): [Net, Net] => [net, choice.levels[place] ? ONE : ZERO]));
  return unknowns.map(({ name, value }) => ({ name, value: value.map((net) => levels.get(net) ?? ZERO) }));
}

/** A chosen input stays a port, which nothing reads any more. */
function specialise(module: Netlist, solution: readonly NamedValue[], options: Options): void {
  const unknowns = unknownsOf(module, options);
  if (unknowns.length !== solution.length)
    fail("bad-option", "-specialize needs the $anyconst cells in the module itself; flatten it first");
  const levels = new Map(
    unknowns.flatMap(({ value }, index) =>
      value.map((net, bit) => [net, solution[index].value[bit]] as const),
    ),
  );
  for (const [net, level] of levels) module.replaceNet(net, level);
  module.sweep();
}

export const qbfsatCommand = command({
  name: "qbfsat",
  summary: "Find constants that make a property hold for all other inputs",
  details:
    "The property is the design's assertions and assumptions together with what the options require. The circuit must have no registers. An x meets no requirement.",
  options: OPTIONS,
  operands: SELECTION,
  async run(session, { options, operands }) {
    const { log, workspace } = session;
    const design = await (options.specialize ? workspace.settle() : workspace.view());
    const module = chosenModule(session, design, operands);
    const netlist = flatCopy(design, module);
    const optimised = wiresOf(netlist).find(
      ({ attributes }) => attributes.has("minimize") || attributes.has("maximize"),
    );
    if (optimised && !options.nooptimize)
      fail(
        "unsupported",
        `qbfsat cannot minimise or maximise '${optimised.name}'; -nooptimize ignores that`,
        optimised.origin.range,
      );
    const solution = solve(session, netlist, options);
    if (typeof solution === "string") {
      log.line(
        solution === "none" ? "No constants satisfy the property: unsat." : "The search gave up: TIMEOUT!",
      );
      if (options.sat || (options.unsat && solution !== "none"))
        fail("assertion-failed", `expected problem to be ${options.sat ? "SAT" : "UNSAT"}`);
      return;
    }
    const lines = solution.map(({ name, value }) => `${name} = ${spellLevels(value)}`);
    for (const line of ["Satisfiable model:", ...lines.map((each) => `\t${each}`)]) log.line(line);
    if (options.unsat) fail("assertion-failed", "expected problem to be UNSAT");
    if (options["write-solution"])
      session.writeOutput({ text: options["write-solution"] }, `${lines.join("\n")}\n`);
    if (options.specialize) specialise(module, solution, options);
  },
});
