import { type Code, code, either, joined, type Part, sparingIcarus } from "./code.js";
import { Expressions } from "./expression.js";
import {
  type Memory,
  plain,
  type Routine,
  type Scope,
  type Signal,
  type Workshop,
  withSignals,
} from "./scope.js";

/** What the statements of one process, function or task may do. */
export interface Powers {
  readonly scope: Scope;
  readonly blocking: readonly Signal[];
  readonly nonBlocking?: readonly Signal[];
  /** Written without blocking. */
  readonly memories?: readonly Memory[];
  /** Each takes its inputs, and then one output. */
  readonly tasks?: readonly Routine[];
  /** Statements that leave an enclosing loop, block or function. */
  readonly exits?: readonly Part[];
  readonly inLoop?: boolean;
  readonly inFunction?: boolean;
}

const COMPOUND_OPERATORS = ["+", "-", "&", "|", "^", "<<", ">>", ">>>"];

export class Statements {
  private readonly expressions: Expressions;

  constructor(
    private readonly shop: Workshop,
    private readonly powers: Powers,
  ) {
    this.expressions = new Expressions(shop, powers.scope);
  }

  block(depth: number): Code {
    const statements = this.shop.some(1, 3, () => this.any(depth));
    return code`begin\n${joined(statements, "\n")}\nend`.orElse("begin end", ...statements);
  }

  private any(depth: number): Code {
    const { shop, powers } = this;
    const nests = depth > 0 ? 1 : 0;
    return shop.choose([
      [6, () => this.assignment()],
      [4 * nests, () => this.branch(depth - 1)],
      [2 * nests, () => this.selection(depth - 1)],
      [powers.inLoop ? 0 : nests, () => this.loop(depth - 1)],
      [0.4 * nests, () => this.escapableBlock(depth - 1)],
      [powers.exits ? 1.5 : 0, () => this.exit()],
      [powers.tasks?.length && powers.blocking.length > 0 ? 0.7 : 0, () => this.taskCall()],
    ]);
  }

  private body(depth: number): Code {
    if (this.shop.random.chance(0.4)) return this.block(depth);
    const statement = this.any(depth);
    return code`begin ${statement} end`.orElse("begin end");
  }

  private assignment(): Code {
    const { shop, expressions } = this;
    const { blocking, nonBlocking = [], memories = [] } = this.powers;
    const statement = shop.choose([
      [blocking.length, () => this.assignTo(blocking, "=")],
      [blocking.length / 4, () => this.compoundAssignment()],
      [nonBlocking.length, () => this.assignTo(nonBlocking, "<=")],
      [
        2 * memories.length,
        () => this.assignTo([expressions.word(shop.random.pick(memories), shop.random.chance(0.2))], "<="),
      ],
    ]);
    return statement.orElse("begin end");
  }

  private assignTo(candidates: readonly Signal[], sign: string): Code {
    const { shop, expressions } = this;
    const { random } = shop;
    const [signal, other] = [random.pick(candidates), random.pick(candidates)];
    const target = shop.choose<Part>([
      [6, () => signal.name],
      [
        signal.isOpaque ? 0 : 3,
        () =>
          expressions.select(signal, !this.powers.scope.isConstant && random.chance(0.3)).orElse(signal.name),
      ],
      [
        signal === other || signal.isOpaque || other.isOpaque ? 0 : 1,
        () => code`{${signal.name}, ${other.name}}`.orElse(signal.name),
      ],
    ]);
    const value = shop.choose([
      [10, () => expressions.any(random.below(3))],
      [1.5, () => expressions.number(signal.width)],
      [1, () => code`${signal.name} ${random.pick(["+", "-"])} 1'b1`],
      [0.5, () => random.pick([either("0", "'0"), either("-1", "'1")])],
    ]);
    return code`${target} ${sign} ${value};`;
  }

  private compoundAssignment(): Code {
    const { random } = this.shop;
    const { name } = random.pick(this.powers.blocking);
    if (random.chance(0.2)) return either(code`${name} = ${name} + 1;`, code`${name}++;`);
    const operator = random.pick(COMPOUND_OPERATORS);
    const value = this.expressions.any(1);
    // A shift's amount is unsigned, but Icarus extends the sign of a select of a signed vector of one bit.
    const operand = /[<>]/.test(operator) ? code`$unsigned(${value})` : code`(${value})`;
    return either(code`${name} = ${name} ${operator} ${operand};`, code`${name} ${operator}= ${value};`);
  }

  private branch(depth: number): Code {
    const { random } = this.shop;
    const condition = random.chance(0.85) ? this.expressions.condition(1) : this.expressions.any(1);
    const then = this.body(depth);
    const alone = code`if (${condition}) ${then}`.orElse("begin end", then);
    if (random.chance(0.4)) return alone;
    const otherwise = random.chance(0.4) ? this.branch(depth) : this.body(depth);
    return code`if (${condition}) ${then}\nelse ${otherwise}`.orElse("begin end", then, otherwise, alone);
  }

  private selection(depth: number): Code {
    const { shop, expressions } = this;
    const { random } = shop;
    const width = 1 + random.below(3);
    const keyword = random.pick(["case", "case", "casez", "casex"]);
    const digits = { case: "01", casez: "01?z", casex: "01x?" }[keyword] ?? "";
    const pattern = (): Part =>
      `${width}'b${shop.some(width, width, () => random.pick([...digits])).join("")}`;
    const [subject, label] = shop.choose<[Part, () => Part]>([
      [5, () => [expressions.narrow(width), pattern]],
      [
        1,
        () => [
          // Icarus 11 does not extend the sign of a subject of one bit, unless it is told the width.
          code`$signed(~${expressions.narrow(width)})${sparingIcarus("", " | 32'sd0")}`,
          () => random.pick([random.below(2 ** width) - 2 ** (width - 1), expressions.number(width)]),
        ],
      ],
      [1, () => ["1'b1", () => expressions.condition(1)]],
      [1, () => [expressions.any(1), () => expressions.any(0)]],
    ]);
    const bodies = shop.some(1, 4, () => this.body(depth));
    const arms = bodies.map((body) => code`${joined(shop.some(1, 2, label), ", ")}: ${body}\n`.orElse(""));
    if (random.chance(0.6))
      arms.splice(random.below(arms.length + 1), 0, code`default: ${this.body(depth)}\n`.orElse(""));
    return code`${keyword} (${subject})\n${arms}endcase`.orElse("begin end", ...bodies);
  }

  private loop(depth: number): Code {
    const { shop, powers } = this;
    const [index, outer, inner] = ["k", "loop", "pass"].map((prefix) => shop.name(prefix));
    const count = 1 + shop.random.below(4);
    const counter: Signal = { ...plain(32, true), name: code`${index}` };
    const lowBits: Signal = { ...plain(2), name: code`${index}[1:0]`, isOpaque: true };
    const passage = this.passageThrough(outer);
    const exits = [
      either(`disable ${outer};`, "break;"),
      either(`disable ${inner};`, "continue;"),
      ...passage.exits,
    ];
    const scope = withSignals(powers.scope, [counter, lowBits]);
    const body = new Statements(shop, { ...powers, scope, exits, inLoop: true }).block(depth);
    const [start, test, step] = shop.random.pick([
      [0, `${index} < ${count}`, "+"],
      [count - 2, `${index} >= -1`, "-"],
    ]);
    const verilog = code`begin : ${outer} integer ${index};
for (${index} = ${start}; ${test}; ${index} = ${index} ${step} 1) begin : ${inner} ${body} end end`;
    return either(
      passage.around(verilog),
      code`for (int ${index} = ${start}; ${test}; ${index}${step}${step}) ${body}`,
    ).orElse("begin end");
  }

  private escapableBlock(depth: number): Code {
    const label = this.shop.name("block");
    const passage = this.passageThrough(label);
    const exits = [`disable ${label};`, ...passage.exits];
    const body = new Statements(this.shop, { ...this.powers, exits }).block(depth);
    return passage.around(code`begin : ${label} ${body} end`).orElse("begin end", body);
  }

  /**
   * How the exits so far are taken from within a named block. Icarus 11 hangs where a `disable` in a function leaves
   * several blocks at once, so it leaves them one by one, with the exit's number in the variable `leaving`.
   */
  private passageThrough(label: string): { readonly exits: readonly Part[]; around(block: Code): Code } {
    const { exits = [], inFunction } = this.powers;
    if (!inFunction) return { exits, around: (block) => block };
    const onward = exits.map(
      (exit, index) => code`if (leaving == ${index + 1}) begin leaving = 0; ${exit} end `,
    );
    return {
      exits: exits.map((exit, index) =>
        sparingIcarus(exit, `begin leaving = ${index + 1}; disable ${label}; end`),
      ),
      around: (block) => sparingIcarus(block, code`begin ${block} ${onward}end`),
    };
  }

  private exit(): Code {
    const exit = this.shop.random.pick(this.powers.exits ?? []);
    return code`if (${this.expressions.condition(1)}) ${exit}`.orElse("begin end", exit);
  }

  private taskCall(): Code {
    const { shop, powers } = this;
    const { name, arity } = shop.random.pick(powers.tasks ?? []);
    const inputs = shop.some(arity, arity, () => this.expressions.any(1));
    return code`${name}(${joined(inputs, ", ")}, ${shop.random.pick(powers.blocking).name});`.orElse(
      "begin end",
    );
  }
}
