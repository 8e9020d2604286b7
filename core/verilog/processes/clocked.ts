import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import type { FlipFlop } from "../../netlist/cell.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { isConstantNet, type Net, ONE, type Value, ZERO } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { ArrayUse, WordWrite } from "../circuit/array-use.js";
import type { Circuit } from "../circuit/circuit.js";
import { evaluate } from "../evaluation/evaluate.js";
import { joinValues, runsOf } from "../evaluation/numbers.js";
import { execute } from "../procedures/execute.js";
import type { Check } from "../procedures/run.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";
import { ClockedRun, type Delay, type NextState, traceBack } from "./clocked-run.js";
import { CombinationalRun } from "./combinational.js";
import { buildRegisters, type Reset } from "./registers.js";

interface Edge {
  readonly net: Net;
  readonly falling: boolean;
  /** The net behind any wires and inverters, and its level just after the edge. */
  readonly root: Net;
  readonly active: Net;
  readonly syntax: ast.EventTerm;
}

interface Pass {
  readonly state: NextState;
  readonly writes: ReadonlyMap<ArrayUse, readonly WordWrite[]>;
  readonly consulted: readonly Net[];
  readonly checks: readonly Check[];
}

const hasChecks = ({ checks }: Pass): boolean => checks.length > 0;

/**
 * A block that waits for edges. It is read by what it does, not by how it is laid out: the clock is the edge
 * whose signal it does not test, and each reset's effect is found by running the block with that reset active.
 */
export class ClockedBlock {
  private readonly edges: Edge[];
  private clock: Edge | undefined;
  private resets: (Reset & { readonly pass: Pass })[] = [];
  private normal: Pass = { state: new Map(), writes: new Map(), consulted: [], checks: [] };
  private readonly delays: Delay[] = [];
  private memoryWrites: Pass["writes"] = new Map();

  constructor(
    private readonly circuit: Circuit,
    private readonly scope: Scope,
    events: readonly ast.EventTerm[],
    private readonly body: ast.Statement,
    readonly range: SourceRange,
  ) {
    this.edges = [];
    for (const term of events) this.addEdge(term);
  }

  /** Whether it has taken an array for a memory that has since turned out to be registers. */
  get isStale(): boolean {
    const passes = [this.normal, ...this.resets.map((reset) => reset.pass)];
    return passes.some((pass) => [...pass.writes.keys()].some((array) => array.isSplit));
  }

  /** Works out what the block does. This has no lasting effect but dead logic, and so can be done again. */
  run(): void {
    const { logic } = this.circuit;
    const resets = this.findResets();
    if (!this.clock) return;
    const levels = new Map<Net, Net>();
    this.resets = resets.map((edge) => {
      const pass = this.pass(new Map([...levels, [edge.root, edge.active]]));
      levels.set(edge.root, edge.active ^ 1);
      const active = edge.falling ? logic.notBit(edge.net) : edge.net;
      return { active, root: edge.root, state: pass.state, pass };
    });
    this.memoryWrites = this.findMemoryWrites();
  }

  commit(): void {
    if (!this.clock) {
      for (const { syntax } of this.normal.checks)
        this.circuit.diagnostics.omitAssertion("its block has no one clock", syntax.range);
      return;
    }
    this.circuit.locate(this.range);
    const { net: clock, falling: fallingEdge } = this.clock;
    let free: Pass | undefined;
    const unconstrained = (): NextState => {
      free ??= this.pass(new Map());
      return free.state;
    };
    const block = { clock, fallingEdge };
    buildRegisters(this.circuit, { ...block, resets: this.resets, normal: this.normal.state, unconstrained });
    for (const [array, writes] of this.memoryWrites) {
      // What `<=` writes lands after everything that `=` does.
      const ordered = writes.toSorted((a, b) => Number(b.blocking) - Number(a.blocking));
      for (const write of ordered) array.writes.push({ ...write, block });
    }
    this.commitFormalParts(block);
  }

  /** As in Yosys, an assertion is sampled at the clock's edge, and fails in the cycle after. */
  private commitFormalParts({ clock, fallingEdge }: Pick<FlipFlop, "clock" | "fallingEdge">): void {
    const { circuit, normal, resets } = this;
    const register = (data: Value, init: Value): Value =>
      circuit.logic.emit({ ...plainFlipFlop(data, clock), fallingEdge, init });
    const dependsOnResets = resets.length > 0 && [normal, ...resets.map(({ pass }) => pass)].some(hasChecks);
    for (const { syntax, holds, enable } of (dependsOnResets ? this.pass(new Map()) : normal).checks) {
      const [held, wasEnabled] = register([holds, enable], [ONE, ZERO]);
      circuit.addCheck({ syntax, holds: held, enable: wasEnabled });
    }
    for (const { data, init, output } of this.delays) circuit.netlist.replace(output, register(data, init));
  }

  private addEdge(syntax: ast.EventTerm): void {
    if (syntax.edge !== "posedge" && syntax.edge !== "negedge") {
      fail("bad-sensitivity", "in a clocked block, every event needs `posedge` or `negedge`", syntax.range);
    }
    const [net] = evaluate(
      new CombinationalRun(this.circuit),
      new Binder(this.scope).integral(syntax.signal),
    );
    if (isConstantNet(net)) return;
    const falling = syntax.edge === "negedge";
    const { root, inversion } = traceBack(this.circuit, net);
    const active = (falling ? ZERO : ONE) ^ inversion;
    const twin = this.edges.find((edge) => edge.root === root);
    if (!twin) this.edges.push({ net, falling, root, active, syntax });
    else if (twin.active !== active) {
      fail("bad-sensitivity", "a register cannot act on both edges of a signal", syntax.range);
    }
  }

  /** Sets `clock` and `normal`, and returns the other edges, the one that is tested first coming first. */
  private findResets(): Edge[] {
    const { edges } = this;
    if (edges.length === 0) return [];
    const levelsAt = (clock: Edge | undefined): Map<Net, Net> =>
      new Map(edges.map((edge) => [edge.root, edge === clock ? edge.active : edge.active ^ 1]));
    this.normal = this.pass(levelsAt(edges.length === 1 ? edges[0] : undefined));
    const tested = this.normal.consulted.flatMap((root) => edges.filter((edge) => edge.root === root));
    const untested = edges.filter((edge) => !tested.includes(edge));
    if (untested.length > 1) {
      if (this.normal.state.size === 0 && this.normal.writes.size === 0) return [];
      const message = "a register has one clock; each other edge must be tested in the block, as a reset";
      fail("bad-sensitivity", message, untested[1].syntax.range);
    }
    this.clock = untested[0] ?? tested.pop();
    if (this.clock.syntax.guard || (untested.length === 0 && edges.length > 1)) {
      this.normal = this.pass(levelsAt(this.clock));
    }
    return tested;
  }

  private pass(levels: ReadonlyMap<Net, Net>): Pass {
    const run = new ClockedRun(this.circuit, levels, this.delays);
    const { body, clock } = this;
    const guard = clock?.syntax.guard;
    const isReset = this.edges.some((edge) => edge !== clock && levels.get(edge.root) === edge.active);
    const branches = guard && !isReset ? [{ condition: guard, body, range: guard.range }] : undefined;
    execute(run, this.scope, branches ? { kind: "if", branches, attributes: [], range: body.range } : body);
    const { memories, consulted, checks } = run;
    return { state: run.nextState(), writes: memories.writes, consulted: [...consulted], checks };
  }

  /** A memory has no reset: during one, it is written on the clock or not at all. */
  private findMemoryWrites(): Pass["writes"] {
    const { logic } = this.circuit;
    const { writes } = this.normal;
    const inReset = this.resets.flatMap((reset) => [...reset.pass.writes]);
    for (const [array, made] of inReset) {
      const special = made.find(({ range }) => !writes.get(array)?.some((write) => write.range === range));
      if (special) array.preclude("it is written under an asynchronous reset", special.range);
    }
    if (inReset.some(([array]) => !array.isSplit)) return this.pass(new Map()).writes;
    if (writes.size === 0 || this.resets.length === 0) return writes;
    const isRunning = logic.notBit(logic.any(this.resets.map((reset) => reset.active)));
    const restrict = (write: WordWrite): WordWrite => {
      const pieces = runsOf(write.mask).map(({ key, low, high }) =>
        new Array<Net>(high - low).fill(logic.andBits(key, isRunning)),
      );
      return { ...write, mask: joinValues(pieces) };
    };
    return new Map([...writes].map(([array, made]) => [array, made.map(restrict)]));
  }
}
