// A part of a module as boxes and the links between them. How it is laid out is left to the writers.
import { bitName, declaredIndex } from "../../core/formats/naming.js";
import { distinct, groupBy } from "../../core/infer/glue.js";
import { isKind, type Node } from "../../core/netlist/netlist.js";
import {
  isConstantNet,
  isKnown,
  type Net,
  toBigInt,
  toDigits,
  type Value,
} from "../../core/netlist/value.js";
import { placeOf } from "../report/costs.js";
import { isPort, netsOf, type Terminal, typeOf, type Wire, wiresOf } from "../selection/objects.js";
import type { Part } from "../selection/selection.js";
import { terminalsOf } from "./terminals.js";

export interface Pin {
  /** Unique in the schematic. */
  readonly id: string;
  readonly box: Box;
  readonly name: string;
  /** What it is tied to, if that is a constant. */
  readonly constant: string | undefined;
}

export interface Box {
  readonly id: string;
  /** A `stub` stands for what is outside the selection. */
  readonly kind: "port" | "stub" | "logic" | "storage" | "instance";
  readonly title: string;
  readonly subtitle: string;
  readonly inputs: Pin[];
  readonly outputs: Pin[];
}

export interface Link {
  readonly from: Pin;
  readonly to: Pin;
  readonly width: number;
  /** The source's name for its nets, or else their number if there are several. */
  readonly label: string;
}

export interface Schematic {
  readonly name: string;
  readonly boxes: readonly Box[];
  readonly links: readonly Link[];
}

/** Whether it is drawn as a mere label, without pins. */
export function isTerminal({ kind, inputs }: Box): boolean {
  return (kind === "port" || kind === "stub") && inputs.length <= 1;
}

export const pinText = ({ name, constant }: Pin): string => (constant ? `${name}=${constant}` : name);

/** The title, and for a wire that is tied to a constant its value. */
export function captionOf(box: Box): string {
  return isTerminal(box) && box.inputs[0]?.constant ? `${box.title}=${box.inputs[0].constant}` : box.title;
}

export const drawSchematic = (part: Part): Schematic => new Draughtsman(part).draw();

class Draughtsman {
  private readonly boxes: Box[] = [];
  private readonly links: Link[] = [];
  private readonly unconnected: { readonly box: Box; readonly terminal: Terminal }[] = [];
  private readonly sources = new Map<Net, Pin>();
  private readonly wiresByNet = new Map<Net, Wire[]>();

  constructor(private readonly part: Part) {
    for (const wire of wiresOf(part.module)) {
      for (const net of new Set(netsOf(wire))) {
        if (!isConstantNet(net)) this.wiresByNet.set(net, [...(this.wiresByNet.get(net) ?? []), wire]);
      }
    }
  }

  draw(): Schematic {
    const { part, boxes, links } = this;
    const cells = part.cells();
    for (const port of part.wires().filter(isPort)) this.addWire(port);
    for (const node of [...cells, ...this.readsOf(cells)]) this.addCell(node);
    if (!part.isWhole) for (const wire of this.looseEnds()) this.addWire(wire);
    for (const { box, terminal } of this.unconnected) this.connect(box, terminal);
    return { name: part.module.name, boxes, links };
  }

  /** The selected wires that no box reads. The others show as the labels of links. */
  private looseEnds(): Wire[] {
    const read = new Set(this.unconnected.flatMap(({ terminal }) => terminal.nets));
    return this.part
      .wires()
      .filter((wire) => !isPort(wire) && !wire.value.some((net) => !isConstantNet(net) && read.has(net)));
  }

  /** Selections know a memory and its reads as one cell, and do not know plain buses. */
  private readsOf(cells: readonly Node[]): Node[] {
    const { module, isWhole } = this.part;
    const memories = new Set(cells.filter((node) => isKind(node, "memory")).map(({ output }) => output[0]));
    const buses = isWhole ? module.nodesOf("bus").filter(({ cell }) => cell.resolution === "exclusive") : [];
    return [...module.nodesOf("memoryRead").filter(({ cell }) => memories.has(cell.memory)), ...buses];
  }

  private addWire(wire: Wire): void {
    const [driven, read] = isPort(wire) ? [wire.input, wire.output] : [[], wire.value];
    const width = Math.max(driven.length, read.length);
    const title = width > 1 ? sliceName(wire, width, 0, width - 1) : wire.name;
    const terminals = [
      { port: "", nets: read, isOutput: false },
      { port: "", nets: driven, isOutput: true },
    ];
    this.addBox(isPort(wire) ? "port" : "stub", title, "", terminals);
  }

  private addCell(node: Node): void {
    const { cell, origin } = node;
    const place = placeOf(origin.range);
    const name = "name" in cell && cell.name ? cell.name : "";
    const isStorage = ["flipFlop", "latch", "memory", "memoryRead"].includes(cell.kind);
    const kind = cell.kind === "instance" ? "instance" : isStorage ? "storage" : "logic";
    this.addBox(kind, typeOf(cell), name || (place ? `line ${place.line}` : ""), terminalsOf(node));
  }

  private addBox(kind: Box["kind"], title: string, subtitle: string, terminals: readonly Terminal[]): void {
    const box: Box = { id: `n${this.boxes.length}`, kind, title, subtitle, inputs: [], outputs: [] };
    this.boxes.push(box);
    for (const terminal of terminals.filter(({ nets }) => nets.length > 0)) {
      if (!terminal.isOutput) this.unconnected.push({ box, terminal });
      else {
        const pin = { id: `${box.id}o${box.outputs.length}`, box, name: terminal.port, constant: undefined };
        box.outputs.push(pin);
        for (const net of terminal.nets) this.sources.set(net, pin);
      }
    }
  }

  /** An input gets a pin for each place that its bits come from. Links that met in one would look shorted. */
  private connect(box: Box, { port, nets }: Terminal): void {
    const strangers = distinct(nets).filter((net) => !isConstantNet(net) && !this.sources.has(net));
    for (const group of groupBy(
      strangers,
      (net) => this.wiresByNet.get(net)?.[0] ?? this.part.module.driver(net),
    )) {
      this.addBox("stub", this.nameOf(group) ?? "…", "", [{ port: "", nets: group, isOutput: true }]);
    }
    for (const bits of groupBy([...nets.keys()], (bit) => this.sources.get(nets[bit]))) {
      const share = bits.map((bit) => nets[bit]);
      const from = this.sources.get(share[0]);
      const name = bits.length === nets.length ? port : `${port}[${spellBits(bits)}]`;
      const to = {
        id: `${box.id}i${box.inputs.length}`,
        box,
        name,
        constant: from ? undefined : spellConstant(share),
      };
      box.inputs.push(to);
      if (from) this.link(from, to, distinct(share));
    }
  }

  private link(from: Pin, to: Pin, nets: Value): void {
    const name = this.nameOf(nets);
    const isEvident = [from, to].some(({ box }) => box.title === name || box.title.startsWith(`${name}[`));
    const label = name ?? (nets.length > 1 ? `${nets.length}` : "");
    this.links.push({ from, to, width: nets.length, label: isEvident ? "" : label });
  }

  /** The first wire, or slice of one, that is just these nets. */
  private nameOf(nets: Value): string | undefined {
    for (const wire of this.wiresByNet.get(nets[0]) ?? []) {
      const value = isPort(wire) ? (wire.input.includes(nets[0]) ? wire.input : wire.output) : wire.value;
      const low = value.indexOf(nets[0]);
      if (wire.name.startsWith("$") || nets.some((net, bit) => value[low + bit] !== net)) continue;
      return nets.length === value.length
        ? wire.name
        : sliceName(wire, value.length, low, low + nets.length - 1);
    }
    return undefined;
  }
}

function sliceName(wire: Wire, width: number, low: number, high: number): string {
  if (low === high) return bitName(wire, width, low);
  return `${wire.name}[${declaredIndex(wire, width, high)}:${declaredIndex(wire, width, low)}]`;
}

function spellBits(bits: readonly number[]): string {
  const [low, high] = [bits[0], bits[bits.length - 1]];
  if (high - low >= bits.length) return "…";
  return low === high ? `${low}` : `${high}:${low}`;
}

const LONGEST_CONSTANT = 18;

function spellConstant(nets: Value): string {
  const digits = isKnown(nets) ? `h${toBigInt(nets).toString(16)}` : `b${toDigits(nets)}`;
  const text = nets.length === 1 ? toDigits(nets) : `${nets.length}'${digits}`;
  return text.length > LONGEST_CONSTANT ? `${text.slice(0, LONGEST_CONSTANT)}…` : text;
}
