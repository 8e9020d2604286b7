import { Diagnostics } from "../diagnostics/diagnostic.js";
import type { Instance } from "../netlist/cell.js";
import type { Design } from "../netlist/design.js";
import { type Netlist, portWidth } from "../netlist/netlist.js";
import { describeProperty } from "../netlist/property.js";
import { cloneDesign } from "../passes/clone.js";
import { cutLoops } from "../passes/loops.js";
import { lowerTristates } from "../passes/tristates.js";
import { type CellModels, expandPrimitives } from "./models.js";
import { restoreWitnesses } from "./witnesses.js";

/** One side of a comparison: flat, with models for primitives, and with logic for buses. */
export function prepareSide(original: Design, models: CellModels): Netlist {
  const design = cloneDesign(original);
  for (const module of design.modules.values()) restoreWitnesses(module);
  const netlist = expandPrimitives(design, models);
  lowerTristates(netlist);
  cutLoops(netlist, new Diagnostics());
  return netlist;
}

/** How the ports of the two differ, in words. */
export function portMismatches(source: Netlist, netlist: Netlist): string[] {
  const [expected, actual] = [source, netlist].map(
    ({ ports }) => new Map(ports.map((port) => [port.name, `a ${portWidth(port)}-bit ${port.direction}`])),
  );
  return [...new Set([...expected.keys(), ...actual.keys()])].flatMap((name) => {
    const [own = "missing", other = "missing"] = [expected.get(name), actual.get(name)];
    return own === other ? [] : [`port '${name}' is ${own} in the source, and ${other} in the netlist`];
  });
}

/** How the black boxes of the two differ, in words. Nothing can be said about the outputs of those. */
export function boxMismatches(source: Netlist, netlist: Netlist): string[] {
  const [expected, actual] = [source, netlist].map(
    (side) => new Map(side.nodesOf("instance").map(({ cell }) => [cell.name, cell])),
  );
  return [...new Set([...expected.keys(), ...actual.keys()])].flatMap((name) => {
    const [own, other] = [expected.get(name), actual.get(name)];
    if (own && other)
      return settingMismatches(own, other).map((what) => `black box '${name}' differs in ${what}`);
    return [`black box '${name}' (${(own ?? other)?.type}) is only in the ${own ? "source" : "netlist"}`];
  });
}

function settingMismatches(own: Instance, other: Instance): string[] {
  if (own.type !== other.type)
    return [`its type: ${own.type} in the source, and ${other.type} in the netlist`];
  const settingOf = ({ parameters }: Instance, name: string): string | undefined => {
    const property = parameters.get(name);
    // JSON does not keep the sign of a parameter.
    return property && describeProperty(property.kind === "bits" ? { ...property, signed: false } : property);
  };
  const names = new Set([...own.parameters.keys(), ...other.parameters.keys()]);
  return [...names]
    .filter((name) => settingOf(own, name) !== settingOf(other, name))
    .map((name) => `parameter ${name}`);
}
