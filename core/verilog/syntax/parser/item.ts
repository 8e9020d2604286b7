import { didYouMean } from "../../../diagnostics/suggest.js";
import type {
  Attribute,
  ContinuousAssignment,
  Defparam,
  Direction,
  GenerateBlock,
  GenerateFor,
  InterfacePort,
  Modport,
  ModportPort,
  ModuleItem,
  PackageItem,
  Process,
} from "../ast.js";
import { VERILOG } from "../lexer/token.js";
import { parseAssertionItem } from "./assertion.js";
import { parseArms, parseBranches } from "./control.js";
import { type Cursor, isSystemVerilogWord, NEEDS_SYSTEM_VERILOG } from "./cursor.js";
import { parseDimensions } from "./data-type.js";
import {
  atBlockDeclaration,
  atDirection,
  NET_KINDS,
  parseBlockDeclaration,
  parseDirection,
  parseImports,
  parseNets,
  parsePortsInBody,
} from "./declaration.js";
import { parseAttributes, parseExpression, parseParenthesized, typicalOf } from "./expression.js";
import { atInstance, GATES, parseGates, parseInstances } from "./instance.js";
import { parseArgument, parseOperand, parseSystemCall } from "./operand.js";
import { ASSERTIONS, skipDelay, skipSimulationItem, skipStrength } from "./skipped.js";
import { parseAssignmentOrCall, parseEnd, parseStatement } from "./statement.js";
import { parseSubroutine } from "./subroutine.js";

type Attributes = readonly Attribute[];

const AN_ITEM = "a declaration, an assignment, a process or an instance";

/** What may stand in a package or outside any module. Gives nothing if no such item lies ahead. */
export function parsePackageItem(cursor: Cursor, attributes: Attributes): PackageItem[] | undefined {
  const kind = cursor.keyword();
  if (cursor.accept(";")) return [];
  if (kind === "function" || kind === "task") return [parseSubroutine(cursor, attributes)];
  if (NET_KINDS.has(kind)) return parseNets(cursor, attributes);
  if (kind === "export") return closed(cursor, parseImports(cursor));
  if (atBlockDeclaration(cursor)) return parseBlockDeclaration(cursor, attributes);
  return skipSimulationItem(cursor) ? [] : undefined;
}

function closed<Items>(cursor: Cursor, items: Items): Items {
  cursor.semicolon();
  return items;
}

/** Parses one item, and adds a node to `items` for each thing that it declares. */
export function parseModuleItem(cursor: Cursor, items: ModuleItem[]): void {
  const attributes = parseAttributes(cursor);
  const parsed = atName(cursor) ? parseNamedItem(cursor, attributes) : parseKeywordItem(cursor, attributes);
  for (const item of parsed) items.push(item);
}

/** A module may have the name of a soft keyword, which its parameters or named ports give away. */
function atName(cursor: Cursor): boolean {
  if (!cursor.token.isSoftKeyword) return cursor.at("identifier");
  const namesFollow = cursor.peek(2).kind === "(" && cursor.peek(3).kind === ".";
  return namesFollow || cursor.keyword() === "identifier";
}

function parseNamedItem(cursor: Cursor, attributes: Attributes): ModuleItem[] {
  const first = cursor.token;
  if (cursor.peek().kind === ":") return parseLabelledItem(cursor);
  if (atInstance(cursor)) return parseInstances(cursor, attributes);
  if (atInterfacePort(cursor)) return parseInterfacePortsInBody(cursor, attributes);
  if (atBlockDeclaration(cursor)) return parseBlockDeclaration(cursor, attributes);
  if (!cursor.lexer.systemVerilog && isSystemVerilogWord(first.text)) {
    cursor.fail("needs-systemverilog", `'${first.text}' is SystemVerilog: ${NEEDS_SYSTEM_VERILOG}`);
  }
  const following = cursor.peek(cursor.peekPastBrackets(1)).kind;
  if (following === "=" || following === "<=") {
    cursor.fail("syntax-error", "an assignment needs 'assign' before it, or an 'always' block around it");
  }

  return cursor.expected(AN_ITEM, didYouMean(first.text, VERILOG));
}

/** A label stands before an assertion or a generate block. */
function parseLabelledItem(cursor: Cursor): ModuleItem[] {
  if (cursor.peek(2).kind === "begin") return [parseGenerateBlock(cursor)];
  const label = cursor.next();
  cursor.next();
  if (ASSERTIONS.has(cursor.keyword())) return parseAssertionItem(cursor, label.text);
  return skipSimulationItem(cursor) ? [] : cursor.expected("an assertion or 'begin'");
}

function parseKeywordItem(cursor: Cursor, attributes: Attributes): ModuleItem[] {
  const first = cursor.token;
  if (ASSERTIONS.has(first.kind)) return parseAssertionItem(cursor);
  switch (first.kind) {
    case "assign":
      return parseContinuousAssignments(cursor, attributes);
    case "initial":
    case "always":
    case "always_comb":
    case "always_ff":
    case "always_latch": {
      const keyword = cursor.next().kind as Process["keyword"];
      return [{ kind: "process", keyword, body: parseStatement(cursor), attributes, range: first }];
    }
    case "genvar":
      cursor.next();
      return closed(
        cursor,
        cursor.list(() => ({ kind: "genvar", ...cursor.name() })),
      );
    case "defparam":
      cursor.next();
      return closed(cursor, cursor.list(parseDefparam));
    case "modport":
      cursor.next();
      return closed(cursor, cursor.list(parseModport));
    case "alias":
      return closed(cursor, [parseAlias(cursor)]);
    case "generate":
    case "begin":
    case "if":
    case "case":
    case "for":
      return parseGenerateConstruct(cursor);
    case "module":
    case "macromodule":
      return cursor.expected("'endmodule'", [{ message: "a module cannot be declared inside another" }]);
    default:
      return parseOtherItem(cursor, attributes);
  }
}

function parseOtherItem(cursor: Cursor, attributes: Attributes): ModuleItem[] {
  if (atDirection(cursor)) return parsePortsInBody(cursor, attributes);
  if (GATES.has(cursor.token.kind)) return parseGates(cursor, attributes);
  if (cursor.at("system-name") && cursor.token.text !== "$unit") {
    if (cursor.peek().kind !== "(" && atInstance(cursor)) return parseInstances(cursor, attributes);
    const call = parseSystemCall(cursor);
    return closed(cursor, [{ kind: "elaboration-task", call, range: call.range }]);
  }
  return parsePackageItem(cursor, attributes) ?? cursor.expected(AN_ITEM);
}

function parseContinuousAssignments(cursor: Cursor, attributes: Attributes): ContinuousAssignment[] {
  cursor.next();
  skipStrength(cursor);
  skipDelay(cursor);
  const assignments = cursor.list((): ContinuousAssignment => {
    const first = cursor.token;
    cursor.tallest = 0;
    const target = parseOperand(cursor);
    cursor.expect("=");
    const value = parseExpression(cursor);
    return { kind: "continuous-assign", target, value, attributes, range: cursor.rangeFrom(first) };
  });
  return closed(cursor, assignments);
}

function parseDefparam(cursor: Cursor): Defparam {
  const target = parseExpression(cursor);
  cursor.expect("=");
  const value = typicalOf(cursor, parseExpression(cursor));
  return { kind: "defparam", target, value, range: cursor.rangeFrom(target.range) };
}

function parseAlias(cursor: Cursor): ModuleItem {
  const first = cursor.next();
  const nets = [parseExpression(cursor)];
  while (cursor.accept("=")) nets.push(parseExpression(cursor));
  return { kind: "alias", nets, range: cursor.rangeFrom(first) };
}

function parseModport(cursor: Cursor): Modport {
  const { name, range } = cursor.name();
  const ports: ModportPort[] = [];
  let direction: Direction | "none" | undefined;
  cursor.expect("(");
  do {
    parseAttributes(cursor);
    const listsNoSignals = ["import", "export", "clocking"].includes(cursor.token.text);
    direction = listsNoSignals ? "none" : (parseDirection(cursor) ?? direction);
    if (direction === undefined) cursor.expected("a direction");
    if (direction === "none") while (!cursor.at(",") && !cursor.at(")")) cursor.skipGroup();
    else if (!cursor.at(".")) ports.push({ ...cursor.name(), direction });
    else ports.push({ name: cursor.peek().text, direction, ...parseArgument(cursor) });
  } while (cursor.accept(","));
  cursor.expect(")");
  return { kind: "modport", name, ports, range };
}

/** Whether `bus_if.master name` lies ahead. */
export function atInterfacePort(cursor: Cursor): boolean {
  return cursor.at("identifier") && cursor.peek().kind === "." && cursor.peek(3).kind === "identifier";
}

export function parseInterfacePort(cursor: Cursor, attributes: Attributes): InterfacePort {
  const interfaceName = cursor.accept("interface") ? undefined : cursor.name().name;
  const modport = cursor.accept(".") ? cursor.name().name : undefined;
  const name = cursor.name();
  return {
    kind: "interface-port",
    ...name,
    interfaceName,
    modport,
    unpacked: parseDimensions(cursor),
    attributes,
  };
}

/** A bare name after an interface port is another port of that interface. */
export function parseAnotherInterfacePort(cursor: Cursor, previous: InterfacePort): InterfacePort {
  return { ...previous, ...cursor.name(), unpacked: parseDimensions(cursor) };
}

function parseInterfacePortsInBody(cursor: Cursor, attributes: Attributes): InterfacePort[] {
  const ports = [parseInterfacePort(cursor, attributes)];
  while (cursor.accept(",")) ports.push(parseAnotherInterfacePort(cursor, ports[0]));
  return closed(cursor, ports);
}

function parseGenerateConstruct(cursor: Cursor): ModuleItem[] {
  const first = cursor.token;
  if (cursor.accept("generate")) {
    const items = parseItemsUpToEnd(cursor);
    parseEnd(cursor, "endgenerate", first, undefined);
    return items;
  }
  if (cursor.at("begin")) return [parseGenerateBlock(cursor)];
  if (cursor.at("for")) return [parseGenerateFor(cursor)];
  if (cursor.at("if"))
    return [{ kind: "generate-if", ...parseBranches(cursor, parseGenerateBlock), range: first }];
  cursor.next();
  const subject = parseParenthesized(cursor);
  return [
    {
      kind: "generate-case",
      subject,
      ...parseArms(cursor, first, parseExpression, parseGenerateBlock),
      range: first,
    },
  ];
}

function parseItemsUpToEnd(cursor: Cursor): ModuleItem[] {
  const items: ModuleItem[] = [];
  cursor.enter();
  while (!cursor.token.kind.startsWith("end")) parseModuleItem(cursor, items);
  cursor.leave();
  return items;
}

function parseGenerateBlock(cursor: Cursor): GenerateBlock {
  const first = cursor.token;
  const isLabelled = cursor.at("identifier") && cursor.peek().kind === ":" && cursor.peek(2).kind === "begin";
  let label = isLabelled ? cursor.name().name : undefined;
  if (isLabelled) cursor.next();
  if (!cursor.accept("begin")) {
    const items: ModuleItem[] = [];
    cursor.enter();
    parseModuleItem(cursor, items);
    cursor.leave();
    return { kind: "generate-block", hasBegin: false, items, range: cursor.rangeFrom(first) };
  }
  if (cursor.accept(":")) label = cursor.name().name;
  const items = parseItemsUpToEnd(cursor);
  parseEnd(cursor, "end", first, label);
  return { kind: "generate-block", label, hasBegin: true, items, range: cursor.rangeFrom(first) };
}

function parseGenerateFor(cursor: Cursor): GenerateFor {
  const first = cursor.next();
  cursor.expect("(");
  const declaresVariable = cursor.accept("genvar");
  const variable = cursor.name("a genvar");
  cursor.expect("=");
  const initial = parseExpression(cursor);
  cursor.expect(";");
  const condition = parseExpression(cursor);
  cursor.expect(";");
  const step = parseAssignmentOrCall(cursor);
  if (step.kind !== "assign" || step.target.kind !== "identifier" || step.target.name !== variable.name) {
    cursor.fail("syntax-error", `the loop's step must assign to '${variable.name}'`, step.range);
  }
  cursor.expect(")");
  const range = cursor.rangeFrom(first);
  const body = parseGenerateBlock(cursor);
  return { kind: "generate-for", variable, declaresVariable, initial, condition, step, body, range };
}
