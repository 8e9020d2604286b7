// Whatever holds state has an initial value. It is declared before any logic, which may read it, and its
// process is written after all the logic, which that may read in turn.
import { code, type Definition, either, joined, type Part, reference } from "./code.js";
import { Expressions } from "./expression.js";
import {
  bounds,
  type Memory,
  plain,
  type Routine,
  type Scope,
  type Signal,
  typeOf,
  type Workshop,
  withSignals,
} from "./scope.js";
import { Statements } from "./statement.js";
import { newSignal, newVariables, REG } from "./variables.js";

export interface Storage {
  readonly signals: readonly Signal[];
  readonly memories: readonly Memory[];
  drive(scope: Scope, tasks: readonly Routine[]): void;
}

export function newStorage(shop: Workshop, constants: Scope): Storage {
  const definition = shop.define();
  const fixed = new Expressions(shop, constants);
  return shop.choose([
    [6, () => registers(shop, definition, fixed)],
    [1.5, () => registerFile(shop, definition, fixed)],
    [1.5, () => blockMemory(shop, definition, fixed)],
    [1, () => stateMachine(shop, definition)],
    [1, () => multiplier(shop, definition, fixed)],
  ]);
}

const edgeOf = (shop: Workshop): string => (shop.random.chance(0.12) ? "negedge clk" : "posedge clk");

function registers(shop: Workshop, definition: Definition, fixed: Expressions): Storage {
  const { random } = shop;
  const groups = shop.some(1, 2, () => newVariables(shop, definition));
  const parts = groups.flatMap((group) => group.parts);
  const signals = groups.flatMap((group) => group.views);
  // Another process that read this one would race with its blocking assignments.
  const hidden = shop.some(0, 1, () => newSignal(shop, definition, "h"));
  const constantFor = ({ width }: Signal): Part =>
    random.chance(0.4) ? 0 : random.chance(0.8) ? fixed.number(width) : fixed.any(1);
  const initial = [...parts, ...hidden].map((part) => code`${part.name} = ${constantFor(part)}; `);
  const declarations = [
    ...groups.map((group) => group.declaration),
    ...hidden.map((part) => code`${REG} ${typeOf(part)} ${part.name};`),
  ];
  definition.declaration = code`${joined(declarations, " ")}\ninitial begin ${initial}end`;
  const drive = (scope: Scope, tasks: readonly Routine[]): void => {
    const powers = {
      scope: withSignals(scope, [...hidden, ...signals]),
      blocking: hidden,
      nonBlocking: signals,
      tasks,
    };
    const body = new Statements(shop, powers).block(2);
    const resets = parts
      .filter(() => random.chance(0.85))
      .map((part) => code`${part.name} <= ${constantFor(part)}; `.orElse(""));
    const edge = edgeOf(shop);
    const free = code`always @(${edge}) ${body}`;
    const condition = random.chance(0.5) ? "rst" : new Expressions(shop, scope).condition(1);
    const process = random.pick([
      code`always @(${edge}) if (${condition}) begin ${resets}end else ${body}`,
      code`always @(${edge}) begin ${body} if (${condition}) begin ${resets}end end`,
      code`always @(${edge} or posedge rst) if (rst) begin ${resets}end else ${body}`,
    ]);
    definition.body = random.chance(0.3) ? free : process.orElse(free);
  };
  return { signals, memories: [], drive };
}

/** Declares a memory, and fills it in loops. */
function newMemory(
  shop: Workshop,
  definition: Definition,
  fixed: Expressions,
  depths: readonly number[],
  width: number,
): Memory {
  const dimensions = depths.map((depth) => ({
    ...shop.shape(depth),
    low: shop.random.pick([0, 0, 0, 1, 4]),
  }));
  const memory = { name: reference(definition, shop.name("m")), word: shop.shape(width), dimensions };
  const indices = dimensions.map(() => shop.name("n"));
  const loops = dimensions.map(
    ({ low, width }, at) =>
      `for (${indices[at]} = ${low}; ${indices[at]} < ${low + width}; ${indices[at]} = ${indices[at]} + 1) `,
  );
  const content = code`(${indices.join(" * 3 + ")}) * ${fixed.number(12)} >> 2`.orElse(0);
  definition.declaration = code`${REG} ${typeOf(memory.word)} ${memory.name} ${dimensions.map((shape) => bounds(shape))};
integer ${indices.join(", ")};
initial ${loops}${memory.name}[${indices.join("][")}] = ${content};`;
  return memory;
}

/** A small memory that any logic reads at once, and any statements write. */
function registerFile(shop: Workshop, definition: Definition, fixed: Expressions): Storage {
  const { random } = shop;
  const depths = random.pick([[2], [3], [4], [5], [8], [16], [2, 2], [2, 3]]);
  const memory = newMemory(shop, definition, fixed, depths, 1 + random.below(5));
  const drive = (scope: Scope): void => {
    const body = new Statements(shop, {
      scope,
      blocking: [],
      memories: [memory],
      inLoop: random.chance(0.7),
    }).block(1);
    if (random.chance(0.9)) definition.body = code`always @(${edgeOf(shop)}) ${body}`;
  };
  return { signals: [], memories: [memory], drive };
}

/** A memory with one write port and registered reads, in the shapes that block RAM is inferred from. */
function blockMemory(shop: Workshop, definition: Definition, fixed: Expressions): Storage {
  const { random } = shop;
  const [depth, width] = [random.pick([32, 64, 100, 256, 600]), random.pick([2, 4, 7, 8, 12, 18])];
  const memory = newMemory(shop, definition, fixed, [depth], width);
  const outputs = shop.some(1, 2, () => newSignal(shop, definition, "q", memory.word));
  const address = newSignal(shop, definition, "p", plain(10));
  const lowest = memory.dimensions[0].low;
  const passedThrough = random.chance(0.3)
    ? [{ ...memory.word, name: code`${memory.name}[${address.name}]` }]
    : [];
  const declarations = outputs.map(
    ({ name }) =>
      code`\n${REG} ${typeOf(memory.word)} ${name} = ${random.chance(0.5) ? 0 : fixed.number(width)};`,
  );
  definition.declaration = [
    definition.declaration,
    declarations,
    code`\nreg [9:0] ${address.name} = ${lowest};`,
  ];
  const drive = (scope: Scope): void => {
    const expressions = new Expressions(shop, scope);
    const written = expressions.word(memory, false);
    const [enable, data] = [expressions.condition(1), expressions.any(1)];
    const lanes = [0, width >> 1].map(
      (low) => code`${written.name}${bounds(memory.word, memory.word.low + low, width >> 1)}`,
    );
    const write = shop.choose<Part>([
      [4, () => code`if (${enable}) ${written.name} <= ${data};`],
      [
        2,
        () =>
          lanes.map((lane) =>
            code`if (${expressions.condition(0)}) ${lane} <= ${expressions.any(1)}; `.orElse(""),
          ),
      ],
      [1, () => ""],
      [
        depth > 64 ? 0 : 0.5,
        () =>
          code`if (${enable}) ${written.name} <= ${data}; else ${expressions.word(memory, false).name} <= ${expressions.any(0)};`,
      ],
    ]);
    const reads = outputs.map(({ name }) => {
      const read = code`${name} <= ${(random.chance(0.4) ? written : expressions.word(memory, false)).name};`;
      const controlled = random.pick([
        read,
        code`if (${expressions.condition(0)}) ${read}`,
        code`if (!${enable}) ${read}`,
        code`if (${enable}) ${name} <= ${data}; else ${read}`,
        code`if (${expressions.condition(0)}) ${name} <= ${fixed.number(width)}; else if (${expressions.condition(0)}) ${read}`,
      ]);
      return code`\n${controlled}`.orElse("", read);
    });
    const addressing =
      code`\nif (${random.pick(["1", expressions.condition(0)])}) ${address.name} <= ${expressions.index(lowest, depth)};`.orElse(
        "",
      );
    definition.body = code`always @(${edgeOf(shop)}) begin ${write}${reads}${addressing} end`;
  };
  return { signals: [...outputs, ...passedThrough], memories: [], drive };
}

/** A state register that is only compared with constants, so that it may be recoded. */
function stateMachine(shop: Workshop, definition: Definition): Storage {
  const { random } = shop;
  const state = newSignal(shop, definition, "state", plain(4));
  const codes = [...new Set(shop.some(3, 8, () => `4'd${random.below(16)}`))];
  definition.declaration = code`${REG} [3:0] ${state.name} = ${random.pick(codes)};`;
  const signals = shop.some(1, 3, () => ({
    ...plain(1),
    name: code`(${state.name} == ${random.pick(codes)})`,
    isOpaque: true,
  }));
  const drive = (scope: Scope): void => {
    const expressions = new Expressions(shop, scope);
    const move = (): Part => code`${state.name} <= ${random.pick(codes)};`;
    const arms = codes.map((label) =>
      code`${label}: if (${expressions.condition(0)}) ${move()} else ${random.chance(0.5) ? move() : ";"}\n`.orElse(
        "",
      ),
    );
    const events = `${edgeOf(shop)}${random.chance(0.3) ? " or posedge rst" : ""}`;
    definition.body = code`${either("always", "always_ff")} @(${events}) if (rst) ${move()} else case (${state.name})
${arms}default: ${random.chance(0.5) ? move() : ";"}
endcase`;
  };
  return { signals, memories: [], drive };
}

/** A product with registers and a sum around it, in the shapes that DSP blocks take in. */
function multiplier(shop: Workshop, definition: Definition, fixed: Expressions): Storage {
  const { random } = shop;
  const signed = random.chance(0.5);
  const register = (width: number): Signal =>
    newSignal(shop, definition, "d", plain(width, random.chance(0.1) ? !signed : signed));
  const [a, b] = [register(random.pick([4, 6, 9, 17, 20])), register(random.pick([3, 5, 7]))];
  const [product, sum] = shop.some(2, 2, () => register(a.width + b.width + random.below(7) - 3));
  const all = [a, b, product, sum];
  definition.declaration = all.map(
    (part) => code`reg ${typeOf(part)} ${part.name} = ${random.chance(0.8) ? 0 : fixed.number(part.width)}; `,
  );
  const drive = (scope: Scope): void => {
    const expressions = new Expressions(shop, scope);
    const noise = (): Part => code`{4{${expressions.narrow(3)}, ${expressions.narrow(4)}}}`;
    const [enable, other] = shop.some(2, 2, () => expressions.condition(0));
    const multiplied = code`${a.name} * ${random.chance(0.1) ? a.name : b.name}`;
    const term = random.pick([product.name, multiplied]);
    const values = [
      noise(),
      noise(),
      multiplied,
      code`${random.pick([sum.name, sum.name, a.name])} ${random.pick(["+", "+", "-"])} ${term}`,
    ];
    const edge = edgeOf(shop);
    definition.body = all.map(({ name }, at) => {
      const store = code`${random.pick(["", "", code`if (${enable}) `, code`if (${other}) `])}${name} <= ${values[at]};`;
      const free = code`always @(${edge}) ${store}\n`;
      const events = random.pick([edge, `${edge} or posedge rst`]);
      return random.chance(0.6)
        ? free
        : code`always @(${events}) if (rst) ${name} <= 0; else ${store}\n`.orElse(free);
    });
  };
  return { signals: random.pick([[sum], [product], [product, sum], [a, sum]]), memories: [], drive };
}
