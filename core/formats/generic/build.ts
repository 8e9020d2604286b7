import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import type { Netlist } from "../../netlist/netlist.js";
import { isSet, type Properties } from "../../netlist/property.js";
import { repeat, X } from "../../netlist/value.js";
import { CellReader } from "./cell-reader.js";
import { arithmeticTranslations, importCarryUnit } from "./import-arithmetic.js";
import { importFormalCell, isCheck } from "./import-formal.js";
import { importBlackBox, importInstance, type Linker } from "./import-instances.js";
import { gateTranslations, type Translation, wordTranslations } from "./import-logic.js";
import { isMemoryCell, MemoryImporter } from "./import-memories.js";
import { importRegister } from "./import-registers.js";
import { applyInitialValues, RuleImporter } from "./import-rules.js";
import { SwitchImporter } from "./import-switches.js";
import type { GenericCell, GenericModule } from "./module.js";
import { PartialEvaluation } from "./partial-evaluation.js";
import { Wiring } from "./wiring.js";

export type { Link, Linker } from "./import-instances.js";

/** Cells that make no hardware. */
const IGNORED = /^\$(print|check|assert|assume|cover|live|fair|scopeinfo|specify[23]|specrule|input_port)$/;
const FREE_VARIABLES = /^\$(any|all)(const|seq)$/;
/** Attributes whose meaning the netlist holds in another way, and Yosys's notes to itself. */
const CONSUMED = [
  "init",
  "wand",
  "wor",
  "unused_bits",
  "module_not_derived",
  "cells_not_processed",
  "dynports",
];

/**
 * The swept netlist of a module that a reader gave. `link` is asked about each instance, and one that it does
 * not know stays a black box. Formal cells and unread wires are kept only if `isFormal`.
 */
export function buildNetlist(
  module: GenericModule,
  link: Linker,
  diagnostics: Diagnostics,
  isFormal = false,
): Netlist {
  return new NetlistImporter(module, link, diagnostics, isFormal).build();
}

function unconsumed(attributes: Properties): Properties {
  if (!CONSUMED.some((name) => attributes.has(name))) return attributes;
  return new Map([...attributes].filter(([name]) => !CONSUMED.includes(name)));
}

class NetlistImporter {
  private readonly wiring: Wiring;
  private readonly memories: MemoryImporter;
  private readonly blackBoxes: GenericCell[] = [];
  private readonly translations = new Map<string, Translation>(
    Object.entries({ ...wordTranslations(), ...gateTranslations(), ...arithmeticTranslations() }),
  );

  constructor(
    private readonly module: GenericModule,
    private readonly link: Linker,
    private readonly diagnostics: Diagnostics,
    private readonly isFormal: boolean,
  ) {
    this.wiring = new Wiring(module);
    this.wiring.netlist.keepsNames = isFormal;
    this.memories = new MemoryImporter(module.memories, this.wiring);
  }

  build(): Netlist {
    const { module, wiring } = this;
    const { netlist, builder } = wiring;
    for (const cell of module.cells) {
      builder.origin = cell.origin;
      this.importCell(cell);
    }
    this.importProcesses();
    for (const cell of this.blackBoxes) {
      builder.origin = cell.origin;
      importBlackBox(cell, wiring);
    }
    wiring.connect();
    wiring.runDeferred("logic");
    const constants = new PartialEvaluation(netlist);
    for (const process of module.processes) applyInitialValues(process, wiring, constants, this.diagnostics);
    wiring.runDeferred("registers");
    wiring.defer("memories", () => this.memories.build(new PartialEvaluation(netlist)));
    wiring.runDeferred("memories");
    this.importNames();
    netlist.sweep();
    return netlist;
  }

  private importCell(cell: GenericCell): void {
    if (cell.type.startsWith("$") && this.importBuiltIn(cell)) return;
    const instance = { ...cell, attributes: unconsumed(cell.attributes) };
    const link = this.link(cell.type, cell.parameters, cell.origin.range);
    if (link) {
      importInstance(instance, link, this.wiring);
    } else if (cell.type.startsWith("$")) {
      fail("unsupported-cell", `cells of type ${cell.type} cannot be synthesised`, cell.origin.range);
    } else {
      this.blackBoxes.push(instance);
    }
  }

  /** Whether the cell is one of Yosys's own. */
  private importBuiltIn(generic: GenericCell): boolean {
    const { type, origin } = generic;
    const cell = new CellReader(generic, this.wiring);
    if (this.isFormal && importFormalCell(cell, this.diagnostics)) return true;
    if (isCheck(cell)) {
      const reason = this.isFormal
        ? "liveness cannot be proven"
        : "it was read before any proof was asked for";
      this.diagnostics.omitAssertion(reason, origin.range);
    }
    const translation = this.translations.get(type);
    if (translation) {
      cell.output("Y", translation(cell, cell.wires("Y").length));
    } else if (isMemoryCell(type)) {
      this.memories.addCell(cell);
    } else if (type === "$lcu") {
      importCarryUnit(cell);
    } else if (FREE_VARIABLES.test(type)) {
      this.diagnostics.warn(
        "formal-cell",
        `${type} is for formal verification, and is left undefined`,
        origin.range,
      );
      cell.output("Y", repeat(X, cell.wires("Y").length));
    } else {
      return IGNORED.test(type) || importRegister(generic, this.wiring);
    }
    return true;
  }

  private importProcesses(): void {
    const { module, wiring } = this;
    if (module.processes.length === 0) return;
    const wordOf = new Int32Array(module.netLimit);
    for (const [word, { bits }] of [...module.ports, ...module.wires].entries()) {
      for (const net of bits) wordOf[net] = word;
    }
    const switches = new SwitchImporter(wiring, wordOf);
    for (const process of module.processes) {
      wiring.builder.origin = process.origin;
      switches.import(process.body);
      const rules = new RuleImporter(process, wiring, this.memories);
      wiring.defer("registers", () => rules.build());
    }
  }

  private importNames(): void {
    const { module, wiring } = this;
    const { netlist } = wiring;
    netlist.attributes = unconsumed(module.attributes);
    netlist.ports = netlist.ports.map((port) => ({ ...port, attributes: unconsumed(port.attributes) }));
    for (const { bits, ...wire } of module.wires) {
      if (bits.length === 0 || (wire.name.startsWith("$") && !isSet(wire.attributes, "keep"))) continue;
      netlist.names.push({ ...wire, attributes: unconsumed(wire.attributes), value: wiring.read(bits) });
    }
  }
}
