import { Builder } from "../../netlist/builder.js";
import type { Match, Select } from "../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import { isConstantNet, type Value, X } from "../../netlist/value.js";
import { pick, pickLanes } from "../lanes.js";

const MOST_INDEX_BITS = 12;
/** A `case` that lists fewer of its values than this share is smaller as a sum of products. */
const LEAST_DENSITY = 1 / 8;
const NO_ARM = -1;

/**
 * Turns the bits of a dense `case` that give only constants into a look-up in a table. That becomes a
 * decision diagram over the index, which is far smaller than a product for every arm.
 */
export function tabulateCases(netlist: Netlist): void {
  for (const node of netlist.nodesOf("select")) {
    const { selects, arms, otherwise } = node.cell;
    const decoder = netlist.driver(selects[0]);
    if (!isKind(decoder, "match") || selects.some((net) => netlist.driver(net) !== decoder)) continue;
    const index = decoder.cell.a;
    if (index.length > MOST_INDEX_BITS || selects.length < LEAST_DENSITY * 2 ** index.length) continue;
    const choices = [...arms, otherwise];
    const lanes = [...otherwise.keys()].filter((lane) => choices.every((arm) => isConstantNet(arm[lane])));
    if (lanes.length === 0) continue;
    const table = rowsOf(node.cell, decoder).flatMap((row) => pick(row, lanes));
    const builder = new Builder(netlist, node.origin);
    const others = [...otherwise.keys()].filter((lane) => !lanes.includes(lane));
    const word = builder.shift("right", table, index, X, lanes.length, lanes.length);
    netlist.replace(pick(node.output, lanes), word);
    netlist.replace(pick(node.output, others), builder.emit(pickLanes(node.cell, others)));
    netlist.remove(node);
  }
  netlist.sweep();
}

/** What the mux gives for each value of the decoder's input. */
function rowsOf(cell: Select, decoder: Node<Match>): Value[] {
  const armOfHit = new Map(cell.selects.map((net, arm) => [net - decoder.output[0], cell.arms[arm]]));
  const hits = new Array<number>(2 ** decoder.cell.a.length).fill(NO_ARM);
  for (const [hit, patterns] of decoder.cell.patterns.entries()) {
    for (const row of patterns.flatMap(valuesFitting)) if (hits[row] === NO_ARM) hits[row] = hit;
  }
  return hits.map((hit) => armOfHit.get(hit) ?? cell.otherwise);
}

function valuesFitting(pattern: Value): number[] {
  let values = [0];
  for (const [bit, want] of pattern.entries()) {
    const withBit = values.map((value) => value + 2 ** bit);
    if (want === X) values = [...values, ...withBit];
    else if (want) values = withBit;
  }
  return values;
}
