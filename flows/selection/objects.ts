// A module's contents under the names that Yosys gives them, because scripts are written in those.
import { CellExporter, yosysTypeOf } from "../../core/formats/generic/export-cells.js";
import type { Cell } from "../../core/netlist/cell.js";
import type { Name, Netlist, Node, Port } from "../../core/netlist/netlist.js";
import { operandsOf, pinOutputs } from "../../core/netlist/operands.js";
import { NO_PROPERTIES, type Properties } from "../../core/netlist/property.js";
import { repeat, type Value, X } from "../../core/netlist/value.js";

/** A port, or a name from the source. */
export type Wire = Port | Name;

export const isPort = (wire: Wire): wire is Port => "direction" in wire;
export const netsOf = (wire: Wire): Value => (isPort(wire) ? [...wire.input, ...wire.output] : wire.value);

export function wiresOf(module: Netlist): Wire[] {
  const ports = new Set(module.ports.map((port) => port.name));
  return [...module.ports, ...module.names.filter((name) => !ports.has(name.name))];
}

export const cellsOf = (module: Netlist): Node[] => module.nodes().filter(({ cell }) => yosysTypeOf(cell));
export const typeOf = (cell: Cell): string => yosysTypeOf(cell) ?? cell.kind;

export function cellName({ cell, id }: Node): string {
  const isNamed = (cell.kind === "instance" || cell.kind === "memory") && cell.name !== "";
  return isNamed ? cell.name : `$${typeOf(cell).replace("$", "")}$${id}`;
}

export const attributesOf = (cell: Cell): Properties =>
  "attributes" in cell ? cell.attributes : NO_PROPERTIES;

export interface Terminal {
  readonly port: string;
  readonly nets: Value;
  readonly isOutput: boolean;
}

/** A cell as a type with named ports. */
export interface CellView {
  readonly type: string;
  readonly parameters: Properties;
  readonly terminals: readonly Terminal[];
}

/** The cells of Yosys that make up one of ours: mostly one. Nets between them show as `X`. */
export function viewsOf(node: Node): CellView[] {
  const { cell, output } = node;
  if (cell.kind === "instance") {
    const outputs = pinOutputs(cell, output);
    const terminals = cell.pins.flatMap(({ name: port, input }, pin) => [
      { port, nets: input, isOutput: false },
      { port, nets: outputs[pin], isOutput: true },
    ]);
    return [{ ...cell, terminals: terminals.filter(({ nets }) => nets.length > 0) }];
  }
  if (cell.kind === "memory") {
    const terminals = [{ port: "WR_DATA", nets: operandsOf(cell).flat(), isOutput: false }];
    return [{ type: typeOf(cell), parameters: NO_PROPERTIES, terminals }];
  }
  const views: CellView[] = [];
  new CellExporter({
    freshNets: (width) => repeat(X, width),
    add: (type, parameters, inputs, outputs) => {
      const terminals = [inputs, outputs].flatMap((side) =>
        Object.entries(side).map(([port, nets]) => ({ port, nets, isOutput: side === outputs })),
      );
      views.push({ type, parameters, terminals });
    },
  }).logic(node);
  return views;
}

/** The changes that commands make to wires and cells in place. */
export function updateWires(
  module: Netlist,
  wires: readonly Wire[],
  change: (wire: Wire) => Partial<Pick<Wire, "name" | "attributes">>,
): void {
  const names = new Set(wires.map((wire) => wire.name));
  const update = <Held extends Wire>(wire: Held): Held =>
    names.has(wire.name) ? { ...wire, ...change(wire) } : wire;
  module.ports = module.ports.map(update);
  module.names = module.names.map(update);
}
