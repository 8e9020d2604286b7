import type { Node } from "../../core/netlist/netlist.js";
import { operandsOf } from "../../core/netlist/operands.js";
import { type Value, ZERO } from "../../core/netlist/value.js";
import { type Terminal, viewsOf } from "../selection/objects.js";

/** Yosys's names for the pins, where the cell is one of Yosys's. */
export function terminalsOf(node: Node): readonly Terminal[] {
  const { cell, output } = node;
  const pins = (inputs: Record<string, Value>, result = "Y"): Terminal[] => [
    ...Object.entries(inputs).map(([port, nets]) => ({ port, nets, isOutput: false })),
    { port: result, nets: output, isOutput: true },
  ];
  switch (cell.kind) {
    case "memory": {
      const writes = cell.writes.flatMap(({ clock, address, data, mask }, port) => [
        [`WR${port}_CLK`, [clock]],
        [`WR${port}_ADDR`, address],
        [`WR${port}_DATA`, data],
        [`WR${port}_EN`, mask],
      ]);
      return pins(Object.fromEntries(writes), "MEM");
    }
    case "memoryRead":
      return pins({ MEM: [cell.memory], ADDR: cell.address }, "DATA");
    case "add":
      return pins({ A: cell.a, B: cell.b, CI: cell.carryIn === ZERO ? [] : [cell.carryIn] });
    case "select":
      return pins({
        A: cell.otherwise,
        ...Object.fromEntries(cell.arms.map((arm, at) => [`B${at}`, arm])),
        S: cell.selects,
      });
    case "match":
      return pins({ A: cell.a });
    default: {
      const views = viewsOf(node);
      return views.length === 1 ? views[0].terminals : pins({ A: operandsOf(cell).flat() });
    }
  }
}
