import { Diagnostics } from "../../diagnostics/diagnostic.js";
import { Builder } from "../../netlist/builder.js";
import type { Cell } from "../../netlist/cell.js";
import { identical } from "../../netlist/formal.js";
import type { Netlist } from "../../netlist/netlist.js";
import { operandsOf } from "../../netlist/operands.js";
import { isKnownNet, repeat, type Value, X, ZERO } from "../../netlist/value.js";
import { lowerProducts } from "../../passes/arithmetic/index.js";
import { cutLoops } from "../../passes/loops.js";
import { lowerTristates } from "../../passes/tristates.js";
import { makeSynchronous } from "./clocking.js";
import { memoryToRegisters } from "./memories.js";

/** Turns buses into logic, and takes out the cells that only stand for wires. Its names all stay. */
export function resolveWires(netlist: Netlist): void {
  netlist.keepsNames = true;
  for (const node of netlist.nodesOf("opaque")) netlist.replaceNode(node, node.cell.a);
  lowerTristates(netlist);
}

/**
 * Leaves a flat netlist with only what `Unrolling` knows: cells that expand into gates, registers without
 * asynchronous controls, and instances. An `opaque` cell in the result cuts a real loop.
 */
export function lowerForProof(netlist: Netlist, modelsX: boolean): void {
  resolveWires(netlist);
  const builder = new Builder(netlist);
  for (const node of netlist.nodesOf("tristate")) {
    const { data, enable } = node.cell;
    netlist.replaceNode(node, builder.mux(enable, data, repeat(X, data.length)));
  }
  for (const node of netlist.nodesOf("memory")) memoryToRegisters(netlist, node);
  makeSynchronous(netlist);
  cutLoops(netlist, new Diagnostics());
  if (modelsX) spreadUnknowns(netlist);
  lowerProducts(netlist);
  // A false loop through a product shows as one only until the product is made of adders.
  if (netlist.nodesOf("opaque").length === 0) return;
  resolveWires(netlist);
  cutLoops(netlist, new Diagnostics());
}

/** The inputs of which a single x makes the whole output x, as it does in Verilog. */
function fragileInputs(cell: Cell): Value {
  if (cell.kind === "shift") return cell.amount;
  return ["add", "less", "multiply", "divide"].includes(cell.kind) ? operandsOf(cell).flat() : [];
}

function spreadUnknowns(netlist: Netlist): void {
  for (const node of netlist.nodes()) {
    const { cell, origin, output } = node;
    const inputs = [...new Set(fragileInputs(cell))].filter((net) => !isKnownNet(net));
    if (inputs.length === 0 && cell.kind !== "divide") continue;
    const builder = new Builder(netlist, origin);
    const spoilers = inputs.map((net) => identical(builder, [net], [X]));
    if (cell.kind === "divide") spoilers.push(builder.equal(cell.b, repeat(ZERO, cell.b.length)));
    const plain = netlist.add(cell, origin).output;
    netlist.replaceNode(node, builder.mux(builder.any(spoilers), repeat(X, output.length), plain));
  }
  netlist.sweep();
}
