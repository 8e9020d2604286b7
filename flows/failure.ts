import { type Diagnostic, InputError } from "../core/diagnostics/diagnostic.js";

/** A netlist that differs from its source has an exit code of its own. */
export function exitCodeOf(error: unknown): number {
  return error instanceof InputError && error.problems[0].code === "netlist-differs" ? 2 : 1;
}

/** What to tell the user about an exception. `activity` names the command or stage that was running. */
export function describeFailure(error: unknown, activity: string): Diagnostic[] {
  if (error instanceof InputError)
    return error.problems.map((problem) => ({ ...problem, severity: "error" }));
  const reason = error instanceof Error ? error.message : String(error);
  const stack = process.env.LUTSMITH_DEBUG && error instanceof Error ? error.stack : undefined;
  return [
    {
      severity: "error",
      code: "internal-error",
      message: `internal failure in ${activity}: ${reason}`,
      notes: [
        { message: "this is a bug in lutsmith, not in your design; please report it" },
        { message: stack ?? "LUTSMITH_DEBUG=1 prints the stack" },
      ],
    },
  ];
}
