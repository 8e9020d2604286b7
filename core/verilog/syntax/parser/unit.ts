import type { SourceFile } from "../../../diagnostics/source.js";
import type {
  Attribute,
  CompilationUnit,
  HeaderPort,
  Import,
  ModuleDeclaration,
  ModuleItem,
  NetKind,
  PackageDeclaration,
  PackageItem,
  PortDeclaration,
  PortReference,
} from "../ast.js";
import { wordSet } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import { atDataType } from "./data-type.js";
import {
  atDirection,
  NET_KINDS,
  parseImports,
  parseLifetime,
  parseParameter,
  parsePort,
} from "./declaration.js";
import { parseAttributes } from "./expression.js";
import {
  atInterfacePort,
  parseAnotherInterfacePort,
  parseInterfacePort,
  parseModuleItem,
  parsePackageItem,
} from "./item.js";
import { parseArgument } from "./operand.js";
import { parseEnd } from "./statement.js";
import { parseTable } from "./table.js";

type Attributes = readonly Attribute[];

const STARTS_DEFINITION = wordSet("module package end-of-file");
const ENDS_DEFINITION = wordSet("endmodule endprimitive endinterface endpackage end-of-file");
/** Keywords that no statement holds, from which parsing can go on after an error. */
const STARTS_ITEM = wordSet(
  "always always_comb always_ff always_latch initial assign wire function task generate",
);

export function parseUnit(cursor: Cursor, file: SourceFile, usualNetKind: NetKind | "none"): CompilationUnit {
  const { systemVerilog } = cursor.lexer;
  const modules: ModuleDeclaration[] = [];
  const packages: PackageDeclaration[] = [];
  const items: PackageItem[] = [];
  const parseDefinition = (): void => {
    const attributes = parseAttributes(cursor);
    const kind = cursor.keyword();
    if (
      kind === "module" ||
      kind === "macromodule" ||
      kind === "primitive" ||
      (kind === "interface" && cursor.peek().text !== "class")
    ) {
      modules.push(parseModule(cursor, attributes, usualNetKind));
    } else if (kind === "package") packages.push(parsePackage(cursor));
    else if (kind === "config") cursor.fail("unsupported", "configurations are not supported");
    else
      for (const item of parsePackageItem(cursor, attributes) ?? cursor.expected("'module'"))
        items.push(item);
  };
  while (!cursor.at("end-of-file")) {
    const first = cursor.token;
    if (!cursor.attempt(parseDefinition)) {
      while (cursor.token === first || !STARTS_DEFINITION.has(cursor.token.kind)) cursor.next();
    }
  }
  return { file, systemVerilog, modules, packages, items };
}

function parsePackage(cursor: Cursor): PackageDeclaration {
  const first = cursor.next();
  const lifetime = parseLifetime(cursor);
  const { name, range } = cursor.name();
  cursor.semicolon();
  const items: PackageItem[] = [];
  parseBody(cursor, () => {
    const parsed = parsePackageItem(cursor, parseAttributes(cursor)) ?? cursor.expected("a declaration");
    for (const item of parsed) items.push(item);
  });
  parseEnd(cursor, "endpackage", first, name);
  return { kind: "package", name, lifetime, items, range };
}

function parseModule(
  cursor: Cursor,
  attributes: Attributes,
  usualNetKind: NetKind | "none",
): ModuleDeclaration {
  const { systemVerilog } = cursor.lexer;
  const defaultNetKind = declaredNetKind(cursor) ?? usualNetKind;
  const first = cursor.next();
  const kind = first.kind === "interface" ? "interface" : "module";
  const lifetime = parseLifetime(cursor);
  const { name, range } = cursor.moduleName();
  let header: Header = { imports: [], ports: [] };
  const items: ModuleItem[] = [];
  const isHeaderSound = cursor.attempt(() => {
    header = parseHeader(cursor);
  });
  const isPrimitive = first.kind === "primitive";
  const parseItem = (): void => {
    if (!isPrimitive || cursor.token.text !== "table") parseModuleItem(cursor, items);
    else items.push(parseTable(cursor));
  };
  parseBody(cursor, parseItem, !isHeaderSound);
  parseEnd(cursor, isPrimitive ? "endprimitive" : `end${kind}`, first, name);
  const ports = header.ports ?? portsDeclaredIn(items);
  const { isFormal } = cursor;
  return {
    kind,
    name,
    systemVerilog,
    isFormal,
    lifetime,
    defaultNetKind,
    ...header,
    ports,
    items,
    attributes,
    range,
  };
}

function declaredNetKind(cursor: Cursor): NetKind | "none" | undefined {
  const directive = cursor.lexer.defaultNetType;
  if (directive && directive.text !== "none" && !NET_KINDS.has(directive.text)) {
    cursor.problems.report(
      "bad-directive",
      "`default_nettype needs 'none' or a kind of net, such as 'wire'",
      directive,
    );
  }
  return directive?.text as NetKind | "none" | undefined;
}

/** Parses items up to a closing keyword. After an error, it goes on at the next sure start of an item. */
function parseBody(cursor: Cursor, parseItem: () => void, startsLost = false): void {
  let hasFailed = startsLost;
  if (startsLost) skipToItem(cursor);
  while (!ENDS_DEFINITION.has(cursor.token.kind)) {
    const first = cursor.token;
    // These close the blocks that an error has thrown the parser out of.
    const isLeftOver = hasFailed && /^(?:end|else|default)/.test(first.kind);
    if (!isLeftOver && cursor.attempt(parseItem)) continue;
    if (cursor.at("module")) cursor.giveUp();
    hasFailed = true;
    if (cursor.token === first) cursor.next();
    skipToItem(cursor);
  }
}

function skipToItem(cursor: Cursor): void {
  while (!ENDS_DEFINITION.has(cursor.token.kind)) {
    const startsItem = cursor.previous.kind === ";" || cursor.previous.kind.startsWith("end");
    if (startsItem && STARTS_ITEM.has(cursor.token.kind)) return;
    cursor.next();
  }
}

interface Header extends Pick<ModuleDeclaration, "imports" | "parameters"> {
  /** Absent for Yosys's `(...)`, which stands for all the ports that the body declares. */
  readonly ports?: readonly HeaderPort[];
}

function portsDeclaredIn(items: readonly ModuleItem[]): PortReference[] {
  return items
    .filter((item) => item.kind === "port")
    .map(({ name, range }) => ({
      kind: "port-reference",
      name,
      value: { kind: "identifier", name, range },
      range,
    }));
}

function parseHeader(cursor: Cursor): Header {
  let imports: Import[] = [];
  while (cursor.keyword() === "import") {
    imports = imports.concat(parseImports(cursor));
    cursor.semicolon();
  }
  const parameters: Header["parameters"] = cursor.accept("#")
    ? parseHeaderList(cursor, parseParameter)
    : undefined;
  const ports = cursor.at("(") ? parsePorts(cursor) : [];
  cursor.semicolon();
  return { imports, parameters, ports };
}

/** A list in parentheses. As in Yosys, a comma may follow its last item. */
function parseHeaderList<Item>(
  cursor: Cursor,
  parseItem: (cursor: Cursor, attributes: Attributes, previous?: Item) => Item,
): Item[] {
  const list: Item[] = [];
  cursor.expect("(");
  while (!cursor.accept(")")) {
    list.push(parseItem(cursor, parseAttributes(cursor), list.at(-1)));
    if (!cursor.at(")") && !cursor.accept(",")) cursor.expected("',' or ')'");
  }
  return list;
}

function parsePorts(cursor: Cursor): HeaderPort[] | undefined {
  if (cursor.peek().kind === "." && cursor.peek(2).kind === ".") {
    for (const kind of "(...)") cursor.expect(kind);
    return undefined;
  }
  let latestSignal: PortDeclaration | undefined;
  return parseHeaderList<HeaderPort>(cursor, (_, attributes, previous) => {
    const isBareName = !atPortDeclaration(cursor);
    if (previous ? previous.kind === "port-reference" : isBareName) return parsePortReference(cursor);
    if (previous?.kind === "interface-port" && isBareName) return parseAnotherInterfacePort(cursor, previous);
    const namesInterface = !latestSignal && cursor.at("identifier") && cursor.peek().kind === "identifier";
    if (cursor.at("interface") || atInterfacePort(cursor) || (namesInterface && cursor.lexer.systemVerilog)) {
      return parseInterfacePort(cursor, attributes);
    }
    latestSignal = parsePort(cursor, attributes, "inout", latestSignal);
    return latestSignal;
  });
}

function atPortDeclaration(cursor: Cursor): boolean {
  if (atDirection(cursor) || atDataType(cursor) || atInterfacePort(cursor)) return true;
  const { kind } = cursor.token;
  return NET_KINDS.has(kind) || ["interface", "var", "signed", "unsigned", "["].includes(kind);
}

function parsePortReference(cursor: Cursor): PortReference {
  if (atDirection(cursor)) {
    cursor.fail(
      "syntax-error",
      "a header cannot mix bare port names and port declarations; give the first port a direction",
    );
  }
  const { name, value, range } = parseArgument(cursor);
  return {
    kind: "port-reference",
    name: name ?? (value?.kind === "identifier" ? value.name : undefined),
    value,
    range,
  };
}
