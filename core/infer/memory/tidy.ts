import { Builder } from "../../netlist/builder.js";
import type { Memory, WritePort } from "../../netlist/cell.js";
import type { Netlist, NodeOf } from "../../netlist/netlist.js";
import { isConstantNet, type Net, ONE, sameValue, trimZeros, X, ZERO } from "../../netlist/value.js";
import type { Readers } from "../../passes/readers.js";
import { Glue } from "../glue.js";
import type { Lookup } from "./model.js";
import { followMuxes, MuxSplitter } from "./mux-tree.js";

/** Removes the reads, or bits of them, that need no RAM. Returns whether the netlist now needs a sweep. */
export function tidyMemory(
  netlist: Netlist,
  readers: Readers,
  node: NodeOf<"memory">,
  lookups: readonly Lookup[],
): boolean {
  const glue = new Glue(new Builder(netlist, node.origin));
  const before = node.cell.writes;
  const writes = before.map((port) => maskWriteBack(glue, readers, port, lookups));
  node.cell = { ...node.cell, writes };
  let changed = writes.some((port, index) => port !== before[index]);
  for (let column = 0; column < node.cell.width; column++) {
    const level = constantLevel(node.cell, column);
    if (level === undefined) continue;
    for (const lookup of lookups) netlist.replaceNet(lookup.node.output[column], level);
    changed = true;
  }
  return changed;
}

/** `mem[a] <= enable ? data : mem[a]` is a masked write, and needs no read. */
function maskWriteBack(glue: Glue, readers: Readers, port: WritePort, lookups: readonly Lookup[]): WritePort {
  const lookup = lookups.find(({ address }) => sameValue(trimZeros(address), trimZeros(port.address)));
  if (!lookup) return port;
  const splits = port.data.map((net, column) => {
    const leaf = lookup.node.output[column];
    return new MuxSplitter(glue, new Set([leaf]), followMuxes(readers, [leaf]).nets).split(net);
  });
  // Writing the old bit back undoes an overridden port's write, which a mask does not.
  if (port.overrides.length > 0 || splits.every(({ paths }) => paths.length === 0)) return port;
  const mask = splits.map(({ paths }, column) =>
    glue.and(port.mask[column], glue.not(paths[0]?.when ?? ZERO)),
  );
  return { ...port, mask, data: splits.map(({ rest }) => rest) };
}

/** The level of a column that only ever holds one. A bit without an initial value counts as the power-up 0. */
function constantLevel({ width, depth, init, writes }: Memory, column: number): Net | undefined {
  const level = init?.[column] === ONE ? ONE : ZERO;
  const agrees = (net: Net): boolean => net === level || (isConstantNet(net) && net >= X);
  if (!writes.every((port) => port.mask[column] === ZERO || agrees(port.data[column]))) return undefined;
  for (let word = 0; init && word < depth; word++) {
    if ((init[word * width + column] === ONE) !== (level === ONE)) return undefined;
  }
  return level;
}
