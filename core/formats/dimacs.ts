import { type Aig, type Literal, literalOf, negate, nodeOf, TRUE } from "../aig/aig.js";

/**
 * A formula that is satisfiable if and only if some input makes some output true, by Tseitin's encoding.
 * Comments give the variable of each input and the literal of each output.
 */
export function writeDimacs(
  aig: Aig,
  inputNames: readonly (string | undefined)[] = [],
  outputNames: readonly (string | undefined)[] = [],
): string {
  const clauses = [clause([TRUE])];
  for (let node = 1; node < aig.nodeCount; node++) {
    if (!aig.isAnd(node)) continue;
    const [gate, a, b] = [literalOf(node), aig.fanin0[node], aig.fanin1[node]];
    clauses.push(clause([negate(gate), a]), clause([negate(gate), b]), clause([gate, negate(a), negate(b)]));
  }
  clauses.push(clause(aig.outputs));
  const lines = [
    ...aig.inputs.map((node, index) => `c input ${node + 1} ${inputNames[index] ?? `i${index}`}`),
    ...aig.outputs.map((output, index) => `c output ${signed(output)} ${outputNames[index] ?? `o${index}`}`),
    `p cnf ${aig.nodeCount} ${clauses.length}`,
  ];
  return `${lines.concat(clauses).join("\n")}\n`;
}

const signed = (literal: Literal): number => (nodeOf(literal) + 1) * (literal & 1 ? -1 : 1);
const clause = (literals: readonly Literal[]): string => [...literals.map(signed), 0].join(" ");
