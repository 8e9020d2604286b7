import type { SourceRange } from "../diagnostics/source.js";
import type { Properties } from "./property.js";
import type { Net, Value } from "./value.js";

/**
 * Everything that a netlist can hold. A cell names only its inputs: the netlist numbers its outputs.
 * Unless a kind says otherwise, an x at an input makes every output bit that depends on it x.
 */
export type Cell =
  | Not
  | Bitwise
  | Parity
  | Mux
  | Select
  | Match
  | Add
  | Equal
  | Less
  | Shift
  | Multiply
  | Divide
  | Lut
  | Opaque
  | FlipFlop
  | Latch
  | Memory
  | MemoryRead
  | Bus
  | Tristate
  | Instance
  | Input;

export type CellKind = Cell["kind"];

export interface Not {
  readonly kind: "not";
  readonly a: Value;
}

/** Both operands are as wide as the output. `0 & x` is 0, and `1 | x` is 1. */
export interface Bitwise {
  readonly kind: "and" | "or" | "xor";
  readonly a: Value;
  readonly b: Value;
}

/** One bit: the exclusive or of all of `a`. The other reductions are `equal` against a constant. */
export interface Parity {
  readonly kind: "parity";
  readonly a: Value;
}

/** `select ? ifTrue : ifFalse`. An x select gives the bits on which the arms agree. A `Z` in an arm passes. */
export interface Mux {
  readonly kind: "mux";
  readonly select: Net;
  readonly ifTrue: Value;
  readonly ifFalse: Value;
}

/**
 * A parallel mux: `arms[i]` while `selects[i]` alone is high, `otherwise` while none is. With several
 * high, bits on which those arms differ are x. A `Z` in an arm passes.
 */
export interface Select {
  readonly kind: "select";
  readonly selects: Value;
  readonly arms: readonly Value[];
  readonly otherwise: Value;
}

/**
 * The decoder of a `case`. Output bit `i` is high if one of `patterns[i]` fits `a` and no earlier arm's
 * does, so at most one is high. A pattern is a constant as wide as `a`, in which `X` fits either level.
 */
export interface Match {
  readonly kind: "match";
  readonly a: Value;
  readonly patterns: readonly (readonly Value[])[];
}

/** `a + b + carryIn`, wrapping. Both operands are as wide as the output; extend them to get the carry. */
export interface Add {
  readonly kind: "add";
  readonly a: Value;
  readonly b: Value;
  readonly carryIn: Net;
}

/** One bit: `a == b`, for operands of one width. It is 0 if two known bits differ. */
export interface Equal {
  readonly kind: "equal";
  readonly a: Value;
  readonly b: Value;
}

/** One bit: `a < b`, for operands of one width. */
export interface Less {
  readonly kind: "less";
  readonly a: Value;
  readonly b: Value;
  readonly signed: boolean;
}

/**
 * `width` bits of `a` moved by `amount * stride` places, with `amount` unsigned. Bits from outside `a` are
 * `fill`: `ZERO` for a logical shift, the sign bit for an arithmetic one, `X` for a variable select.
 */
export interface Shift {
  readonly kind: "shift";
  readonly direction: "left" | "right";
  readonly a: Value;
  readonly amount: Value;
  readonly stride: number;
  readonly fill: Net;
  readonly width: number;
}

/** `a * b`, wrapping. Both operands are as wide as the output, so their extension carries their sign. */
export interface Multiply {
  readonly kind: "multiply";
  readonly a: Value;
  readonly b: Value;
}

/** Both operands are as wide as the output, and signed unless `rounding` is unsigned. Dividing by 0 gives x. */
export interface Divide {
  readonly kind: "divide";
  readonly result: "quotient" | "remainder";
  readonly rounding: "unsigned" | "truncating" | "flooring";
  readonly a: Value;
  readonly b: Value;
}

/** One bit: the bit of `table` that `inputs` number. */
export interface Lut {
  readonly kind: "lut";
  readonly inputs: Value;
  readonly table: bigint;
}

/** Passes `a` on, and no pass looks through it. Every logic loop is cut by one. */
export interface Opaque {
  readonly kind: "opaque";
  readonly a: Value;
}

/**
 * A register as wide as `data`. Controls are active high: an unused `enable` is `ONE`, the others `ZERO`.
 * `clear` wins over `load`, and both act at once and win over the clock. It can store `Z`.
 */
export interface FlipFlop {
  readonly kind: "flipFlop";
  readonly data: Value;
  readonly clock: Net;
  readonly fallingEdge: boolean;
  readonly enable: Net;
  /** Synchronous, to the constant `resetValue`. */
  readonly reset: Net;
  readonly resetValue: Value;
  /** Whether `reset` also acts while `enable` is low. */
  readonly resetOverEnable: boolean;
  /** Asynchronous, to the constant `clearValue`. */
  readonly clear: Net;
  readonly clearValue: Value;
  /** Asynchronous, to `loadData`, which need not be constant. */
  readonly load: Net;
  readonly loadData: Value;
  /** The constant held at power-up; `X` where the source gives none. */
  readonly init: Value;
}

/** Follows `data` while `enable` is high, and holds otherwise. `init` is a constant. */
export interface Latch {
  readonly kind: "latch";
  readonly data: Value;
  readonly enable: Net;
  readonly init: Value;
}

/** On the clock's edge, stores the bits of `data` whose `mask` bit is high. Past the last word it does nothing. */
export interface WritePort {
  readonly clock: Net;
  readonly fallingEdge: boolean;
  readonly address: Value;
  readonly data: Value;
  readonly mask: Value;
  /** The earlier ports that this one wins against. Any other clash over a bit leaves it x. */
  readonly overrides: readonly number[];
  /** The assignment, for a warning about this port. */
  readonly range?: SourceRange;
}

/**
 * `depth` words of `width` bits, at unsigned addresses from 0. Its output is one net that carries no
 * signal: `memoryRead` cells name the memory by it.
 */
export interface Memory {
  readonly kind: "memory";
  readonly name: string;
  readonly width: number;
  readonly depth: number;
  /** Bit `b` of word `w` is at `w * width + b`, as `ZERO`, `ONE` or `X`. Absent if all are `X`. */
  readonly init: Uint8Array | undefined;
  readonly writes: readonly WritePort[];
  readonly attributes: Properties;
}

/** The word at `address`, without a clock, or x past the last word. A registered read is this and a flip-flop. */
export interface MemoryRead {
  readonly kind: "memoryRead";
  readonly memory: Net;
  readonly address: Value;
  readonly width: number;
}

/** One bit: a wire with several drivers. Those that give `Z` stand back; `resolution` combines the others. */
export interface Bus {
  readonly kind: "bus";
  readonly name: string;
  readonly resolution: "exclusive" | "and" | "or";
  readonly drivers: Value;
}

/** An I/O buffer: `data` while `enable` is high, else `Z`. After `lowerTristates` it drives only ports. */
export interface Tristate {
  readonly kind: "tristate";
  readonly data: Value;
  readonly enable: Net;
}

export type Direction = "input" | "output" | "inout";

/**
 * A connection to an instance. `input` is what the instance sees, and is empty for an output. An output or
 * inout also has `width` bits of the cell's output, which are what the instance drives.
 */
export interface Pin {
  readonly name: string;
  readonly direction: Direction;
  readonly width: number;
  readonly input: Value;
}

/**
 * Another module of the design, a black box, or a primitive of the family. Its output is that of each
 * pin in turn. Unconnected pins are not listed.
 */
export interface Instance {
  readonly kind: "instance";
  readonly type: string;
  /** Empty for a cell that synthesis made. */
  readonly name: string;
  readonly parameters: Properties;
  readonly attributes: Properties;
  readonly pins: readonly Pin[];
}

/** The bits that a port brings in. */
export interface Input {
  readonly kind: "input";
  readonly width: number;
}
