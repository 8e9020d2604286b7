import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { constant, isConstant, isConstantNet, type Net, type Value, X } from "../../core/netlist/value.js";
import { Simulator, sourcesOf } from "../../core/verify/simulate/simulator.js";
import { carriedBy, type NamedValue, namedValue, Signals } from "../formal/signals.js";
import { chosenModule, flatCopy } from "../formal/subject.js";
import { spellLevels } from "../formal/table.js";
import { wiresOf } from "../selection/objects.js";
import { command, flag, repeated } from "./command.js";
import { SELECTION } from "./selected.js";

const MOST_TABLE_BITS = 20;

/** Logic alone, in which the given nets are free to be set, and registers hold x. */
class Evaluator {
  private readonly simulator: Simulator;
  private readonly settable: ReadonlySet<Net>;

  constructor(
    private readonly netlist: Netlist,
    given: Value,
    private readonly allowsMissing: boolean,
  ) {
    const nets = [...new Set(given)];
    if (nets.some(isConstantNet)) fail("bad-argument", "a signal that is constant cannot be set");
    const inputs = netlist.add({ kind: "input", width: nets.length }, netlist.origin).output;
    netlist.replace(nets, inputs);
    this.settable = new Set(inputs);
    for (const node of [...netlist.nodesOf("flipFlop"), ...netlist.nodesOf("latch")])
      netlist.replaceNode(
        node,
        netlist.add({ kind: "input", width: node.output.length }, node.origin).output,
      );
    netlist.keepsNames = true;
    netlist.sweep();
    this.simulator = new Simulator(netlist);
  }

  set(nets: Value, levels: Value): void {
    this.simulator.force(nets.map(this.netlist.resolve), levels);
  }

  evaluate({ name, value }: NamedValue): Value {
    const { netlist, simulator } = this;
    const nets = value.map(netlist.resolve);
    simulator.drive(new Map());
    const levels = simulator.read(nets);
    if (this.allowsMissing || !levels.includes(X)) return levels;
    const missing = new Set([...sourcesOf(netlist, nets)].filter((net) => this.isMissing(net)));
    if (missing.size === 0) return levels;
    const wire = wiresOf(netlist).find((each) => carriedBy(each).some((net) => missing.has(net)));
    return fail(
      "bad-argument",
      `Failed to evaluate signal \\${name}: Missing value for ${wire ? `\\${wire.name}` : "a register"}.`,
      undefined,
      [{ message: "give it one with -set, or make it x with -set-undef" }],
    );
  }

  private isMissing(net: Net): boolean {
    const cell = this.netlist.driver(net)?.cell;
    if (cell?.kind === "memory") return cell.writes.length > 0;
    return cell?.kind === "input" && !this.settable.has(net);
  }
}

function truthTable(
  evaluator: Evaluator,
  inputs: readonly NamedValue[],
  outputs: readonly NamedValue[],
): string[] {
  const nets = inputs.toReversed().flatMap(({ value }) => value);
  if (nets.length > MOST_TABLE_BITS)
    fail("limit-exceeded", `a table can have ${MOST_TABLE_BITS} input bits, not ${nets.length}`);
  const columns = [...inputs, ...outputs];
  const widths = columns.map(({ name, value }) =>
    Math.max(name.length + 1, `${value.length}'`.length + value.length),
  );
  const line = (texts: readonly string[]): string =>
    texts
      .map((text, column) => `${column === inputs.length ? " |" : ""} ${text.padStart(widths[column])}`)
      .join("");
  const lines = [
    line(columns.map(({ name }) => `\\${name}`)),
    line(widths.map((width) => "-".repeat(width))),
  ];
  for (let row = 0; row < 2 ** nets.length; row++) {
    evaluator.set(nets, constant(row, nets.length));
    lines.push(line(columns.map((column) => spellLevels(evaluator.evaluate(column)))));
  }
  return lines;
}

export const evalCommand = command({
  name: "eval",
  summary: "Work out signals from constant inputs",
  details: "Signals are named as for sat. Any signal may be set, and a register has a value only if it is.",
  options: {
    set: repeated("SIGNAL VALUE", "Give the signal this constant."),
    "set-undef": flag("Make the other inputs x. Otherwise it is an error to need one."),
    table: repeated("SIGNAL", "Show a row for each value of these signals."),
    show: repeated("SIGNAL", "Show this signal. The default is the outputs."),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const design = await session.workspace.view();
    const netlist = flatCopy(design, chosenModule(session, design, operands));
    const signals = new Signals(netlist, !netlist.keepsNames);
    const settings = (options.set ?? []).map(([signal, value]) => signals.pair(signal, value));
    if (!settings.every(([, levels]) => isConstant(levels)))
      fail("bad-value", "eval can set a signal only to a constant");
    const inputs = (options.table ?? []).flatMap(([signal]) => signals.slices(signal));
    const outputs = netlist.ports.filter(({ direction }) => direction === "output").map(namedValue);
    const shown = options.show?.flatMap(([signal]) => signals.slices(signal)) ?? outputs;
    const given = [...settings.flatMap(([nets]) => nets), ...inputs.flatMap(({ value }) => value)];
    const evaluator = new Evaluator(netlist, given, options["set-undef"] === true);
    for (const [nets, levels] of settings) evaluator.set(nets, levels);
    const lines = options.table
      ? truthTable(evaluator, inputs, shown)
      : shown.map((signal) => `Eval result: \\${signal.name} = ${spellLevels(evaluator.evaluate(signal))}.`);
    for (const line of lines) session.log.line(line);
  },
});
