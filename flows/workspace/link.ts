import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../../core/diagnostics/source.js";
import type { Link } from "../../core/formats/generic/build.js";
import type { Design, Signature, SignatureLookup } from "../../core/netlist/design.js";
import type { Netlist, NodeOf } from "../../core/netlist/netlist.js";
import { describeProperty, NO_PROPERTIES, type Properties } from "../../core/netlist/property.js";
import { elaborate } from "../../core/verilog/index.js";
import { noSuchModule, signatureOfNetlist } from "./modules.js";
import type { Imported, Sources } from "./sources.js";

/** Builds modules from their sources into a design, in any mix of languages. What the design holds stays. */
export class DesignLinker {
  private readonly variants = new Map<string, Netlist>();

  constructor(
    private readonly design: Design,
    private readonly sources: Sources,
    private readonly primitives: SignatureLookup,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Builds a module and all that it instantiates, and returns the modules of that hierarchy. */
  buildHierarchy(name: string, parameters: Properties): Set<Netlist> {
    const modules = new Set([this.buildRoot(name, parameters)]);
    for (const module of modules) {
      for (const instance of module.nodesOf("instance")) {
        const child = this.design.modules.get(instance.cell.type) ?? this.buildChild(instance);
        if (child) modules.add(child);
      }
    }
    return modules;
  }

  private buildRoot(name: string, parameters: Properties): Netlist {
    const { design, sources } = this;
    const built = design.modules.get(name);
    if (!built && sources.verilog.has(name)) return this.elaborate(name, parameters, false);
    const root =
      built ?? this.buildImported(sources.imported.get(name) ?? noSuchModule(name, this.knownNames()));
    if (parameters.size > 0)
      fail("fixed-parameters", `module '${name}' is a netlist, whose parameters are fixed`);
    return root;
  }

  private knownNames(): string[] {
    return [...this.design.modules.keys(), ...this.sources.names()];
  }

  /** For an instance whose module the design lacks. It may have been made before that module was read. */
  private buildChild(instance: NodeOf<"instance">): Netlist | undefined {
    const { type, parameters } = instance.cell;
    if (!this.definesOwn(type)) return undefined;
    const link = this.link(type, parameters, instance.origin.range);
    if (!link) return undefined;
    checkPins(instance, link);
    instance.cell = { ...instance.cell, type: link.type, parameters: link.parameters };
    const imported = this.sources.imported.get(type);
    return imported ? this.buildImported(imported) : this.design.modules.get(link.type);
  }

  /** Yosys's files declare the primitives as black boxes, which we know better. */
  private definesOwn(type: string): boolean {
    return this.sources.has(type) && !(this.sources.isBlackbox(type) && this.primitives(type));
  }

  private buildImported(imported: Imported): Netlist {
    const module = imported.build(this.link);
    this.design.modules.set(module.name, module);
    return module;
  }

  private elaborate(top: string, parameters: Properties, nameByParameters: boolean): Netlist {
    const { design, diagnostics, externals } = this;
    const result = elaborate(this.sources.verilog, {
      top,
      parameters,
      externals,
      diagnostics,
      nameByParameters,
    });
    for (const [name, module] of result.modules)
      if (!design.modules.has(name)) design.modules.set(name, module);
    return design.modules.get(result.top ?? top) ?? noSuchModule(top, []);
  }

  private readonly externals = (type: string): Signature | undefined => {
    if (this.sources.verilog.has(type)) return this.primitives(type);
    const imported = this.definesOwn(type) ? this.sources.imported.get(type) : undefined;
    if (imported?.isBlackbox) return imported.signature;
    const built = this.design.modules.get(type);
    if (imported && !built) return { ...imported.signature, parameters: NO_PROPERTIES };
    return built ? signatureOfNetlist(built) : this.primitives(type);
  };

  private readonly link = (type: string, parameters: Properties, range?: SourceRange): Link | undefined => {
    const { sources } = this;
    if (this.definesOwn(type) && sources.verilog.has(type)) return this.linkVerilog(type, parameters);
    const signature = this.externals(type);
    const imported = sources.imported.get(type);
    if (!imported || imported.isBlackbox) return signature && { type, ports: signature.ports, parameters };
    const changed = [...parameters].find(([name, value]) => {
      const fixed = imported.signature.parameters.get(name);
      return !fixed || describeProperty(fixed) !== describeProperty(value);
    });
    if (changed)
      fail("fixed-parameters", `'${type}' is a netlist, so its parameter ${changed[0]} cannot be set`, range);
    return signature && { type, ports: signature.ports, parameters: NO_PROPERTIES };
  };

  private linkVerilog(type: string, parameters: Properties): Link {
    const key = JSON.stringify([type, [...parameters]]);
    const variant = this.variants.get(key) ?? this.buildVariant(type, parameters);
    this.variants.set(key, variant);
    const { ports } = signatureOfNetlist(variant);
    if (this.sources.isBlackbox(type)) return { type, ports, parameters };
    return { type: variant.name, ports, parameters: NO_PROPERTIES };
  }

  /** A black box keeps its name, and its instances their parameters: the variant only gives the ports. */
  private buildVariant(type: string, parameters: Properties): Netlist {
    const variant = this.elaborate(type, parameters, true);
    if (this.sources.isBlackbox(type) && variant.name !== type) {
      this.design.modules.delete(variant.name);
      this.elaborate(type, NO_PROPERTIES, false);
    }
    return variant;
  }
}

export function checkPins({ cell, origin }: NodeOf<"instance">, { ports }: Pick<Link, "ports">): void {
  for (const pin of cell.pins) {
    const port = ports.find(({ name }) => name === pin.name);
    if (port?.direction === pin.direction && port.width === pin.width) continue;
    const message = `'${cell.type}' has no ${pin.direction} '${pin.name}' of ${pin.width} bits for instance '${cell.name}'`;
    fail("unknown-port", message, origin.range);
  }
}
