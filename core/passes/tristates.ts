import { fail, type Note } from "../diagnostics/diagnostic.js";
import { Builder } from "../netlist/builder.js";
import type { Bus, Cell } from "../netlist/cell.js";
import { isKind, type Netlist, type Node, type Port } from "../netlist/netlist.js";
import { isConstantNet, type Net, ONE, repeat, toDigits, type Value, X, Z, ZERO } from "../netlist/value.js";
import { Readers } from "./readers.js";

/** The inputs from which a cell passes `Z` on, each as wide as its output. */
function passedValues(cell: Cell): readonly Value[] {
  if (cell.kind === "mux") return [cell.ifTrue, cell.ifFalse];
  if (cell.kind === "select") return [...cell.arms, cell.otherwise];
  if (cell.kind === "flipFlop")
    return [cell.data, cell.resetValue, cell.clearValue, cell.loadData, cell.init];
  if (cell.kind === "latch") return [cell.data, cell.init];
  return cell.kind === "bus" ? cell.drivers.map((driver) => [driver]) : [];
}

/** The cell with `map` applied to each net of its `passedValues`. */
function mapPassed(cell: Cell, map: (net: Net) => Net): Cell {
  const all = (value: Value): Value => value.map((net) => map(net));
  switch (cell.kind) {
    case "mux":
      return { ...cell, ifTrue: all(cell.ifTrue), ifFalse: all(cell.ifFalse) };
    case "select":
      return { ...cell, arms: cell.arms.map(all), otherwise: all(cell.otherwise) };
    case "latch":
      return { ...cell, data: all(cell.data), init: all(cell.init) };
    case "flipFlop": {
      const [data, resetValue, clearValue, loadData, init] = passedValues(cell).map(all);
      return { ...cell, data, resetValue, clearValue, loadData, init };
    }
    default:
      return cell;
  }
}

/** Whether a cell can stop driving its output by its own doing. */
export function mayRelease(cell: Cell): boolean {
  if (cell.kind === "bus") return false;
  return cell.kind === "tristate" || passedValues(cell).some((value) => value.includes(Z));
}

/**
 * Splits every net that may float into its data and an enable. Buses become logic, and `tristate` cells
 * remain only in front of ports, where a pad can do their work. Drivers that always clash are an error.
 */
export function lowerTristates(netlist: Netlist): void {
  netlist.sweep();
  dropIdleDrivers(netlist);
  const builder = new Builder(netlist);
  const enables = findFloating(netlist);
  const enableOf = (net: Net): Net => (net === Z ? ZERO : (enables.get(net) ?? ONE));
  const nodes = netlist.nodes();
  for (const port of netlist.ports) bufferPort(builder, port, enables);
  for (const node of nodes) {
    builder.origin = node.origin;
    if (node.output.some((net) => enables.has(net))) {
      for (const [bit, enable] of deriveEnables(builder, node.cell, enableOf).entries()) {
        const placeholder = enables.get(node.output[bit]);
        if (placeholder !== undefined) netlist.replaceNet(placeholder, enable);
      }
    }
    if (isKind(node, "bus")) netlist.replaceNode(node, [resolveBus(builder, node, enableOf)]);
    else if (node.cell.kind === "tristate") netlist.replaceNode(node, node.cell.data);
    else if (mayRelease(node.cell)) node.cell = mapPassed(node.cell, (net) => (net === Z ? X : net));
  }
  netlist.sweep();
}

/** Flattening leaves buses whose other drivers are all `Z`: those are plain wires. */
function dropIdleDrivers(netlist: Netlist): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (const node of netlist.nodesOf("bus")) {
      const drivers = new Set(node.cell.drivers.map(netlist.resolve));
      drivers.delete(Z);
      drivers.delete(node.output[0]);
      node.cell = { ...node.cell, drivers: [...drivers] };
      if (drivers.size > 1) continue;
      netlist.replaceNode(node, [node.cell.drivers[0] ?? Z]);
      changed = true;
    }
  }
  netlist.sweep();
}

/** The nets that may float, each with a placeholder for its enable. */
function findFloating(netlist: Netlist): Map<Net, Net> {
  const enables = new Map<Net, Net>();
  const pending = netlist.nodes().filter((node) => mayRelease(node.cell));
  if (pending.length === 0) return enables;
  const readers = new Readers(netlist);
  const floats = (net: Net): boolean => net === Z || enables.has(net);
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { cell } = node;
    const passed = passedValues(cell);
    const affected = new Set<Node>();
    for (const [bit, net] of node.output.entries()) {
      const inputFloats = (value: Value): boolean => floats(value[bit]);
      const mayFloat = cell.kind === "bus" ? passed.every(inputFloats) : passed.some(inputFloats);
      if (enables.has(net) || !(mayFloat || cell.kind === "tristate")) continue;
      enables.set(net, netlist.placeholder(1)[0]);
      for (const reader of readers.of(net)) affected.add(reader);
    }
    for (const reader of affected) pending.push(reader);
  }
  return enables;
}

/** A mux or a register does for the enables what it does for the data. */
function deriveEnables(builder: Builder, cell: Cell, enableOf: (net: Net) => Net): Value {
  if (cell.kind === "bus") return [builder.any(cell.drivers.map(enableOf))];
  if (cell.kind === "tristate") return repeat(cell.enable, cell.data.length);
  // Where a register has no initial value nor has its enable, so the pad floats at power-up.
  const isRegister = cell.kind === "flipFlop" || cell.kind === "latch";
  return builder.emit(mapPassed(cell, (net) => (isRegister && net === X ? X : enableOf(net))));
}

function resolveBus(builder: Builder, node: Node<Bus>, enableOf: (net: Net) => Net): Net {
  const { drivers, resolution } = node.cell;
  if (resolution === "and") {
    return builder.all(drivers.map((net) => builder.orBits(net, builder.notBit(enableOf(net)))));
  }
  const permanent = drivers.filter((net) => enableOf(net) === ONE && net !== X);
  if (resolution === "exclusive" && permanent.length > 1) reportClash(builder.netlist, node, permanent);
  const pad = drivers.find((net) => isInoutOfInstance(builder.netlist, net));
  if (pad !== undefined) reportClash(builder.netlist, node, drivers);
  return builder.any(drivers.map((net) => builder.andBits(net, enableOf(net))));
}

/** Such a pin drives and releases by rules that we cannot see, so it cannot be merged with logic. */
function isInoutOfInstance(netlist: Netlist, net: Net): boolean {
  const driver = netlist.driver(net);
  if (!isKind(driver, "instance")) return false;
  let end = driver.output[0];
  for (const pin of driver.cell.pins) {
    if (pin.direction !== "input") end += pin.width;
    if (net < end) return pin.direction === "inout";
  }
  return false;
}

function reportClash(netlist: Netlist, bus: Node<Bus>, drivers: Value): never {
  const notes = drivers.map((net): Note => {
    if (isConstantNet(net)) return { message: `one driver is the constant ${toDigits([net])}` };
    return { message: "one driver comes from here", range: netlist.driver(net)?.origin.range };
  });
  const message = `'${bus.cell.name}' has ${drivers.length} drivers; all but one must be removed or give z`;
  fail("multiple-drivers", message, bus.origin.range, notes);
}

function bufferPort(builder: Builder, port: Port, enables: ReadonlyMap<Net, Net>): void {
  builder.origin = port.origin;
  port.output = port.output.map((net) => {
    const enable = enables.get(net);
    return enable === undefined ? net : builder.emit({ kind: "tristate", data: [net], enable })[0];
  });
}
