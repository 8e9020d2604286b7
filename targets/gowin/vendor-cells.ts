// The user's own primitives, brought into the forms that nextpnr and Apicula read as the vendor's tools do.
import { fail } from "../../core/diagnostics/diagnostic.js";
import { Builder } from "../../core/netlist/builder.js";
import type { Instance, Pin } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { plainFlipFlop } from "../../core/netlist/operands.js";
import { describeProperty, integerProperty } from "../../core/netlist/property.js";
import { type Net, ONE, repeat, type Value, ZERO } from "../../core/netlist/value.js";
import { placeWideLut } from "../common/luts.js";
import type { Primitive } from "../common/primitive-library.js";
import { ADD_OR_SUBTRACT } from "./carry.js";
import { GOWIN_LUTS } from "./lut.js";
import { widthsUpTo } from "./memory.js";
import { gowinPrimitives } from "./primitives.js";

type Pins = Readonly<Record<string, Net>>;

/** Call it after `normalisePrimitives`, which checks the cells. It leaves the netlist swept. */
export function rewriteVendorCells(netlist: Netlist): void {
  for (const node of netlist.nodesOf("instance")) {
    const primitive = gowinPrimitives(node.cell.type);
    if (!primitive?.removable) continue;
    // What a missing parameter means to nextpnr and Apicula is often not its default, or is a crash.
    node.cell = { ...node.cell, parameters: new Map([...primitive.parameters, ...node.cell.parameters]) };
    checkRamWidths(node, primitive);
    const builder = new Builder(netlist, node.origin);
    const output = asLogic(builder, node.cell) ?? asRegister(builder, node.cell);
    if (output !== undefined) netlist.replaceNode(node, repeat(output, node.output.length));
    else if (node.cell.type === "ALU") node.cell = inOneMode(builder, node);
    else if (/^RAM16S\d$/.test(node.cell.type)) node.cell = withTwoAddresses(node.cell);
  }
  netlist.sweep();
}

const pinsOf = (cell: Instance): Pins =>
  Object.fromEntries(cell.pins.map(({ name, input }) => [name, input[0]]));

const inputPin = (name: string, input: Value): Pin => ({
  name,
  direction: "input",
  width: input.length,
  input,
});

function numberOf({ parameters }: Pick<Primitive, "parameters">, name: string): bigint {
  return BigInt(describeProperty(parameters.get(name) ?? integerProperty(0)));
}

/** The default of each width is the widest. */
function checkRamWidths({ cell, origin }: Node<Instance>, primitive: Primitive): void {
  for (const name of ["BIT_WIDTH", "BIT_WIDTH_0", "BIT_WIDTH_1"].filter((key) => cell.parameters.has(key))) {
    const [width, widths] = [Number(numberOf(cell, name)), widthsUpTo(Number(numberOf(primitive, name)))];
    if (widths.includes(width)) continue;
    const message = `parameter ${name} of ${cell.type} must be one of ${widths.join(", ")}, not ${width}`;
    fail("invalid-parameter", message, origin.range);
  }
}

function asLogic(builder: Builder, cell: Instance): Net | undefined {
  const pins = pinsOf(cell);
  const bus = (name: string, length: number): Value => Array.from({ length }, (_, bit) => pins[name + bit]);
  if (cell.type === "VCC" || cell.type === "GND") return cell.type === "VCC" ? ONE : ZERO;
  if (cell.type === "INV") return builder.notBit(pins.I);
  const [, lutSize] = /^LUT([5-8])$/.exec(cell.type) ?? [];
  if (lutSize) return placeWideLut(builder, GOWIN_LUTS, bus("I", Number(lutSize)), numberOf(cell, "INIT"));
  const [, muxSize] = /^MUX(\d+)(_MUX\d+)?$/.exec(cell.type) ?? [];
  if (!muxSize) return undefined;
  return builder.shift("right", bus("I", Number(muxSize)), bus("S", Math.log2(Number(muxSize))), ZERO, 1)[0];
}

/** The device ignores `INIT`. A cell that asks for another than its own level is built as if it were inferred. */
function asRegister(builder: Builder, cell: Instance): Net | undefined {
  const [, kind, inverted, control] = /^(DFF|DL)(N?)([SRPC]?)E?$/.exec(cell.type) ?? [];
  const level = control === "S" || control === "P" ? ONE : ZERO;
  const init = kind && numberOf(cell, "INIT") === 1n ? ONE : ZERO;
  if (!kind || init === level) return undefined;
  const { D, CLK, CE = ONE, SET, RESET, PRESET, CLEAR } = pinsOf(cell);
  const [reset, clear] = [SET ?? RESET ?? ZERO, PRESET ?? CLEAR ?? ZERO];
  if (kind === "DL") {
    const enable = builder.orBits(builder.andBits(inverted ? builder.notBit(CLK) : CLK, CE), clear);
    return builder.emit({ kind: "latch", data: builder.mux(clear, [level], [D]), enable, init: [init] })[0];
  }
  const controls = { enable: CE, reset, resetValue: [level], clear, clearValue: [level] };
  return builder.emit({
    ...plainFlipFlop([D], CLK),
    fallingEdge: inverted === "N",
    ...controls,
    init: [init],
  })[0];
}

/** By mode: the operands, and whether they are added, that make an adder-subtractor do the same. */
const ALU_MODES: readonly ((pins: Pins, builder: Builder) => Value)[] = [
  ({ I0, I1 }) => [I0, I1, ONE], // ADD
  ({ I0, I1 }) => [I0, I1, ZERO], // SUB
  ({ I0, I1, I3 }) => [I0, I1, I3], // ADDSUB
  ({ I0, I1 }, builder) => [ONE, builder.xorBits(I0, I1), ONE], // NE
  ({ I0, I1 }) => [I0, I1, ZERO], // GE
  ({ I0, I1 }) => [I1, I0, ZERO], // LE
  ({ I0 }) => [I0, ZERO, ONE], // CUP
  ({ I0 }) => [I0, ZERO, ZERO], // CDN
  ({ I0, I3 }) => [I0, ZERO, I3], // CUPCDN
  ({ I0, I1, I3 }, builder) => [builder.andBits(I0, I1), I3, ONE], // MULT
];

function inOneMode(builder: Builder, { cell, origin }: Node<Instance>): Instance {
  const mode = numberOf(cell, "ALU_MODE");
  const operandsOf = ALU_MODES[Number(mode)];
  if (!operandsOf)
    fail("invalid-parameter", `parameter ALU_MODE of ALU must be 0 to 9, not ${mode}`, origin.range);
  const [I0, I1, I3] = operandsOf(pinsOf(cell), builder);
  const operands: Pins = { I0, I1, I3 };
  const pins = cell.pins.map((pin) =>
    pin.name in operands ? inputPin(pin.name, [operands[pin.name]]) : pin,
  );
  return { ...cell, pins, parameters: new Map([["ALU_MODE", integerProperty(ADD_OR_SUBTRACT)]]) };
}

function withTwoAddresses(cell: Instance): Instance {
  const pins = cell.pins.flatMap((pin) =>
    pin.name === "AD" ? [inputPin("WAD", pin.input), inputPin("RAD", pin.input)] : pin,
  );
  return { ...cell, type: cell.type.replace("S", "SDP"), pins };
}
