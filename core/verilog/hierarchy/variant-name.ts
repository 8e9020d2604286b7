import { createHash } from "node:crypto";
import { InputError } from "../../diagnostics/diagnostic.js";
import { isKnown, toBigInt, toDigits } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import { constantOf } from "../binding/constants.js";
import { bitsToReal, bitsToText, textToBits } from "../evaluation/numbers.js";
import type { Definition } from "../library.js";
import type { Constant } from "../symbols/symbol.js";
import { describeType } from "../symbols/type.js";
import { Body } from "./body.js";
import { overridableParameters } from "./outline.js";

const LONGEST_SUFFIX = 60;

const defaultsOf = new WeakMap<Body["world"], Map<Definition, Body>>();

/** The name of a module with its parameters, such as `fifo#(DEPTH=16)`. Equal names mean equal circuits. */
export function variantName(body: Body): string {
  const { syntax, isBlackBox } = body.definition;
  if (isBlackBox || !body.isOverridden) return syntax.name;
  const changes = overridableParameters(syntax).flatMap((name) => {
    if (!body.overrides.has(name)) return [];
    return [{ name, value: describeParameter(body, name) }];
  });
  const isDefault = changes.every(({ name, value }) => value === describeDefault(body, name));
  const settings = isDefault ? [] : changes.map(({ name, value }) => `${name}=${value}`);
  for (const { path, scope, expression } of body.defparams) {
    settings.push(`${path.join(".")}=${describeConstant(constantOf(new Binder(scope), expression))}`);
  }
  if (settings.length === 0) return syntax.name;
  const suffix = settings.join(",");
  const isPlain = suffix.length <= LONGEST_SUFFIX && /^[\w=,.'-]*$/.test(suffix);
  return `${syntax.name}#(${isPlain ? suffix : createHash("sha1").update(suffix).digest("hex").slice(0, 16)})`;
}

function withDefaults({ world, definition }: Body): Body {
  const bodies = defaultsOf.get(world) ?? new Map<Definition, Body>();
  defaultsOf.set(world, bodies);
  const body = bodies.get(definition) ?? new Body(world, definition, new Map(), [], undefined);
  bodies.set(definition, body);
  return body;
}

/** A default need not make sense, if every instance overrides it. */
function describeDefault(body: Body, name: string): string | undefined {
  try {
    return describeParameter(withDefaults(body), name);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function describeParameter(body: Body, name: string): string {
  const entity = body.scope.member(name);
  if (entity?.kind === "type-name") return describeType(entity.type.value);
  return entity?.kind === "parameter" ? describeConstant(entity.constant.value) : "";
}

function describeConstant({ type, value }: Constant): string {
  if (type.kind === "real") return `r${bitsToReal(value)}`;
  if (
    type.text &&
    /^\w+$/.test(bitsToText(value)) &&
    toDigits(textToBits(bitsToText(value))) === toDigits(value)
  ) {
    return `'${bitsToText(value)}'`;
  }
  const isVector =
    type.kind === "bit" || (type.kind === "array" && type.integral && type.element.width === 1);
  if (!isVector || !isKnown(value) || type.text) return `${describeType(type)}'b${toDigits(value)}`;
  if (type.signed && type.width === 32) return `${toBigInt(value, true)}`;
  return `${type.width}'${type.signed ? "s" : ""}h${toBigInt(value).toString(16)}`;
}
