import { Aig, FALSE, inversionMask, type Literal, nodeOf, translate } from "../../aig/aig.js";
import { compact, faninCone } from "../../aig/analysis.js";
import { SWEEPS } from "../../aig/equivalence.js";
import { Prover } from "../../aig/prover.js";
import { simulate } from "../../aig/simulate.js";
import { sweep } from "../../aig/sweep.js";

/** Whether a literal holds in an assignment to the inputs. The literal must be older than the assignment. */
export type Model = (literal: Literal) => boolean;

export type Finding = Model | "none" | "undecided";

export const isModel = (finding: Finding): finding is Model => typeof finding !== "string";

/** After this many conflicts, a goal is worth the cost of merging its equivalent nodes. */
export const QUICK_CONFLICTS = 2000;

/** Keeps the merging within about the time that a limit on conflicts stands for. */
const WORK_PER_CONFLICT = 100;

const highInputs = ({ model }: Prover): Literal[] => model.filter((literal) => literal % 2 === 0);

/** Looks for inputs that make literals of a growing AIG true. */
export class Search {
  private readonly prover: Prover;

  constructor(
    private readonly aig: Aig,
    private readonly conflictLimit = Number.POSITIVE_INFINITY,
  ) {
    const conflicts = Math.min(conflictLimit, QUICK_CONFLICTS);
    this.prover = new Prover(aig, { conflicts, coneSize: Number.POSITIVE_INFINITY });
  }

  find(goal: Literal): Finding {
    if (goal === FALSE) return "none";
    const verdict = this.prover.findDifference(goal, FALSE);
    if (verdict === "unsatisfiable") return "none";
    if (verdict === "satisfiable") return this.modelWith(highInputs(this.prover));
    return this.conflictLimit > QUICK_CONFLICTS ? this.findAfterSweeping(goal) : "undecided";
  }

  private findAfterSweeping(goal: Literal): Finding {
    const { cone, inputs } = coneOf(this.aig, goal);
    const { conflictLimit } = this;
    let graph = cone;
    for (const { conflicts, coneSize, workPerNode } of SWEEPS) {
      const work = Math.min(workPerNode * graph.nodeCount, WORK_PER_CONFLICT * conflictLimit);
      graph = compact(sweep(graph, { conflicts, coneSize, work }));
    }
    const prover = new Prover(graph, { conflicts: conflictLimit, coneSize: Number.POSITIVE_INFINITY });
    const verdict = prover.findDifference(graph.outputs[0], FALSE);
    if (verdict !== "satisfiable") return verdict === "unsatisfiable" ? "none" : verdict;
    return this.modelWith(highInputs(prover).map((literal) => inputs[graph.fanin1[nodeOf(literal)]]));
  }

  /** All other inputs are low. */
  private modelWith(high: readonly Literal[]): Model {
    const values = new Int32Array(this.aig.nodeCount);
    for (const input of high) values[nodeOf(input)] = -1;
    simulate(this.aig, values);
    return (literal) => {
      if (nodeOf(literal) >= values.length) throw new Error("a literal is newer than its model");
      return (values[nodeOf(literal)] ^ inversionMask(literal)) !== 0;
    };
  }
}

/** A graph whose one output is the goal, and the literal that each of its inputs has in the whole graph. */
export function coneOf(aig: Aig, goal: Literal): { readonly cone: Aig; readonly inputs: readonly Literal[] } {
  const cone = new Aig();
  const inputs: Literal[] = [];
  const images = new Int32Array(aig.nodeCount);
  for (const node of faninCone(aig, [nodeOf(goal)])) {
    if (aig.isAnd(node)) images[node] = cone.copyNode(aig, node, images);
    else if (node !== 0) {
      images[node] = cone.addInput();
      inputs.push(2 * node);
    }
  }
  cone.addOutput(translate(images, goal));
  return { cone, inputs };
}
