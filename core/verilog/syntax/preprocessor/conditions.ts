import { fail } from "../../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../../diagnostics/source.js";

interface Condition {
  readonly opening: SourceRange;
  /** Whether no later branch may be chosen. */
  settled: boolean;
  active: boolean;
  hasElse: boolean;
}

/** The `` `ifdef `` directives that are open. */
export class Conditions {
  private readonly open: Condition[] = [];

  get active(): boolean {
    return this.open.length === 0 || this.open[this.open.length - 1].active;
  }

  begin(holds: boolean, opening: SourceRange): void {
    const enclosing = this.active;
    this.open.push({ opening, settled: holds || !enclosing, active: holds && enclosing, hasElse: false });
  }

  branch(directive: "elsif" | "else", holds: boolean, range: SourceRange): void {
    const condition = this.innermost(directive, range);
    if (condition.hasElse) {
      const notes = [{ message: "the conditional starts here", range: condition.opening }];
      fail("unbalanced-conditional", `\`${directive} cannot follow \`else`, range, notes);
    }
    condition.active = holds && !condition.settled;
    condition.settled ||= holds;
    condition.hasElse = directive === "else";
  }

  end(range: SourceRange): void {
    this.innermost("endif", range);
    this.open.pop();
  }

  checkAllClosed(): void {
    const condition = this.open.at(-1);
    if (condition) fail("unbalanced-conditional", "this conditional has no `endif", condition.opening);
  }

  private innermost(directive: string, range: SourceRange): Condition {
    return (
      this.open.at(-1) ?? fail("unbalanced-conditional", `\`${directive} has no \`ifdef before it`, range)
    );
  }
}
