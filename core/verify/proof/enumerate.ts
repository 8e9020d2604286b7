import { type Aig, inversionMask, type Literal, nodeOf } from "../../aig/aig.js";
import { wordsFor, writeVariable } from "../../aig/truth-table.js";

/** How many inputs take all their values within one pass. The tables of a pass should fit a processor's cache. */
const INNER_INPUTS = 10;

/** Evaluates some literals for all values of the inputs that they depend on. */
export class Enumeration {
  /** In words of 32 patterns through one gate. */
  readonly work: number;
  private readonly inputs: number[];
  private readonly gates: number[];

  constructor(
    private readonly aig: Aig,
    private readonly roots: readonly Literal[],
    /** Nodes to treat as inputs. */
    cut: ReadonlySet<number>,
  ) {
    const isGate = (node: number): boolean => aig.isAnd(node) && !cut.has(node);
    const cone = new Set(roots.map(nodeOf));
    for (const node of cone)
      if (isGate(node)) cone.add(nodeOf(aig.fanin0[node])).add(nodeOf(aig.fanin1[node]));
    this.inputs = [...cone].filter((node) => node !== 0 && !isGate(node));
    this.gates = [...cone].filter(isGate).sort((a, b) => a - b);
    this.work = this.gates.length * 2 ** Math.max(0, this.inputs.length - 5);
  }

  /** For each literal, whether it is always false. */
  run(): boolean[] {
    const { aig, inputs, gates } = this;
    const words = wordsFor(Math.min(INNER_INPUTS, inputs.length));
    const places = new Map([0, ...inputs, ...gates].map((node, place) => [node, place]));
    const local = (literal: Literal): Literal => 2 * (places.get(nodeOf(literal)) as number) + (literal & 1);
    const fanins = Int32Array.from(
      gates.flatMap((node) => [aig.fanin0[node], aig.fanin1[node]]),
      local,
    );
    const roots = this.roots.map(local);
    const tables = new Int32Array(places.size * words);
    const seen = roots.map(() => 0);
    for (const input of inputs.slice(0, INNER_INPUTS).keys())
      writeVariable(tables, (input + 1) * words, words, input);
    for (let pass = 0; pass < 2 ** Math.max(0, inputs.length - INNER_INPUTS); pass++) {
      for (let input = INNER_INPUTS; input < inputs.length; input++)
        tables.fill(-((pass >> (input - INNER_INPUTS)) & 1), (input + 1) * words, (input + 2) * words);
      evaluateGates(fanins, tables, (inputs.length + 1) * words, words);
      for (const [index, root] of roots.entries())
        for (let word = 0; word < words; word++)
          seen[index] |= tables[nodeOf(root) * words + word] ^ inversionMask(root);
    }
    return seen.map((patterns) => patterns === 0);
  }
}

function evaluateGates(fanins: Int32Array, tables: Int32Array, first: number, words: number): void {
  for (let at = 0, row = first; at < fanins.length; at += 2, row += words) {
    const rowA = nodeOf(fanins[at]) * words;
    const rowB = nodeOf(fanins[at + 1]) * words;
    const maskA = inversionMask(fanins[at]);
    const maskB = inversionMask(fanins[at + 1]);
    for (let word = 0; word < words; word++)
      tables[row + word] = (tables[rowA + word] ^ maskA) & (tables[rowB + word] ^ maskB);
  }
}
