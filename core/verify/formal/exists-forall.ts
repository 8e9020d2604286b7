import { Aig, FALSE, type Literal, negate, TRUE } from "../../aig/aig.js";
import { instantiate } from "../../aig/equivalence.js";
import { coneOf, isModel, Search } from "./search.js";

export type Choice =
  /** `levels` has one for each of the chosen inputs. */
  | { readonly verdict: "found"; readonly levels: readonly boolean[]; readonly rounds: number }
  | { readonly verdict: "none" | "undecided"; readonly rounds: number };

/**
 * Finds levels for the inputs in `chosen` under which `property` holds whatever the others are. Each candidate
 * must satisfy the counterexamples to all before it (Janota and Marques-Silva, "Abstraction-Based Algorithm for
 * 2QBF"). The limit applies to each search for either, and to the number of rounds.
 */
export function existsForAll(aig: Aig, property: Literal, chosen: readonly Literal[], limit: number): Choice {
  const { cone, inputs } = coneOf(aig, property);
  const places = new Map(chosen.map((literal, place) => [literal, place]));
  const constantOf = (level: boolean): Literal => (level ? TRUE : FALSE);
  /** The property in another graph, given what the chosen inputs and the others are there. */
  const copy = (target: Aig, own: readonly Literal[], other: (index: number) => Literal): Literal =>
    instantiate(
      target,
      cone,
      inputs.map((input, index) => own[places.get(input) ?? -1] ?? other(index)),
    )[0];

  const candidates = new Aig();
  const variables = chosen.map(() => candidates.addInput());
  const search = new Search(candidates, limit);
  let required = TRUE;
  for (let rounds = 1; rounds <= limit; rounds++) {
    const candidate = search.find(required);
    if (!isModel(candidate)) return { verdict: candidate, rounds };
    const levels = variables.map(candidate);
    const trial = new Aig();
    const others = inputs.map(() => trial.addInput());
    const holds = copy(trial, levels.map(constantOf), (index) => others[index]);
    const counterexample = new Search(trial, limit).find(negate(holds));
    if (counterexample === "none") return { verdict: "found", levels, rounds };
    if (counterexample === "undecided") return { verdict: counterexample, rounds };
    required = candidates.and(
      required,
      copy(candidates, variables, (index) => constantOf(counterexample(others[index]))),
    );
  }
  return { verdict: "undecided", rounds: limit };
}
