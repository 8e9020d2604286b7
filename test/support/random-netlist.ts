import { Builder } from "../../core/netlist/builder.js";
import { declare, Netlist } from "../../core/netlist/netlist.js";
import { plainFlipFlop } from "../../core/netlist/operands.js";
import { type Net, ONE, repeat, resize, type Value, X, ZERO } from "../../core/netlist/value.js";
import { Random } from "./random.js";

/** A small circuit of every logic kind and some registers, full of the constants and repeats that rules look for. */
export function randomNetlist(seed: number): Netlist {
  return new Generator(new Random(seed)).build();
}

class Generator {
  private readonly netlist = new Netlist("top");
  private readonly builder = new Builder(this.netlist);
  private readonly words: Value[] = [];
  private readonly conditions: Net[] = [];

  constructor(private readonly random: Random) {}

  build(): Netlist {
    const { netlist, random } = this;
    const input = (name: string, width: number) => netlist.addPort(declare(name), "input", width).input;
    const [[clock], [clear]] = [input("clk", 1), input("clear", 1)];
    this.words.push(input("a", 1 + random.below(12)), input("b", 1 + random.below(12)));
    this.conditions.push(...input("c", 4));
    const registers = Array.from({ length: random.below(4) }, () => netlist.placeholder(1 + random.below(8)));
    this.words.push(...registers);
    for (let count = 3 + random.below(8); count > 0; count--) {
      const word = this.operation(1 + random.below(12));
      this.words.push(word);
      if (word.length === 1) this.conditions.push(word[0]);
    }
    for (const own of registers) netlist.replace(own, this.register(own, clock, clear));
    const shown = [this.words.at(-1), ...this.words.slice(2).filter(() => random.chance(0.4))];
    for (const [index, word] of shown.entries())
      netlist.addPort(declare(`y${index}`), "output", 0).output = word;
    netlist.sweep();
    return netlist;
  }

  private operand(width: number): Value {
    const { random } = this;
    if (random.chance(0.2)) return random.levels(width);
    let word = random.pick(this.words.slice(-6));
    if (random.chance(0.2)) word = word.slice(random.below(word.length));
    if (random.chance(0.2)) word = [...random.levels(1 + random.below(2)), ...word];
    if (random.chance(0.1)) word = [...word, ...random.pick(this.words)];
    return resize(word, width, random.chance(0.4));
  }

  private operation(width: number): Value {
    const { builder, random } = this;
    const [a, b] = [this.operand(width), this.operand(width)];
    const condition = random.pick(this.conditions);
    const operations = [
      () => builder.not(a),
      () => builder[random.pick(["and", "or", "xor"])](a, b),
      () => [builder.parity(a)],
      () => [builder.equal(a, b)],
      () => [builder.less(a, b, random.chance(0.5))],
      () => [builder.less(a, b, random.chance(0.5)), ...builder.subtract(a, b)],
      () => builder.add(a, b, random.pick([ZERO, ZERO, ONE, condition])),
      () => builder.add(builder.add(a, b), resize([condition], width)),
      () => builder.mux(condition, builder.subtract(a, b), a),
      () => builder.mux(condition, builder.add(a, b), builder.subtract(a, this.operand(width))),
      () => builder.mux(condition, builder.multiply(a, b), builder.multiply(b, this.operand(width))),
      () => this.longSum(a),
      () => builder.multiply(a, b),
      () =>
        builder.divide(
          random.pick(["quotient", "remainder"]),
          random.pick(["unsigned", "truncating", "flooring"]),
          a,
          b,
        ),
      () => this.shift(a, width),
      () => this.tree(a, 2),
    ];
    return random.pick(operations)();
  }

  private longSum(first: Value): Value {
    const { builder, random } = this;
    const width = first.length;
    let sum = first;
    for (let terms = 3 + random.below(4); terms > 0; terms--) {
      const condition = random.pick(this.conditions);
      const wide = resize(sum, width + random.below(2), random.chance(0.5));
      sum = random.pick([
        () => builder.add(wide, this.operand(wide.length)).slice(0, width),
        () => builder.subtract(sum, this.operand(width)),
        () => builder.add(resize([condition], width), sum),
        () => builder.mux(condition, builder.add(wide, random.levels(wide.length)).slice(0, width), sum),
      ])();
    }
    return sum;
  }

  private shift(a: Value, width: number): Value {
    const { random } = this;
    const fill = random.pick([ZERO, X, a.at(-1)]);
    const [amount, stride] = [this.operand(1 + random.below(4)), 1 + random.below(3)];
    return this.builder.shift(
      random.pick(["left", "right"]),
      a,
      amount,
      fill,
      1 + random.below(width + 3),
      stride,
    );
  }

  /** Nested `if` and `case`, whose leaves are often `held`. */
  private tree(held: Value, depth: number): Value {
    const { builder, random } = this;
    const width = held.length;
    if (depth === 0 || random.chance(0.15)) {
      return random.pick([
        held,
        held,
        this.operand(width),
        this.operand(width),
        random.levels(width),
        repeat(ZERO, width),
      ]);
    }
    const branch = () => this.tree(held, depth - 1);
    if (random.chance(0.7)) return builder.mux(random.pick(this.conditions), branch(), branch());
    const index = this.operand(1 + random.below(3));
    const pattern = () => index.map(() => random.pick([ZERO, ONE, ZERO, ONE, X]));
    const arms = Array.from({ length: 1 + random.below(4) }, () =>
      [pattern(), pattern()].slice(random.below(2)),
    );
    const arm = random.chance(0.3) ? () => random.levels(width) : branch;
    return builder.select(
      builder.match(index, arms),
      arms.map(arm),
      random.chance(0.1) ? repeat(X, width) : arm(),
    );
  }

  private register(own: Value, clock: Net, clear: Net): Value {
    const { random } = this;
    const cell = { ...plainFlipFlop(this.tree(own, 3), clock), init: random.levels(own.length) };
    if (random.chance(0.2)) cell.enable = random.pick(this.conditions);
    if (random.chance(0.3)) Object.assign(cell, { clear, clearValue: random.levels(own.length) });
    if (random.chance(0.2)) {
      const resetValue = random.levels(own.length);
      Object.assign(cell, {
        reset: random.pick(this.conditions),
        resetValue,
        resetOverEnable: random.chance(0.5),
      });
    }
    return this.builder.emit(cell);
  }
}
