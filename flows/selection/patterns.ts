import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import { type Netlist, type Node, portWidth } from "../../core/netlist/netlist.js";
import { describeProperty, type Properties, type Property } from "../../core/netlist/property.js";
import { matcher } from "../patterns.js";
import { tryLiteral } from "../script/literals.js";
import { isBlackbox, sourceName } from "../workspace/modules.js";
import { gateOf } from "./gates.js";
import { attributesOf, cellName, cellsOf, isPort, typeOf, viewsOf, type Wire, wiresOf } from "./objects.js";
import { cellKey, type Members, type Selection, wireKey } from "./selection.js";

interface ObjectTest {
  wire?(wire: Wire): boolean;
  cell?(node: Node): boolean;
}

/** What `MODULE`, `MODULE/OBJECT` or, inside the module `scope`, `OBJECT` selects. */
export function selectPattern(design: Design, pattern: string, scope: string | undefined): Selection {
  const withBoxes = pattern.startsWith("=");
  const [modulePattern, objectPattern] = split(pattern.slice(Number(withBoxes)), scope);
  const fitsModule =
    scope === undefined ? moduleTest(design, modulePattern) : (module: Netlist) => module.name === scope;
  const test = objectPattern === undefined ? undefined : objectTest(objectPattern);
  const selection = new Map<string, Members>();
  for (const module of design.modules.values()) {
    if (!fitsModule(module) || (isBlackbox(module) && !withBoxes)) continue;
    const members = test ? membersOf(module, test) : "whole";
    if (members === "whole" || members.size > 0) selection.set(module.name, members);
  }
  return selection;
}

function split(pattern: string, scope: string | undefined): [module: string, object?: string] {
  if (scope !== undefined) return [scope, pattern === "*" ? undefined : pattern];
  if (/^[a-z]:/.test(pattern)) return ["*", pattern];
  const slash = pattern.indexOf("/");
  return slash < 0 ? [pattern] : [pattern.slice(0, slash), pattern.slice(slash + 1)];
}

function membersOf(module: Netlist, { wire, cell }: ObjectTest): Set<string> {
  const wires = wire ? wiresOf(module).filter(wire) : [];
  const cells = cell ? cellsOf(module).filter(cell) : [];
  return new Set([...wires.map(wireKey), ...cells.map(cellKey)]);
}

/** RTLIL's backslash before a name is optional. */
const nameMatcher = (pattern: string): ((name: string) => boolean) => matcher(pattern.replace(/^\\/, ""));

function moduleTest({ top }: Design, pattern: string): (module: Netlist) => boolean {
  if (pattern === "A:top" && top !== undefined) return ({ name }) => name === top;
  if (pattern.startsWith("A:")) return ({ attributes }) => propertyTest(pattern.slice(2))(attributes);
  const fits = nameMatcher(pattern.replace(/^N:/, ""));
  return (module) => fits(module.name) || fits(sourceName(module));
}

function objectTest(pattern: string): ObjectTest {
  const [, prefix = "n", rest] = /^(?:([a-z]):)?(.*)$/s.exec(pattern) ?? [];
  const fits = nameMatcher(rest);
  const port = (...directions: string[]): ObjectTest => ({
    wire: (wire) => isPort(wire) && directions.includes(wire.direction) && fits(wire.name),
  });
  switch (prefix) {
    case "n":
      return { wire: ({ name }) => fits(name), cell: (node) => fits(cellName(node)) };
    case "w":
      return { wire: ({ name }) => fits(name) };
    case "i":
      return port("input", "inout");
    case "o":
      return port("output", "inout");
    case "x":
      return port("input", "output", "inout");
    case "s":
      return widthTest(rest);
    case "c":
      return { cell: (node) => fits(cellName(node)) };
    case "m":
      return { cell: ({ cell }) => cell.kind === "memory" && fits(cell.name) };
    case "t":
      return {
        cell: (node) => fits(typeOf(node.cell)) || (rest.startsWith("$_") && fits(gateOf(node)?.type ?? "")),
      };
    case "p":
      // Processes become cells as they are read.
      return {};
    case "a": {
      const has = propertyTest(rest);
      return { wire: (wire) => has(wire.attributes), cell: ({ cell }) => has(attributesOf(cell)) };
    }
    case "r": {
      const has = propertyTest(rest);
      return { cell: (node) => viewsOf(node).some((view) => has(view.parameters)) };
    }
    default:
      return fail("bad-selection", `'${prefix}:' begins no kind of pattern; 'help select' lists them`);
  }
}

function widthTest(range: string): ObjectTest {
  if (!/^\d*:?\d*$/.test(range))
    fail("bad-selection", `'s:${range}' is not of the form s:WIDTH or s:MIN:MAX`);
  const [least, most = least] = range.split(":");
  return {
    wire: (wire) => {
      const width = isPort(wire) ? portWidth(wire) : wire.value.length;
      return width >= Number(least) && (most === "" || width <= Number(most));
    },
  };
}

/** `NAME`, or `NAME` with a comparison and a value. */
function propertyTest(pattern: string): (properties: Properties) => boolean {
  const [, name, operator, wanted] = /^(.*?)(?:(!=|<=|>=|=|<|>)(.*))?$/s.exec(pattern) ?? [];
  const fitsName = nameMatcher(name);
  return (properties) =>
    [...properties].some(([key, value]) => fitsName(key) && (!operator || compares(value, operator, wanted)));
}

function compares(property: Property, operator: string, wanted: string): boolean {
  const literal = tryLiteral(wanted);
  const [left, right] = [describeProperty(property), literal ? describeProperty(literal) : wanted];
  if (operator === "=" || operator === "!=") return matcher(right)(left) === (operator === "=");
  const isBelow = property.kind === "text" ? left < right : Number(left) < Number(right);
  if (left === right) return operator.endsWith("=");
  return isBelow === operator.startsWith("<");
}
