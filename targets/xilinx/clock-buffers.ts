// nextpnr promotes no clock by itself, so each gets a BUFG here.
import { Builder } from "../../core/netlist/builder.js";
import type { Instance, Pin } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import { describeProperty, isSet } from "../../core/netlist/property.js";
import { isConstantNet, type Net } from "../../core/netlist/value.js";
import type { StageContext } from "../target.js";

/** Further clocks are left to ordinary routes. */
export const GLOBAL_BUFFERS = 32;

const CLOCK_PINS: readonly (readonly [types: RegExp, pins: RegExp])[] = [
  [/^(FD\w+|[IO]DDR\w*|[IO]DELAYE2)$/, /^CB?$/],
  [/^(SRL\w+|CFGLUT5|DSP48E1|[IO]SERDESE2)$/, /^O?CLK/],
  [/^(RAM|FIFO)\w+$/, /CLK$/],
  [/^IDELAYCTRL$/, /^REFCLK$/],
];

type Modules = StageContext["modules"];

/** Buffers the clocks that arise in a module, and those that enter the top one, the most loaded first. */
export function placeClockBuffers(netlist: Netlist, { isTop, modules, diagnostics }: StageContext): void {
  const inhibited = inhibitedNets(netlist);
  const needsBuffer = (net: Net): boolean =>
    !inhibited.has(net) &&
    (isTop || !isKind(netlist.driver(net), "input")) &&
    !isBuffered(netlist, net, modules);
  const loads = clockLoads(netlist, modules);
  const clocks = [...loads].filter(([net]) => needsBuffer(net)).sort(([, a], [, b]) => b.length - a.length);
  const taken = netlist.nodesOf("instance").filter(({ cell }) => cell.type.startsWith("BUFG")).length;
  const free = Math.max(GLOBAL_BUFFERS - taken, 0);
  for (const [net, readers] of clocks.slice(0, free)) {
    const builder = new Builder(netlist, netlist.driver(net)?.origin);
    const [buffered] = builder.primitive("BUFG", { inputs: { I: [net] }, outputs: { O: 1 } }).O;
    for (const reader of readers) reconnect(reader, net, buffered);
  }
  if (clocks.length > free) {
    const message = `there are ${GLOBAL_BUFFERS} global buffers, so ${clocks.length - free} clocks take ordinary routes`;
    diagnostics.warn("too-many-clocks", message, clocks[free][1][0].origin.range);
  }
}

function inhibitedNets({ names, ports }: Netlist): Set<Net> {
  const wires = [...names, ...ports.map((port) => ({ ...port, value: [...port.input, ...port.output] }))];
  return new Set(
    wires.filter((wire) => isSet(wire.attributes, "clkbuf_inhibit")).flatMap(({ value }) => value),
  );
}

/** The cells that each net clocks. An inverter in front of a clock pin counts as such a cell. */
function clockLoads(netlist: Netlist, modules: Modules): Map<Net, Node<Instance>[]> {
  const loads = new Map<Net, Node<Instance>[]>();
  const add = (net: Net, reader: Node<Instance>): void => {
    const driver = netlist.driver(net);
    if (isKind(driver, "instance") && isInverter(driver.cell)) [net, reader] = [inputOf(driver.cell), driver];
    if (isConstantNet(net)) return;
    if (!loads.has(net)) loads.set(net, []);
    loads.get(net)?.push(reader);
  };
  for (const node of netlist.nodesOf("instance")) {
    const child = modules?.get(node.cell.type);
    const nets = child ? clocksInto(child, node.cell, modules) : ownClocks(node.cell);
    for (const net of nets) add(net, node);
  }
  return loads;
}

const isClockPin = ({ type }: Instance, { name }: Pin): boolean =>
  CLOCK_PINS.some(([types, pins]) => types.test(type) && pins.test(name));

const ownClocks = (cell: Instance): Net[] =>
  cell.pins.flatMap((pin) => (isClockPin(cell, pin) ? pin.input : []));

function clocksInto(child: Netlist, { pins }: Instance, modules: Modules): Net[] {
  const [inner, inhibited] = [clockLoads(child, modules), inhibitedNets(child)];
  return child.ports.flatMap(({ name, input, attributes }) => {
    const isClock = (net: Net): boolean =>
      isSet(attributes, "clkbuf_sink") || (inner.has(net) && !inhibited.has(net));
    return pins.find((pin) => pin.name === name)?.input.filter((_, bit) => isClock(input[bit])) ?? [];
  });
}

function isInverter({ type, parameters }: Instance): boolean {
  const table = parameters.get("INIT");
  return type === "INV" || (type === "LUT1" && table !== undefined && describeProperty(table) === "1");
}

const inputOf = ({ pins }: Instance): Net => pins.flatMap(({ input }) => input)[0];

function isBuffered(netlist: Netlist, net: Net, modules: Modules): boolean {
  const driver = netlist.driver(net);
  if (!isKind(driver, "instance")) return false;
  const child = modules?.get(driver.cell.type);
  if (!child) return driver.cell.type.startsWith("BUF");
  const shares = pinOutputs(driver.cell, driver.output);
  const pin = shares.findIndex((share) => share.includes(net));
  const port = child.ports.find(({ name }) => name === driver.cell.pins[pin].name);
  if (!port) return false;
  return (
    isSet(port.attributes, "clkbuf_driver") ||
    isBuffered(child, port.output[shares[pin].indexOf(net)], modules)
  );
}

/** Logic that reads a clock as data stays off the global network. */
function reconnect(node: Node<Instance>, net: Net, buffered: Net): void {
  const { cell } = node;
  const isRegister = cell.pins.some((pin) => isClockPin(cell, pin));
  const pins = cell.pins.map((pin) =>
    isRegister && !isClockPin(cell, pin)
      ? pin
      : { ...pin, input: pin.input.map((own) => (own === net ? buffered : own)) },
  );
  node.cell = { ...cell, pins };
}
