// Random Verilog-2005 that mixes widths, signs, selects and control flow.
import type { Random } from "../../support/random.js";

interface Variable {
  readonly name: string;
  readonly left: number;
  readonly right: number;
  readonly signed: boolean;
}

export const INPUTS: Variable[] = [
  { name: "a", left: 7, right: 0, signed: false },
  { name: "b", left: 4, right: 0, signed: true },
  { name: "c", left: 2, right: 0, signed: false },
  { name: "d", left: 3, right: 14, signed: true },
  { name: "e", left: 2, right: 0, signed: true },
  { name: "f", left: 32, right: -3, signed: false },
  { name: "g", left: 1, right: 0, signed: false },
];

export const widthOf = ({ left, right }: Variable) => Math.abs(left - right) + 1;
export const declarationOf = ({ name, left, right, signed }: Variable) =>
  `${signed ? "signed " : ""}[${left}:${right}] ${name}`;

const UNARY = ["-", "~", "!", "&", "|", "^", "~&", "~|", "~^", "+"];
const BINARY = "+ - + - * / % & | ^ ~^ < <= > >= == != && ||".split(" ");
const SHIFTS = ["<<", ">>", ">>>", "<<<"];

export class SourceGenerator {
  private blocks = 0;
  private readable = INPUTS;
  private arrays: string[] = [];

  constructor(private readonly random: Random) {}

  /** A module `top` with the input `clk`, the `INPUTS`, and outputs of continuous assignments and processes. */
  module(expressions: number, processes: number): string {
    const outputs: string[] = [];
    const items: string[] = [];
    for (let count = 0; count < expressions; count++) {
      const output = this.variable(`y${count}`);
      outputs.push(`output ${declarationOf(output)}`);
      items.push(`assign ${output.name} = ${this.expression(3)};`);
    }
    for (let count = 0; count < processes; count++) {
      const targets = ["p", "q", "r"].map((letter) => this.variable(letter + count));
      outputs.push(...targets.map((target) => `output reg ${declarationOf(target)}`));
      items.push(this.process(count, targets));
    }
    const ports = ["input clk", ...INPUTS.map((input) => `input ${declarationOf(input)}`), ...outputs];
    return `module top (\n${ports.join(",\n")}\n);\n${items.join("\n")}\nendmodule\n`;
  }

  private variable(name: string): Variable {
    const { random } = this;
    const low = random.pick([0, 0, 0, 3, -2]);
    const high = low + random.pick([0, 3, 7, 10, 15, 34]);
    const [left, right] = random.chance(0.3) ? [low, high] : [high, low];
    return { name, left, right, signed: random.chance(0.4) };
  }

  private process(number: number, targets: Variable[]): string {
    const isClocked = this.random.chance(0.6);
    const array = `m${number}`;
    const [low, high] = this.random.pick([
      [0, 7],
      [0, 4],
      [1, 6],
      [-2, 1],
      [5, 8],
    ]);
    const bounds = this.random.chance(0.5) ? `[${low}:${high}]` : `[${high}:${low}]`;
    const start = targets.map(({ name }) => `${name} = ${isClocked ? this.literal() : this.expression(1)};`);
    const fill = `for (i${number} = ${low}; i${number} <= ${high}; i${number} = i${number} + 1) ${array}[i${number}] = i${number} * 37;`;
    this.readable = [...INPUTS, ...targets];
    this.arrays = [array];
    const body = [0, 1, 2].map(() => this.statement(3, targets, isClocked, [])).join("\n");
    this.readable = INPUTS;
    this.arrays = [];
    const setUp = `${fill} ${start.join(" ")}`;
    const events = INPUTS.map(({ name }) => name).join(", ");
    const process = isClocked
      ? `initial begin ${setUp} end\nalways @(posedge clk) begin\n${body}\nend`
      : `always @(${events}) begin\n${setUp}\n${body}\nend`;
    return `reg [7:0] ${array} ${bounds};\ninteger i${number};\n${process}`;
  }

  private statement(depth: number, targets: Variable[], isClocked: boolean, labels: string[]): string {
    const { random } = this;
    const inner = (around = labels) => this.statement(depth - 1, targets, isClocked, around);
    switch (depth === 0 ? 0 : random.below(9)) {
      case 3:
        return `if (${this.condition()}) begin ${inner()} end ${random.chance(0.6) ? `else ${inner()}` : ""}`;
      case 4: {
        const label = () =>
          random.pick([`${random.below(8)}`, `3'b?${random.below(2)}1`, "2'b10", "g", "-3'sd1"]);
        const arms = [0, 1, 2].map(() => `${label()}, ${label()}: ${inner()}`);
        const otherwise = random.chance(0.5) ? `default: ${inner()}` : "";
        return `${random.pick(["case", "casez"])} (${random.pick(["c", "e", "g", "a[2:0]"])}) ${arms.join(" ")} ${otherwise} endcase`;
      }
      case 5:
      case 6: {
        const around = [...labels, `b${this.blocks++}`];
        const jump = `if (${this.condition()}) begin ${inner(around)} disable ${random.pick(around)}; end`;
        return `begin : ${around.at(-1)} ${inner(around)} ${jump} ${inner(around)} end`;
      }
      case 7:
        return `repeat (${random.pick(["2", "g"])}) ${inner()}`;
      default: {
        const variable = random.pick(targets);
        const word = `${this.arrays[0]}[${this.index()}]`;
        const target = random.pick([
          variable.name,
          this.select(variable),
          this.select(variable),
          word,
          `${word}[c]`,
        ]);
        return `${target} ${isClocked && random.chance(0.6) ? "<=" : "="} ${this.expression(1, true)};`;
      }
    }
  }

  private condition(): string {
    return this.random.pick([`a[${this.random.below(8)}]`, `f[${this.random.below(30)}]`, "c > g", "b < e"]);
  }

  private index(): string {
    const { random } = this;
    const base = random.pick(["c", "e", "g", "b", "{g, 1'b0}", "$signed(g)"]);
    const number = () => 1 + random.below(5);
    return random.pick([
      base,
      base,
      `${number()}`,
      `${base} + ${number()}`,
      `${number()} * ${base} + ${number()}`,
      `20 - ${number()} * ${base}`,
    ]);
  }

  private select(variable: Variable): string {
    const { random } = this;
    const low = Math.min(variable.left, variable.right) + random.below(widthOf(variable));
    const high = low + random.below(Math.max(variable.left, variable.right) - low + 1);
    const fixed = variable.left < variable.right ? `${low}:${high}` : `${high}:${low}`;
    const moving = `${this.index()} ${random.pick(["+:", "-:"])} ${1 + random.below(Math.min(5, widthOf(variable)))}`;
    return `${variable.name}[${random.pick([fixed, moving, moving, this.index()])}]`;
  }

  private literal(): string {
    const { random } = this;
    const width = random.pick([1, 3, 6, 9, 33]);
    return `${width}'${random.pick(["", "s"])}b${random.levels(width).join("")}`;
  }

  /** One that `staysKnown` cannot be x, which would soon spread through a process. */
  private expression(depth: number, staysKnown = false): string {
    const { random } = this;
    const inner = () => this.expression(depth - random.pick([1, 1, 2]), staysKnown);
    if (depth <= 0) {
      const variable = random.pick(this.readable);
      const words = this.arrays.map((array) => `${array}[${this.index()}]`);
      const part = staysKnown && random.chance(0.8) ? variable.name : this.select(variable);
      return random.pick([variable.name, variable.name, part, this.literal(), ...words]);
    }
    switch (random.below(10)) {
      case 0:
        return `(${random.pick(UNARY)}${inner()})`;
      case 1:
        return `(${inner()} ? ${inner()} : ${inner()})`;
      case 2:
        return random.pick([`{${inner()}, ${inner()}}`, `{2{${inner()}}}`]);
      case 3:
        return `${random.pick(["$signed", "$unsigned"])}(${inner()})`;
      case 4:
        return `(${inner()} ${random.pick(SHIFTS)} ${random.pick(["c", "e", "b", "2"])})`;
      case 5:
        // Icarus 11 gets negative exponents wrong.
        return `(${inner()} ** ${random.pick(["g", "2"])})`;
      default:
        return `(${inner()} ${random.pick(staysKnown ? BINARY.slice(0, 5) : BINARY)} ${inner()})`;
    }
  }
}
