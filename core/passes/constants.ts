// Passes that change the constants which cells and ports read.
import type { Cell } from "../netlist/cell.js";
import type { Netlist, Node, Port } from "../netlist/netlist.js";
import { mapInputs } from "../netlist/operands.js";
import type { Properties } from "../netlist/property.js";
import { type Net, X, ZERO } from "../netlist/value.js";

export interface UndefinedBits {
  /** Gives the level for the next x. */
  level(): Net;
  /** Whether registers and memories without an initial value get one. */
  readonly initialValues?: boolean;
  readonly parameters?: boolean;
}

/** Replaces each x that `nodes` and `ports` read. */
export function defineBits(nodes: readonly Node[], ports: readonly Port[], options: UndefinedBits): void {
  const define = (net: Net): Net => (net === X ? options.level() : net);
  for (const port of ports) port.output = port.output.map(define);
  for (const node of nodes) {
    let cell = mapInputs(node.cell, define);
    if (cell.kind === "flipFlop") {
      if (cell.reset !== ZERO) cell = { ...cell, resetValue: cell.resetValue.map(define) };
      if (cell.clear !== ZERO) cell = { ...cell, clearValue: cell.clearValue.map(define) };
    }
    if (options.parameters && cell.kind === "instance")
      cell = { ...cell, parameters: defineAll(cell.parameters, define) };
    node.cell = options.initialValues ? initialise(cell, define) : cell;
  }
}

function defineAll(parameters: Properties, define: (net: Net) => Net): Properties {
  return new Map(
    Array.from(parameters, ([name, value]) => [
      name,
      value.kind === "bits" ? { ...value, bits: value.bits.map(define) } : value,
    ]),
  );
}

function initialise(cell: Cell, define: (net: Net) => Net): Cell {
  if (cell.kind === "flipFlop" || cell.kind === "latch") return { ...cell, init: cell.init.map(define) };
  if (cell.kind !== "memory") return cell;
  return { ...cell, init: (cell.init ?? new Uint8Array(cell.width * cell.depth).fill(X)).map(define) };
}

/**
 * Makes `nodes` and `ports` read what `drive` gives for each constant. A register's unused controls and a
 * memory's ports are constants only in our notation, so those stay.
 */
export function driveConstants(
  netlist: Netlist,
  nodes: readonly Node[],
  ports: readonly Port[],
  drive: (net: Net) => Net,
): void {
  for (const port of ports) port.output = port.output.map(drive);
  for (const node of nodes) {
    const { cell } = node;
    if (cell.kind === "flipFlop") node.cell = { ...cell, data: cell.data.map(drive) };
    else if (cell.kind !== "memory") node.cell = mapInputs(cell, drive);
  }
  netlist.sweep();
}
