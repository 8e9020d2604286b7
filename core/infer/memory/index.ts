import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import { Builder } from "../../netlist/builder.js";
import { isKind, type Netlist, type Node, type NodeOf } from "../../netlist/netlist.js";
import { isKnown, trimZeros, type Value } from "../../netlist/value.js";
import { Readers } from "../../passes/readers.js";
import { distinct, Glue } from "../glue.js";
import { Prover } from "../prover.js";
import { buildPlan } from "./build.js";
import { choosePlan, logicCost } from "./choose.js";
import { Collisions } from "./collisions.js";
import { describeMemory, describePlan, type Explanation, explainManyWrites } from "./explain.js";
import { RegisterFile } from "./logic.js";
import { type Candidate, type Context, type Lookup, wordsOf } from "./model.js";
import { asRom, findTables } from "./rom.js";
import type { MemoryRule } from "./rule.js";
import { readStyle, type Style } from "./style.js";
import { tidyMemory } from "./tidy.js";
import { type Analysis, analyse } from "./views.js";

export type { MemoryRule } from "./rule.js";

export interface MemoryOptions {
  /** Whether a registered read that meets a write may give anything. */
  readonly noReadWriteCheck?: boolean;
  readonly diagnostics: Diagnostics;
  report(line: string): void;
}

/** A memory that takes more LUTs and flip-flops than this gets a warning. */
const LARGE_COST = 1000;
/** Writes to more addresses than this, as from a loop that clears every word, are not worth comparing. */
const MOST_WRITE_ADDRESSES = 64;

/**
 * Turns every memory of a swept netlist into the cheapest of the rules' cells, or into flip-flops and muxes.
 * Large constant tables become ROMs where that pays. It leaves the netlist swept.
 */
export function mapMemories(netlist: Netlist, rules: readonly MemoryRule[], options: MemoryOptions): void {
  const bitsOf = ({ cell }: NodeOf<"memory">): number => cell.width * cell.depth;
  // Where two memories could absorb one register, the larger gets it.
  const memories = netlist.nodesOf("memory").sort((a, b) => bitsOf(b) - bitsOf(a));
  const tables = rules.length > 0 ? findTables(netlist) : [];
  if (tables.length > 0) netlist.sweep();
  if (memories.length + tables.length === 0) return;
  const mapper = new MemoryMapper(netlist, rules, options);
  mapper.tidy(memories);
  for (const node of [...memories, ...tables]) mapper.map(node);
  netlist.sweep();
}

class MemoryMapper {
  private readers: Readers;
  /** The registers that mappings have absorbed or tapped since `readers` was made. */
  private readonly disturbed = new Set<Node>();

  constructor(
    private readonly netlist: Netlist,
    private readonly rules: readonly MemoryRule[],
    private readonly options: MemoryOptions,
  ) {
    this.readers = new Readers(netlist);
  }

  tidy(memories: readonly NodeOf<"memory">[]): void {
    const changes = memories.map((node) =>
      tidyMemory(this.netlist, this.readers, node, this.lookupsOf(node)),
    );
    if (changes.includes(true)) this.refresh();
  }

  map(node: Node): void {
    const memory = node.removed ? undefined : this.candidateOf(node);
    if (!memory) return;
    const style = readStyle(memory, this.options.diagnostics);
    const context = this.contextOf(memory, style);
    const registers = new RegisterFile(context.glue, memory, memory.writes);
    const isAnalysable =
      distinct(memory.writes.map(({ address }) => address.join())).length <= MOST_WRITE_ADDRESSES;
    const analysis = isAnalysable ? analyse(context, registers) : undefined;
    if (analysis?.registers.some((register) => this.disturbed.has(register))) {
      this.refresh();
      this.map(node);
    } else if (!this.mapToRam(context, style, analysis, registers) && isKind(node, "memory")) {
      this.mapToLogic(context, analysis, registers);
    }
  }

  private mapToRam(
    context: Context,
    style: Style,
    analysis: Analysis | undefined,
    registers: RegisterFile,
  ): boolean {
    const { memory } = context;
    const rules = this.rulesFor(memory, style);
    if (rules.length === 0 || analysis?.fixed.length === memory.lookups.length) return false;
    const collisions = new Collisions(context);
    const outcome = analysis
      ? choosePlan(context, collisions, analysis, rules)
      : explainManyWrites(memory.writes[MOST_WRITE_ADDRESSES].range ?? memory.origin.range, rules[0].table);
    const costInLogic = logicCost(context, analysis?.writeChoices.at(-1) ?? memory.writes);
    if ("reason" in outcome) this.complain(memory, style, outcome, costInLogic);
    if ("reason" in outcome || !analysis || (style.demand === "auto" && outcome.cost >= costInLogic))
      return false;
    buildPlan(context, collisions, outcome);
    for (const lookup of analysis.fixed) this.serve(lookup, registers.read(lookup.address));
    for (const { node } of memory.lookups) this.netlist.remove(node);
    for (const register of analysis.registers) this.disturbed.add(register);
    this.options.report(`${describeMemory(memory)}: ${describePlan(outcome)}`);
    return true;
  }

  private mapToLogic(
    { memory, glue }: Context,
    analysis: Analysis | undefined,
    registers: RegisterFile,
  ): void {
    // Merged ports save a mux at every word, but would hide which constants a word is reset to.
    const merged = memory.writes.some(({ address }) => isKnown(address))
      ? undefined
      : analysis?.writeChoices.at(-1);
    const file =
      merged && merged.length < memory.writes.length
        ? new RegisterFile(glue, memory, merged.flatMap(wordsOf))
        : registers;
    for (const lookup of memory.lookups) this.serve(lookup, file.read(lookup.address));
    this.options.report(`${describeMemory(memory)}: ${memory.writes.length > 0 ? "flip-flops" : "logic"}`);
  }

  private rulesFor(memory: Candidate, { demand, attribute }: Style): MemoryRule[] {
    // A ROM in LUTs is what a LUT RAM that is never written would be.
    const usable = this.rules.filter(
      ({ table }) => table.style !== "distributed" || memory.writes.length > 0,
    );
    if (demand === "auto") return usable.filter(({ automatic }) => automatic);
    if (demand === "logic" || (demand === "distributed" && memory.writes.length === 0)) return [];
    const demanded = usable.filter(({ table }) => demand === "ram" || table.style === demand);
    if (demanded.length > 0 || this.rules.length === 0) return demanded;
    const styles = distinct(this.rules.map(({ table }) => table.style)).join(", ");
    return fail(
      "ram-style-unmet",
      `${describeMemory(memory)} has ${attribute}, but the family has no such RAM`,
      memory.origin.range,
      [{ message: `its styles are ${styles} and logic` }],
    );
  }

  private complain(
    memory: Candidate,
    style: Style,
    { reason, range, notes }: Explanation,
    cost: number,
  ): void {
    const declared = [...notes, { message: "the memory is declared here", range: memory.origin.range }];
    if (style.demand !== "auto") {
      fail(
        "ram-style-unmet",
        `${describeMemory(memory)} has ${style.attribute}, but ${reason}`,
        range,
        declared,
      );
    }
    if (cost < LARGE_COST) return;
    const message = `${describeMemory(memory)} is built from logic, because ${reason}`;
    this.options.diagnostics.warn("memory-in-logic", message, range, declared);
  }

  private contextOf(memory: Candidate, style: Style): Context {
    const glue = new Glue(new Builder(this.netlist, memory.origin));
    const checksCollisions = !style.noReadWriteCheck && !this.options.noReadWriteCheck;
    return { memory, glue, prover: new Prover(glue), readers: this.readers, checksCollisions };
  }

  private candidateOf(node: Node): Candidate | undefined {
    if (!isKind(node, "memory")) return asRom(this.netlist, node);
    const lookups = this.lookupsOf(node);
    // Words that no read's address can name need no storage.
    const reach = lookups.reduce((most, { address }) => Math.max(most, 2 ** trimZeros(address).length), 1);
    return { ...node.cell, depth: Math.min(node.cell.depth, reach), origin: node.origin, lookups };
  }

  private lookupsOf(memory: Node): Lookup[] {
    const reads = this.readers.of(memory.output[0]);
    return reads.flatMap((node) =>
      isKind(node, "memoryRead") ? [{ node, address: node.cell.address }] : [],
    );
  }

  /** Replaces the bits of a read that tidying has not already. */
  private serve({ node }: Lookup, word: Value): void {
    for (const [column, net] of node.output.entries()) {
      if (this.netlist.resolve(net) === net) this.netlist.replaceNet(net, word[column]);
    }
    this.netlist.remove(node);
  }

  private refresh(): void {
    this.netlist.sweep();
    this.readers = new Readers(this.netlist);
    this.disturbed.clear();
  }
}
