// For the families whose place-and-route wants a buffer on every port, of one of four kinds.
import { fail } from "../../core/diagnostics/diagnostic.js";
import { bitName } from "../../core/formats/naming.js";
import type { Instance, Pin } from "../../core/netlist/cell.js";
import { type Netlist, type Node, portWidth } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import { isSet } from "../../core/netlist/property.js";
import { isConstantNet, type Net, ONE, type Value } from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import { Readers } from "../../core/passes/readers.js";
import type { Stage, StageContext } from "../target.js";
import { type PadCell, type PadRule, placePads } from "./pads.js";

/** A buffer's type, and the pin that is its pad. */
type Buffer = readonly [type: string, padPin: string];

export interface BufferRule {
  readonly input: Buffer;
  readonly output: Buffer;
  readonly tristate: Buffer;
  readonly bidirectional: Buffer;
  /** The pins on the logic's side. The pad floats while `floats` is high. */
  readonly pins: { readonly data: string; readonly sense: string; readonly floats: string };
  /** The pins of other primitives that are pads, by type. A port on one of them needs no buffer. */
  readonly otherPads?: Readonly<Record<string, readonly string[]>>;
}

/** Marks a port that is a pad already: on the top module it gets no buffer, and on a black box it needs none. */
const EXTERNAL_PIN = "iopad_external_pin";

type Modules = StageContext["modules"];

/** Buffers the ports that have no I/O cell yet: all of them, or without `everyPort` those that can float. */
export function bufferStage(rule: BufferRule, everyPort: boolean): Stage {
  return {
    label: "map_gates",
    title: "place pads",
    run(netlist, { isTop, modules }) {
      if (isTop) placeBuffers(netlist, rule, everyPort, modules);
    },
  };
}

function placeBuffers(netlist: Netlist, rule: BufferRule, everyPort: boolean, modules: Modules): void {
  const pads = new PadFinder(rule, modules).netsIn(netlist);
  refuseSharedPads(netlist, pads);
  const bonded = new Set(pads.keys());
  for (const { input, output, attributes } of netlist.ports) {
    if (isSet(attributes, EXTERNAL_PIN)) for (const net of [...input, ...output]) bonded.add(net);
    for (const [bit, net] of input.entries()) if (pads.has(output[bit])) bonded.add(net);
  }
  placePads(netlist, padRule(rule), (net) => everyPort && !bonded.has(net));
}

function padRule({ input, output, tristate, bidirectional, pins }: BufferRule): PadRule {
  const cellOf = ([type, padPin]: Buffer, inputs: PadCell["inputs"]): PadCell => ({
    type,
    parameters: {},
    padPin,
    inputs,
  });
  return ({ direction, data, enable }, builder) => {
    if (direction === "input") return { ...cellOf(input, {}), padDirection: "input", sensePin: pins.sense };
    if (direction === "output" && enable === ONE)
      return { ...cellOf(output, { [pins.data]: defined(data) }), padDirection: "output" };
    const inputs = { [pins.data]: defined(data), [pins.floats]: builder.notBit(enable) };
    if (direction === "output") return { ...cellOf(tristate, inputs), padDirection: "output" };
    return { ...cellOf(bidirectional, inputs), sensePin: pins.sense };
  };
}

type PortBitTest = (port: string, bit: number) => boolean;

/** Finds the pad pins of the user's own I/O cells. It looks into each kept module once. */
class PadFinder {
  private readonly innerPads = new Map<Netlist, PortBitTest>();

  constructor(
    private readonly rule: BufferRule,
    private readonly modules: Modules,
  ) {}

  /** The nets on them, each with its cell, or with the module that holds it. */
  netsIn(netlist: Netlist): Map<Net, Node<Instance>> {
    const pads = new Map<Net, Node<Instance>>();
    for (const node of netlist.nodesOf("instance")) {
      const driven = pinOutputs(node.cell, node.output);
      const child = this.modules?.get(node.cell.type);
      const isInnerPad = child && this.padPortsOf(child);
      for (const [index, pin] of node.cell.pins.entries()) {
        const isPad = this.isPad(node.cell, pin);
        if (!isPad && !isInnerPad) continue;
        const padsAmong = (nets: Value): Value =>
          nets.filter((net, bit) => !isConstantNet(net) && (isPad || isInnerPad?.(pin.name, bit)));
        for (const net of [pin.input, driven[index]].flatMap(padsAmong)) pads.set(net, node);
      }
    }
    return pads;
  }

  private isPad({ type }: Instance, { name }: Pin): boolean {
    const { input, output, tristate, bidirectional, otherPads = {} } = this.rule;
    const isBuffer = [input, output, tristate, bidirectional].some(
      (buffer) => buffer[0] === type && buffer[1] === name,
    );
    return isBuffer || (Object.hasOwn(otherPads, type) && otherPads[type].includes(name));
  }

  /** Tells which port bits of a module lead to pads inside it. */
  private padPortsOf(module: Netlist): PortBitTest {
    const known = this.innerPads.get(module);
    if (known) return known;
    const pads = this.netsIn(module);
    const ports = new Map(module.ports.map((port) => [port.name, port]));
    const test: PortBitTest = (name, bit) => {
      const port = ports.get(name);
      if (!port) return false;
      return isSet(port.attributes, EXTERNAL_PIN) || pads.has(port.input[bit]) || pads.has(port.output[bit]);
    };
    this.innerPads.set(module, test);
    return test;
  }
}

/** No wire leads from a pad to the logic but through its I/O cell. */
function refuseSharedPads(netlist: Netlist, pads: ReadonlyMap<Net, Node<Instance>>): void {
  if (pads.size === 0) return;
  const readers = new Readers(netlist);
  const claimed = new Set<Net>();
  for (const port of netlist.ports) {
    for (let bit = 0; bit < portWidth(port); bit++) {
      for (const net of new Set([port.input[bit], port.output[bit]])) {
        const owner = pads.get(net);
        if (!owner) continue;
        const other = readers.of(net).find((reader) => reader !== owner);
        if (other || claimed.has(net)) {
          const name = bitName(port, portWidth(port), bit);
          const message = `'${name}' is the pad of this ${owner.cell.type}, so nothing else may be connected to it`;
          const range = other?.origin.range ?? port.origin.range;
          fail("shared-pad", message, owner.origin.range, [
            { message: "the other connection is here", range },
          ]);
        }
        claimed.add(net);
      }
    }
  }
}
