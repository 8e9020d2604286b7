import { fail } from "../../core/diagnostics/diagnostic.js";
import { record, type Trace } from "../../core/formats/vcd/waveform.js";
import { writeVcd } from "../../core/formats/vcd/write.js";
import type { Design } from "../../core/netlist/design.js";
import { describeCheck, FREE_TYPES, formalCells, formalTypeOf } from "../../core/netlist/formal.js";
import type { Netlist, NodeOf } from "../../core/netlist/netlist.js";
import { isAll, toDigits, type Value, X, ZERO } from "../../core/netlist/value.js";
import { Simulator } from "../../core/verify/simulate/simulator.js";
import { digitsAt } from "../formal/recording.js";
import { carriedBy, isPublic } from "../formal/signals.js";
import { type Plan, planSimulation, SIM_OPTIONS, type SimOptions } from "../formal/sim-plan.js";
import { chosenModule, flatCopy, requireAllAssertions } from "../formal/subject.js";
import { pathOfSignal, spellLevels } from "../formal/table.js";
import { isPort, wiresOf } from "../selection/objects.js";
import type { Session } from "../session.js";
import { command } from "./command.js";

/** A trace that is being written, and the nets behind it. */
interface Probe extends Trace {
  readonly value: Value;
}

/** One run of the command. */
class Simulation {
  readonly simulator: Simulator;
  private readonly probes: Probe[];
  /** Each is reported once. */
  private readonly unbroken: Set<NodeOf<"instance">>;
  private comparisons = 0;

  constructor(
    private readonly session: Session,
    private readonly netlist: Netlist,
    private readonly plan: Plan,
    private readonly options: SimOptions,
  ) {
    this.simulator = new Simulator(netlist, options.zinit ? ZERO : X);
    this.unbroken = new Set(formalCells(netlist, "$assert", "$assume"));
    const wires = wiresOf(netlist).filter(
      (wire) => isPublic(wire) || (options.a && !isPort(wire) && !isAll(wire.value, X)),
    );
    this.probes = (options.vcd ? wires : []).flatMap((wire) => {
      const value = carriedBy(wire);
      return value.length > 0
        ? [{ path: pathOfSignal(netlist.name, wire.name), width: value.length, changes: [], value }]
        : [];
    });
  }

  /** The waveform is written even if the run fails, since that is when it is wanted most. */
  run(): void {
    const { plan, simulator, options, session } = this;
    let endTime = 0;
    try {
      for (const moment of plan.moments) {
        endTime = moment.time;
        simulator.drive(moment.changes);
        if (moment.time >= plan.startTime) this.observe(moment.time, plan.isCompared(moment));
        simulator.endStep();
      }
      endTime = plan.endTime;
    } finally {
      if (options.vcd)
        session.writeOutput(
          { text: options.vcd },
          writeVcd({ timescale: plan.timescale, traces: this.probes, endTime }),
        );
    }
    this.summarise();
  }

  private observe(time: number, isCompared: boolean): void {
    const { simulator } = this;
    for (const probe of this.probes) record(probe, time, toDigits(simulator.read(probe.value)));
    for (const check of this.unbroken) if (simulator.fails(check)) this.reportFailure(check, time);
    if (isCompared) this.compare(time);
  }

  private reportFailure(check: NodeOf<"instance">, time: number): void {
    const { cell, origin } = check;
    const isAssertion = cell.type === "$assert";
    const message = `${describeCheck(cell)} fails at time ${time}`;
    if (isAssertion && this.options.assert) fail("assertion-failed", message, origin.range);
    this.session.diagnostics.warn("failed-check", message, origin.range);
    this.unbroken.delete(check);
  }

  private compare(time: number): void {
    const { options } = this;
    for (const [port, trace] of this.plan.expected) {
      const [ours, theirs] = [toDigits(this.simulator.read(carriedBy(port))), digitsAt(trace, time)];
      const agrees = (digit: string, at: number): boolean =>
        digit === theirs[at] ||
        (options["sim-gold"] ? digit === "x" : options["sim-gate"] === true && theirs[at] === "x");
      if (ours !== theirs && ![...ours].every(agrees))
        fail(
          "assertion-failed",
          `Signal difference at time ${time}: '${port.name}' is ${ours}, and ${theirs} in the waveform`,
          port.origin.range,
        );
      this.comparisons++;
    }
  }

  private summarise(): void {
    const { session, plan, options, netlist } = this;
    if (options["sim-cmp"] || options["sim-gold"] || options["sim-gate"]) {
      if (this.comparisons === 0) fail("no-assertion", "there was no output or no time to compare");
      session.log.line(`All ${this.comparisons} values of outputs match the waveform.`);
    }
    session.log.line(`Simulated ${netlist.name} up to time ${plan.endTime}.`);
    for (const port of netlist.ports.filter(({ direction }) => direction !== "input"))
      session.log.line(`  ${port.name} = ${spellLevels(this.simulator.read(carriedBy(port)))}`);
  }
}

function subjectOf(session: Session, design: Design, module: Netlist, writesBack: boolean): Netlist {
  const netlist = writesBack ? module : flatCopy(design, module);
  for (const { cell, origin, output } of netlist.nodesOf("instance")) {
    const type = formalTypeOf(cell);
    if (writesBack && !type)
      fail(
        "bad-option",
        `sim -w needs a flat design without primitives, but there is a ${cell.type}`,
        origin.range,
      );
    if (output.length > 0 && (!type || FREE_TYPES.some((free) => free === type)))
      session.diagnostics.warn(
        "no-model",
        `there is no model of ${cell.type}, so its outputs are x`,
        origin.range,
      );
  }
  netlist.sweep();
  return netlist;
}

function writeBack(netlist: Netlist, simulator: Simulator): void {
  for (const node of [...netlist.nodesOf("flipFlop"), ...netlist.nodesOf("latch")])
    node.cell = { ...node.cell, init: simulator.read(node.output) };
  for (const node of netlist.nodesOf("memory"))
    node.cell = { ...node.cell, init: simulator.contentsOf(node) };
}

export const simCommand = command({
  name: "sim",
  summary: "Simulate a design or a netlist",
  details: "It knows the levels 0, 1, x and z, and no delays. Primitives are read by their models.",
  options: SIM_OPTIONS,
  operands: "[MODULE]",
  async run(session, { options, operands }) {
    const { workspace } = session;
    const design = await (options.w ? workspace.settle() : workspace.view());
    const netlist = subjectOf(session, design, chosenModule(session, design, operands), options.w === true);
    if (options.assert) requireAllAssertions(session);
    const simulation = new Simulation(session, netlist, planSimulation(session, netlist, options), options);
    simulation.run();
    if (options.w) writeBack(netlist, simulation.simulator);
  },
});
