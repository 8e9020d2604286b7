import type { Declaration, Netlist } from "../../netlist/netlist.js";
import type { Properties } from "../../netlist/property.js";
import { repeat, X } from "../../netlist/value.js";
import {
  type ArrayType,
  asArray,
  isAscending,
  lowOf,
  type Type,
  unpackedDimensions,
  wordType,
} from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Signal } from "./signal.js";

export function declarationOf({ name, range }: ast.Name, type: Type, attributes: Properties): Declaration {
  const array = asArray(type);
  const isVector = array?.integral === true && array.element.width === 1;
  const [offset, upto] = isVector ? [lowOf(array), isAscending(array)] : [0, false];
  return { name, offset, upto, signed: type.signed, attributes, origin: { range, scope: "" } };
}

/** Names a signal in the netlist. Each word of an array that is no port has a name of its own. */
export function addNames(netlist: Netlist, signal: Signal): void {
  const { name, type, attributes } = signal;
  const { range, port } = signal.variable;
  const dimensions = unpackedDimensions(type);
  if (type.width === 0 || type.kind === "real" || type.kind === "string") return;
  if (dimensions.length === 0 || port) {
    const value = signal.words.size === 0 ? repeat(X, type.width) : signal.read(0, type.width);
    netlist.names.push({ ...declarationOf({ name, range }, type, attributes), value });
    return;
  }
  for (const [start, { wires }] of signal.words) {
    const word = { name: name + dimensions.map((dimension) => indexText(dimension, start)).join(""), range };
    netlist.names.push({ ...declarationOf(word, wordType(type), attributes), value: wires });
  }
}

/** The `[index]` in one dimension of the bit at this offset in an array's value. */
export function indexText(dimension: ArrayType, offset: number): string {
  const position = Math.floor((offset % dimension.width) / dimension.element.width);
  return `[${dimension.right + (isAscending(dimension) ? -position : position)}]`;
}
