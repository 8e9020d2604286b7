import { Diagnostics } from "../../diagnostics/diagnostic.js";
import { isKind, type Name, type Netlist, type Node, type NodeOf } from "../../netlist/netlist.js";
import { trimZeros } from "../../netlist/value.js";
import { Readers } from "../../passes/readers.js";
import { Mapping, type MemoryOptions, type Price } from "./mapping.js";
import type { Candidate, Lookup } from "./model.js";
import { asRom, findTables } from "./rom.js";
import type { MemoryRule } from "./rule.js";
import { joinSiblings, type Table } from "./siblings.js";
import { styledNames } from "./style.js";
import { tidyMemory } from "./tidy.js";

export type { MemoryOptions, MemoryRule };

/**
 * Turns every memory of a swept netlist into the cheapest of the rules' cells, or into flip-flops and muxes.
 * Large constant tables become ROMs where that pays. It leaves the netlist swept.
 */
export function mapMemories(netlist: Netlist, rules: readonly MemoryRule[], options: MemoryOptions): void {
  const tables = rules.length > 0 ? findTables(netlist) : [];
  if (tables.length > 0) netlist.sweep();
  if (netlist.nodesOf("memory").length + tables.length === 0) return;
  const mapper = new MemoryMapper(netlist, rules, options);
  mapper.tidy();
  if (rules.length > 0) mapper.join();
  const bitsOf = ({ cell }: NodeOf<"memory">): number => cell.width * cell.depth;
  // Where two memories could absorb one register, the larger gets it.
  const memories = netlist.nodesOf("memory").sort((a, b) => bitsOf(b) - bitsOf(a));
  for (const node of [...memories, ...tables]) mapper.map(node);
  netlist.sweep();
}

function asCandidate({ cell, origin, lookups }: Table): Candidate {
  // Words that no read's address can name need no storage.
  const reach = lookups.reduce((most, { address }) => Math.max(most, 2 ** trimZeros(address).length), 1);
  return { ...cell, depth: Math.min(cell.depth, reach), origin, lookups };
}

/** Maps one memory after another, and sweeps between them only when one depends on what another has changed. */
class MemoryMapper {
  private readers: Readers;
  private readonly styled: readonly Name[];
  /** The registers that mappings have absorbed or tapped since `readers` was made. */
  private readonly disturbed = new Set<Node>();

  constructor(
    private readonly netlist: Netlist,
    private readonly rules: readonly MemoryRule[],
    private readonly options: MemoryOptions,
  ) {
    this.readers = new Readers(netlist);
    this.styled = styledNames(netlist);
  }

  tidy(): void {
    const changes = this.netlist
      .nodesOf("memory")
      .map((node) => tidyMemory(this.netlist, this.readers, node, this.lookupsOf(node)));
    if (changes.includes(true)) this.refresh();
  }

  join(): void {
    const { netlist, readers, rules } = this;
    // A bad style is reported when its memory is mapped.
    const options = { ...this.options, diagnostics: new Diagnostics() };
    const priceOf = (table: Table): Price =>
      new Mapping(netlist, readers, asCandidate(table), options).price(rules);
    const tables = netlist.nodesOf("memory").map((node) => this.tableOf(node));
    if (joinSiblings(netlist, tables, priceOf)) this.refresh();
  }

  map(node: Node): void {
    const memory = node.removed ? undefined : this.candidateOf(node);
    if (!memory) return;
    const mapping = new Mapping(this.netlist, this.readers, memory, this.options);
    if (this.disturbed.size > 0 && mapping.dependsOn(this.disturbed)) {
      this.refresh();
      this.map(node);
      return;
    }
    const choice = mapping.choose(this.rules);
    if (choice?.kind === "plan") {
      mapping.buildCells(choice.plan);
      for (const register of mapping.registers) this.disturbed.add(register);
    } else if (choice?.kind === "banks") {
      const banks = mapping.buildBanks(choice.writes);
      this.refresh();
      for (const bank of banks) this.map(bank);
    } else if (choice?.kind === "retime") {
      mapping.retime(choice.cone);
      this.refresh();
      this.map(node);
    } else if (isKind(node, "memory")) mapping.buildLogic();
  }

  private candidateOf(node: Node): Candidate | undefined {
    if (isKind(node, "memory")) return asCandidate(this.tableOf(node));
    return asRom(this.netlist, this.readers, node, this.styled);
  }

  private tableOf(node: NodeOf<"memory">): Table {
    return { cell: node.cell, origin: node.origin, lookups: this.lookupsOf(node) };
  }

  private lookupsOf(memory: Node): Lookup[] {
    const reads = this.readers.of(memory.output[0]);
    return reads.flatMap((node) =>
      isKind(node, "memoryRead") ? [{ node, address: node.cell.address }] : [],
    );
  }

  private refresh(): void {
    this.netlist.sweep();
    this.readers = new Readers(this.netlist);
    this.disturbed.clear();
  }
}
