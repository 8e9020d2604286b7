import type { Argument, Attribute, Connection, Gate, GateKind, Instance } from "../ast.js";
import { wordSet } from "../lexer/token.js";
import type { Cursor } from "./cursor.js";
import { parseDimensions } from "./data-type.js";
import { parseAttributes, parseExpression } from "./expression.js";
import { parseNumber, parseReal } from "./literal.js";
import { parseArgument, parseArguments } from "./operand.js";
import { skipDelay, skipStrength } from "./skipped.js";

export const GATES = wordSet(`
  and nand or nor xor xnor buf not bufif0 bufif1 notif0 notif1 pullup pulldown
  nmos pmos cmos rnmos rpmos rcmos tran tranif0 tranif1 rtran rtranif0 rtranif1`);

/** Tells `cell name (` and `cell #(` from the declaration of a variable of a named type. */
export function atInstance(cursor: Cursor): boolean {
  const { kind } = cursor.peek();
  return (
    kind === "#" ||
    kind === "(" ||
    (kind === "identifier" && cursor.peek(cursor.peekPastBrackets(2)).kind === "(")
  );
}

export function parseInstances(cursor: Cursor, attributes: readonly Attribute[]): Instance[] {
  const module = cursor.moduleName();
  skipStrength(cursor);
  const parameters = cursor.accept("#") ? parseParameterValues(cursor) : [];
  const instances = cursor.list((): Instance => {
    const { name, range } = cursor.at("(")
      ? { name: "", range: module.range }
      : cursor.name("the instance's name");
    const dimensions = parseDimensions(cursor);
    return {
      kind: "instance",
      name,
      module,
      parameters,
      dimensions,
      ...parseConnections(cursor),
      attributes,
      range,
    };
  });
  cursor.semicolon();
  return instances;
}

function parseParameterValues(cursor: Cursor): Argument[] {
  if (!cursor.at("number") && !cursor.at("real-number"))
    return checked(cursor, parseArguments(cursor), "parameters");
  const value = cursor.at("number") ? parseNumber(cursor) : parseReal(cursor);
  return [{ value, range: value.range }];
}

function parseConnections(cursor: Cursor): Pick<Instance, "connections" | "wildcard"> {
  const connections: Connection[] = [];
  let wildcard = false;
  cursor.expect("(");
  if (cursor.accept(")")) return { connections, wildcard };
  do {
    parseAttributes(cursor);
    if (cursor.at(".") && cursor.peek().kind === "*") {
      cursor.next();
      cursor.next();
      wildcard = true;
    } else connections.push(parseConnection(cursor));
  } while (cursor.accept(","));
  if (!cursor.accept(")")) cursor.expected("',' or ')'");
  return { connections: checked(cursor, connections, "ports", wildcard), wildcard };
}

function parseConnection(cursor: Cursor): Connection {
  if (!cursor.at(".") || cursor.peek(2).kind === "(") {
    const { name, value, range } = parseArgument(cursor);
    return { name, value, shorthand: false, range };
  }
  cursor.next();
  const { name, range } = cursor.name();
  return { name, value: { kind: "identifier", name, range }, shorthand: true, range };
}

/** Refuses a mix of names and positions. Among names, stray commas are dropped, as Yosys drops them. */
function checked<Item extends Argument>(cursor: Cursor, list: Item[], what: string, byName = false): Item[] {
  if (!byName && list.every((item) => item.name === undefined)) return list;
  const positional = list.find((item) => item.name === undefined && item.value);
  if (positional)
    cursor.fail("syntax-error", `${what} must be given all by name or all by position`, positional.range);
  return list.filter((item) => item.name !== undefined);
}

export function parseGates(cursor: Cursor, attributes: readonly Attribute[]): Gate[] {
  const gate = cursor.next().kind as GateKind;
  skipStrength(cursor);
  skipDelay(cursor);
  const gates = cursor.list((): Gate => {
    const first = cursor.token;
    const name = cursor.at("(") ? undefined : cursor.name().name;
    const dimensions = parseDimensions(cursor);
    cursor.expect("(");
    const terminals = cursor.list(parseExpression);
    cursor.expect(")");
    return { kind: "gate", gate, name, dimensions, terminals, attributes, range: cursor.rangeFrom(first) };
  });
  cursor.semicolon();
  return gates;
}
