// A module as Yosys sees it: wires, and cells that are known by the name of their type.
// RTLIL, JSON, BLIF and EDIF are all spellings of this, so their readers and writers share one translation.
import type { SourceRange } from "../../diagnostics/source.js";
import type { Direction } from "../../netlist/cell.js";
import type { Signature } from "../../netlist/design.js";
import type { Declaration, Origin } from "../../netlist/netlist.js";
import type { Properties } from "../../netlist/property.js";
import type { Value } from "../../netlist/value.js";

/** The most nets that a reader accepts in one module. A larger width is a damaged file, and would exhaust memory. */
export const MAX_NETS = 2 ** 25;

export interface GenericModule {
  readonly name: string;
  readonly attributes: Properties;
  /** The values that it was elaborated with. Only a black box can take others. */
  readonly parameters: Properties;
  readonly range?: SourceRange;
  readonly ports: readonly GenericPort[];
  /** The wires that are not ports. */
  readonly wires: readonly Wire[];
  readonly cells: readonly GenericCell[];
  /** Pairs of values that are one set of nets. */
  readonly aliases: readonly Assignment[];
  readonly memories: readonly GenericMemory[];
  readonly processes: readonly Process[];
  /** Above every net's number. */
  readonly netLimit: number;
}

/** Wires may share nets, and may hold constants. A name that begins with `$` was made up by a tool. */
export interface Wire extends Declaration {
  readonly bits: Value;
}

export interface GenericPort extends Wire {
  readonly direction: Direction;
}

export interface Connection {
  /** `$1`, `$2` and so on stand for positions. */
  readonly port: string;
  readonly bits: Value;
  /** Most formats leave it to the definition of the cell's type. */
  readonly direction?: Direction;
  /** Whether its sign fills a wider port. */
  readonly signed?: boolean;
}

export interface GenericCell {
  readonly type: string;
  readonly name: string;
  readonly parameters: Properties;
  readonly attributes: Properties;
  readonly connections: readonly Connection[];
  readonly origin: Origin;
}

export interface Assignment {
  readonly target: Value;
  readonly source: Value;
}

/** An array that cells such as `$memrd` name by their `MEMID`. */
export interface GenericMemory {
  readonly name: string;
  readonly width: number;
  readonly depth: number;
  /** The address of the first word. */
  readonly offset: number;
  readonly attributes: Properties;
  readonly origin: Origin;
}

/** An `always` block. Its body computes wires, and its rules say when those are stored. */
export interface Process {
  readonly body: Branch;
  readonly rules: readonly SyncRule[];
  readonly origin: Origin;
}

/** The assignments act first, and then each switch in turn. */
export interface Branch {
  readonly assignments: readonly Assignment[];
  readonly switches: readonly Switch[];
}

export interface Switch {
  readonly subject: Value;
  /** The first that fits is taken. */
  readonly cases: readonly Case[];
}

export interface Case extends Branch {
  /** `X` fits either level. The default case has one pattern, of all `X`. */
  readonly patterns: readonly Value[];
}

export interface SyncRule {
  readonly trigger: "posedge" | "negedge" | "high" | "low" | "always" | "init";
  /** Empty for `always` and `init`. */
  readonly signal: Value;
  readonly updates: readonly Assignment[];
  readonly writes: readonly MemoryWrite[];
}

export interface MemoryWrite {
  readonly memory: string;
  readonly address: Value;
  readonly data: Value;
  readonly mask: Value;
  /** Bit `i` is high if it wins against write `i` of the same rule. */
  readonly priority: Value;
}

export function signatureOf({ name, ports, parameters }: GenericModule): Signature {
  return {
    name,
    ports: ports.map(({ name, direction, bits }) => ({ name, direction, width: bits.length })),
    parameters,
  };
}

/** The types of its cells, each once. Yosys's own, such as `$add`, are among them. */
export function instantiatedTypes(module: GenericModule): string[] {
  return [...new Set(module.cells.map((cell) => cell.type))];
}
