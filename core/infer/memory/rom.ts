import { describeRange } from "../../diagnostics/source.js";
import { Builder } from "../../netlist/builder.js";
import type { Match, Select, Shift } from "../../netlist/cell.js";
import { isKind, type Name, type Netlist, type Node, type NodeOf } from "../../netlist/netlist.js";
import { NO_PROPERTIES } from "../../netlist/property.js";
import { isConstant, ONE, repeat, type Value, X, ZERO } from "../../netlist/value.js";
import type { Readers } from "../../passes/readers.js";
import type { Candidate } from "./model.js";
import { followMuxes, placesOf } from "./mux-tree.js";
import { styledNames } from "./style.js";

/** A table with fewer bits is cheaper as logic on every family, and matters only if it has a style. */
const FEWEST_BITS = 512;
const MOST_ADDRESS_BITS = 16;
/** A `case` that lists a smaller share of its addresses is a decoder. */
const LEAST_DENSITY = 1 / 8;

/** The decoder of a `case` whose arms are all constants. */
function decoderOf(netlist: Netlist, { selects, arms, otherwise }: Select): NodeOf<"match"> | undefined {
  if (![otherwise, ...arms].every(isConstant)) return undefined;
  const decoder = netlist.driver(selects[0]);
  return isKind(decoder, "match") && selects.every((net) => netlist.driver(net) === decoder)
    ? decoder
    : undefined;
}

/** How many low bits tell the patterns apart. The others are 0 in all of them. */
function significantWidth({ patterns }: Match): number {
  return patterns
    .flat()
    .reduce((width, pattern) => Math.max(width, pattern.findLastIndex((net) => net !== ZERO) + 1), 0);
}

function isDenseCase(decoder: Match, { arms }: Select): boolean {
  const addressBits = significantWidth(decoder);
  return addressBits <= MOST_ADDRESS_BITS && arms.length >= LEAST_DENSITY * 2 ** addressBits;
}

/** As in `TABLE[8 * address +: 8]`. */
function isConstantSlice({ direction, a, amount, stride, width, fill }: Shift): boolean {
  const isTable = direction === "right" && stride >= width && amount.length <= MOST_ADDRESS_BITS;
  const coversAddresses = fill === X || a.length >= LEAST_DENSITY * stride * 2 ** amount.length;
  return isTable && coversAddresses && a.length >= FEWEST_BITS && isConstant([...a, fill]);
}

/** The cells that look a constant up in a large table. The netlist needs a sweep if there are any. */
export function findTables(netlist: Netlist): Node[] {
  const tables: Node[] = netlist.nodesOf("shift").filter(({ cell }) => isConstantSlice(cell));
  const fewestBits = styledNames(netlist).length > 0 ? 0 : FEWEST_BITS;
  for (const node of netlist.nodesOf("select")) {
    if (node.cell.arms.length * node.output.length < fewestBits) continue;
    const decoder = decoderOf(netlist, node.cell);
    if (decoder && isDenseCase(decoder.cell, node.cell)) tables.push(withoutHighBits(netlist, node, decoder));
  }
  return tables;
}

/** Leaves the address bits that only lead to the default to a mux after the table. */
function withoutHighBits(netlist: Netlist, node: NodeOf<"select">, decoder: NodeOf<"match">): Node {
  const { a, patterns } = decoder.cell;
  const width = significantWidth(decoder.cell);
  if (width === a.length) return node;
  const builder = new Builder(netlist, node.origin);
  const hits = builder.match(
    a.slice(0, width),
    patterns.map((arm) => arm.map((pattern) => pattern.slice(0, width))),
  );
  const selects = node.cell.selects.map((net) => hits[net - decoder.output[0]]);
  const table = netlist.add({ ...node.cell, selects }, node.origin);
  netlist.replaceNode(node, builder.mux(builder.any(a.slice(width)), node.cell.otherwise, table.output));
  return table;
}

/** One of `findTables` as a ROM. */
export function asRom(
  netlist: Netlist,
  readers: Readers,
  node: Node,
  styled: readonly Name[],
): Candidate | undefined {
  const { cell, origin, output } = node;
  const decoder = cell.kind === "select" ? decoderOf(netlist, cell) : undefined;
  const table = cell.kind === "shift" ? sliceTable(cell) : decoder && caseTable(cell as Select, decoder);
  if (!table) return undefined;
  const init = new Uint8Array(table.words.length * output.length);
  for (const [index, word] of table.words.entries()) init.set(word, index * output.length);
  const signal = styled.length > 0 ? signalAfter(readers, node, styled) : undefined;
  return {
    name: signal?.name ?? (origin.range ? `table at ${describeRange(origin.range)}` : "table"),
    width: output.length,
    depth: table.words.length,
    init,
    writes: [],
    attributes: signal?.attributes ?? NO_PROPERTIES,
    origin,
    lookups: [{ node, address: table.address }],
  };
}

/** The first of `names` that shows a table's output, directly or through muxes and one register. */
function signalAfter(readers: Readers, { output }: Node, names: readonly Name[]): Name | undefined {
  const { nets, uses } = followMuxes(readers, output);
  const held = uses.flatMap(({ net, node }) =>
    isKind(node, "flipFlop") ? placesOf(node.cell.data, net).map((bit) => node.output[bit]) : [],
  );
  return names.find(({ value }) => value.some((net) => nets.has(net) || held.includes(net)));
}

interface Table {
  readonly address: Value;
  readonly words: readonly Value[];
}

function sliceTable({ a, amount, stride, width, fill }: Shift): Table {
  const depth = fill === X ? Math.min(Math.ceil(a.length / stride), 2 ** amount.length) : 2 ** amount.length;
  const wordAt = (index: number): Value =>
    repeat(fill, width).map((net, bit) => a[index * stride + bit] ?? net);
  return { address: amount, words: Array.from({ length: depth }, (_, index) => wordAt(index)) };
}

function caseTable({ selects, arms, otherwise }: Select, { cell, output }: NodeOf<"match">): Table {
  const armsBySelect = new Map(selects.map((net, arm) => [net, arms[arm]]));
  const words = new Array<Value>(2 ** cell.a.length).fill(otherwise);
  const bitsThatAre = (pattern: Value, level: number): number =>
    pattern.reduce((bits, net, bit) => bits | (Number(net === level) << bit), 0);
  // Earlier arms win, so they are filled in last.
  for (let arm = cell.patterns.length - 1; arm >= 0; arm--) {
    for (const pattern of cell.patterns[arm]) {
      const [ones, wild] = [bitsThatAre(pattern, ONE), bitsThatAre(pattern, X)];
      // Counts down through the subsets of the wildcards.
      for (let subset = wild; ; subset = (subset - 1) & wild) {
        words[ones | subset] = armsBySelect.get(output[arm]) ?? otherwise;
        if (subset === 0) break;
      }
    }
  }
  return { address: cell.a, words };
}
