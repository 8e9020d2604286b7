import { type Diagnostic, fail } from "../core/diagnostics/diagnostic.js";

export function parseRegExp(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch {
    return fail("bad-option", `'${source}' is not a regular expression`);
  }
}

/** Which warnings the user has silenced or made fatal. Silence wins. */
export class WarningPolicy {
  /** Tried on a warning's message and on its code. */
  readonly silenced: RegExp[] = [];
  readonly fatal: RegExp[] = [];

  /** Takes the value of a `-W` flag in the style of C compilers, and tells whether it was one. */
  applyFlag(value: string): boolean {
    const [, action, code] = /^(no-|error=|error$)([a-z\d-]*)$/.exec(value) ?? [];
    if (!action) return false;
    const rules = action === "no-" ? this.silenced : this.fatal;
    rules.push(action === "error" ? /^/ : new RegExp(`^${code}$`));
    return true;
  }

  verdictOn({ message, code }: Diagnostic): "silenced" | "shown" | "fatal" {
    const fits = (rule: RegExp): boolean => rule.test(message) || rule.test(code);
    if (this.silenced.some(fits)) return "silenced";
    return this.fatal.some(fits) ? "fatal" : "shown";
  }
}
