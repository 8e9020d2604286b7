import type { Diagnostics } from "../../diagnostics/diagnostic.js";
import { describeProperty, isSet } from "../../netlist/property.js";
import type { Candidate } from "./model.js";
import type { RamStyle } from "./rule.js";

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
