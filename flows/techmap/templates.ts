import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { SignatureLookup } from "../../core/netlist/design.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { bitsProperty, integerProperty, type Property, textProperty } from "../../core/netlist/property.js";
import {
  constant,
  isConstant,
  isConstantNet,
  ONE,
  repeat,
  toBigInt,
  X,
  ZERO,
} from "../../core/netlist/value.js";
import { flatten } from "../../core/passes/flatten.js";
import { overridableParameters } from "../../core/verilog/hierarchy/outline.js";
import { elaborate, type VerilogLibrary } from "../../core/verilog/index.js";
import { matcher } from "../patterns.js";
import { type CellView, cellName } from "../selection/objects.js";
import { mainModule } from "../workspace/modules.js";

/** The bits that number each net in `_TECHMAP_CONNMAP_*`. */
const NET_BITS = 32;
/** What a template may ask to have run on itself, because elaboration has done as much. */
const HARMLESS_COMMANDS = /^\s*(proc|opt|clean|CONSTMAP|RECURSION|$)/;

/** The modules of map files, each of which can stand for cells of some types. */
export class Templates {
  private readonly built = new Map<string, Netlist | undefined>();
  private readonly namesByType = new Map<string, string[]>();

  constructor(
    private readonly library: VerilogLibrary,
    private readonly externals: SignatureLookup,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** The templates for a type, in the order of their names, which is the order in which they are tried. */
  namesFor(type: string): string[] {
    const names =
      this.namesByType.get(type) ??
      this.library
        .moduleNames()
        .filter((name) => this.standsFor(name, type))
        .sort();
    this.namesByType.set(type, names);
    return names;
  }

  declares(name: string, parameter: string): boolean {
    return overridableParameters(this.library.definition(name).syntax).includes(parameter);
  }

  /** A template as it is for one cell, or nothing if it turns that cell down. */
  instantiate(name: string, node: Node, view: CellView): Netlist | undefined {
    const offered = [...describeCell(node, view)].filter(([parameter]) => this.declares(name, parameter));
    const parameters = new Map([...view.parameters, ...offered]);
    const key = JSON.stringify([name, [...parameters]]);
    if (!this.built.has(key)) this.built.set(key, accepted(this.elaborateAlone(name, parameters)));
    return this.built.get(key);
  }

  private standsFor(name: string, type: string): boolean {
    const { syntax, isBlackBox } = this.library.definition(name);
    const listed = syntax.attributes.find((attribute) => attribute.name === "techmap_celltype")?.value;
    if (listed?.kind !== "string") return name === type && !isBlackBox;
    return listed.text.split(/\s+/).some((pattern) => matcher(pattern.replace(/^\\/, ""))(type));
  }

  /** Other templates are black boxes meanwhile: their instances are cells for the next round to map. */
  private elaborateAlone(top: string, parameters: Map<string, Property>): Netlist {
    const { library, externals, diagnostics } = this;
    const definitions = [...library.definitions];
    for (const [name, definition] of definitions)
      library.definitions.set(name, { ...definition, isBlackBox: name !== top });
    try {
      const design = elaborate(library, { top, parameters, externals, diagnostics });
      flatten(design, { keepHierarchy: false });
      return mainModule(design);
    } finally {
      for (const [name, definition] of definitions) library.definitions.set(name, definition);
    }
  }
}

/** The parameters by which a template may ask about its cell. */
function describeCell(node: Node, { type, terminals }: CellView): Map<string, Property> {
  const facts = new Map<string, Property>([
    ["_TECHMAP_CELLTYPE_", textProperty(type)],
    ["_TECHMAP_CELLNAME_", textProperty(cellName(node))],
    ["_TECHMAP_BITS_CONNMAP_", integerProperty(NET_BITS)],
  ]);
  for (const { port, nets, isOutput } of terminals) {
    const init =
      isOutput && (node.cell.kind === "flipFlop" || node.cell.kind === "latch")
        ? node.cell.init
        : repeat(X, nets.length);
    facts.set(
      `_TECHMAP_CONSTMSK_${port}_`,
      bitsProperty(nets.map((net) => (isConstantNet(net) ? ONE : ZERO))),
    );
    facts.set(`_TECHMAP_CONSTVAL_${port}_`, bitsProperty(nets.map((net) => (isConstantNet(net) ? net : X))));
    facts.set(`_TECHMAP_CONNMAP_${port}_`, bitsProperty(nets.flatMap((net) => constant(net, NET_BITS))));
    facts.set(`_TECHMAP_WIREINIT_${port}_`, bitsProperty(init));
  }
  return facts;
}

/** Reads a template's `_TECHMAP_` wires, and removes them. */
function accepted(template: Netlist): Netlist | undefined {
  const signals = template.names.filter(({ name }) => name.includes("_TECHMAP_"));
  template.names = template.names.filter((name) => !signals.includes(name));
  for (const { name, value, origin } of signals) {
    if (name.endsWith("_TECHMAP_FAIL_")) {
      if (!isConstant(value)) fail("bad-template", `${name} must be constant`, origin.range);
      if (value.includes(ONE)) return undefined;
    } else if (name.includes("_TECHMAP_DO_")) {
      const commands = Buffer.from(
        toBigInt(value)
          .toString(16)
          .replace(/^(?=(..)*.$)/, "0"),
        "hex",
      ).toString();
      if (
        !commands
          .replaceAll("\0", "")
          .split(";")
          .every((command) => HARMLESS_COMMANDS.test(command))
      ) {
        fail("bad-template", `a template cannot run the commands '${commands}'`, origin.range);
      }
    }
  }
  return template;
}
