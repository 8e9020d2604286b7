// Expressions never give x unless their scope allows it: `if`, `case` and `===` treat an x otherwise than
// any circuit can, so one that reached them would make a right netlist look wrong.
import { type Code, code, either, joined, type Part, reference } from "./code.js";
import {
  bounds,
  type Memory,
  plain,
  type Scope,
  type Shape,
  type Signal,
  typeOf,
  type Workshop,
} from "./scope.js";

const UNARY = ["-", "-", "~", "~", "+", "!", "&", "|", "^", "~&", "~|", "~^"];
const ARITHMETIC = ["+", "+", "-", "-", "&", "|", "^", "~^"];
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const SHIFTS = ["<<", ">>", ">>>", ">>>", "<<<"];

export class Expressions {
  constructor(
    private readonly shop: Workshop,
    private readonly scope: Scope,
    /** Whether numbers need a size, as they do anywhere in a concatenation. */
    private readonly isSized = false,
  ) {}

  private get sized(): Expressions {
    return new Expressions(this.shop, this.scope, true);
  }

  /** For operands in which an x would not spread to the result. */
  private get known(): Expressions {
    return new Expressions(this.shop, { ...this.scope, allowsUnknown: false }, this.isSized);
  }

  any(depth: number): Code {
    const { shop, scope } = this;
    if (depth <= 0 || shop.random.chance(0.1)) return this.leaf();
    const below = depth - 1;
    return shop.choose([
      [8, () => this.binary(ARITHMETIC, below)],
      [3, () => this.condition(depth)],
      [3, () => this.shift(below)],
      [3, () => this.wrap(`(${shop.random.pick(UNARY)}`, this.any(below), ")")],
      [2, () => this.wrap(shop.random.pick(["$signed(", "$signed(", "$unsigned("]), this.any(below), ")")],
      [4, () => this.conditional(below)],
      [3, () => this.concatenation(below)],
      [scope.isConstant ? 4 : 1.5, () => this.product(below)],
      [scope.functions.length > 0 ? 1.5 : 0, () => this.call(below)],
      [0.7, () => this.cast(below)],
      [0.7, () => this.bitTrick()],
    ]);
  }

  /** One bit that is neither nearly always true nor nearly always false. */
  condition(depth: number): Code {
    const { shop } = this;
    const signal = this.signal();
    return shop.choose([
      [signal.isOpaque ? 0 : 4, () => this.shrinkable(code`${signal.name}[${this.indexIn(signal)}]`)],
      [depth > 0 ? 4 : 0, () => this.binary(COMPARISONS, depth - 1)],
      [2, () => this.operation(signal.name, shop.random.pick(COMPARISONS), this.number(signal.width))],
      [
        0.3,
        () => this.operation(this.known.narrow(2), shop.random.pick(["===", "!=="]), this.known.narrow(2)),
      ],
      [
        depth > 0 ? 2 : 0,
        () =>
          this.operation(
            this.condition(depth - 1),
            shop.random.pick(["&&", "||"]),
            this.condition(depth - 1),
          ),
      ],
      [1, () => this.wrap("(!", this.narrow(2), ")")],
      [signal.isOpaque || signal.signed ? 0 : 0.7, () => this.membership(signal)],
    ]);
  }

  /** A sized number, often at the edge of its range. */
  number(width = this.shop.width(), signed = this.shop.random.chance(0.4)): Code {
    const { random } = this.shop;
    const extreme = [random.below(2), ...Array(width - 1).fill(random.below(2))];
    const digits = (random.chance(0.2) ? extreme : random.levels(width)).join("");
    const base = random.pick(["b", "h", "d"] as const);
    const value = BigInt(`0b${digits}`).toString({ b: 2, h: 16, d: 10 }[base]);
    return code`${width}'${signed ? "s" : ""}${base}${value}`;
  }

  /** An unsigned value of at most `width` bits. */
  narrow(width: number): Code {
    const signal = this.signal();
    if (signal.isOpaque) return this.number(width, false);
    const taken = Math.min(width, signal.width);
    const low = signal.low + this.shop.random.below(signal.width - taken + 1);
    const selected = code`${signal.name}${bounds(signal, low, taken)}`;
    // Icarus 11 lets a select of all the bits keep its sign, in an index or a shift.
    const slice = signal.signed && taken === signal.width ? code`{${selected}}` : selected;
    return this.shop.random.chance(0.8)
      ? this.shrinkable(slice)
      : this.operation(slice, "^", this.narrow(width));
  }

  /** Some of a signal's bits, to read or to assign. With `mayStray`, they may lie outside it. */
  select(signal: Signal, mayStray: boolean): Code {
    const { random } = this.shop;
    const width = 1 + random.below(signal.width);
    const places = signal.width - width + 1;
    const { name, low } = signal;
    // Icarus 11 crashes on the first of these, and misplaces the second.
    const strays = mayStray && !signal.isWord && !(signal.ascending && places === 1);
    const index = (from: number, count: number): Part =>
      strays ? this.strayIndex(from) : this.index(from, count);
    return this.shop.choose([
      [2, () => code`${name}[${this.indexIn(signal)}]`],
      [4, () => code`${name}${bounds(signal, low + random.below(places), width)}`],
      [1, () => code`${name}[${index(low, signal.width)}]`],
      [0.7, () => code`${name}[${index(low, places)} +: ${width}]`],
      [0.7, () => code`${name}[${index(low + width - 1, places)} -: ${width}]`],
    ]);
  }

  word(memory: Memory, strays: boolean): Signal {
    const indices = memory.dimensions.map(({ low, width }) => {
      // Icarus flattens the indices of several dimensions, and so misses one that strays alone.
      return code`[${strays && memory.dimensions.length === 1 ? this.strayIndex(low) : this.index(low, width)}]`;
    });
    return { ...memory.word, name: code`${memory.name}${indices}`, isWord: true };
  }

  /** A value from `low` up to `low + count`. */
  index(low: number, count: number): Part {
    const bits = Math.floor(Math.log2(count));
    if (bits === 0) return low;
    // Few varying bits make the addresses of a large memory meet.
    const offset =
      bits > 4
        ? code`{{2{${this.narrow(1)}}}, {${bits - 4}{${this.narrow(1)}}}, ${this.narrow(2)}}`
        : this.narrow(bits);
    const first = low + this.shop.random.pick([0, count - 2 ** bits]);
    if (first === 0) return code`${offset}`.orElse(0);
    return (
      first > 0
        ? code`${offset} + ${1 + Math.floor(Math.log2(low + count))}'d${first}`
        : code`$signed({1'b0, ${offset}}) - ${-first}`
    ).orElse(low);
  }

  private strayIndex(low: number): Part {
    const { random } = this.shop;
    const offset = this.known.narrow(1 + random.below(4));
    const index = random.chance(0.4) ? code`$signed(${offset})` : offset;
    // Icarus widens a sum in an index, which the standard does not.
    const wrapping = code`$signed(${index} + 2'sd1)`;
    return code`${random.pick([index, index, code`${index} + 1`, code`${index} * 2`, wrapping])}`.orElse(low);
  }

  private indexIn(shape: Shape): number {
    return shape.low + this.shop.random.below(shape.width);
  }

  /** Later signals are preferred, so that logic gets deep. */
  private signal(): Signal {
    const { random } = this.shop;
    const { signals } = this.scope;
    return random.pick(random.chance(0.4) ? signals.slice(-4) : signals);
  }

  private leaf(): Code {
    const { shop, scope } = this;
    const strays = scope.allowsUnknown === true && shop.random.chance(0.5);
    const isWord = scope.memories.length > 0 && shop.random.chance(0.12);
    const signal = isWord ? this.word(shop.random.pick(scope.memories), strays) : this.signal();
    return shop.choose([
      [7, () => this.shrinkable(code`${signal.name}`)],
      [signal.isOpaque ? 0 : 3, () => this.shrinkable(this.select(signal, strays))],
      [scope.isConstant ? 8 : 2, () => this.number()],
      [
        this.isSized ? 0 : 0.8,
        () => code`${shop.random.pick(["0", "1", "2", "3", "7", "(-1)", "(-4)", "'hf", "'sd5", "255"])}`,
      ],
    ]);
  }

  private shrinkable(expression: Code, ...operands: Part[]): Code {
    return expression.orElse("1'b0", "1'b1", ...operands, this.scope.signals[0].name);
  }

  private wrap(before: string, operand: Code, after: string): Code {
    return this.shrinkable(code`${before}${operand}${after}`, operand);
  }

  private operation(left: Part, operator: string, right: Part): Code {
    return this.shrinkable(code`(${left} ${operator} ${right})`, left, right);
  }

  private binary(operators: readonly string[], depth: number): Code {
    const left = this.any(depth);
    // Like operands are what rewriting rules look for.
    const right = this.shop.random.chance(0.06)
      ? this.operation(left, this.shop.random.pick(ARITHMETIC), this.leaf())
      : this.any(depth);
    return this.operation(left, this.shop.random.pick(operators), right);
  }

  private shift(depth: number): Code {
    const { random } = this.shop;
    const amount = this.shop.choose([
      [3, () => this.narrow(3)],
      [3, () => this.number(1 + random.below(3))],
      [1, () => this.wrap("$signed(", this.narrow(4), ")")],
      [1, () => this.wrap("{", this.sized.leaf(), "}")],
    ]);
    return this.operation(this.any(depth), random.pick(SHIFTS), amount);
  }

  private conditional(depth: number): Code {
    const { random } = this.shop;
    const condition = random.chance(0.8) ? this.condition(depth) : this.any(depth);
    const shared = this.leaf();
    const operator = random.pick(ARITHMETIC);
    const sharesOperand = random.chance(0.2);
    const arm = (): Code => (sharesOperand ? this.operation(shared, operator, this.leaf()) : this.any(depth));
    const [ifTrue, ifFalse] = [arm(), arm()];
    return this.shrinkable(code`(${condition} ? ${ifTrue} : ${ifFalse})`, ifTrue, ifFalse, condition);
  }

  private concatenation(depth: number): Code {
    const { shop } = this;
    const parts = shop.some(1, 3, () => this.sized.any(depth - shop.random.below(2)));
    const inner = code`{${joined(parts, ", ")}}`;
    return this.shrinkable(
      shop.random.chance(0.25) ? code`{${1 + shop.random.below(3)}${inner}}` : inner,
      ...parts,
    );
  }

  /** Outside constants, braces keep a wide context from making these costly. */
  private product(depth: number): Code {
    const { shop, scope } = this;
    const { random } = shop;
    const signedAtTimes = (operand: Code): Code =>
      random.chance(0.6) ? this.wrap("$signed(", operand, ")") : operand;
    const small = (): Code =>
      random.chance(0.2) ? this.number(1 + random.below(5)) : signedAtTimes(this.narrow(2 + random.below(5)));
    const operand = (): Code => (scope.isConstant ? this.any(depth) : small());
    const nonZero = (): Code =>
      signedAtTimes(
        random.chance(0.5) ? code`{${this.sized.narrow(3)}, 1'b1}` : code`{1'b1, ${this.sized.narrow(2)}}`,
      );
    const divisor = shop.choose([
      [3, nonZero],
      [2, () => code`5'${random.pick(["", "s"])}d${random.pick([1, 2, 3, 4, 8, 10, 16, 31])}`],
      [scope.allowsUnknown ? 2 : 0, small],
    ]);
    const quotient = this.operation(operand(), random.pick(["/", "%"]), divisor);
    return shop.choose([
      [5, () => this.operation(operand(), "*", operand())],
      [
        3,
        () =>
          scope.isConstant ? quotient : this.wrap(random.pick(["$signed(", "$unsigned("]), quotient, ")"),
      ],
      [0.5, () => this.operation(operand(), "**", `2'd${random.below(4)}`)],
      [0.5, () => this.operation(random.pick(["4'd2", "4'sd2", "3'sd7", "6'd4"]), "**", this.narrow(2))],
    ]);
  }

  private call(depth: number): Code {
    const { name, arity } = this.shop.random.pick(this.scope.functions);
    const values = this.shop.some(arity, arity, () => this.known.any(depth));
    return this.shrinkable(code`${name}(${joined(values, ", ")})`, ...values);
  }

  /** In Verilog, passing a value through a function does what a cast does. */
  private cast(depth: number): Code {
    const { shop } = this;
    if (this.scope.isConstant) return this.any(depth);
    const shape = plain(shop.random.pick([8, shop.width()]), shop.random.chance(0.5));
    const definition = shop.define();
    const name = shop.name("cast");
    definition.declaration = either(
      code`function ${typeOf(shape)} ${name}(input ${typeOf(shape)} a); ${name} = a; endfunction`,
      "",
    );
    const operand = this.known.any(depth);
    const isByte = shape.width === 8 && shape.signed;
    const cast = isByte
      ? code`byte'(${operand})`
      : code`${shape.signed ? "signed" : "unsigned"}'(${shape.width}'(${operand}))`;
    return this.shrinkable(either(code`${reference(definition, name)}(${operand})`, cast), operand);
  }

  /** SystemVerilog's counting and streaming, which Verilog spells bit by bit. */
  private bitTrick(): Code {
    const { shop } = this;
    const signal = this.signal();
    if (signal.isOpaque || signal.width > 12) return this.leaf();
    const { name, width, low } = signal;
    const fromRight = Array.from(
      { length: width },
      (_, bit) => code`${name}[${low + (signal.ascending ? width - 1 - bit : bit)}]`,
    );
    const count = code`(4'd0 + ${joined(fromRight, " + ")})`;
    const size = 1 + shop.random.below(3);
    const slices = fromRight.flatMap((_, bit) =>
      bit % size === 0 ? fromRight.slice(bit, bit + size).reverse() : [],
    );
    const trick = shop.random.pick([
      either(code`$signed({28'd0, ${count}})`, code`$countones(${name})`),
      either(code`(${count} == 4'd1)`, code`$onehot(${name})`),
      either(code`(${count} <= 4'd1)`, code`$onehot0(${name})`),
      either(code`{${joined(slices, ", ")}}`, code`${width}'({<< ${size} {${name}}})`),
    ]);
    return this.shrinkable(trick);
  }

  private membership({ name, width }: Signal): Code {
    const { random } = this.shop;
    const digits = Array.from({ length: width }, () => random.pick(["0", "1", "?", "?"])).join("");
    const pattern = `${width}'b${digits}`;
    const mask = `${width}'b${digits.replace(/0/g, "1").replace(/\?/g, "0")}`;
    const matches = code`((${name} & ${mask}) == ${pattern.replace(/\?/g, "0")})`;
    if (random.chance(0.3)) return this.shrinkable(either(matches, code`(${name} ==? ${pattern})`));
    const [one, low, high] = this.shop.some(3, 3, () => this.number(width, false));
    const spelledOut = code`(${name} == ${one} || (${name} >= ${low} && ${name} <= ${high}) || ${matches})`;
    return this.shrinkable(either(spelledOut, code`(${name} inside {${one}, [${low}:${high}], ${pattern}})`));
  }
}
