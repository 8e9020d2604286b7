// Which device a design is measured against.
import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import type { OptionValues } from "../../core/options.js";
import type { Part, Target } from "../../targets/target.js";
import { addCount, type Counts, countLeafCells, countResources, countUses } from "../statistics.js";
import type { PartUse } from "./format.js";
import type { Destination } from "./journal.js";

/** The option of a part that the user has set otherwise. */
function clashOf({ options = {} }: Part, given: OptionValues): string | undefined {
  return Object.keys(options).find((name) => given[name] !== undefined && given[name] !== options[name]);
}

export function destinationOf(target: Target, name: string | undefined, options: OptionValues): Destination {
  if (name === undefined) {
    return { target, parts: target.parts.filter((part) => !clashOf(part, options)), isPartNamed: false };
  }
  const part = target.parts.find((known) => known.name === name.toLowerCase());
  if (!part) {
    const names = target.parts.map((known) => known.name);
    fail("bad-option", `-part: ${target.title} has no part '${name}'`, undefined, [
      ...didYouMean(name, names),
      { message: `its parts are ${names.join(", ")}` },
    ]);
  }
  const clash = clashOf(part, options);
  if (clash)
    fail("bad-option", `-part ${name} means -${clash} ${part.options?.[clash]}, not ${options[clash]}`);
  return { target, parts: [part], isPartNamed: true };
}

/** The rows of the resource table, after those that count shared sites. */
export function countDemand(design: Design, top: Netlist, target: Target): Counts {
  const sites: Counts = new Map();
  for (const [module, times] of countUses(design, top)) {
    for (const [name, count] of Object.entries(target.countSites?.(module) ?? {}))
      addCount(sites, name, times * count);
  }
  return new Map([...sites, ...countResources(countLeafCells(design, top), target.resources)]);
}

function shortages({ capacity }: Part, demand: Counts): string[] {
  return Object.keys(capacity).filter((name) => (demand.get(name) ?? 0) > capacity[name]);
}

/** The first part that fits, or else the one that lacks the least. */
export function choosePart({ parts, isPartNamed }: Destination, demand: Counts): PartUse | undefined {
  const shortfall = (part: Part): number =>
    shortages(part, demand).reduce((sum, name) => sum + 1 - part.capacity[name] / (demand.get(name) ?? 1), 0);
  const [best] = parts.toSorted((a, b) => shortfall(a) - shortfall(b));
  return (
    best && { name: best.name, isNamed: isPartNamed, fits: shortfall(best) === 0, capacity: best.capacity }
  );
}

export function warnOfShortage(
  design: Design,
  top: Netlist,
  { target, parts: [part] }: Destination,
  diagnostics: Diagnostics,
): void {
  const demand = countDemand(design, top, target);
  for (const name of shortages(part, demand)) {
    const message = `the design needs ${demand.get(name)} ${name}, and the ${part.name} has ${part.capacity[name]}`;
    diagnostics.warn("part-too-small", message);
  }
}
