import { fail } from "../../core/diagnostics/diagnostic.js";
import { isFile } from "../../core/files/read.js";
import { bitName } from "../../core/formats/naming.js";
import { declare, type Netlist, type Port, portWidth } from "../../core/netlist/netlist.js";
import { X } from "../../core/netlist/value.js";
import { Comparison, type Difference } from "../../core/verify/formal/correspondence.js";
import { goldOf, isInner, joinDesigns, type Point, subjectOf } from "../../core/verify/formal/points.js";
import { conflictLimitOf, TIMEOUT } from "../formal/sat-options.js";
import { isStateBit } from "../formal/sat-problem.js";
import { carriedBy } from "../formal/signals.js";
import { flatCopy } from "../formal/subject.js";
import { modelTable } from "../formal/table.js";
import { readerOf } from "../project.js";
import { execute } from "../script/execute.js";
import { statementOf, type Word } from "../script/statements.js";
import { wiresOf } from "../selection/objects.js";
import { pathOf, Session } from "../session.js";
import { mainModule, requireModule } from "../workspace/modules.js";
import { command, flag } from "./command.js";
import { moduleName } from "./hierarchy.js";

const MOST_LISTED = 8;
/** Sets a register's name apart from that of a port which it drives. */
const STATE = "$state";

/** A module of the design, or else the top module of a file. */
async function loadHalf(session: Session, { text, range }: Word): Promise<Netlist> {
  const design = await session.workspace.view();
  const path = pathOf(text);
  if (design.modules.has(moduleName(text)) || !(isFile(path) || /[./]/.test(path)))
    return flatCopy(design, requireModule(design, moduleName(text)));
  const { log, threads, diagnostics } = session;
  const apart = new Session({
    log,
    threads,
    onWarning: ({ code, message, range, notes }) => diagnostics.warn(code, message, range, notes),
  });
  await execute(apart, statementOf([readerOf(path, range), "--", path]));
  apart.workspace.setTop(undefined);
  const own = await apart.workspace.view();
  for (const read of apart.filesRead) session.filesRead.add(read);
  return flatCopy(own, mainModule(own));
}

/** Formats differ in whether `a[0]` is a port or a bit of one. */
function bitsOf(port: Port): Port[] {
  const width = portWidth(port);
  return Array.from({ length: width }, (_, bit) => ({
    ...declare(bitName(port, width, bit), port.origin),
    direction: port.direction,
    input: port.input.slice(bit, bit + 1),
    output: port.output.slice(bit, bit + 1),
  }));
}

function renameInOrder(gold: Netlist, gate: Netlist): void {
  const namesOf = (direction: string): string[] =>
    gold.ports.filter((port) => port.direction === direction).map(({ name }) => name);
  const names = { input: namesOf("input"), output: namesOf("output"), inout: namesOf("inout") };
  gate.ports = gate.ports.map((port) => ({
    ...port,
    name: names[port.direction].shift() ?? `${port.name}$spare`,
  }));
}

/** Leaves only names that can pair registers: in the gold design, those of its register bits. */
function nameRegisters(half: Netlist, isGold: boolean): void {
  half.names = wiresOf(half).flatMap((wire) =>
    carriedBy(wire).flatMap((net, bit, value) => {
      if (net === X || (isGold && !isStateBit(half, net))) return [];
      return [{ ...declare(`${bitName(wire, value.length, bit)}${STATE}`, wire.origin), value: [net] }];
    }),
  );
}

const describe = (points: readonly Point[]): string =>
  points
    .slice(0, MOST_LISTED)
    .map((point) => subjectOf(point).replace(STATE, ""))
    .concat(points.length > MOST_LISTED ? [`and ${points.length - MOST_LISTED} more`] : [])
    .join(", ");

function showDifference(
  { log }: Session,
  comparison: Comparison,
  inputs: readonly Port[],
  { model, frames }: Difference,
): void {
  const levels = new Map(comparison.netlist.ports.map(({ name, input }) => [name, input]));
  const rows = frames.map((frame, step) => {
    const ports = inputs.map((port) => ({
      name: port.name,
      value: frame.levels(
        model,
        bitsOf(port).flatMap(({ name }) => levels.get(name) ?? []),
      ),
    }));
    const registers = comparison.points
      .filter(isInner)
      .map((point) => ({ name: describe([point]), value: frame.levels(model, [goldOf(point)]) }));
    return { label: frames.length > 1 ? `${step + 1}` : undefined, signals: [...ports, ...registers] };
  });
  for (const line of modelTable(rows)) log.line(line);
}

/** What is wrong, if anything. Outputs are compared in a step, and registers in the step after. */
function findFault(session: Session, comparison: Comparison, inputs: readonly Port[]): string | undefined {
  const registers = comparison.points.filter(isInner);
  const agreeing = new Set(comparison.agreeingAtPowerUp(registers, 1));
  if (agreeing.size < registers.length)
    return `the initial values differ in ${describe(registers.filter((point) => !agreeing.has(point)))}`;
  const outputs = comparison.points.filter((point) => !isInner(point));
  for (const [doubted, steps] of [
    [outputs, 1],
    [registers, 2],
  ] as const) {
    const difference = comparison.findDifference(registers, doubted, steps);
    if (difference === "none") continue;
    if (difference === "undecided") {
      session.log.line("Networks are UNDECIDED.");
      fail("assertion-failed", "cec found neither a proof nor a difference");
    }
    showDifference(session, comparison, inputs, difference);
    return `the designs differ in ${describe(difference.points)}`;
  }
  return undefined;
}

export const cecCommand = command({
  name: "cec",
  summary: "Prove that two designs have the same logic",
  details: `Each is a module of the design, or a file in any format that can be read. The command fails unless they are equivalent, and shows inputs that tell them apart. An x in the first matches any level.
Registers are paired by their names, and taken to hold any values.`,
  options: { n: flag("Pair the ports by their order, and not by their names."), timeout: TIMEOUT },
  operands: "GOLD GATE",
  async run(session, { options, operands }) {
    if (operands.length !== 2) fail("bad-argument", "cec needs two modules or files");
    const [gold, gate] = [await loadHalf(session, operands[0]), await loadHalf(session, operands[1])];
    const inputs = gold.ports.filter(({ input }) => input.length > 0);
    const hasState = [gold, gate].some((half) =>
      half.nodes().some(({ output }) => isStateBit(half, output[0])),
    );
    for (const half of [gold, gate]) {
      nameRegisters(half, half === gold);
      half.ports = half.ports.flatMap(bitsOf);
    }
    if (options.n) renameInOrder(gold, gate);
    const joined = joinDesigns(gold, gate, "cec", () => true);
    const fault = findFault(
      session,
      new Comparison(joined, { modelsX: true, conflictLimit: conflictLimitOf(options.timeout) }),
      inputs,
    );
    session.log.line(fault ? "Networks are NOT EQUIVALENT." : "Networks are equivalent.");
    const caveat = {
      message:
        "cec pairs registers by name and lets them hold anything; if they were changed, use verify, or miter and sat",
    };
    if (fault) fail("assertion-failed", fault, undefined, hasState ? [caveat] : []);
  },
});
