import { fail } from "../../diagnostics/diagnostic.js";
import { Binder } from "../binding/binder.js";
import type { Circuit } from "../circuit/circuit.js";
import { evaluate } from "../evaluation/evaluate.js";
import { execute } from "../procedures/execute.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";
import { ClockedBlock } from "./clocked.js";
import { CombinationalRun } from "./combinational.js";

/** Builds an `always` block. A clocked one is returned, to be committed once the memories are settled. */
export function buildAlways(circuit: Circuit, scope: Scope, process: ast.Process): ClockedBlock | undefined {
  const { events, body } = splitEvents(process);
  if (events !== "*" && events.some((term) => term.edge)) {
    const block = new ClockedBlock(circuit, scope, events, body, process.range);
    block.run();
    return block;
  }
  const run = new CombinationalRun(circuit);
  execute(run, scope, body);
  run.commit(process.range, process.keyword === "always_latch");
  if (events !== "*") checkSensitivity(run, scope, events, process);
  return undefined;
}

/** Parts the event control from the body. It may also be the first statement of a block. */
function splitEvents({ keyword, body, range }: ast.Process): Pick<ast.EventControl, "events" | "body"> {
  if (keyword === "always_comb" || keyword === "always_latch") return { events: "*", body };
  if (body.kind === "event-control") return body;
  const first = body.kind === "block" ? body.body[0] : undefined;
  if (body.kind === "block" && first?.kind === "event-control") {
    return { events: first.events, body: { ...body, body: [first.body, ...body.body.slice(1)] } };
  }
  return fail(
    "bad-sensitivity",
    "an always block needs an event control, such as @* or @(posedge clk)",
    range,
  );
}

function checkSensitivity(
  run: CombinationalRun,
  scope: Scope,
  events: readonly ast.EventTerm[],
  process: ast.Process,
): void {
  const listed = new CombinationalRun(run.circuit);
  for (const { signal } of events) evaluate(listed, new Binder(scope).bind(signal));
  const missing = [...run.inputs].filter((signal) => !listed.inputs.has(signal) && !signal.array);
  if (missing.length === 0) return;
  const names = missing.map((signal) => `'${signal.variable.name}'`).join(", ");
  const message = `the event list lacks ${names}; the circuit follows every input, as with @*, but a simulator will not`;
  run.diagnostics.warn("incomplete-sensitivity", message, process.range);
}
