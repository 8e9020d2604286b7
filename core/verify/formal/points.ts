// Two designs side by side in one netlist, with an `$equiv` cell for each pair of bits that should be equal.
import { bitName } from "../../formats/naming.js";
import { Builder } from "../../netlist/builder.js";
import type { Instance } from "../../netlist/cell.js";
import { addFormalCell, formalCells, formalTypeOf, pinInput } from "../../netlist/formal.js";
import { type Declaration, declare, isKind, Netlist, type NodeOf } from "../../netlist/netlist.js";
import { pinOutputs } from "../../netlist/operands.js";
import { describeProperty, integerProperty, isSet, type Property } from "../../netlist/property.js";
import { type Net, ONE, repeat, resize, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { flatten } from "../../passes/flatten.js";
import { resolveWires } from "./lower.js";
import { hasOneClock, memoryToRegisters } from "./memories.js";
import { addInputs, addOutput, instantiate, requireSamePorts, undefineOpenWires } from "./miter.js";

const PROVEN = "proven";
/** Marks a point that only helps the proof of the others. */
const INNER = "inner";

export type Point = NodeOf<"instance">;

export const pointsOf = (netlist: Netlist): Point[] => formalCells(netlist, "$equiv");
export const goldOf = ({ cell }: Point): Net => pinInput(cell, "A")[0];
export const gateOf = ({ cell }: Point): Net => pinInput(cell, "B")[0];
export const isProven = ({ cell }: Point): boolean => isSet(cell.attributes, PROVEN);
export const isInner = ({ cell }: Point): boolean => isSet(cell.attributes, INNER);
export const markProven = (point: Point): void => mark(point, PROVEN);

function mark(point: Point, attribute: string): void {
  point.cell = {
    ...point.cell,
    attributes: new Map(point.cell.attributes).set(attribute, integerProperty(1)),
  };
}

/**
 * Joins two flat netlists, which it uses up. The points are their outputs, the inputs of their black boxes, and the
 * signals of the same name that `isMatched` accepts, if it is given.
 */
export function joinDesigns(
  gold: Netlist,
  gate: Netlist,
  name: string,
  isMatched?: (name: string) => boolean,
): Netlist {
  requireSamePorts(gold, gate);
  const halves = { gold, gate };
  const builder = new Builder(new Netlist(name), gold.origin);
  const { netlist } = builder;
  netlist.keepsNames = true;
  const inputs = addInputs(netlist, gold, (port) => port);
  const ports = gold.ports.filter(({ direction }) => direction !== "input");
  const modules = new Map([[name, netlist]]);
  const [golden, gated] = Object.entries(halves).map(([side, half]) => {
    prepareHalf(half, isMatched !== undefined);
    half.name = `${name} ${side}`;
    modules.set(half.name, half);
    return instantiate(builder, half, side, inputs);
  });
  for (const port of ports) {
    const [wanted, actual] = [golden, gated].map((outputs) => outputs.get(port.name) ?? []);
    addPoints(builder, port, wanted, actual);
    if (port.direction === "output") addOutput(netlist, port.name, wanted);
    const drives = driveName(port.name);
    if (golden.has(drives) || gated.has(drives)) {
      const [a, b] = [golden, gated].map((outputs) => outputs.get(drives) ?? repeat(ONE, wanted.length));
      addPoints(builder, { ...port, name: drives }, a, b);
    }
  }
  flatten({ modules, top: name }, { keepHierarchy: false });
  matchBlackBoxes(builder);
  matchNames(builder, (wire) => isMatched?.(wire) === true && !inputs.has(wire) && !golden.has(wire));
  netlist.sweep();
  return netlist;
}

const driveName = (port: string): string => `${port}$driven`;

/** A port that can float becomes two: whether it is driven, and its level while it is. Memories may become registers. */
function prepareHalf(half: Netlist, namesWords: boolean): void {
  for (const node of formalCells(half, "$assert", "$equiv"))
    half.replaceNode(node, pinInput(node.cell, "A").slice(0, node.output.length));
  resolveWires(half);
  const builder = new Builder(half, half.origin);
  for (const port of [...half.ports]) {
    const bits = port.output.map((net): [level: Net, isDriven: Net] => {
      const driver = half.driver(net);
      if (!isKind(driver, "tristate")) return net === Z ? [ZERO, ZERO] : [net, ONE];
      const { data, enable } = driver.cell;
      return [builder.andBits(enable, data[net - driver.output[0]]), enable];
    });
    port.output = bits.map(([level]) => level);
    const enables = bits.map(([, isDriven]) => isDriven);
    if (enables.some((net) => net !== ONE)) addOutput(half, driveName(port.name), enables);
  }
  for (const node of half.nodesOf("memory"))
    if (namesWords && hasOneClock(node.cell)) memoryToRegisters(half, node);
  half.sweep();
  undefineOpenWires(half);
}

function addPoints(builder: Builder, wire: Declaration, gold: Value, gate: Value): Point[] {
  return gold.map((net, bit) =>
    addFormalCell(
      builder,
      "$equiv",
      `$equiv$${bitName(wire, gold.length, bit)}`,
      { A: [net], B: [gate[bit]] },
      1,
    ),
  );
}

/** What a point compares, as the source names it. */
export const subjectOf = ({ cell }: Point): string => cell.name.replace(/^\$equiv\$/, "");

/** `gold.a.b` is `a.b` of the gold design. */
function splitPath(path: string): [side: string, name: string] {
  const dot = path.indexOf(".");
  return [path.slice(0, dot), path.slice(dot + 1)];
}

function matchNames(builder: Builder, isMatched: (name: string) => boolean): void {
  const { netlist } = builder;
  const values = new Map(netlist.names.map(({ name, value }) => [name, value.map(netlist.resolve)]));
  for (const wire of netlist.names) {
    const [side, name] = splitPath(wire.name);
    const [gold, gate] = [values.get(wire.name), values.get(`gate.${name}`)];
    if (side !== "gold" || name.startsWith("$") || !isMatched(name) || !gold || gate?.length !== gold.length)
      continue;
    for (const point of addPoints(builder, { ...wire, name }, gold, gate)) {
      // Optimisation leaves x under the name of a bit that it has removed.
      if (goldOf(point) === X || gateOf(point) === X) netlist.remove(point);
      else mark(point, INNER);
    }
  }
  netlist.names = netlist.names.map((wire) => ({ ...wire, name: splitPath(wire.name).reverse().join("_") }));
}

/** Two boxes that are alike give the same outputs for as long as they have had the same inputs. */
function matchBlackBoxes(builder: Builder): void {
  const { netlist } = builder;
  const boxes = netlist.nodesOf("instance").filter(({ cell }) => !formalTypeOf(cell));
  const unmatched = new Set(boxes);
  const byName = new Map(boxes.map((box) => [box.cell.name, box]));
  for (const gold of boxes) {
    const [side, name] = splitPath(gold.cell.name);
    const gate = byName.get(`gate.${name}`);
    if (side !== "gold" || !gate || !areAlike(gold.cell, gate.cell)) continue;
    mergeBoxes(builder, name, gold, gate);
    unmatched.delete(gold);
    unmatched.delete(gate);
  }
  // Nothing can show that a box which only one side has does no harm.
  for (const { cell } of unmatched) addPoints(builder, declare(`${cell.name}$unmatched`), [ZERO], [ONE]);
}

function areAlike(a: Instance, b: Instance): boolean {
  const spell = (property: Property | undefined): string | undefined =>
    property && describeProperty(property);
  const names = [...a.parameters.keys(), ...b.parameters.keys()];
  return (
    a.type === b.type &&
    names.every((name) => spell(a.parameters.get(name)) === spell(b.parameters.get(name)))
  );
}

function mergeBoxes(
  builder: Builder,
  name: string,
  gold: NodeOf<"instance">,
  gate: NodeOf<"instance">,
): void {
  const pins = new Map([...gate.cell.pins, ...gold.cell.pins].map((pin) => [pin.name, pin]));
  for (const pin of pins.values()) {
    if (pin.direction === "output") continue;
    const [a, b] = [gold, gate].map(({ cell }) =>
      resize([...pinInput(cell, pin.name), ...repeat(Z, pin.width)], pin.width),
    );
    addPoints(builder, declare(`${name}.${pin.name}`), a, b);
  }
  const goldOutputs = pinOutputs(gold.cell, gold.output);
  for (const [index, own] of pinOutputs(gate.cell, gate.output).entries()) {
    const shared = goldOutputs[gold.cell.pins.findIndex((pin) => pin.name === gate.cell.pins[index].name)];
    if (shared?.length === own.length) builder.netlist.replace(own, shared);
  }
}
