import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import type { Name, Netlist } from "../../netlist/netlist.js";
import { describeProperty, isSet } from "../../netlist/property.js";
import { distinct } from "../glue.js";
import { describeMemory } from "./explain.js";
import type { Candidate } from "./model.js";
import type { MemoryRule, RamStyle } from "./rule.js";

/** What the source asks for: a kind of RAM, any RAM, logic, or nothing. */
export type Demand = RamStyle | "ram" | "logic" | "auto";

export interface Style {
  readonly demand: Demand;
  /** The attribute that makes the demand, as it might be written. */
  readonly attribute: string;
  readonly noReadWriteCheck: boolean;
}

const STYLE_ATTRIBUTES = [
  "ram_style",
  "rom_style",
  "ramstyle",
  "romstyle",
  "syn_ramstyle",
  "syn_romstyle",
  "ram_block",
  "rom_block",
];

const FLAG_ATTRIBUTES: Readonly<Record<string, Demand>> = {
  logic_block: "logic",
  no_ram: "logic",
  lram: "huge",
};

const DEMANDS: ReadonlyMap<string, Demand> = new Map([
  ["auto", "auto"],
  ["0", "auto"],
  ["1", "ram"],
  ["logic", "logic"],
  ["registers", "logic"],
  ["distributed", "distributed"],
  ["block", "block"],
  ["block_ram", "block"],
  ["ebr", "block"],
  ["huge", "huge"],
  ["ultra", "huge"],
]);

/** The signals that have a style. A table in a `case` has no array to carry one, so its output does. */
export function styledNames({ names }: Netlist): Name[] {
  return names.filter(
    ({ attributes }) => attributes.size > 0 && STYLE_ATTRIBUTES.some((key) => attributes.has(key)),
  );
}

export function readStyle(
  { name, attributes, origin }: Pick<Candidate, "name" | "attributes" | "origin">,
  diagnostics: Diagnostics,
): Style {
  let style: Style = { demand: "auto", attribute: "", noReadWriteCheck: isSet(attributes, "no_rw_check") };
  for (const [attribute, demand] of Object.entries(FLAG_ATTRIBUTES)) {
    if (isSet(attributes, attribute)) style = { ...style, demand, attribute };
  }
  for (const key of STYLE_ATTRIBUTES) {
    const property = attributes.get(key);
    for (const word of property
      ? describeProperty(property)
          .toLowerCase()
          .split(/[\s,]+/)
      : []) {
      const demand = DEMANDS.get(word);
      if (word === "no_rw_check") style = { ...style, noReadWriteCheck: true };
      else if (demand) style = { ...style, demand, attribute: `${key} = "${word}"` };
      else {
        diagnostics.warn(
          "unknown-ram-style",
          `${key} "${word}" of memory '${name}' is unknown, and has no effect`,
          origin.range,
          [{ message: "the styles are auto, logic, distributed, block, huge and no_rw_check" }],
        );
      }
    }
  }
  return style;
}

/** The rules that a memory's style leaves open. With no rules at all, every style means logic. */
export function rulesFor(
  memory: Candidate,
  { demand, attribute }: Style,
  rules: readonly MemoryRule[],
): MemoryRule[] {
  // A ROM in LUTs is what a LUT RAM that is never written would be.
  const isRom = memory.writes.length === 0;
  const usable = rules.filter(({ table }) => !isRom || table.style !== "distributed");
  if (demand === "auto") return usable.filter(({ automatic }) => automatic);
  if (demand === "logic" || (isRom && demand === "distributed")) return [];
  const demanded = usable.filter(({ table }) => demand === "ram" || table.style === demand);
  if (demanded.length > 0 || rules.length === 0) return demanded;
  const styles = distinct(rules.map(({ table }) => table.style)).join(", ");
  const message = `${describeMemory(memory)} has ${attribute}, but the family has no such RAM`;
  return fail("ram-style-unmet", message, memory.origin.range, [
    { message: `its styles are ${styles} and logic` },
  ]);
}
