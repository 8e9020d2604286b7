import type { Netlist } from "../../netlist/netlist.js";
import { NO_PROPERTIES } from "../../netlist/property.js";
import { Binder } from "../binding/binder.js";
import { bindAssignment } from "../binding/conversions.js";
import { Circuit } from "../circuit/circuit.js";
import { finishCircuit } from "../circuit/finish.js";
import { declarationOf } from "../circuit/names.js";
import { assignedValue } from "../evaluation/assign.js";
import { checkLimit } from "../limits.js";
import { Run } from "../procedures/run.js";
import { reportSeverity } from "../procedures/system-tasks.js";
import { buildAlways } from "../processes/always.js";
import type { ClockedBlock } from "../processes/clocked.js";
import { CombinationalRun } from "../processes/combinational.js";
import { InitialRun } from "../processes/initial.js";
import type { Scope } from "../symbols/scope.js";
import type { Variable } from "../symbols/symbol.js";
import type * as ast from "../syntax/ast.js";
import type { Body } from "./body.js";
import { buildAlias, buildGate } from "./gates.js";
import { Placement, type Registrar } from "./placement.js";
import { attachPort, flattenInterfacePorts, type ModulePort } from "./ports.js";
import { buildTruthTable } from "./truth-table.js";

/** Fills the netlist of one module, together with the instances that are embedded in it. */
export class ModuleBuilder {
  private readonly circuit: Circuit;
  private readonly placements: [Body, Placement][] = [];
  private readonly clocked: [Body, ClockedBlock][] = [];

  constructor(
    netlist: Netlist,
    private readonly root: Body,
    private readonly register: Registrar,
  ) {
    netlist.keepsNames = root.definition.syntax.isFormal;
    this.circuit = new Circuit(netlist, root.world.diagnostics);
  }

  build(): void {
    const { root } = this;
    const { range } = root.definition.syntax;
    const errorsBefore = root.world.errorCount;
    root.expand();
    root.attempt(range, () => {
      for (const port of [...root.ports.value, ...flattenInterfacePorts(root)]) this.addPort(port);
    });
    // Any item may name something inside an instance, and so embed it.
    const built = new Set<Body>();
    let pending = [root];
    while (pending.length > 0) {
      for (const body of pending) this.buildBody(body);
      for (const body of pending) built.add(body);
      pending = this.embeddedBodies().filter((body) => !built.has(body));
    }
    for (const [body, placement] of this.placements) {
      body.attempt(placement.group.syntax.range, () => placement.connect(this.register));
    }
    if (root.world.errorCount > errorsBefore) return;
    this.commitClocked();
    if (root.world.errorCount === errorsBefore) root.attempt(range, () => finishCircuit(this.circuit));
  }

  private embeddedBodies(): Body[] {
    const members = this.placements.flatMap(([, placement]) => placement.group.members.value);
    return members.filter((member) => member.isEmbedded).map((member) => member.body.value);
  }

  private addPort(port: ModulePort): void {
    const { circuit } = this;
    const attributes =
      port.inside.kind === "variable" ? circuit.signalOf(port.inside.variable).attributes : NO_PROPERTIES;
    checkLimit("vectorWidth", port.type.width, port.range);
    const added = circuit.netlist.addPort(
      declarationOf(port, port.type, attributes),
      port.direction,
      port.type.width,
    );
    added.output = attachPort(circuit, port, added.input);
  }

  /** Wires come before processes, which can then see what a wire copies. */
  private buildBody(body: Body): void {
    const { circuit } = this;
    for (const scope of body.scopes) {
      for (const variable of scope.variables) body.attempt(variable.range, () => circuit.signalOf(variable));
    }
    for (const variable of body.scope.variables)
      body.attempt(variable.range, () => this.assignDeclaredOutput(variable));
    const wires = body.items.filter(({ item }) => item.kind !== "process");
    const processes = body.items.filter(({ item }) => item.kind === "process");
    for (const { scope, item } of [...wires, ...processes]) {
      body.attempt(item.range, () => this.buildItem(body, scope, item));
    }
    for (const group of body.groups) {
      body.attempt(group.syntax.range, () => this.placements.push([body, new Placement(circuit, group)]));
    }
  }

  /** `output wire y = a;` is in no standard, but Yosys reads it as an assignment. */
  private assignDeclaredOutput({ name, range, port, scope }: Variable): void {
    if (port?.direction !== "output" || !port.netKind || !port.initializer) return;
    this.circuit.locate(range);
    this.assign(scope, { kind: "identifier", name, range }, port.initializer);
  }

  private buildItem(body: Body, scope: Scope, item: ast.ModuleItem): void {
    const { circuit } = this;
    circuit.locate(item.range);
    checkLimit("nets", circuit.netlist.netLimit, item.range);
    switch (item.kind) {
      case "continuous-assign":
        this.assign(scope, item.target, item.value);
        break;
      case "net":
        if (item.initializer) {
          this.assign(scope, { kind: "identifier", name: item.name, range: item.range }, item.initializer);
        }
        break;
      case "gate":
        buildGate(circuit, scope, item);
        break;
      case "udp-table":
        buildTruthTable(circuit, body.ports.value, item);
        break;
      case "alias":
        buildAlias(circuit, scope, item.nets);
        break;
      case "elaboration-task":
        reportSeverity(Run.forConstants(scope.universe), scope, item.call);
        break;
      case "process":
        this.buildProcess(body, scope, item);
    }
  }

  private buildProcess(body: Body, scope: Scope, process: ast.Process): void {
    if (process.keyword === "initial") {
      InitialRun.execute(this.circuit, scope, process.body);
      return;
    }
    const block = buildAlways(this.circuit, scope, process);
    if (block) this.clocked.push([body, block]);
  }

  private assign(scope: Scope, target: ast.Expression, value: ast.Expression): void {
    const run = new CombinationalRun(this.circuit);
    const assignment = bindAssignment(new Binder(scope), { target, value, range: target.range });
    this.circuit.driveTarget(run, assignment.target, assignedValue(run, assignment));
    run.commit(target.range);
  }

  /** Clocked blocks first take every array for a memory. Those that were wrong about one are run again. */
  private commitClocked(): void {
    const { world } = this.root;
    const errorsBefore = world.errorCount;
    for (const signal of this.circuit.signals.values()) signal.array?.settle();
    while (world.errorCount === errorsBefore) {
      const stale = this.clocked.filter(([, block]) => block.isStale);
      if (stale.length === 0) break;
      for (const [body, block] of stale) body.attempt(block.range, () => block.run());
    }
    for (const [body, block] of this.clocked) body.attempt(block.range, () => block.commit());
  }
}
