import type { FunctionCatalogue } from "../core/aig/functions.js";
import type { Boundary } from "./boundary.js";
import type { Library } from "./library.js";
import type { Tuning } from "./tuning.js";

/** What all the steps of one mapping share. */
export interface Context {
  readonly library: Library;
  readonly boundary: Boundary;
  readonly catalogue: FunctionCatalogue;
  readonly tuning: Tuning;
}
