import { FALSE, type Literal, literalOf, negate, TRUE } from "./aig.js";
import type { FunctionCatalogue, SmallFunction } from "./functions.js";
import { factor, muxIn, orIn, Recipe, xorIn } from "./recipe.js";
import { cofactorWord, dependsOn, isFilled, variableWord } from "./truth-table.js";

/** A sum of products with more cubes than this is not worth factoring. */
const MAX_FACTORED_CUBES = 24;
/** How many variables that can enter at the top each get a recipe. */
const MAX_TOP_VARIABLES = 3;
/** Two variables form an XOR, no gate, or an AND that is true at one corner: their values, as bits 0 and 1. */
const XOR_GATE = 4;
const NO_GATE = -1;

/** Some ways to build a function, the smallest first. Its parts come from the catalogue. */
export function decompose(logic: SmallFunction, catalogue: FunctionCatalogue): Recipe[] {
  return new Decomposer(logic, catalogue).run().sort((a, b) => a.size - b.size);
}

class Decomposer {
  private readonly table: Int32Array;
  private readonly leaves: Literal[];
  private readonly support: number[];
  private readonly recipes: Recipe[] = [];

  constructor(
    private readonly logic: SmallFunction,
    private readonly catalogue: FunctionCatalogue,
  ) {
    this.table = logic.table;
    this.leaves = Array.from({ length: logic.variables }, (_, variable) => literalOf(variable + 1));
    this.support = [...this.leaves.keys()].filter((variable) => reads(logic.table, variable));
  }

  run(): Recipe[] {
    const { recipes, support } = this;
    if (support.length === 0) this.add(() => (this.table[0] ? TRUE : FALSE));
    for (const variable of support) {
      if (recipes.length === MAX_TOP_VARIABLES) break;
      if (this.entersAtTop(variable)) this.add((recipe) => this.expand(recipe, variable));
    }
    if (recipes.length > 0) return recipes;
    const hasPair = this.addPairing();
    for (const inversion of [0, 1]) {
      const cover = this.logic.cover(inversion);
      if (cover.length > MAX_FACTORED_CUBES) continue;
      this.add((recipe) => factor(recipe, cover, this.leaves) ^ inversion);
    }
    if (!hasPair) this.add((recipe) => this.expand(recipe, this.bestSelect()));
    return recipes;
  }

  private add(build: (recipe: Recipe) => Literal): void {
    const recipe = new Recipe(this.leaves.length);
    recipe.output = build(recipe);
    if (!this.recipes.some((other) => sameGates(other, recipe))) this.recipes.push(recipe);
  }

  /** Whether the function is the AND, OR or XOR of a variable and a function of the others. */
  private entersAtTop(variable: number): boolean {
    const [low, high] = cofactorsOf(this.table, variable);
    return isConstant(low) || isConstant(high) || areOpposite(low, high);
  }

  /** The variable whose cofactors read the fewest others. */
  private bestSelect(): number {
    const { support } = this;
    const countRead = (table: Int32Array): number => support.filter((other) => reads(table, other)).length;
    const scores = support.map((variable) => {
      const [low, high] = cofactorsOf(this.table, variable);
      return countRead(low) + countRead(high);
    });
    return support[scores.indexOf(Math.min(...scores))];
  }

  /** Shannon's expansion. */
  private expand(recipe: Recipe, variable: number): Literal {
    const [low, high] = cofactorsOf(this.table, variable);
    const select = this.leaves[variable];
    const ifLow = this.build(recipe, low, this.leaves);
    if (areOpposite(low, high)) return xorIn(recipe, select, ifLow);
    const ifHigh = this.build(recipe, high, this.leaves);
    if (implies(low, high)) return orIn(recipe, ifLow, recipe.and(select, ifHigh));
    if (implies(high, low)) return orIn(recipe, ifHigh, recipe.and(negate(select), ifLow));
    return muxIn(recipe, select, ifHigh, ifLow);
  }

  /** Looks for two variables that matter only through one gate. */
  private addPairing(): boolean {
    for (const a of this.support) {
      const halves = cofactorsOf(this.table, a);
      for (const b of this.support) {
        const gate = b < a ? gateOfPair(halves, b) : NO_GATE;
        if (gate === NO_GATE) continue;
        this.add((recipe) => this.buildOverGate(recipe, a, b, gate));
        return true;
      }
    }
    return false;
  }

  /** Builds the function with the gate of two variables in the place of the first. */
  private buildOverGate(recipe: Recipe, a: number, b: number, gate: number): Literal {
    const { leaves } = this;
    const [valueA, valueB] = gate === XOR_GATE ? [1, 0] : [gate & 1, gate >> 1];
    const halves = cofactorsOf(cofactorsOf(this.table, b)[valueB], a);
    const merged = this.table.map((_, word) => {
      const isHigh = variableWord(a, word);
      return (halves[valueA][word] & isHigh) | (halves[1 - valueA][word] & ~isHigh);
    });
    const output =
      gate === XOR_GATE
        ? xorIn(recipe, leaves[a], leaves[b])
        : recipe.and(negate(leaves[a]) ^ valueA, negate(leaves[b]) ^ valueB);
    return this.build(recipe, merged, leaves.with(a, output));
  }

  /** A function and its inverse are built alike, so that they share their gates. */
  private build(recipe: Recipe, table: Int32Array, leaves: readonly Literal[]): Literal {
    const inversion = table[0] & 1;
    const part = this.catalogue.find(inversion ? table.map((word) => ~word) : table, 0, leaves.length);
    return part.recipes[0].build(recipe, [FALSE, ...leaves]) ^ inversion;
  }
}

/** The gate that a variable, whose cofactors are `halves`, forms with `other`. */
function gateOfPair(halves: readonly Int32Array[], other: number): number {
  const wordAt = (corner: number, word: number): number =>
    cofactorWord(halves[corner & 1], 0, word, other, corner >> 1);
  const agree = (first: number, second: number): boolean =>
    halves[0].every((_, word) => wordAt(first, word) === wordAt(second, word));
  const [evenAgree, oddAgree] = [agree(0, 3), agree(1, 2)];
  if (evenAgree === oddAgree) return evenAgree ? XOR_GATE : NO_GATE;
  const [agreeing, first, second] = evenAgree ? [0, 1, 2] : [1, 0, 3];
  if (agree(agreeing, first)) return second;
  return agree(agreeing, second) ? first : NO_GATE;
}

const cofactorsOf = (table: Int32Array, variable: number): Int32Array[] =>
  [0, 1].map((value) => table.map((_, word) => cofactorWord(table, 0, word, variable, value)));
const reads = (table: Int32Array, variable: number): boolean => dependsOn(table, 0, table.length, variable);
const isConstant = (table: Int32Array): boolean => isFilled(table, 0, table.length, table[0] === 0 ? 0 : -1);
const areOpposite = (a: Int32Array, b: Int32Array): boolean => a.every((word, at) => word === ~b[at]);
const implies = (a: Int32Array, b: Int32Array): boolean => a.every((word, at) => (word & ~b[at]) === 0);
const sameGates = (a: Recipe, b: Recipe): boolean =>
  a.size === b.size && a.gates.every((fanin, at) => fanin === b.gates[at]);
