import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { Design } from "../../core/netlist/design.js";
import { isConstantNet } from "../../core/netlist/value.js";
import { hasWildcards } from "../patterns.js";
import { unquote, type Word } from "../script/statements.js";
import { expandSelection } from "./expand.js";
import { cellsOf, netsOf, typeOf, wiresOf } from "./objects.js";
import { selectPattern } from "./patterns.js";
import {
  cellKey,
  combine,
  DIFFERENCE,
  everything,
  INTERSECTION,
  type Operation,
  type Part,
  partsOf,
  type Selection,
  type Selections,
  UNION,
  wholeModules,
  wireKey,
} from "./selection.js";

const BINARY: Readonly<Record<string, Operation>> = {
  "%u": UNION,
  "%i": INTERSECTION,
  "%d": DIFFERENCE,
  "%D": (first, second) => second && !first,
};

const UNARY: Readonly<Record<string, (design: Design, selection: Selection) => Selection>> = {
  "%n": (design, selection) => combine(design, everything(design), selection, DIFFERENCE),
  "%m": (design, selection) => wholeModules(partsOf(design, selection).map((part) => part.module)),
  "%M": modulesOfCells,
  "%s": withSubmodules,
  "%C": instancesOfModules,
  "%a": withAliases,
};

/** Runs the stack machine of a selection argument. No words at all mean the current selection. */
export function evaluateSelection(
  design: Design,
  words: readonly Word[],
  state: Selections,
  diagnostics: Diagnostics,
): Selection {
  const current = state.current ?? everything(design);
  if (words.length === 0) return current;
  const stack: Selection[] = [];
  const unite = (): Selection =>
    stack.splice(0).reduce<Selection>((all, next) => combine(design, all, next, UNION), new Map());
  for (const word of words) {
    const text = unquote(word.text);
    const pop = (): Selection =>
      stack.pop() ?? fail("bad-selection", `${text} has too few sets to work on`, word.range);
    if (text === "%") stack.push(current);
    else if (text === "%%") stack.push(unite());
    else if (text === "%c") stack.push(...Array(2).fill(pop()));
    else if (Object.hasOwn(BINARY, text)) {
      const second = pop();
      stack.push(combine(design, pop(), second, BINARY[text]));
    } else if (Object.hasOwn(UNARY, text)) stack.push(UNARY[text](design, pop()));
    else if (text.startsWith("%")) stack.push(expandSelection(design, pop(), text));
    else stack.push(selectOperand(design, word, state, diagnostics));
  }
  return unite();
}

/** A saved selection, or a pattern. */
function selectOperand(design: Design, word: Word, state: Selections, diagnostics: Diagnostics): Selection {
  const text = unquote(word.text);
  if (text.startsWith("@")) {
    return (
      state.named.get(text.slice(1)) ?? fail("bad-selection", `no selection is saved as ${text}`, word.range)
    );
  }
  const selection = selectPattern(design, text, state.module);
  const isPlainName = !hasWildcards(text) && !/(^=?|\/)[A-Za-z]:/.test(text);
  if (selection.size === 0 && isPlainName) diagnostics.warn("empty-selection", `nothing is named '${text}'`);
  return selection;
}

function modulesOfCells(design: Design, selection: Selection): Selection {
  const cells = partsOf(design, selection).flatMap((part) => part.cells());
  return wholeModules(cells.flatMap(({ cell }) => design.modules.get(typeOf(cell)) ?? []));
}

function withSubmodules(design: Design, selection: Selection): Selection {
  const all = new Map(selection);
  for (const [name, members] of all) {
    if (members !== "whole") continue;
    for (const child of modulesOfCells(design, new Map([[name, members]])).keys()) all.set(child, "whole");
  }
  return all;
}

function instancesOfModules(design: Design, selection: Selection): Selection {
  return selectKeys(partsOf(design, everything(design)), ({ module }) =>
    cellsOf(module)
      .filter(({ cell }) => selection.get(typeOf(cell)) === "whole")
      .map(cellKey),
  );
}

function withAliases(design: Design, selection: Selection): Selection {
  const aliases = selectKeys(partsOf(design, selection), (part) => {
    const nets = new Set(part.wires().flatMap(netsOf));
    return wiresOf(part.module)
      .filter((wire) => netsOf(wire).some((net) => !isConstantNet(net) && nets.has(net)))
      .map(wireKey);
  });
  return combine(design, selection, aliases, UNION);
}

function selectKeys(parts: readonly Part[], keysIn: (part: Part) => string[]): Selection {
  const entries = parts.map((part) => [part.module.name, new Set(keysIn(part))] as const);
  return new Map(entries.filter(([, keys]) => keys.size > 0));
}
