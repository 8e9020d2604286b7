import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { isBoundary } from "../../core/netlist/operands.js";
import { isConstantNet, type Net } from "../../core/netlist/value.js";
import { cellsOf, netsOf, type Terminal, typeOf, viewsOf, wiresOf } from "./objects.js";
import { cellKey, type Members, nameOfKey, type Selection, wireKey } from "./selection.js";

/** `%x`, `%ci` or `%co`, then `e` for logic only, a number of steps, and rules. */
const EXPANSION = /^%(x|ci|co)(e?)(\*|\d*)((?::.+)?)$/;

interface Rule {
  readonly allows: boolean;
  readonly types: readonly string[];
  readonly ports: readonly string[];
}

interface Expansion {
  readonly backwards: boolean;
  readonly forwards: boolean;
  readonly logicOnly: boolean;
  readonly steps: number;
  readonly rules: readonly Rule[];
  /** The names of wires and cells that are taken in, but not passed. */
  readonly limits: readonly string[];
}

/** Grows a selection along connections. A step leads from a wire to a cell, or from a cell to a wire. */
export function expandSelection(design: Design, selection: Selection, operator: string): Selection {
  const expansion = parseExpansion(operator);
  const grown = new Map<string, Members>();
  for (const [name, members] of selection) {
    const module = design.modules.get(name);
    if (module) grown.set(name, members === "whole" ? members : grow(module, members, expansion));
  }
  return grown;
}

function parseExpansion(operator: string): Expansion {
  const [, kind, logicOnly, steps, tail] =
    EXPANSION.exec(operator) ??
    fail("bad-selection", `unknown operator '${operator}'; 'help select' lists them`);
  const clauses = tail.split(":").slice(1);
  const list = (text = ""): string[] => text.split(",").filter(Boolean);
  const rules = clauses.flatMap((clause): Rule[] => {
    const [, sign, types, ports] = /^([-+])([^[]*)(?:\[(.*)\])?$/.exec(clause) ?? [];
    return sign ? [{ allows: sign === "+", types: list(types), ports: list(ports) }] : [];
  });
  return {
    backwards: kind !== "co",
    forwards: kind !== "ci",
    logicOnly: logicOnly === "e",
    steps: steps === "*" ? Number.POSITIVE_INFINITY : Number(steps || 1),
    rules,
    limits: clauses.filter((clause) => !/^[-+]/.test(clause)),
  };
}

function grow(module: Netlist, members: ReadonlySet<string>, expansion: Expansion): Set<string> {
  const neighbours = findNeighbours(module, expansion);
  const reached = new Set(members);
  let frontier = [...members];
  for (let step = 0; step < expansion.steps && frontier.length > 0; step++) {
    const open = frontier.filter((key) => !expansion.limits.includes(nameOfKey(key)));
    frontier = [...new Set(open.flatMap((key) => neighbours.get(key) ?? []))].filter(
      (key) => !reached.has(key),
    );
    for (const key of frontier) reached.add(key);
  }
  return reached;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function findNeighbours(module: Netlist, expansion: Expansion): Map<string, string[]> {
  const wiresOnNet = new Map<Net, string[]>();
  for (const wire of wiresOf(module)) for (const net of netsOf(wire)) append(wiresOnNet, net, wireKey(wire));
  // A net without a name stands for the wire that Yosys would have made up for it.
  const wiresOn = (net: Net): string[] => wiresOnNet.get(net) ?? [wireKey({ name: `$${net}` })];
  const neighbours = new Map<string, string[]>();
  for (const [node, terminal] of allTerminals(module)) {
    if (!mayPass(node, terminal, expansion)) continue;
    const [towardsWire, towardsCell] = terminal.isOutput
      ? [expansion.forwards, expansion.backwards]
      : [expansion.backwards, expansion.forwards];
    for (const wire of new Set(terminal.nets.filter((net) => !isConstantNet(net)).flatMap(wiresOn))) {
      if (towardsWire) append(neighbours, cellKey(node), wire);
      if (towardsCell) append(neighbours, wire, cellKey(node));
    }
  }
  return neighbours;
}

function* allTerminals(module: Netlist): Iterable<[Node, Terminal]> {
  for (const node of cellsOf(module)) {
    for (const view of viewsOf(node)) for (const terminal of view.terminals) yield [node, terminal];
  }
  for (const { cell, output } of module.nodesOf("memoryRead")) {
    const memory = module.driver(cell.memory);
    if (!memory) continue;
    yield [memory, { port: "RD_ADDR", nets: cell.address, isOutput: false }];
    yield [memory, { port: "RD_DATA", nets: output, isOutput: true }];
  }
}

/** The first rule that fits decides. If none does, the opposite of the last one holds. */
function mayPass({ cell }: Node, { port }: Terminal, { rules, logicOnly }: Expansion): boolean {
  if (logicOnly && isBoundary(cell)) return false;
  const lists = (names: readonly string[], name: string): boolean =>
    names.length === 0 || names.includes(name);
  const rule = rules.find(({ types, ports }) => lists(types, typeOf(cell)) && lists(ports, port));
  return rule ? rule.allows : !rules.at(-1)?.allows;
}
