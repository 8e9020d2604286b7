import type { SourceFile } from "../../../diagnostics/source.js";
import type { Dimension } from "./data-type.js";
import type {
  BlockDeclaration,
  Direction,
  Import,
  Lifetime,
  NetDeclaration,
  NetKind,
  ParameterDeclaration,
  PortDeclaration,
  Subroutine,
  TypeParameterDeclaration,
} from "./declaration.js";
import type { Argument, Expression, SystemCall } from "./expression.js";
import type { Attributed, Located, Name } from "./node.js";
import type { Assignment, Branch, CaseArm, Statement } from "./statement.js";

/** One source file, with all that it includes. */
export interface CompilationUnit {
  readonly file: SourceFile;
  readonly systemVerilog: boolean;
  readonly modules: readonly ModuleDeclaration[];
  readonly packages: readonly PackageDeclaration[];
  /** What is declared outside any module or package: the scope `$unit`. */
  readonly items: readonly PackageItem[];
}

export type PackageItem = BlockDeclaration | NetDeclaration | Subroutine;

export interface PackageDeclaration extends Name {
  readonly kind: "package";
  readonly lifetime?: Lifetime;
  readonly items: readonly PackageItem[];
}

/** Its range is that of its name. */
export interface ModuleDeclaration extends Name, Attributed {
  readonly kind: "module" | "interface";
  /** Whether it was read as SystemVerilog. */
  readonly systemVerilog: boolean;
  /** Whether it was read for proofs, and so has its assertions. */
  readonly isFormal: boolean;
  readonly lifetime?: Lifetime;
  /** The `` `default_nettype `` in force where it starts. */
  readonly defaultNetKind: NetKind | "none";
  /** The imports in the header. */
  readonly imports: readonly Import[];
  /** Absent if there is no `#(...)`. */
  readonly parameters?: readonly (ParameterDeclaration | TypeParameterDeclaration)[];
  readonly ports: readonly HeaderPort[];
  readonly items: readonly ModuleItem[];
}

/** A header holds either port references alone, or none. */
export type HeaderPort = PortDeclaration | InterfacePort | PortReference;

/**
 * `bus_if.master name` or `interface name`. So is `bus_if name` if no port before it has a direction to
 * inherit. After one, only the elaborator can tell: it comes as a port declaration of a named type.
 */
export interface InterfacePort extends Name, Attributed {
  readonly kind: "interface-port";
  /** Absent for the generic `interface`. */
  readonly interfaceName?: string;
  readonly modport?: string;
  readonly unpacked: readonly Dimension[];
}

/** A port of an old-style header, declared in the body: `a`, `.a(b)`, `a[3:0]`, `{a, b}` or nothing. */
export interface PortReference extends Located {
  readonly kind: "port-reference";
  /** Absent where the port can be connected only by position. */
  readonly name?: string;
  readonly value?: Expression;
}

/**
 * `generate` and `endgenerate` leave no node. Nor do properties, sequences, cover groups,
 * clocking and specify blocks, classes, DPI imports, `bind` and `final`. An assertion that is kept is a process.
 */
export type ModuleItem =
  | PackageItem
  | PortDeclaration
  | InterfacePort
  | Genvar
  | ContinuousAssignment
  | Alias
  | Process
  | Instance
  | Gate
  | Defparam
  | Modport
  | ElaborationTask
  | GenerateBlock
  | GenerateIf
  | GenerateCase
  | GenerateFor
  | UdpTable;

/** The table of a user-defined primitive, which is otherwise read as a module. */
export interface UdpTable extends Located {
  readonly kind: "udp-table";
  readonly rows: readonly UdpRow[];
}

export interface UdpRow extends Located {
  /** A level (`0`, `1`, `x`, `?` or `b`) or an edge: `p`, `n` or two levels, as `r`, `f` and `*` are read. */
  readonly inputs: readonly string[];
  /** A level, in the table of a sequential primitive. */
  readonly state?: string;
  /** `0`, `1`, `x`, or `-` for no change. */
  readonly output: string;
}

export interface Genvar extends Name {
  readonly kind: "genvar";
}

export interface ContinuousAssignment extends Attributed {
  readonly kind: "continuous-assign";
  readonly target: Expression;
  readonly value: Expression;
}

/** `alias a = b = c;`. */
export interface Alias extends Located {
  readonly kind: "alias";
  readonly nets: readonly Expression[];
}

/** Its range is that of its keyword. */
export interface Process extends Attributed {
  readonly kind: "process";
  readonly keyword: "initial" | "always" | "always_comb" | "always_ff" | "always_latch";
  readonly body: Statement;
}

/**
 * An instance of a module, an interface, a primitive or a cell. Its range is that of its own name. The name
 * is empty if none is written, which only a user-defined primitive allows.
 */
export interface Instance extends Name, Attributed {
  readonly kind: "instance";
  readonly module: Name;
  readonly parameters: readonly Argument[];
  readonly dimensions: readonly Dimension[];
  /** All by name, or all by position. */
  readonly connections: readonly Connection[];
  /** Whether `.*` is among the connections. */
  readonly wildcard: boolean;
}

export interface Connection extends Argument {
  /** True for `.name`, whose value is the identifier `name`, and which declares no implicit net. */
  readonly shorthand: boolean;
}

export type GateKind =
  | ("and" | "nand" | "or" | "nor" | "xor" | "xnor" | "buf" | "not")
  | ("bufif0" | "bufif1" | "notif0" | "notif1" | "pullup" | "pulldown")
  | ("nmos" | "pmos" | "cmos" | "rnmos" | "rpmos" | "rcmos")
  | ("tran" | "tranif0" | "tranif1" | "rtran" | "rtranif0" | "rtranif1");

export interface Gate extends Attributed {
  readonly kind: "gate";
  readonly gate: GateKind;
  readonly name?: string;
  readonly dimensions: readonly Dimension[];
  readonly terminals: readonly Expression[];
}

export interface Defparam extends Located {
  readonly kind: "defparam";
  readonly target: Expression;
  readonly value: Expression;
}

/** Imported and exported subroutines are left out. */
export interface Modport extends Name {
  readonly kind: "modport";
  readonly ports: readonly ModportPort[];
}

export interface ModportPort extends Name {
  readonly direction: Direction;
  /** Present for `.name(value)`. */
  readonly value?: Expression;
}

/** `$error(...)`, `$fatal`, `$warning` or `$info`, outside any process. */
export interface ElaborationTask extends Located {
  readonly kind: "elaboration-task";
  readonly call: SystemCall;
}

/** The body of a generate construct, or a `begin ... end` that stands alone among the items. */
export interface GenerateBlock extends Located {
  readonly kind: "generate-block";
  readonly label?: string;
  /** False for a single item. If that is an `if` or a `case`, it opens no scope (IEEE 1800-2017, 27.5). */
  readonly hasBegin: boolean;
  readonly items: readonly ModuleItem[];
}

/** A whole `if ... else if ... else` chain. */
export interface GenerateIf extends Located {
  readonly kind: "generate-if";
  readonly branches: readonly Branch<GenerateBlock>[];
  readonly otherwise?: GenerateBlock;
}

export interface GenerateCase extends Located {
  readonly kind: "generate-case";
  readonly subject: Expression;
  readonly arms: readonly CaseArm<GenerateBlock>[];
  readonly otherwise?: GenerateBlock;
}

export interface GenerateFor extends Located {
  readonly kind: "generate-for";
  readonly variable: Name;
  /** True for `for (genvar i = 0; ...`. */
  readonly declaresVariable: boolean;
  readonly initial: Expression;
  readonly condition: Expression;
  /** The parser has checked that it assigns to the variable. */
  readonly step: Assignment;
  readonly body: GenerateBlock;
}
