import { type Code, type Definition, type Dialect, type Part, print } from "./code.js";

export interface Port {
  readonly name: string;
  readonly width: number;
}

export interface Output extends Port {
  readonly value: Part;
  /** Whether the source may give x here. Anywhere else, an x makes the design unfit for comparing. */
  readonly mayBeUnknown: boolean;
}

export interface Module {
  readonly name: string;
  /** The `#(...)` of its header. */
  readonly parameters: Part;
  /** Their declarations, without those of `clk` and `rst`. */
  readonly ports: readonly Part[];
  readonly definitions: readonly Definition[];
}

export interface Design {
  /** The last is the top, whose ports lack the outputs. */
  readonly modules: readonly Module[];
  readonly inputs: readonly Port[];
  readonly outputs: readonly Output[];
}

/** The source of all that the outputs depend on. `visit` is shown each piece, outermost first. */
export function printDesign(design: Design, language: Dialect, visit?: (node: Code) => void): string {
  const needed = new Set<Definition>();
  const text = (part: Part): string =>
    print(part, language, (node) => {
      if (node.definition) needed.add(node.definition);
      visit?.(node);
    });
  const assignments = design.outputs.map(({ name, value }) => `assign ${name} = ${text(value)};`);
  const printed = new Map<Definition, string[]>();
  for (const definition of needed)
    printed.set(definition, [text(definition.declaration), text(definition.body)]);

  const outputs = design.outputs.map(({ name, width }) => `output [${width - 1}:0] ${name}`);
  const modules = design.modules.map((module) => {
    const isTop = module === design.modules.at(-1);
    const kept = module.definitions.flatMap((definition) =>
      printed.has(definition) ? [printed.get(definition) ?? []] : [],
    );
    if (!isTop && kept.length === 0) return "";
    const ports = ["input clk", "input rst", ...module.ports.map(text), ...(isTop ? outputs : [])];
    const lines = [...kept.map(([declaration]) => declaration), ...kept.map(([, body]) => body)];
    const header = `module ${module.name}${text(module.parameters)} (${ports.join(", ")});`;
    return `${[header, ...lines, ...(isTop ? assignments : []), "endmodule"].filter(Boolean).join("\n")}\n`;
  });
  return modules.join("");
}
