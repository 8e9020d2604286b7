// Small netlists that are dense in the shapes which the arithmetic passes look for, and in near misses of them.
import { Builder } from "../../core/netlist/builder.js";
import { declare, Netlist } from "../../core/netlist/netlist.js";
import { bitsFor, constant, repeat, resize, ZERO } from "../../core/netlist/value.js";
import { Random } from "./random.js";

class Generator {
  readonly netlist = new Netlist("top");
  readonly builder = new Builder(this.netlist);
  readonly random;
  readonly inputs;
  readonly made = [];

  constructor(seed) {
    this.random = new Random(seed);
    this.inputs = [0, 1, 2, 3].map(() => this.input(1 + this.random.below(9)));
  }

  input(width) {
    return this.netlist.addPort(declare(`i${this.netlist.ports.length}`), "input", width).input;
  }

  output(value) {
    this.netlist.addPort(declare(`o${this.netlist.ports.length}`), "output", value.length).output = value;
  }

  width = () => 2 + this.random.below(15);
  number = (width) =>
    constant(this.random.below(2 ** (1 + this.random.below(10))) * this.random.pick([1, 1, -1]), width);
  extend = (value, width) => resize(value, width, this.random.chance(0.4));
  word = (width) => this.extend(this.random.pick(this.inputs), width);

  sum(width, depth) {
    const { builder, random } = this;
    if (depth === 0)
      return random.pick([this.word, this.word, this.number, () => resize(this.input(1), width)])(width);
    if (this.made.length > 0 && random.chance(0.1)) return this.extend(random.pick(this.made), width);
    const own = random.chance(0.6) ? width : this.width();
    const operand = () => this.sum(own, random.pick([depth - 1, depth - 1, 0]));
    const count = (old) => builder.mux(this.input(1)[0], builder.add(old, this.number(own)), old);
    const value = random.pick([
      () => builder.add(operand(), operand()),
      () => builder.add(operand(), operand(), this.input(1)[0]),
      () => builder.subtract(operand(), operand()),
      () => builder.subtract(operand(), operand()),
      () => builder.multiply(operand(), this.number(own)),
      () => builder.add(operand(), builder.multiply(this.word(own), this.number(own))),
      () => resize([...repeat(ZERO, random.below(4)), ...operand()], own),
      () => builder.not(operand()),
      () => count(operand()),
    ])();
    this.made.push(value);
    return this.extend(value, width);
  }
}

export const SHAPES = {
  sums(generator) {
    for (let count = 0; count < 3; count++) generator.output(generator.sum(generator.width(), 4));
  },

  counts(generator) {
    const { builder, random } = generator;
    const width = generator.width();
    let sum = random.chance(0.5) ? generator.word(width) : repeat(ZERO, width);
    for (const bit of generator.input(4 + random.below(16))) {
      const term = resize([...repeat(ZERO, random.pick([0, 0, 0, 1, 2])), bit], width);
      sum = random.chance(0.9) ? builder.add(sum, term) : builder.subtract(sum, term);
    }
    generator.output(sum);
  },

  "nested adders"(generator) {
    const { builder, random } = generator;
    const [a, b] = [generator.word(9), generator.word(9)];
    for (let count = 0; count < 3; count++) {
      const width = generator.width();
      const [left, right] = (random.chance(0.5) ? [a, b] : [b, a]).map((word) =>
        generator.extend(word, width),
      );
      generator.output(builder.add(left, right, random.pick([0, 0, 1])));
    }
  },

  "steered sums"(generator) {
    const { builder, random } = generator;
    const width = 5 + random.below(4);
    let [x, y, angle] = [0, 1, 2].map(() => generator.input(width));
    for (let step = 0, steps = 2 + random.below(12); step < steps; step++) {
      const sign = random.chance(0.9) ? angle[width - 1] : y[0];
      const steer = (a, b) => builder.mux(sign, builder.add(a, b), builder.subtract(a, b));
      const shifted = (word) => resize(word.slice(step % 3), width, true);
      [x, y, angle] = [steer(x, shifted(y)), steer(y, shifted(x)), steer(angle, generator.word(width))];
    }
    generator.output(x);
  },

  divisions(generator) {
    const width = generator.width();
    const divisor = generator.random.pick([
      () => generator.number(width),
      () => constant(1 << generator.random.below(width), width),
      () => resize([ZERO, ...generator.word(width)], width),
    ])();
    const [dividend, rounding] = [
      generator.word(width),
      generator.random.pick(["unsigned", "truncating", "flooring"]),
    ];
    for (const result of ["quotient", "remainder"])
      generator.output(generator.builder.divide(result, rounding, dividend, divisor));
  },

  "unrolled divisions"(generator) {
    const { builder, random } = generator;
    const width = 6 + random.below(6);
    const divisor = resize(generator.input(2 + random.below(width - 1)), width);
    const signed = random.chance(0.2);
    let rest = resize(generator.input(1 + random.below(3)), width);
    for (const bit of generator.input(2 + random.below(4))) {
      const partial = resize([bit, ...rest], width);
      // A twin of the divisor, or a near miss of one.
      const [compared, taken] = [1, random.pick([1, 1, 2])].map((low) =>
        builder.or(divisor, constant(low, width)),
      );
      const less = builder.less(partial, compared, signed);
      rest = builder.mux(less, partial, builder.subtract(partial, taken));
      generator.output([less]);
    }
    generator.output(rest);
  },

  "sparse adders"(generator) {
    const { builder, random } = generator;
    const runs = () => [0, 1, 2].flatMap(() => random.pick([repeat(0, 5), repeat(1, 5), generator.input(5)]));
    const sum = builder.add(runs(), runs(), generator.input(1)[0]);
    generator.output(sum.filter((_, bit) => bit === sum.length - 1 || random.chance(0.1)));
  },

  comparisons(generator) {
    const { builder, random } = generator;
    const width = 2 + random.below(6);
    const pair = [generator.word(width), generator.input(width)];
    const ordered = () => (random.chance(0.5) ? pair : pair.toReversed());
    for (let count = 0; count < 3; count++) {
      const less = builder.less(...ordered(), random.chance(0.25));
      const other = random.chance(0.5) ? width : generator.width();
      const [a, b] = ordered().map((word) => generator.extend(word, other));
      const select = random.chance(0.5) ? less : builder.notBit(less);
      const uses = [
        () => builder.mux(select, a, b),
        () => builder.mux(select, builder.subtract(a, b), a),
        () => [less, builder.equal(...ordered())],
      ];
      generator.output(random.pick(uses)());
    }
  },

  shifts(generator) {
    const { builder, random } = generator;
    const width = random.pick([4, 6, 8, 8]);
    const [word, amount] = [
      generator.input(width),
      generator.input(bitsFor(width) + random.pick([0, 0, 0, -1, 1])),
    ];
    const directions = random.chance(0.5) ? ["left", "right"] : ["right", "left"];
    const rest = random.pick([
      () => builder.subtract(constant(width + random.pick([0, 0, 0, 1, -1]), 8), resize(amount, 8)),
      () => builder.negate(amount),
    ])();
    const fill = () => random.pick([ZERO, ZERO, ZERO, word.at(-1)]);
    generator.output(
      builder.or(...[amount, rest].map((by, at) => builder.shift(directions[at], word, by, fill()))),
    );
    const power = builder.shift(directions[0], constant(random.pick([1, 1, 3]), width), amount, ZERO);
    generator.output(builder.subtract(power, constant(random.pick([1, 1, 2]), width)));
    const [first, second] = directions.map((way) =>
      builder.shift(way, generator.word(12), generator.input(4), fill()),
    );
    generator.output(builder.mux(generator.input(1)[0], first, second));
  },
};

export function randomArithmetic(shape: keyof typeof SHAPES, seed: number): Netlist {
  const generator = new Generator(seed);
  SHAPES[shape](generator);
  generator.netlist.sweep();
  return generator.netlist;
}
