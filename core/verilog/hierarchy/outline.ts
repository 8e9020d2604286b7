// What can be told of a module from its text alone.
import type * as ast from "../syntax/ast.js";

/**
 * The parameters that an instance may set, in order. The standard makes those in the body local if the header
 * has a list. Yosys lets them be set all the same, and designs count on that.
 */
export function overridableParameters(module: ast.ModuleDeclaration): string[] {
  const inBody = module.items.filter((item) => item.kind === "parameter" || item.kind === "type-parameter");
  return [...(module.parameters ?? []), ...inBody].flatMap(({ name, isLocal }) => (isLocal ? [] : [name]));
}

/** Every block of a generate construct. */
function branchesOf(item: ast.ModuleItem): ast.GenerateBlock[] {
  switch (item.kind) {
    case "generate-block":
      return [item];
    case "generate-for":
      return [item.body];
    case "generate-if":
    case "generate-case": {
      const bodies = (item.kind === "generate-if" ? item.branches : item.arms).map(({ body }) => body);
      return item.otherwise ? [...bodies, item.otherwise] : bodies;
    }
    default:
      return [];
  }
}

export function instancesIn(items: readonly ast.ModuleItem[]): ast.Instance[] {
  return items.flatMap((item) => {
    return item.kind === "instance" ? [item] : branchesOf(item).flatMap((block) => instancesIn(block.items));
  });
}

/** Whether a module has outputs and nothing that could drive them, and so stands for something defined elsewhere. */
export function isEmptyStub(module: ast.ModuleDeclaration): boolean {
  const isPassive = (item: ast.ModuleItem | ast.HeaderPort): boolean => {
    if (item.kind === "parameter" || item.kind === "port-reference") return true;
    if (item.kind === "port") return item.direction === "input" || !item.initializer;
    return (
      (item.kind === "variable" || (item.kind === "net" && item.netKind === "wire")) && !item.initializer
    );
  };
  const all = [...module.ports, ...module.items];
  const isThrough = module.ports.some(
    (port) => port.kind === "port-reference" && port.value?.kind !== "identifier",
  );
  return (
    !isThrough &&
    all.every(isPassive) &&
    all.some((item) => item.kind === "port" && item.direction !== "input")
  );
}

export function isUserPrimitive(module: ast.ModuleDeclaration): boolean {
  return module.items.at(-1)?.kind === "udp-table";
}
