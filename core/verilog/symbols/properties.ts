import {
  bitsProperty,
  integerProperty,
  NO_PROPERTIES,
  type Properties,
  type Property,
  textProperty,
} from "../../netlist/property.js";
import { Binder } from "../binding/binder.js";
import { constantOf } from "../binding/constants.js";
import { bitsToReal, bitsToText, realToBits, textToBits } from "../evaluation/numbers.js";
import type * as ast from "../syntax/ast.js";
import type { Scope } from "./scope.js";
import type { Constant, Variable } from "./symbol.js";
import { REAL, textType, vectorType } from "./type.js";

export function toProperty({ type, value }: Constant): Property {
  if (type.kind === "real") return { kind: "real", real: bitsToReal(value) };
  return type.text ? textProperty(bitsToText(value)) : bitsProperty(value, type.signed);
}

export function fromProperty(property: Property): Constant {
  if (property.kind === "real") return { type: REAL, value: realToBits(property.real) };
  if (property.kind === "bits") {
    return { type: vectorType(property.bits.length, property.signed), value: property.bits };
  }
  const value = textToBits(property.text);
  return { type: textType(value.length), value };
}

export function attributesOf(scope: Scope, attributes: readonly ast.Attribute[]): Properties {
  if (attributes.length === 0) return NO_PROPERTIES;
  return new Map(attributes.map(({ name, value }) => [name, attributeValue(scope, value)]));
}

/** Those of both its declarations, if it is a port. */
export function attributesOfVariable({ scope, port, data }: Variable): Properties {
  return attributesOf(scope, [...(port?.attributes ?? []), ...(data?.attributes ?? [])]);
}

function attributeValue(scope: Scope, value: ast.Expression | undefined): Property {
  if (!value) return integerProperty(1);
  // Vendors' tools take a bare word, as in `(* ram_style = block *)`.
  if (value.kind === "identifier" && !value.scope && !scope.lookup(value.name)) {
    return textProperty(value.name);
  }
  return toProperty(constantOf(new Binder(scope), value));
}
