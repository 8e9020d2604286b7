import { fail } from "../../diagnostics/diagnostic.js";
import { Binder } from "../binding/binder.js";
import { formatArguments } from "../evaluation/format.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";
import { readMemoryFile } from "./read-memory.js";
import type { Run } from "./run.js";

/** Tasks that write to their arguments, and so cannot be left out. */
const WRITING_TASKS = /^\$(cast|[fs]scanf|fread|fgets|sformat|swrite[bho]?|sreadmem[bh])$/;

/** `$display` and its kin are left out. `$error` counts only where it is sure to be reached at elaboration. */
export function executeSystemTask(run: Run, scope: Scope, call: ast.SystemCall): void {
  const isReached = run.runsOnce && run.paths.isCertain;
  if (call.name === "$readmemh" || call.name === "$readmemb") readMemoryFile(run, scope, call);
  else if (call.name === "$finish" || call.name === "$stop") {
    if (isReached) {
      run.diagnostics.warn("simulation-only", `a simulation would end here, at ${call.name}`, call.range);
    }
  } else if (WRITING_TASKS.test(call.name)) {
    run.diagnostics.warn("simulation-only", `${call.name} is left out, so it writes nothing`, call.range);
  } else if (isReached) reportSeverity(run, scope, call);
}

/** Carries out `$fatal`, `$error` or `$warning`. */
export function reportSeverity(run: Run, scope: Scope, { name, range, ...call }: ast.SystemCall): void {
  if (name !== "$fatal" && name !== "$error" && name !== "$warning") return;
  const binder = new Binder(scope, run);
  const args = call.arguments.map((argument) => binder.number(argument));
  if (name === "$fatal" && args.length > 0 && !args[0].type.text) args.shift();
  const message = formatArguments(run, args).trim() || `${name} is reached`;
  if (name === "$warning") run.diagnostics.warn("user-warning", message, range);
  else fail("user-error", message, range);
}
