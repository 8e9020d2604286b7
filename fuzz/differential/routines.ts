import { code, either, joined, type Part, reference, sparingIcarus } from "./code.js";
import { Expressions } from "./expression.js";
import { type Routine, type Scope, type Signal, typeOf, type Workshop } from "./scope.js";
import { Statements } from "./statement.js";
import { REG } from "./variables.js";

const local = (shop: Workshop, name: string): Signal => ({ ...shop.shape(), name: code`${name}` });
const declared = (direction: string, signal: Signal): Part =>
  code`${direction} ${typeOf(signal)} ${signal.name}`;

/** Functions and tasks read only their arguments, so that `@*` misses nothing and constants can call them. */
function scopeOf(signals: readonly Signal[], functions: readonly Routine[], isConstant = false): Scope {
  return { signals, memories: [], functions, isConstant };
}

/** One that `isConstant` is for constants alone, and so may multiply and divide freely. */
export function newFunction(shop: Workshop, earlier: readonly Routine[], isConstant = false): Routine {
  const name = shop.name("f");
  const inputs = shop.some(1, 3, (index) => local(shop, `x${index}`));
  const [result, temporary] = [local(shop, name), local(shop, "t")];
  const first = new Expressions(shop, scopeOf(inputs, earlier, isConstant));
  const scope = scopeOf([...inputs, temporary], earlier, isConstant);
  const returned = new Expressions(shop, scope).any(1);
  const exits = [either(code`begin ${name} = ${returned}; disable body; end`, code`return ${returned};`)];
  const body = new Statements(shop, {
    scope,
    blocking: [result, temporary, inputs[0]],
    exits,
    inFunction: true,
  }).block(1);
  const ports = joined(
    inputs.map((input) => declared("input", input)),
    ", ",
  );
  const start = code`t = ${first.any(1)}; ${name} = ${first.any(1)};`;

  const definition = shop.define();
  definition.declaration = code`function automatic ${typeOf(result)} ${name}(${ports});
${REG} ${typeOf(temporary)} t;${sparingIcarus("", " integer leaving;")}
begin : body ${sparingIcarus("", "leaving = 0; ")}${start}
${body} end
endfunction`;
  return { name: reference(definition, name), arity: inputs.length };
}

export function newTask(shop: Workshop): Routine {
  const definition = shop.define();
  const name = shop.name("t");
  const inputs = shop.some(1, 2, (index) => local(shop, `x${index}`));
  const output = local(shop, "y");
  const ports = joined(
    [...inputs.map((input) => declared("input", input)), declared("output", output)],
    ", ",
  );
  const body = new Statements(shop, { scope: scopeOf([...inputs, output], []), blocking: [output] }).block(1);
  definition.declaration = code`task automatic ${name}(${ports});
begin y = ${new Expressions(shop, scopeOf(inputs, [])).any(1)};
${body} end
endtask`;
  return { name: reference(definition, name), arity: inputs.length };
}
