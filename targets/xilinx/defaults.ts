import type { Netlist } from "../../core/netlist/netlist.js";
import { xilinxPrimitives } from "./primitives.js";

/** The parameters for which nextpnr assumes another value than the vendor's library has. */
const MISREAD: readonly (readonly [types: RegExp, parameters: RegExp])[] = [
  [/^FD[SP]E/, /^INIT$/],
  [/^DSP48E1$/, /REG$/],
];

/** Spells out those defaults on the user's own instances. */
export function spellOutDefaults(netlist: Netlist): void {
  for (const node of netlist.nodesOf("instance")) {
    const { type, parameters } = node.cell;
    const names = MISREAD.find(([types]) => types.test(type))?.[1];
    if (!names) continue;
    const defaults = [...(xilinxPrimitives(type)?.parameters ?? [])].filter(([name]) => names.test(name));
    node.cell = { ...node.cell, parameters: new Map([...defaults, ...parameters]) };
  }
}
