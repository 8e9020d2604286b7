// The frequencies in nextpnr's pin files. All other lines are nextpnr's to check.
import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../core/diagnostics/source.js";
import { type ClockConstraint, evenWaveform } from "../../core/timing/constraints.js";
import { unquote } from "../script/statements.js";
import { periodOf } from "./units.js";

interface Token {
  readonly text: string;
  readonly range: SourceRange;
}

/** `pattern` finds comments, which it must not capture, and words, of which `terminator` ends a statement. */
function statementsOf(file: SourceFile, pattern: RegExp, terminator: string): Token[][] {
  const statements: Token[][] = [[]];
  for (const { 1: text, index: start } of file.text.matchAll(pattern)) {
    if (text === terminator) statements.push([]);
    else if (text)
      statements.at(-1)?.push({ text: unquote(text), range: { file, start, end: start + text.length } });
  }
  return statements.filter((statement) => statement.length > 0);
}

function clockOn({ text: pattern, range }: Token, period: number): ClockConstraint {
  return {
    sources: [{ kind: "any", pattern, range }],
    waveform: evenWaveform(period),
    isRelated: false,
    range,
  };
}

/** `set_frequency NET MHZ` */
export function clocksOfPcf(file: SourceFile): ClockConstraint[] {
  return statementsOf(file, /#.*|(\n|[^\s#]+)/g, "\n")
    .filter(([verb]) => verb.text === "set_frequency")
    .map(([verb, net, amount]) => {
      if (!amount) fail("bad-constraint", "set_frequency takes a net and a frequency in MHz", verb.range);
      return clockOn(net, periodOf(amount.text, "MHz", amount.range));
    });
}

/** `FREQUENCY PORT|NET "NAME" AMOUNT UNIT;` */
export function clocksOfLpf(file: SourceFile, diagnostics: Diagnostics): ClockConstraint[] {
  return statementsOf(file, /(?:#|\/\/).*|("[^"\n]*"|;|[^\s;#]+)/g, ";")
    .filter(([verb]) => verb.text.toUpperCase() === "FREQUENCY")
    .flatMap(([verb, kind, net, amount, unit]) => {
      if (kind && !/^(PORT|NET)$/i.test(kind.text)) {
        diagnostics.warn("ignored-constraint", "only FREQUENCY PORT and FREQUENCY NET are read", verb.range);
        return [];
      }
      if (!unit)
        fail("bad-constraint", "FREQUENCY takes PORT or NET, a name, an amount and a unit", verb.range);
      return clockOn(net, periodOf(amount.text, unit.text, amount.range));
    });
}
