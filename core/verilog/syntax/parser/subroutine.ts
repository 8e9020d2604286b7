import type { Attribute, BlockDeclaration, DataType, PortDeclaration, Subroutine } from "../ast.js";
import type { Cursor } from "./cursor.js";
import { isOmitted, parseTypeOrImplicit } from "./data-type.js";
import { parseLifetime, parsePort } from "./declaration.js";
import { parseAttributes } from "./expression.js";
import { parseBlockContents, parseEnd } from "./statement.js";

export function parseSubroutine(cursor: Cursor, attributes: readonly Attribute[]): Subroutine {
  const first = cursor.next();
  const kind = first.kind === "task" ? "task" : "function";
  const lifetime = parseLifetime(cursor);
  const returnType: DataType = kind === "task" ? { kind: "void", range: first } : parseTypeOrImplicit(cursor);
  const { name, range } = cursor.name();
  const ports = cursor.accept("(") ? parseHeaderPorts(cursor) : [];
  cursor.semicolon();
  const contents = parseBlockContents(cursor, ports);
  parseEnd(cursor, `end${kind}`, first, name);
  const declarations = contents.declarations.filter((declaration) => !mergeIntoPort(declaration, ports));
  return { kind, name, lifetime, returnType, ports, declarations, body: contents.body, attributes, range };
}

function parseHeaderPorts(cursor: Cursor): PortDeclaration[] {
  const ports: PortDeclaration[] = [];
  while (!cursor.accept(")")) {
    ports.push(parsePort(cursor, parseAttributes(cursor), "input", ports.at(-1)));
    if (!cursor.at(")") && !cursor.accept(",")) cursor.expected("',' or ')'");
  }
  return ports;
}

/** In `input [3:0] a; reg [3:0] a;` the variable only completes the port's type. */
function mergeIntoPort(declaration: BlockDeclaration, ports: PortDeclaration[]): boolean {
  if (declaration.kind !== "variable") return false;
  const index = ports.findIndex((port) => port.name === declaration.name);
  const written = ports[index]?.type;
  if (written?.kind !== "implicit") return false;
  let { type } = declaration;
  if (type.kind === "integer" && !isOmitted(written)) {
    const isVector = type.keyword === "reg" || type.keyword === "logic" || type.keyword === "bit";
    const dimensions = isVector && type.dimensions.length === 0 ? written.dimensions : type.dimensions;
    type = { ...type, dimensions, signed: written.signed || type.signed };
  }
  ports[index] = { ...ports[index], type };
  return true;
}
