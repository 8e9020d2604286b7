// The cells that only proofs and simulations need. They are instances of types that no module can have, so every
// pass leaves them alone as it does a black box. Types and pins are named as in Yosys.
import type { Builder } from "./builder.js";
import type { Cell, Instance, Pin } from "./cell.js";
import type { Netlist, NodeOf } from "./netlist.js";
import { integerProperty, NO_PROPERTIES } from "./property.js";
import type { Net, Value } from "./value.js";

/** `A` must be high while `EN` is: the first is to be proven, and the second taken for granted. */
export type CheckType = "$assert" | "$assume";

/** `Y` is for the solver to choose: once, or anew in each step. The `all` types range over every value. */
export const FREE_TYPES = ["$anyconst", "$anyseq", "$allconst", "$allseq"] as const;
export type FreeType = (typeof FREE_TYPES)[number];

export type FormalType =
  | CheckType
  | FreeType
  /** `Y` is high in the first step only. */
  | "$initstate"
  /** `Y` is a clock with one edge in each step. */
  | "$global_clock"
  /** `Y` says whether `A` and `B` are the same, with x as a third level. A constant operand is `B`. */
  | "$eqx"
  /** Claims that the gate design's bit `B` always equals the gold design's bit `A`. */
  | "$equiv";

const FORMAL_TYPES: ReadonlySet<string> = new Set<FormalType>([
  "$assert",
  "$assume",
  ...FREE_TYPES,
  "$initstate",
  "$global_clock",
  "$eqx",
  "$equiv",
]);

export const isFormalType = (type: string): type is FormalType => FORMAL_TYPES.has(type);
export const isFreeType = (type: string): type is FreeType => FREE_TYPES.some((free) => free === type);

export function formalTypeOf(cell: Cell): FormalType | undefined {
  return cell.kind === "instance" && isFormalType(cell.type) ? cell.type : undefined;
}

export function formalCells(netlist: Netlist, ...types: FormalType[]): NodeOf<"instance">[] {
  return netlist.nodesOf("instance").filter(({ cell }) => types.some((type) => type === cell.type));
}

export function pinInput({ pins }: Instance, name: string): Value {
  return pins.find((pin) => pin.name === name)?.input ?? [];
}

/** Adds a formal cell, whose output `Y` has `width` bits. One without a name lives only while it is read. */
export function addFormalCell(
  { netlist, origin }: Builder,
  type: FormalType,
  name: string,
  inputs: Readonly<Record<string, Value>>,
  width: number,
): NodeOf<"instance"> {
  const pins = Object.entries(inputs).map(
    ([pin, input]): Pin => ({ name: pin, direction: "input", width: input.length, input }),
  );
  if (width > 0) pins.push({ name: "Y", direction: "output", width, input: [] });
  const parameters = new Map(
    Object.entries(parametersOf(type, inputs, width)).map(([key, value]) => [key, integerProperty(value)]),
  );
  return netlist.add({ kind: "instance", type, name, parameters, attributes: NO_PROPERTIES, pins }, origin);
}

/** What Yosys needs in order to read the cell from a file. */
function parametersOf(
  type: FormalType,
  inputs: Record<string, Value>,
  width: number,
): Record<string, number> {
  if (type !== "$eqx") return isFreeType(type) ? { WIDTH: width } : {};
  return { A_SIGNED: 0, B_SIGNED: 0, A_WIDTH: inputs.A.length, B_WIDTH: inputs.B.length, Y_WIDTH: width };
}

/** A check in words, with its label if the source gave it one. */
export function describeCheck({ type, name }: Instance): string {
  const kind = type === "$assert" ? "assertion" : "assumption";
  return name.includes("$") ? `an ${kind}` : `the ${kind} ${name}`;
}

export function addCheck(builder: Builder, type: CheckType, holds: Net, enable: Net, name?: string): void {
  addFormalCell(
    builder,
    type,
    name ?? `${type}$${builder.netlist.nodeLimit}`,
    { A: [holds], EN: [enable] },
    0,
  );
}

/** A cell without inputs. */
export function addSource(
  builder: Builder,
  type: FreeType | "$initstate" | "$global_clock",
  width = 1,
): Value {
  return addFormalCell(builder, type, "", {}, width).output;
}

export function identical(builder: Builder, a: Value, b: Value): Net {
  return addFormalCell(builder, "$eqx", "", { A: a, B: b }, 1).output[0];
}
