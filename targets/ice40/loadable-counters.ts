import { Builder } from "../../core/netlist/builder.js";
import type { Add } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { isConstantNet, isKnown, type Net, ONE, type Value } from "../../core/netlist/value.js";
import { Readers } from "../../core/passes/readers.js";
import { levelsThrough, TimingEstimate } from "../../core/timing/estimate.js";

const FEWEST_BITS = 6;

/** The mux behind a sum takes it while `select` has the level `isHigh`. */
interface Use {
  readonly mux: Node;
  readonly select: Net;
  readonly isHigh: boolean;
}

/**
 * `load ? value : count + 1` has four inputs a bit, but the constant holds one of the LUT's pins. While the
 * sum is not taken its operand does not matter, so the select can stand in for the constant on that pin.
 */
export function steerConstantOperands(netlist: Netlist): void {
  const counters = netlist
    .nodesOf("add")
    .filter(({ cell }) => cell.a.length >= FEWEST_BITS && isKnown(cell.b));
  if (counters.length === 0) return;
  const readers = new Readers(netlist);
  const timing = new TimingEstimate(netlist);
  const steered: Value[] = [];
  for (const node of counters) {
    const use = commonUse(readers, node);
    if (!use) continue;
    // The select now passes the whole chain.
    if (timing.arrivalOf([use.select]) + levelsThrough(node.cell) > timing.requiredOf(use.mux)) continue;
    const inverse = new Builder(netlist, node.origin).notBit(use.select);
    const b = node.cell.b.map((level) => ((level === ONE) === use.isHigh ? use.select : inverse));
    node.cell = { ...node.cell, b };
    steered.push(node.output);
  }
  netlist.forgetNames(steered.flat());
  netlist.sweep();
}

/** The one condition under which all of a sum is used, if mostly other signals are chosen in its place. */
function commonUse(readers: Readers, { cell, output }: Node<Add>): Use | undefined {
  let common: Use | undefined;
  let loadedBits = 0;
  for (const [bit, sum] of output.entries()) {
    const mux = readers.soleReader(sum);
    if (readers.count(sum) === 0) continue;
    if (readers.count(sum) > 1 || !isKind(mux, "mux") || mux.cell.select === sum) return undefined;
    const { select, ifTrue, ifFalse } = mux.cell;
    const isHigh = ifTrue.includes(sum);
    common ??= { mux, select, isHigh };
    if (select !== common.select || isHigh !== common.isHigh) return undefined;
    const other = isHigh ? ifFalse[ifTrue.indexOf(sum)] : ifTrue[ifFalse.indexOf(sum)];
    if (!isConstantNet(other) && other !== cell.a[bit]) loadedBits++;
  }
  return loadedBits >= FEWEST_BITS ? common : undefined;
}
