// The cells of Lattice's own tools, rewritten as the ones that nextpnr packs.
import type { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import type { Instance, Pin } from "../../core/netlist/cell.js";
import type { Netlist, NodeOf } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import { bitsProperty, integerProperty, type Property, textProperty } from "../../core/netlist/property.js";
import { type Net, ONE, repeat, resize, Z, ZERO } from "../../core/netlist/value.js";
import type { BlockRam } from "./memory.js";
import { textParameters } from "./primitives.js";

/** What a vendor cell becomes. */
interface Rewrite {
  readonly type: string;
  /** The new names of a pin. One that has none is dropped, and floats if it is an output. */
  readonly rename: (pin: string) => readonly string[];
  /** Pins of the new cell that hold a constant. */
  readonly ties?: Readonly<Record<string, Net>>;
  readonly parameters: Iterable<readonly [string, Property]>;
  /** The instance's own attributes win over these. */
  readonly attributes?: Readonly<Record<string, Property>>;
}

/** Call it after `normalisePrimitives`, which checks the cells. It leaves the netlist swept. */
export function rewriteVendorCells(netlist: Netlist, ram: BlockRam, diagnostics: Diagnostics): void {
  removeIdleCells(netlist, diagnostics);
  for (const node of netlist.nodesOf("instance")) {
    const { cell } = node;
    if (cell.type === "CCU2C" || cell.type === "CCU2D") {
      ensureCarryOut(netlist, node);
    } else {
      const rewrite = flipFlop(cell) ?? padBuffer(cell) ?? smallLut(cell) ?? memory(cell, ram);
      if (rewrite) apply(netlist, node, rewrite);
    }
  }
  netlist.sweep();
}

/** Those that take no room on any of Lattice's devices: the constants, and the power-up reset. */
export function removeIdleCells(netlist: Netlist, diagnostics: Diagnostics): void {
  for (const node of netlist.nodesOf("instance")) {
    const { type } = node.cell;
    if (type === "VLO" || type === "VHI") {
      netlist.replaceNode(node, repeat(type === "VHI" ? ONE : ZERO, node.output.length));
    } else if (type === "PUR") {
      const message = "PUR models the power-up reset in simulation only, and is left out";
      diagnostics.warn("simulation-only-cell", message, node.origin.range);
      netlist.remove(node);
    }
  }
}

function apply(netlist: Netlist, node: NodeOf<"instance">, rewrite: Rewrite): void {
  const { cell } = node;
  const renamed = cell.pins.flatMap((pin) => rewrite.rename(pin.name).map((name) => ({ old: pin, name })));
  const pins = renamed.map(({ old, name }): Pin => {
    const isPad = rewrite.type === "TRELLIS_IO" && name === "B";
    if (!isPad) return { ...old, name };
    return { name, direction: "inout", width: 1, input: old.direction === "output" ? [Z] : old.input };
  });
  for (const [name, level] of Object.entries(rewrite.ties ?? {})) {
    pins.push({ name, direction: "input", width: 1, input: [level] });
  }
  const attributes = new Map([...Object.entries(rewrite.attributes ?? {}), ...cell.attributes]);
  const parameters = new Map(rewrite.parameters);
  const added = netlist.add({ ...cell, type: rewrite.type, parameters, attributes, pins }, node.origin);
  const shares = pinOutputs(added.cell, added.output);
  const outputs = cell.pins
    .filter((pin) => pin.direction !== "input")
    .flatMap((pin) => shares[renamed.findIndex(({ old }) => old === pin)] ?? repeat(Z, pin.width));
  netlist.replaceNode(node, outputs);
}

/** nextpnr follows a chain through `COUT`, and needs the pin even at the chain's end. */
function ensureCarryOut(netlist: Netlist, node: NodeOf<"instance">): void {
  if (node.cell.pins.some((pin) => pin.name === "COUT")) return;
  const pins: Pin[] = [...node.cell.pins, { name: "COUT", direction: "output", width: 1, input: [] }];
  netlist.replaceNode(node, netlist.add({ ...node.cell, pins }, node.origin).output.slice(0, -1));
}

const byTable =
  (names: Readonly<Record<string, string>>): Rewrite["rename"] =>
  (pin) =>
    names[pin] ? [names[pin]] : [];

const texts = (settings: Readonly<Record<string, string>>): [string, Property][] =>
  Object.entries(textParameters(settings));

/**
 * The name tells all: an `I` or `O` in front sits in the pad, and `P` has an enable. The last letters give
 * the power-up level (`AX`, `AY`), or a preset or clear that acts at once (`B`, `D`) or on the clock (`J`, `I`).
 */
function flipFlop({ type, parameters }: Instance): Rewrite | undefined {
  const match = /^(?:FD|([IO])FS)1([PS])3(A[XY]|[BDIJ]X)$/.exec(type);
  if (!match) return undefined;
  const [, side, enable, control] = match;
  const settings = texts({
    GSR: "ENABLED",
    CEMUX: enable === "P" ? "CE" : "1",
    CLKMUX: "CLK",
    LSRMUX: "LSR",
    REGSET: ["AY", "BX", "JX"].includes(control) ? "SET" : "RESET",
    SRMODE: ["IX", "JX"].includes(control) ? "LSR_OVER_CE" : "ASYNC",
  });
  const direction = textProperty(side === "I" ? "input" : "output");
  return {
    type: "TRELLIS_FF",
    rename: byTable({ CK: "CLK", SCLK: "CLK", SP: "CE", PD: "LSR", CD: "LSR", D: "DI", Q: "Q" }),
    ties: control.startsWith("A") ? { LSR: ZERO } : {},
    parameters: [...settings, ...parameters],
    attributes: side ? { syn_useioff: integerProperty(1), ioff_dir: direction } : {},
  };
}

/** A differential pair is one buffer on its true pin: the pin's `IO_TYPE` claims the other. */
const PAD_BUFFERS: Readonly<Record<string, readonly [string, Record<string, string>]>> = {
  IB: ["INPUT", { I: "B", O: "O" }],
  OB: ["OUTPUT", { I: "I", O: "B" }],
  OBZ: ["OUTPUT", { I: "I", T: "T", O: "B" }],
  BB: ["BIDIR", { I: "I", T: "T", O: "O", B: "B" }],
  ILVDS: ["INPUT", { A: "B", Z: "O" }],
  OLVDS: ["OUTPUT", { A: "I", Z: "B" }],
  OBCO: ["OUTPUT", { I: "I", OT: "B" }],
};

function padBuffer({ type }: Instance): Rewrite | undefined {
  const match = /^(?:(IB|OBZ|BB)(PU|PD)?|(OB)|ILVDS|OLVDS|OBCO)$/.exec(type);
  if (!match) return undefined;
  const singleEnded = match[1] ?? match[3];
  const [direction, names] = PAD_BUFFERS[singleEnded ?? type];
  const pull = { PU: "UP", PD: "DOWN" }[match[2]] ?? "NONE";
  return {
    type: "TRELLIS_IO",
    rename: byTable(names),
    parameters: texts({ DIR: direction }),
    attributes: singleEnded ? { PULLMODE: textProperty(pull) } : {},
  };
}

function smallLut({ type, parameters }: Instance): Rewrite | undefined {
  if (type !== "INV" && type !== "LUT2") return undefined;
  const given = parameters.get("INIT");
  const table = given?.kind === "bits" ? given.bits : [type === "INV" ? ONE : ZERO];
  return {
    type: "LUT4",
    rename: (pin) => [pin],
    ties: type === "INV" ? { B: ZERO, C: ZERO, D: ZERO } : { C: ZERO, D: ZERO },
    parameters: [["INIT", bitsProperty(resize(table, 16))]],
  };
}

/** `PDPW16KD` and `PDPW8KC` are the mode of the block RAM in which port A writes double words and port B reads. */
function memory({ type, parameters }: Instance, ram: BlockRam): Rewrite | undefined {
  if (type === "DPR16X4C") return { type: "TRELLIS_DPR16X4", rename: (pin) => [pin], parameters };
  if (!type.startsWith("PDPW")) return undefined;
  const doubleWord = integerProperty(2 * ram.dataPins);
  const settings = new Map([["DATA_WIDTH_B", doubleWord]]);
  for (const [name, property] of parameters) {
    const isPinName = property.kind === "text" && /^CLK[WR]$/.test(property.text);
    for (const renamed of wideRamParameter(name)) if (!isPinName) settings.set(renamed, property);
  }
  settings.set("DATA_WIDTH_A", doubleWord);
  const ties: Record<string, Net> = { WEA: ONE, WEB: ZERO };
  for (let pin = (2 * ram.dataPins) / 9; pin < ram.addressPins - ROW_ADDRESS_BITS; pin++)
    ties[`ADA${pin}`] = ZERO;
  return { type: ram.cell, rename: (pin) => wideRamPin(pin, ram), ties, parameters: settings };
}

/** Both RAMs have 512 double words. */
const ROW_ADDRESS_BITS = 9;

const toSide = (name: string): string => name.replace(/W(?=\d*$|MUX)/, "A").replace(/R(?=\d*$|MUX)/, "B");

function wideRamParameter(name: string): string[] {
  if (name === "REGMODE") return ["REGMODE_A", "REGMODE_B"];
  return [name === "GSR" ? name : toSide(name)];
}

/** These cells read the halves of a word swapped. */
function wideRamPin(pin: string, { addressPins, dataPins }: BlockRam): string[] {
  const bus = pin.replace(/\d+$/, "");
  const bit = Number(pin.slice(bus.length));
  switch (bus) {
    case "RST":
      return ["RSTA", "RSTB"];
    case "BE":
      return [`ADA${bit}`];
    case "ADW":
      return [`ADA${bit + addressPins - ROW_ADDRESS_BITS}`];
    case "DI":
      return [bit < dataPins ? `DIA${bit}` : `DIB${bit - dataPins}`];
    case "DO":
      return [bit < dataPins ? `DOB${bit}` : `DOA${bit - dataPins}`];
    default:
      return [toSide(pin)];
  }
}
