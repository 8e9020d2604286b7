import { Diagnostics } from "../diagnostics/diagnostic.js";
import type { SourceFile } from "../diagnostics/source.js";
import type { Instance } from "../netlist/cell.js";
import type { Design } from "../netlist/design.js";
import type { Netlist } from "../netlist/netlist.js";
import { bitsProperty, isSet, NO_PROPERTIES, type Properties, type Property } from "../netlist/property.js";
import { toDigits, type Value } from "../netlist/value.js";
import { cloneDesign } from "../passes/clone.js";
import { flatten } from "../passes/flatten.js";
import { defined } from "../passes/lanes.js";
import { elaborate, VerilogLibrary } from "../verilog/index.js";

/** Marks the array of a block RAM's model. Unless it is 0, a bit is x if one port reads it while another writes it. */
export const X_ON_COLLISION = "x_on_collision";

/** The Verilog models of primitives, each elaborated once for each set of parameters. */
export class CellModels {
  private readonly library = new VerilogLibrary();
  /** What the front end has to say about a model is of no use to the user. */
  private readonly diagnostics = new Diagnostics();
  private readonly variants = new Map<string, Netlist>();

  constructor(files: readonly SourceFile[]) {
    this.library.macros.define("LUTSMITH_FORMAL", "");
    for (const file of files) this.library.read(file, { redefinition: "keep" }, this.diagnostics);
  }

  has(type: string): boolean {
    return this.library.has(type) && !this.library.isBlackBox(type);
  }

  /** A flat netlist, whose name tells it from every other variant. */
  modelOf({ type, parameters }: Instance): Netlist {
    const name = `$model ${type}${Array.from(parameters, ([key, value]) => ` ${key}=${spell(value)}`).join("")}`;
    const model = this.variants.get(name) ?? this.build(type, parameters);
    model.name = name;
    this.variants.set(name, model);
    return model;
  }

  private build(top: string, given: Properties): Netlist {
    const parameters = new Map(Array.from(given, ([name, value]) => [name, asInBitstream(value)]));
    const { library, diagnostics } = this;
    const design = elaborate(library, { top, parameters, externals: () => undefined, diagnostics });
    const model = flatTop(design);
    separatePorts(model);
    model.names = model.names.filter(({ value }) => value.some((net) => isStored(model, net)));
    return model;
  }
}

/**
 * The top of a design as one new netlist of word-level cells. Each primitive is replaced by its model, whose
 * registers keep their names under the instance's. Only black boxes stay instances.
 */
export function expandPrimitives(original: Design, models: CellModels): Netlist {
  const design = cloneDesign(original);
  let unnamed = 0;
  for (const module of [...design.modules.values()]) {
    for (const node of module.nodesOf("instance")) {
      const own = design.modules.get(node.cell.type);
      if ((own && !isSet(own.attributes, "blackbox")) || !models.has(node.cell.type)) continue;
      const model = models.modelOf(node.cell);
      design.modules.set(model.name, model);
      node.cell = { ...node.cell, type: model.name, name: node.cell.name || `$cell${unnamed++}` };
    }
  }
  return flatTop(design);
}

/** Flattens in spite of `keep_hierarchy`. */
function flatTop(design: Design): Netlist {
  for (const module of design.modules.values()) {
    if (isSet(module.attributes, "blackbox")) continue;
    module.attributes = NO_PROPERTIES;
    for (const node of module.nodesOf("instance")) {
      if (node.cell.attributes.has("keep_hierarchy")) node.cell = { ...node.cell, attributes: NO_PROPERTIES };
    }
  }
  flatten(design, { keepHierarchy: false });
  const top = design.modules.get(design.top ?? "");
  if (!top) throw new Error("the design has no top module");
  return top;
}

function spell(property: Property): string {
  if (property.kind === "bits") return toDigits(property.bits);
  return JSON.stringify(property.kind === "text" ? property.text : property.real);
}

/** A bitstream has no x: nextpnr writes 0 for it. */
function asInBitstream(property: Property): Property {
  return property.kind === "bits" ? bitsProperty(property.bits.map(defined), property.signed) : property;
}

function isStored(netlist: Netlist, net: number): boolean {
  const kind = netlist.driver(net)?.cell.kind;
  return kind === "flipFlop" || kind === "latch";
}

/**
 * Accesses belong to one port of a model if they have the same address nets. Passing each address through a cell
 * of its own keeps two ports apart even if the netlist wires them alike.
 */
function separatePorts(model: Netlist): void {
  const copies = new Map<string, Value>();
  for (const memory of model.nodesOf("memory")) {
    if (!isSet(memory.cell.attributes, X_ON_COLLISION)) continue;
    const own = (address: Value): Value => {
      const copy =
        copies.get(address.join()) ?? model.add({ kind: "opaque", a: address }, memory.origin).output;
      copies.set(address.join(), copy);
      return copy;
    };
    const writes = memory.cell.writes.map((port) => ({ ...port, address: own(port.address) }));
    memory.cell = { ...memory.cell, writes };
    for (const read of model.nodesOf("memoryRead")) {
      if (read.cell.memory === memory.output[0])
        read.cell = { ...read.cell, address: own(read.cell.address) };
    }
  }
}
