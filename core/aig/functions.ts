import { hashPair } from "./aig.js";
import { type Cube, coverOf } from "./cubes.js";
import { decompose } from "./decompose.js";
import type { Recipe } from "./recipe.js";
import { wordsFor } from "./truth-table.js";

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
    this.knownRecipes ??= decompose(this, this.catalogue);
    return this.knownRecipes;
  }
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
