import type { BlockDeclaration, VariableDeclaration } from "./declaration.js";
import type { BinaryOperator, Call, Expression, SystemCall, ValueRange } from "./expression.js";
import type { Attributed, Located, Name } from "./node.js";

/** Delays leave no node, and an assertion that is not kept becomes an empty statement. */
export type Statement =
  | EmptyStatement
  | Block
  | Assignment
  | IfStatement
  | CaseStatement
  | ForLoop
  | ForeachLoop
  | WhileLoop
  | RepeatLoop
  | ForeverLoop
  | Jump
  | Return
  | Disable
  | CallStatement
  | EventControl
  | Assertion
  | SimulationStatement;

export interface EmptyStatement extends Located {
  readonly kind: "empty";
}

/** `begin ... end`. Any other statement that has a label is wrapped in a block of that name. */
export interface Block extends Located {
  readonly kind: "block";
  readonly label?: string;
  readonly declarations: readonly BlockDeclaration[];
  readonly body: readonly Statement[];
}

/** `target = value`, `target <= value` or `target += value`. `i++` is read as `i += 1`. */
export interface Assignment extends Located {
  readonly kind: "assign";
  readonly blocking: boolean;
  readonly target: Expression;
  readonly operator?: BinaryOperator;
  readonly value: Expression;
}

export type Qualifier = "unique" | "unique0" | "priority";

/** A whole `if ... else if ... else` chain, so that its length costs no depth. */
export interface IfStatement extends Attributed {
  readonly kind: "if";
  readonly qualifier?: Qualifier;
  readonly branches: readonly Branch<Statement>[];
  readonly otherwise?: Statement;
}

export interface Branch<Body> extends Located {
  readonly condition: Expression;
  readonly body: Body;
}

/** `// synopsys full_case parallel_case` comments are read as the attributes of those names. */
export interface CaseStatement extends Attributed {
  readonly kind: "case";
  /** `inside` stands for `case (...) inside`, the only form whose labels may be value ranges. */
  readonly matching: "case" | "casez" | "casex" | "inside";
  readonly qualifier?: Qualifier;
  readonly subject: Expression;
  readonly arms: readonly CaseArm<Statement, Expression | ValueRange>[];
  /** The `default` arm, wherever it stands. */
  readonly otherwise?: Statement;
}

export interface CaseArm<Body, Label = Expression> extends Located {
  readonly labels: readonly Label[];
  readonly body: Body;
}

export interface ForLoop extends Located {
  readonly kind: "for";
  /** `for (int i = 0; ...`: automatic variables, each with an initializer. */
  readonly declarations: readonly VariableDeclaration[];
  /** `for (i = 0; ...`. */
  readonly initializers: readonly Statement[];
  readonly condition?: Expression;
  readonly steps: readonly Statement[];
  readonly body: Statement;
}

export interface ForeachLoop extends Located {
  readonly kind: "foreach";
  readonly array: Expression;
  /** One for each dimension, outermost first. A dimension that is skipped has none. */
  readonly indices: readonly (Name | undefined)[];
  readonly body: Statement;
}

export interface WhileLoop extends Located {
  readonly kind: "while" | "do-while";
  readonly condition: Expression;
  readonly body: Statement;
}

export interface RepeatLoop extends Located {
  readonly kind: "repeat";
  readonly count: Expression;
  readonly body: Statement;
}

export interface ForeverLoop extends Located {
  readonly kind: "forever";
  readonly body: Statement;
}

export interface Jump extends Located {
  readonly kind: "break" | "continue";
}

export interface Return extends Located {
  readonly kind: "return";
  readonly value?: Expression;
}

export interface Disable extends Located {
  readonly kind: "disable";
  /** The name of a block or a task. */
  readonly target: Expression;
}

/** `name;`, `name(a);`, `void'(name(a));` or `$display(a);`. */
export interface CallStatement extends Located {
  readonly kind: "call";
  readonly call: Call | SystemCall;
}

/** `@(events) body`. The sensitivity list of an `always` is this statement, as its body. */
export interface EventControl extends Located {
  readonly kind: "event-control";
  readonly events: readonly EventTerm[] | "*";
  readonly body: Statement;
}

export interface EventTerm extends Located {
  readonly edge?: "posedge" | "negedge" | "edge";
  readonly signal: Expression;
  /** What follows `iff`. */
  readonly guard?: Expression;
}

/** `assert`, `assume` or `restrict`, immediate or of a property. A property's clock is an event control around it. */
export interface Assertion extends Located {
  readonly kind: "assertion";
  readonly isAssumed: boolean;
  readonly label?: string;
  readonly condition: Expression;
  /** What stands before `|->`, or before `|=>` if it is delayed. */
  readonly premise?: { readonly condition: Expression; readonly isDelayed: boolean };
  /** What follows `disable iff`. */
  readonly disable?: Expression;
}

/** A statement that no circuit can carry out. Whether that matters depends on where it is reached. */
export interface SimulationStatement extends Located {
  readonly kind: "simulation-only";
  /** `->` triggers an event, and `assign` is the procedural continuous assignment. */
  readonly construct: "wait" | "fork" | "force" | "release" | "assign" | "deassign" | "->";
}
