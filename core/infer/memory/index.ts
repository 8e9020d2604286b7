import type { Diagnostics } from "../../diagnostics/diagnostic.js";
import { Builder } from "../../netlist/builder.js";
import type { Netlist } from "../../netlist/netlist.js";
import { Gates } from "../gates.js";
import { RegisterFile } from "./logic.js";
import type { MemoryRule } from "./rule.js";

export type { MemoryRule } from "./rule.js";

export interface MemoryOptions {
  /** Whether a read that meets a write may give anything. */
  readonly noReadWriteCheck?: boolean;
  readonly diagnostics: Diagnostics;
  report(line: string): void;
}

/** Turns every memory into flip-flops and muxes. */
export function mapMemories(netlist: Netlist, _rules: readonly MemoryRule[], options: MemoryOptions): void {
  const reads = netlist.nodesOf("memoryRead");
  for (const { cell, origin, output } of netlist.nodesOf("memory")) {
    const file = new RegisterFile(new Gates(new Builder(netlist, origin)), cell, cell.writes);
    for (const read of reads) {
      if (read.cell.memory === output[0]) netlist.replaceNode(read, file.read(read.cell.address));
    }
    options.report(`memory ${cell.name} (${cell.depth} x ${cell.width}): logic`);
  }
  netlist.sweep();
}
