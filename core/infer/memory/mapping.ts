import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import { Builder } from "../../netlist/builder.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isKnown } from "../../netlist/value.js";
import type { Readers } from "../../passes/readers.js";
import type { Reporter } from "../decision.js";
import { distinct, Glue } from "../glue.js";
import { Prover } from "../prover.js";
import { splitIntoBanks } from "./banks.js";
import { buildPlan } from "./build.js";
import { type Choice, chooseMapping, logicCost } from "./choose.js";
import { Collisions } from "./collisions.js";
import {
  describeMemory,
  describePlan,
  type Explanation,
  explainManyWrites,
  explainStrayRead,
} from "./explain.js";
import { RegisterFile } from "./logic.js";
import { type Candidate, type Context, type Write, wordsOf } from "./model.js";
import type { Plan } from "./plan.js";
import { type DataCone, findDataCone, retimeDataCone } from "./retime.js";
import type { MemoryRule } from "./rule.js";
import { readStyle, rulesFor, type Style } from "./style.js";
import { type Analysis, analyse } from "./views.js";
import { Visibility } from "./visibility.js";

export interface MemoryOptions {
  /** Whether a registered read that meets a write may give anything. */
  readonly noReadWriteCheck?: boolean;
  readonly diagnostics: Diagnostics;
  readonly report: Reporter;
}

export interface Price {
  readonly cost: number;
  readonly isInRam: boolean;
}

/** The `best` way into the cells of `rules` is `chosen` if it is demanded, or cheaper than logic. */
interface Weighing {
  readonly rules: readonly MemoryRule[];
  readonly costInLogic: number;
  readonly best: Choice | undefined;
  readonly chosen: Extract<Choice, { cost: number }> | undefined;
  readonly cost: number;
}

/** A memory that takes more LUTs and flip-flops than this gets a warning. */
const LARGE_COST = 1000;
/** More than the largest device has. Building it would only exhaust the host's memory. */
const MOST_COST = 2_000_000;
/** Writes to more addresses than this, as from a loop that clears every word, are not worth comparing. */
const MOST_WRITE_ADDRESSES = 64;

/** One memory on its way to cells. Up to and including `choose`, it changes nothing that the design reads. */
export class Mapping {
  private readonly style: Style;
  private readonly context: Context;
  private readonly collisions: Collisions;
  private readonly words: RegisterFile;
  private readonly analysis: Analysis | undefined;
  /** Why `choose` chose as it did. */
  private reason = "";

  constructor(
    private readonly netlist: Netlist,
    readers: Readers,
    private readonly memory: Candidate,
    private readonly options: MemoryOptions,
  ) {
    const glue = new Glue(new Builder(netlist, memory.origin));
    this.style = readStyle(memory, options.diagnostics);
    const checksCollisions = !this.style.noReadWriteCheck && !options.noReadWriteCheck;
    this.context = {
      memory,
      glue,
      prover: new Prover(glue),
      readers,
      visibility: new Visibility(glue, readers),
      checksCollisions,
    };
    this.collisions = new Collisions(this.context);
    this.words = new RegisterFile(glue, memory, memory.writes);
    const addresses = distinct(memory.writes.map(({ address }) => address.join()));
    this.analysis = addresses.length <= MOST_WRITE_ADDRESSES ? analyse(this.context, this.words) : undefined;
  }

  /** The registers that a mapping to RAM cells may absorb or tap. */
  get registers(): readonly Node[] {
    return this.analysis?.registers ?? [];
  }

  /** Whether the mapping may go by one of these registers. */
  dependsOn(registers: ReadonlySet<Node>): boolean {
    const retimed = findDataCone(this.context, this.analysis?.strays ?? [])?.registers ?? [];
    return [...this.registers, ...retimed].some((register) => registers.has(register));
  }

  /** The way into RAM cells, unless logic is cheaper or the only way. */
  choose(allRules: readonly MemoryRule[]): Exclude<Choice, { kind: "none" }> | undefined {
    const { memory } = this;
    const { rules, costInLogic, best, chosen, cost } = this.weigh(allRules);
    const isForced = this.style.demand !== "auto";
    const cone = best && (isForced ? !chosen : cost >= LARGE_COST) && this.findWayOut(best, rules);
    this.reason = cone ? "a RAM cell reads only at a clock edge" : this.explain(rules, best, costInLogic);
    if (cone) return { kind: "retime", cone };
    if (cost > MOST_COST) {
      const message = `${describeMemory(memory)} would take the room of more than ${MOST_COST} LUTs`;
      fail("limit-exceeded", message, memory.origin.range);
    }
    return chosen;
  }

  /** What `choose` would come to, without its complaints. */
  price(allRules: readonly MemoryRule[]): Price {
    const { cost, chosen } = this.weigh(allRules);
    return { cost, isInRam: chosen?.kind === "plan" };
  }

  private weigh(allRules: readonly MemoryRule[]): Weighing {
    const { memory, context, analysis, style } = this;
    const rules = rulesFor(memory, style, allRules);
    const costInLogic = logicCost(context, analysis?.fewestWrites ?? memory.writes);
    const needsPorts = memory.lookups.some(({ address }) => !isKnown(address));
    const best = rules.length > 0 && needsPorts ? this.bestChoice(rules) : undefined;
    const isForced = style.demand !== "auto";
    const chosen = best && "cost" in best && (isForced || best.cost < costInLogic) ? best : undefined;
    return { rules, costInLogic, best, chosen, cost: chosen?.cost ?? costInLogic };
  }

  private explain(rules: readonly MemoryRule[], best: Choice | undefined, costInLogic: number): string {
    const { demand, attribute } = this.style;
    if (demand !== "auto") return `it has ${attribute}`;
    if (rules.length === 0) return "this flow uses no RAM cells";
    if (best?.kind === "none") return best.explanation.reason;
    if (!best || best.kind === "retime") return "it is read only at constant addresses";
    const costs = `RAM cells are worth about ${Math.round(best.cost)} LUTs, and logic ${Math.round(costInLogic)}`;
    const stray = this.findStrayRead(rules);
    return stray ? `${costs}; ${stray.reason}` : costs;
  }

  /** What keeps the memory out of the cells that read at a clock edge, if it is a read without a register. */
  private findStrayRead(rules: readonly MemoryRule[]): Explanation | undefined {
    const { analysis } = this;
    const clocked = rules.find(({ table }) => table.ports.some(({ read }) => read === "clocked"));
    const lacksRegister = clocked && analysis && analysis.strays.length > 0;
    return lacksRegister ? explainStrayRead(analysis.culprit, clocked.table) : undefined;
  }

  private bestChoice(rules: readonly MemoryRule[]): Choice {
    if (this.analysis) return chooseMapping(this.context, this.collisions, this.analysis, rules);
    const { range } = this.memory.writes[MOST_WRITE_ADDRESSES];
    return { kind: "none", explanation: explainManyWrites(range, rules[0].table) };
  }

  /** For a memory that is costly or against its style: the logic to retime, or else a complaint if one is due. */
  private findWayOut(choice: Choice, rules: readonly MemoryRule[]): DataCone | undefined {
    const stray = this.findStrayRead(rules);
    const cone = stray && findDataCone(this.context, this.analysis?.strays ?? []);
    if (cone) return cone;
    if (choice.kind === "none") this.complain(choice.explanation, "logic");
    else if (stray) this.complain(stray, "LUTs");
    return undefined;
  }

  /** The memory is still to be mapped afterwards. */
  retime(cone: DataCone): void {
    retimeDataCone(this.context, cone);
    this.report("the logic between a read and its register moves after the register");
  }

  buildCells(plan: Plan): void {
    buildPlan(this.context, this.collisions, plan);
    for (const lookup of this.memory.lookups) {
      if (isKnown(lookup.address)) this.netlist.replaceNode(lookup.node, this.words.read(lookup.address));
      else this.netlist.remove(lookup.node);
    }
    this.report(describePlan(plan));
  }

  /** Returns the new memories, which are still to be mapped. */
  buildBanks(writes: readonly Write[]): readonly Node[] {
    const banks = splitIntoBanks(this.context, writes);
    for (const lookup of this.memory.lookups) this.netlist.replaceNode(lookup.node, banks.read(lookup));
    this.report(`a bank for each of ${writes.length} write ports, and a table of which is the latest`);
    return banks.memories;
  }

  buildLogic(): void {
    const { memory, context } = this;
    const merged = this.analysis?.fewestWrites ?? [];
    // Merged ports save a mux at every word, but would hide which constants a word is reset to.
    const gains =
      merged.length < memory.writes.length && !memory.writes.some(({ address }) => isKnown(address));
    const words =
      this.analysis && gains ? new RegisterFile(context.glue, memory, merged.flatMap(wordsOf)) : this.words;
    const alone = memory.lookups.map((lookup) => ({ address: lookup.address, lookups: [lookup] }));
    for (const { address, lookups } of this.analysis?.shared ?? alone) {
      const word = words.read(address);
      for (const lookup of lookups) this.netlist.replaceNode(lookup.node, word);
    }
    this.report(memory.writes.length > 0 ? "flip-flops" : "logic");
  }

  private complain({ reason, range, notes }: Explanation, material: string): void {
    const { memory, style } = this;
    const declared = [...notes, { message: "the memory is declared here", range: memory.origin.range }];
    const place = range ?? memory.origin.range;
    if (style.demand !== "auto") {
      fail(
        "ram-style-unmet",
        `${describeMemory(memory)} has ${style.attribute}, but ${reason}`,
        place,
        declared,
      );
    }
    const message = `${describeMemory(memory)} is built from ${material}, because ${reason}`;
    this.options.diagnostics.warn("memory-in-logic", message, place, declared);
  }

  private report(outcome: string): void {
    const { memory, reason } = this;
    const subject = describeMemory(memory);
    this.options.report(`${subject}: ${outcome}`, {
      kind: "memory",
      subject,
      outcome,
      reason,
      origin: memory.origin,
    });
  }
}
