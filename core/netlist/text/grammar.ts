// The fields of every statement, in the order in which they are written.
import type { Cell, CellKind, WritePort } from "../cell.js";
import type { Declaration } from "../netlist.js";
import { constant, ONE, repeat, toBigInt, X, ZERO } from "../value.js";
import {
  choice,
  type Field,
  type Fields,
  flag,
  integer,
  list,
  name,
  net,
  optional,
  pin,
  properties,
  record,
  value,
} from "./fields.js";
import { parseConstant, spellConstant } from "./literals.js";

const low = optional(net, () => ZERO);
const unknown = optional(value, (width) => repeat(X, width));
const ownWidth = optional(integer, (width) => width);
const binary = { a: value, b: value };

const table: Field<bigint> = {
  print: (bits) => spellConstant(constant(bits, 2 ** Math.ceil(Math.log2(bits.toString(2).length)))),
  parse: ({ tokens }) => toBigInt(parseConstant(tokens)),
};

const contents: Field<Uint8Array | undefined> = {
  print: (bits) => (bits ? spellConstant(Array.from(bits)) : ""),
  parse: ({ tokens }) => Uint8Array.from(parseConstant(tokens)),
  fallback: () => undefined,
};

const writePort = record<Omit<WritePort, "range">>({
  clock: net,
  address: value,
  data: value,
  mask: value,
  fallingEdge: flag(),
  overrides: optional(list(integer), () => []),
});

type Operands<Kind extends CellKind> = Omit<Cell & { readonly kind: Kind }, "kind">;

const CELLS: { readonly [Kind in Exclude<CellKind, "input">]: Fields<Operands<Kind>> } = {
  not: { a: value },
  and: binary,
  or: binary,
  xor: binary,
  parity: { a: value },
  mux: { select: net, ifTrue: value, ifFalse: value },
  select: { selects: value, arms: list(value), otherwise: value },
  match: { a: value, patterns: list(list(value)) },
  add: { ...binary, carryIn: low },
  equal: binary,
  less: { ...binary, signed: flag() },
  shift: {
    direction: choice("left", "right"),
    a: value,
    amount: value,
    stride: optional(integer, () => 1),
    fill: low,
    width: ownWidth,
  },
  multiply: binary,
  divide: {
    result: choice("quotient", "remainder"),
    rounding: choice("unsigned", "truncating", "flooring"),
    ...binary,
  },
  lut: { inputs: value, table },
  opaque: { a: value },
  flipFlop: {
    data: value,
    clock: net,
    fallingEdge: flag(),
    enable: optional(net, () => ONE),
    reset: low,
    resetValue: unknown,
    resetOverEnable: flag(true),
    clear: low,
    clearValue: unknown,
    load: low,
    loadData: unknown,
    init: unknown,
  },
  latch: { data: value, enable: net, init: unknown },
  memory: {
    name,
    width: integer,
    depth: integer,
    init: contents,
    writes: optional(list(writePort), () => []),
    attributes: properties,
  },
  memoryRead: { memory: net, address: value, width: ownWidth },
  bus: { name, drivers: value, resolution: optional(choice("exclusive", "and", "or"), () => "exclusive") },
  tristate: { data: value, enable: net },
  instance: {
    type: name,
    pins: list(pin),
    name: optional(name, () => ""),
    parameters: properties,
    attributes: properties,
  },
};

/** The syntax of what follows a cell's kind; none if there is no such kind. */
export function cellSyntax(kind: string): Field<object> | undefined {
  return Object.hasOwn(CELLS, kind) ? record<object>(CELLS[kind as keyof typeof CELLS]) : undefined;
}

/** What may follow `name:width` in a port or a name. */
export const declarationSyntax = (): Field<Omit<Declaration, "name" | "origin">> =>
  record({ offset: optional(integer, () => 0), upto: flag(), signed: flag(), attributes: properties });
