import type { Netlist } from "../../netlist/netlist.js";
import { forEachInput, isBoundary } from "../../netlist/operands.js";
import { isKnown, type Net, ONE, type Value } from "../../netlist/value.js";
import type { Context, Lookup, Read } from "./model.js";
import { mergeGreedily } from "./neighbours.js";
import { DEEPEST_SEARCH } from "./visibility.js";

/** With more reads than this, comparing each pair takes too long, and they are hardly ever exclusive. */
const MOST_COMPARED = 16;

/** Reads that one unclocked port can serve, because the design never looks at two of them at once. */
export interface SharedLookup {
  readonly address: Value;
  readonly lookups: readonly Lookup[];
}

export function shareLookups(
  { glue, prover, visibility }: Context,
  lookups: readonly Lookup[],
): SharedLookup[] {
  const alone = lookups.map((lookup): SharedLookup => ({ address: lookup.address, lookups: [lookup] }));
  if (lookups.length > MOST_COMPARED) return alone;
  const isSeen = (shared: SharedLookup): Net =>
    glue.any(
      shared.lookups.flatMap(({ node }) => node.output.map((net) => visibility.of(net, DEEPEST_SEARCH))),
    );
  return mergeGreedily(alone, (earlier, later) => {
    if (isKnown(earlier.address) || isKnown(later.address)) return undefined;
    const select = isSeen(later);
    if (prover.possible(isSeen(earlier), select)) return undefined;
    const address = glue.chooseNumber(select, later.address, earlier.address);
    return mayLoop(glue.builder.netlist, address)
      ? undefined
      : { address, lookups: [...earlier.lookups, ...later.lookups] };
  });
}

/** Whether an address might depend on an unclocked read, and so on its own port. */
function mayLoop(netlist: Netlist, address: Value): boolean {
  const nodes = new Set(address.map((net) => netlist.driver(net)));
  for (const node of nodes) {
    if (!node || node.cell.kind === "flipFlop" || node.cell.kind === "input") continue;
    if (isBoundary(node.cell)) return true;
    forEachInput(node.cell, (net) => nodes.add(netlist.driver(net)));
  }
  return false;
}

export function unclockedRead({ readers }: Context, { address, lookups }: SharedLookup): Read {
  const taps = lookups.flatMap(({ node }) =>
    node.output.map((output, column) => ({ column, sink: { output, tapCount: 1 }, when: ONE })),
  );
  return {
    address,
    ratio: 0,
    range: lookups[0].node.origin.range,
    taps: taps.filter(({ sink }) => readers.count(sink.output) > 0),
    enable: ONE,
    transparent: false,
  };
}
