import { FALSE, hashPair, type Literal, literalOf, negate, TRUE } from "./aig.js";
import { type Cube, coverOf } from "./cubes.js";
import { factor, muxIn, orIn, Recipe, xorIn } from "./recipe.js";
import { cofactorWord, dependsOn, isFilled, popCount, variableWord, wordsFor } from "./truth-table.js";

/** A sum of products with more cubes than this is not worth factoring. */
const MAX_FACTORED_CUBES = 24;
/** Past this many functions the catalogue starts afresh, which bounds its memory. */
const MAX_FUNCTIONS = 1 << 17;

/** A function of a few variables, with the forms of it that have been asked for. */
export class SmallFunction {
  /** The next function with the same hash. */
  next: SmallFunction | undefined;
  private readonly covers: (Cube[] | undefined)[] = [undefined, undefined];
  private knownRecipes: Recipe[] | undefined;

  constructor(
    readonly table: Int32Array,
    readonly variables: number,
    private readonly catalogue: FunctionCatalogue,
  ) {}

  /** A sum of products of the function, or of its inverse if `inversion` is 1. */
  cover(inversion: number): Cube[] {
    let cover = this.covers[inversion];
    if (cover === undefined) {
      const inverse = this.table.map((word) => ~word);
      cover = inversion
        ? coverOf(inverse, this.table, this.variables)
        : coverOf(this.table, inverse, this.variables);
      this.covers[inversion] = cover;
    }
    return cover;
  }

  /** Some ways to build it, the smallest first. */
  get recipes(): readonly Recipe[] {
    this.knownRecipes ??= this.findRecipes();
    return this.knownRecipes;
  }

  private findRecipes(): Recipe[] {
    const leaves = Array.from({ length: this.variables }, (_, variable) => literalOf(variable + 1));
    const support = [...leaves.keys()].filter((variable) =>
      dependsOn(this.table, 0, this.table.length, variable),
    );
    const recipes: Recipe[] = [];
    const add = (build: (recipe: Recipe) => Literal): void => {
      const recipe = new Recipe(this.variables);
      recipe.output = build(recipe);
      if (!recipes.some((other) => sameGates(other, recipe))) recipes.push(recipe);
    };
    if (support.length === 0) add(() => (this.table[0] ? TRUE : FALSE));
    for (const variable of support) {
      if (recipes.length < 3 && this.splitsOff(variable))
        add((recipe) => this.expand(recipe, variable, leaves));
    }
    if (recipes.length > 0) return recipes.sort((a, b) => a.size - b.size);
    const pair = this.findPair(support);
    if (pair) add((recipe) => pair(recipe, leaves));
    for (const inversion of [0, 1]) {
      const cover = this.cover(inversion);
      if (cover.length <= MAX_FACTORED_CUBES) add((recipe) => factor(recipe, cover, leaves) ^ inversion);
    }
    if (!pair) add((recipe) => this.expand(recipe, this.bestSelect(support), leaves));
    return recipes.sort((a, b) => a.size - b.size);
  }

  private cofactor(variable: number, value: number): Int32Array {
    return cofactorOf(this.table, variable, value);
  }

  /** Whether the function is the AND, OR or XOR of a variable and a function of the others. */
  private splitsOff(variable: number): boolean {
    const low = this.cofactor(variable, 0);
    const high = this.cofactor(variable, 1);
    return isConstant(low) || isConstant(high) || areOpposite(low, high);
  }

  /** The variable whose cofactors read the fewest others. */
  private bestSelect(support: readonly number[]): number {
    const scores = support.map((variable) => {
      const low = supportOf(this.cofactor(variable, 0), this.variables);
      return popCount(low) + popCount(supportOf(this.cofactor(variable, 1), this.variables));
    });
    return support[scores.indexOf(Math.min(...scores))];
  }

  /** Shannon's expansion. */
  private expand(recipe: Recipe, variable: number, leaves: readonly Literal[]): Literal {
    const low = this.cofactor(variable, 0);
    const high = this.cofactor(variable, 1);
    const select = leaves[variable];
    const ifLow = this.buildTable(recipe, low, leaves);
    if (areOpposite(low, high)) return xorIn(recipe, select, ifLow);
    const ifHigh = this.buildTable(recipe, high, leaves);
    if (low.every((word, at) => (word & ~high[at]) === 0))
      return orIn(recipe, ifLow, recipe.and(select, ifHigh));
    if (high.every((word, at) => (word & ~low[at]) === 0)) {
      return orIn(recipe, ifHigh, recipe.and(negate(select), ifLow));
    }
    return muxIn(recipe, select, ifHigh, ifLow);
  }

  /** If two variables matter only through one gate: how to build the function with that gate as a variable. */
  private findPair(
    support: readonly number[],
  ): ((recipe: Recipe, leaves: readonly Literal[]) => Literal) | undefined {
    for (const a of support) {
      for (const b of support) {
        if (b >= a) break;
        const corner = this.oddCorner(a, b);
        if (corner === NO_GATE) continue;
        return (recipe, leaves) => {
          const [valueA, valueB] = corner === XOR_GATE ? [1, 0] : [corner & 1, corner >> 1];
          const high = cofactorOf(this.cofactor(a, valueA), b, valueB);
          const low = cofactorOf(this.cofactor(a, 1 - valueA), b, valueB);
          const merged = high.map(
            (word, at) => (word & variableWord(a, at)) | (low[at] & ~variableWord(a, at)),
          );
          const gate =
            corner === XOR_GATE
              ? xorIn(recipe, leaves[a], leaves[b])
              : recipe.and(leaves[a] ^ valueA ^ 1, leaves[b] ^ valueB ^ 1);
          return this.buildTable(recipe, merged, leaves.with(a, gate));
        };
      }
    }
    return undefined;
  }

  /** The one setting of two variables (`a` in bit 0) under which the function differs from the other three. */
  private oddCorner(a: number, b: number): number {
    const halves = [this.cofactor(a, 0), this.cofactor(a, 1)];
    const agree = (first: number, second: number): boolean => {
      for (let word = 0; word < this.table.length; word++) {
        const value = cofactorWord(halves[first & 1], 0, word, b, first >> 1);
        if (value !== cofactorWord(halves[second & 1], 0, word, b, second >> 1)) return false;
      }
      return true;
    };
    if (agree(1, 2)) return agree(0, 3) ? XOR_GATE : agree(0, 1) ? 3 : agree(1, 3) ? 0 : NO_GATE;
    if (!agree(0, 3)) return NO_GATE;
    return agree(0, 1) ? 2 : agree(0, 2) ? 1 : NO_GATE;
  }

  private buildTable(recipe: Recipe, table: Int32Array, leaves: readonly Literal[]): Literal {
    const inversion = table[0] & 1;
    const plain = inversion ? table.map((word) => ~word) : table;
    return (
      this.catalogue.find(plain, 0, this.variables).recipes[0].build(recipe, [FALSE, ...leaves]) ^ inversion
    );
  }
}

const NO_GATE = -1;
const XOR_GATE = 4;

const cofactorOf = (table: Int32Array, variable: number, value: number): Int32Array =>
  table.map((_, word) => cofactorWord(table, 0, word, variable, value));
const isConstant = (table: Int32Array): boolean => isFilled(table, 0, table.length, -(table[0] & 1));
const areOpposite = (a: Int32Array, b: Int32Array): boolean => a.every((word, at) => word === ~b[at]);
const sameGates = (a: Recipe, b: Recipe): boolean =>
  a.size === b.size && a.gates.every((fanin, at) => fanin === b.gates[at]);

function supportOf(table: Int32Array, variables: number): number {
  let support = 0;
  for (let variable = 0; variable < variables; variable++) {
    if (dependsOn(table, 0, table.length, variable)) support |= 1 << variable;
  }
  return support;
}

/** Keeps one `SmallFunction` per truth table. Real logic repeats few functions, so each is studied once. */
export class FunctionCatalogue {
  private readonly chains = new Map<number, SmallFunction>();

  find(table: Int32Array, at: number, variables: number): SmallFunction {
    const words = wordsFor(variables);
    let hash = variables;
    for (let word = 0; word < words; word++) hash = hashPair(hash, table[at + word]);
    // Small keys are stored without boxing.
    hash >>= 2;
    const head = this.chains.get(hash);
    for (let known = head; known !== undefined; known = known.next) {
      let word = 0;
      while (word < words && known.table[word] === table[at + word]) word++;
      if (word === words && known.variables === variables) return known;
    }
    if (this.chains.size === MAX_FUNCTIONS) this.chains.clear();
    const added = new SmallFunction(table.slice(at, at + words), variables, this);
    added.next = head;
    this.chains.set(hash, added);
    return added;
  }
}
