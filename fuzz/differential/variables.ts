import { code, type Definition, either, joined, type Part, reference } from "./code.js";
import { bounds, plain, type Shape, type Signal, typeOf, type Workshop } from "./scope.js";

export const REG = either("reg", "logic");

/** Variables that one declaration makes. */
export interface Variables {
  readonly declaration: Part;
  /** They do not overlap, and together hold all the bits. */
  readonly parts: readonly Signal[];
  /** The parts, and any view of them as a whole. */
  readonly views: readonly Signal[];
}

export function newSignal(
  shop: Workshop,
  definition: Definition,
  prefix: string,
  shape = shop.shape(),
): Signal {
  return { ...shape, name: reference(definition, shop.name(prefix)) };
}

/** A vector or, in SystemVerilog, a packed struct or array, whose members are separate vectors in Verilog. */
export function newVariables(shop: Workshop, definition: Definition): Variables {
  return shop.choose([
    [8, () => vector(shop, definition)],
    [1, () => struct(shop, definition)],
    [1, () => packedArray(shop, definition)],
  ]);
}

function vector(shop: Workshop, definition: Definition): Variables {
  const isInteger = shop.random.chance(0.02);
  const signal = newSignal(shop, definition, "v", isInteger ? plain(32, true) : shop.shape());
  const declaration = code`${isInteger ? "integer" : [REG, " ", typeOf(signal)]} ${signal.name};`;
  return { declaration, parts: [signal], views: [signal] };
}

function struct(shop: Workshop, definition: Definition): Variables {
  const name = shop.name("s");
  const shapes = shop.some(2, 3, () => shop.shape());
  const fields = shapes.map((shape, index) => code`logic ${typeOf(shape)} f${index}; `);
  return aggregate(definition, name, code`struct packed { ${fields}}`, shapes, (index) => `.f${index}`);
}

function packedArray(shop: Workshop, definition: Definition): Variables {
  const outer = shop.shape(2 + shop.random.below(2));
  const element = { ...shop.shape(), signed: false };
  const selector = (index: number): string =>
    `[${outer.low + (outer.ascending ? index : outer.width - 1 - index)}]`;
  const type = `logic ${bounds(outer)}${bounds(element)}`;
  return aggregate(definition, shop.name("a"), type, Array(outer.width).fill(element), selector);
}

/** `shapes` are those of the members, most significant first. */
function aggregate(
  definition: Definition,
  name: string,
  type: Part,
  shapes: readonly Shape[],
  selector: (index: number) => string,
): Variables {
  const separate = shapes.map((_, index) => `${name}_${index}`);
  const parts = shapes.map((shape, index) => ({
    ...shape,
    name: reference(definition, either(separate[index], name + selector(index))),
  }));
  const width = shapes.reduce((sum, shape) => sum + shape.width, 0);
  const whole = {
    ...plain(width),
    name: reference(definition, either(code`{${joined(separate, ", ")}}`, name)),
    isOpaque: true,
  };
  const vectors = shapes.map((shape, index) => code`reg ${typeOf(shape)} ${separate[index]}; `);
  return { declaration: either(vectors, code`${type} ${name};`), parts, views: [...parts, whole] };
}
