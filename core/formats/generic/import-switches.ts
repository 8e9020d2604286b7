// The body of a process, as `match` and `select` cells.
import type { Builder } from "../../netlist/builder.js";
import {
  isAll,
  isConstant,
  isConstantNet,
  isKnownNet,
  type Net,
  ONE,
  type Value,
  X,
} from "../../netlist/value.js";
import type { Branch, Case, Switch } from "./module.js";
import type { Wiring } from "./wiring.js";

/** What a branch has assigned to each wire, on top of what the branches around it have. */
class Assigned {
  readonly own = new Map<Net, Net>();

  constructor(private readonly outer?: Assigned) {}

  get(wire: Net): Net | undefined {
    for (let scope: Assigned | undefined = this; scope; scope = scope.outer) {
      const value = scope.own.get(wire);
      if (value !== undefined) return value;
    }
    return undefined;
  }
}

export class SwitchImporter {
  private readonly builder: Builder;

  /** `wordOf` tells which declared wire a net belongs to, so that muxes stay as wide as words. */
  constructor(
    private readonly wiring: Wiring,
    private readonly wordOf: Int32Array,
  ) {
    this.builder = wiring.builder;
  }

  /** A wire is undefined on the paths that do not assign it. */
  import(body: Branch): void {
    const { own } = this.run(body, undefined);
    this.wiring.drive([...own.keys()], [...own.values()]);
  }

  private run({ assignments, switches }: Branch, outer: Assigned | undefined): Assigned {
    const assigned = new Assigned(outer);
    for (const { target, source } of assignments) {
      for (const [bit, net] of this.wiring.read(source).entries()) {
        if (!isConstantNet(target[bit])) assigned.own.set(target[bit], net);
      }
    }
    for (const choice of switches) this.choose(choice, assigned);
    return assigned;
  }

  private choose(choice: Switch, assigned: Assigned): void {
    const { subject, cases, fallback } = reachableCases(this.wiring, choice);
    const results = cases.map((branch) => this.run(branch, assigned));
    const otherwise = fallback ? this.run(fallback, assigned) : new Assigned(assigned);
    const selects = this.decode(subject, cases);
    for (const wires of this.changedWords([...results, otherwise])) {
      const valueIn = (branch: Assigned): Value => wires.map((wire) => branch.get(wire) ?? X);
      const assigning = [...results, otherwise].filter((branch) =>
        wires.some((wire) => branch.get(wire) !== undefined),
      );
      // Yosys's temporaries are assigned in one branch only, and read only there.
      const merged =
        assigning.length === 1
          ? valueIn(assigning[0])
          : this.merge(selects, results.map(valueIn), valueIn(otherwise));
      for (const [bit, wire] of wires.entries()) assigned.own.set(wire, merged[bit]);
    }
  }

  /** One select for each case, of which at most one is high. */
  private decode(subject: Value, cases: readonly Case[]): Value {
    const { builder } = this;
    const patterns = cases.map((branch) => branch.patterns);
    if (patterns.length === 1 && patterns[0].length === 1) return [this.fits(subject, patterns[0][0])];
    if (patterns.flat().every(isConstant)) return builder.match(subject, patterns);
    const hits = patterns.map((list) => builder.any(list.map((pattern) => this.fits(subject, pattern))));
    return builder.match(
      hits,
      hits.map((_, arm) => [hits.map((_, bit) => (bit === arm ? ONE : X))]),
    );
  }

  private fits(subject: Value, pattern: Value): Net {
    const [a, b] = [subject, pattern].map((value) => value.filter((_, bit) => pattern[bit] !== X));
    if (a.length === 1) return this.builder.xorBits(a[0], this.builder.notBit(b[0]));
    return this.builder.equal(a, b);
  }

  private changedWords(branches: readonly Assigned[]): Value[] {
    const wires = [...new Set(branches.flatMap((branch) => [...branch.own.keys()]))].sort((a, b) => a - b);
    const words: Net[][] = [];
    for (const [index, wire] of wires.entries()) {
      if (index === 0 || this.wordOf[wire] !== this.wordOf[wires[index - 1]]) words.push([]);
      words[words.length - 1].push(wire);
    }
    return words;
  }

  private merge(selects: Value, arms: readonly Value[], otherwise: Value): Value {
    const differs = (arm: Value): boolean => arm.some((net, bit) => net !== otherwise[bit]);
    const kept = [...arms.keys()].filter((arm) => differs(arms[arm]));
    if (kept.length === 1) return this.builder.mux(selects[kept[0]], arms[kept[0]], otherwise);
    return this.builder.select(
      kept.map((arm) => selects[arm]),
      kept.map((arm) => arms[arm]),
      otherwise,
    );
  }
}

/** The widest subject whose values are ticked off one by one. */
const WIDEST_ENUMERATED = 12;

/**
 * The cases that can be taken, over the bits of the subject that vary. The case that takes all remaining
 * values is the fallback, even if it lists them: a default behind it would look like a latch.
 */
function reachableCases(
  wiring: Wiring,
  choice: Switch,
): { subject: Value; cases: Case[]; fallback?: Branch } {
  const whole = wiring.read(choice.subject);
  const given = choice.cases.map((branch) => branch.patterns.map((pattern) => wiring.read(pattern)));
  const isFixed = given.flat().every(isConstant);
  const varying = (value: Value): Value => value.filter((_, bit) => !isFixed || !isKnownNet(whole[bit]));
  const isPossible = (pattern: Value): boolean =>
    pattern.every((want, bit) => !isKnownNet(want) || !isKnownNet(whole[bit]) || want === whole[bit]);
  const subject = varying(whole);
  const isEnumerated = isFixed && subject.length <= WIDEST_ENUMERATED;
  const covered = new Set<number>();
  const cases: Case[] = [];
  for (const [index, branch] of choice.cases.entries()) {
    const patterns = given[index].filter(isPossible).map(varying);
    if (isEnumerated) for (const value of patterns.flatMap(valuesOf)) covered.add(value);
    const takesTheRest =
      covered.size === 2 ** subject.length || patterns.some((pattern) => isAll(pattern, X));
    if (takesTheRest) return { subject, cases, fallback: branch };
    if (patterns.length > 0) cases.push({ ...branch, patterns });
  }
  return { subject, cases };
}

function valuesOf(pattern: Value): number[] {
  let values = [0];
  for (const [bit, want] of pattern.entries()) {
    const high = values.map((value) => value | (1 << bit));
    if (want === ONE) values = high;
    else if (want === X) values = values.concat(high);
  }
  return values;
}
