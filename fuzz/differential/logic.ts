// Pieces of combinational logic. Each returns the signals that it drives.
import { code, either, joined, type Part, reference } from "./code.js";
import { Expressions } from "./expression.js";
import { newTask } from "./routines.js";
import { bounds, plain, type Scope, type Signal, typeOf, type Workshop, withSignals } from "./scope.js";
import { Statements } from "./statement.js";
import { newSignal, newVariables, REG } from "./variables.js";

export function drivenWire(shop: Workshop, drive: (wire: Signal) => Part, kind = "wire"): Signal[] {
  const definition = shop.define();
  const wire = newSignal(shop, definition, "w");
  definition.declaration = code`${kind} ${typeOf(wire)} ${wire.name};`;
  definition.body = drive(wire);
  return [wire];
}

export function assignedWire(shop: Workshop, scope: Scope, depth: number): Signal[] {
  return drivenWire(shop, ({ name }) => code`assign ${name} = ${new Expressions(shop, scope).any(depth)};`);
}

/** A wire with several drivers: of its parts, through tristates, or joined by `wand` or `wor`. */
export function sharedWire(shop: Workshop, scope: Scope): Signal[] {
  const expressions = new Expressions(shop, scope);
  const assign = (target: Part): Part => code`assign ${target} = ${expressions.any(1)}; `;
  // Icarus joins a wired net to a variable that drives it through a cast alone, so its twin has gates between them.
  const wired = (name: string): Part => {
    const value = expressions.any(1);
    return code`assign ${name} = ${either(code`~(~(${value}))`, value)}; `;
  };
  const inParts = (wire: Signal): Part => {
    const lower = Math.ceil(wire.width / 2);
    if (lower === wire.width)
      return code`${shop.random.pick(["nand", "nor", "xnor"])} (${wire.name}, ${expressions.narrow(1)}, ${expressions.narrow(1)});`;
    return [
      assign([wire.name, bounds(wire, wire.low, lower)]),
      assign([wire.name, bounds(wire, wire.low + lower, wire.width - lower)]),
    ];
  };
  const inTurns = ({ name, width }: Signal): Part => {
    const turn = expressions.narrow(1);
    return ["", "!"].map(
      (not) => code`assign ${name} = ${not}${turn} ? ${expressions.any(1)} : ${width}'bz; `,
    );
  };
  return shop.choose([
    [2, () => drivenWire(shop, inParts)],
    [1, () => drivenWire(shop, inTurns)],
    [1, () => drivenWire(shop, ({ name }) => [wired(name), wired(name)], shop.random.pick(["wand", "wor"]))],
  ]);
}

/** A block that read only constants would never run, so each starts by reading `rst`, which changes at once. */
function combinational(first: Signal, body: Part): Part {
  return code`${either("always @*", "always_comb")} begin ${first.name} = rst;\n${body}\nend`;
}

export function procedure(shop: Workshop, scope: Scope): Signal[] {
  // In Icarus, blocks that share a task wake each other without end.
  const tasks = [newTask(shop)];
  const definition = shop.define();
  const groups = shop.some(1, 2, () => newVariables(shop, definition));
  const blocking = groups.flatMap((group) => group.views);
  const expressions = new Expressions(shop, scope);
  const defaults = groups
    .flatMap((group) => group.parts)
    .map(({ name }) => code`${name} = ${expressions.any(shop.random.below(2))};\n`);
  const body = new Statements(shop, { scope: withSignals(scope, blocking), blocking, tasks }).block(2);
  definition.declaration = joined(
    groups.map((group) => group.declaration),
    " ",
  );
  definition.body = combinational(blocking[0], [defaults, body]);
  return blocking;
}

/** An array that one block fills, then reads and writes at varying indices. */
export function scratchArray(shop: Workshop, scope: Scope): Signal[] {
  const definition = shop.define();
  const result = newSignal(shop, definition, "v");
  const dimension = shop.shape(2 + shop.random.below(3));
  const array = {
    name: reference(definition, shop.name("m")),
    word: shop.shape(1 + shop.random.below(5)),
    dimensions: [dimension],
  };
  const inner = { ...scope, memories: [array] };
  const [outside, inside] = [new Expressions(shop, scope), new Expressions(shop, inner)];
  const fill = Array.from(
    { length: dimension.width },
    (_, at) => code`${array.name}[${dimension.low + at}] = ${outside.any(0)}; `,
  );
  const words = shop.some(2, 2, () => outside.word(array, false));
  const body = new Statements(shop, { scope: withSignals(inner, words), blocking: words.slice(0, 1) }).block(
    1,
  );
  definition.declaration = code`${REG} ${typeOf(array.word)} ${array.name} ${bounds(dimension)}; ${REG} ${typeOf(result)} ${result.name};`;
  definition.body = combinational(
    result,
    code`${fill}\n${body}\n${result.name} = ${inside.word(array, false).name};`,
  );
  return [result];
}

/** A `case` with many arms, which is what ROMs, decoders and wide muxes are inferred from. */
export function table(shop: Workshop, scope: Scope): Signal[] {
  const { random } = shop;
  const definition = shop.define();
  const result = newSignal(shop, definition, "r", shop.shape(1 + random.below(6)));
  const expressions = new Expressions(shop, scope);
  const [bits, signalShare, density] = [
    3 + random.below(3),
    random.pick([0, 0, 0.2]),
    random.pick([0.4, 0.9, 1]),
  ];
  const value = (): Part =>
    random.chance(signalShare) ? expressions.any(0) : expressions.number(result.width);
  const labels = Array.from({ length: 2 ** bits }, (_, label) => label).filter(() => random.chance(density));
  const arms = labels.map((label) => code`${label}: ${result.name} = ${value()};\n`.orElse(""));
  const subject = code`{${expressions.narrow(2)}, ${expressions.narrow(bits - 2)}}`;
  definition.declaration = code`reg ${typeOf(result)} ${result.name};`;
  definition.body = combinational(
    result,
    code`case (${subject})\n${arms}default: ${result.name} = ${value()};\nendcase`,
  );
  return [result];
}

export function generatedWire(shop: Workshop, scope: Scope, constants: Scope): Signal[] {
  const index = shop.name("g");
  const genvar: Signal = { ...plain(8, true), name: code`$signed(${index}[7:0])`, isOpaque: true };
  const condition = new Expressions(shop, withSignals(constants, [genvar])).condition(1);
  const expressions = new Expressions(shop, withSignals(scope, [genvar]));
  return drivenWire(shop, ({ name, low, width }) => {
    const [ifTrue, ifFalse] = shop.some(2, 2, () => code`assign ${name}[${index}] = ${expressions.any(1)};`);
    const body = code`if (${condition}) begin ${ifTrue} end else begin ${ifFalse} end`.orElse(
      ifTrue,
      ifFalse,
    );
    return code`genvar ${index};
for (${index} = ${low}; ${index} < ${low + width}; ${index} = ${index} + 1) begin : each_${index} ${body} end`;
  });
}
