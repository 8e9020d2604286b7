import { isKind, type Node } from "../../netlist/netlist.js";
import { type Net, ONE } from "../../netlist/value.js";
import type { Readers } from "../../passes/readers.js";
import { type Glue, remember } from "../glue.js";
import { isOnlyData } from "./data-registers.js";
import { armCondition, asSelect, isMux, placesOf } from "./mux-tree.js";

export const DEEPEST_SEARCH = 7;

/** Finds when the muxes and register enables after a net hide its value. */
export class Visibility {
  /** By net and depth. */
  private readonly conditions = new Map<number, Net>();

  constructor(
    private readonly glue: Glue,
    private readonly readers: Readers,
  ) {}

  /** High at least whenever a port or a register may depend on `net`, going by the next `depth` cells. */
  of(net: Net, depth: number): Net {
    const { glue, readers } = this;
    if (depth === 0 || readers.isObserved(net)) return ONE;
    const throughAny = (): Net => glue.any(readers.of(net).map((node) => this.through(node, net, depth)));
    return remember(this.conditions, net * (DEEPEST_SEARCH + 1) + depth, throughAny);
  }

  private through(node: Node, net: Net, depth: number): Net {
    const { glue } = this;
    if (isKind(node, "flipFlop")) return isOnlyData(node.cell, net) ? node.cell.enable : ONE;
    if (!isMux(node.cell)) return ONE;
    const { selects, arms, otherwise } = asSelect(node.cell);
    if (selects.includes(net)) return ONE;
    const ways = [...arms, otherwise].flatMap((value, arm) =>
      placesOf(value, net).map((bit) =>
        glue.and(armCondition(glue, selects, arm), this.of(node.output[bit], depth - 1)),
      ),
    );
    return glue.any(ways);
  }
}
