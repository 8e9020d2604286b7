import { fail, InputError } from "../../diagnostics/diagnostic.js";
import type { Name } from "../syntax/ast.js";

/** Something about a declaration that is worked out on first use, so that declarations may come in any order. */
export class Lazy<Result> {
  private result: Result | undefined;
  private failure: InputError | undefined;
  private running = false;

  constructor(
    private readonly owner: Name,
    private readonly compute: () => Result,
  ) {}

  get value(): Result {
    if (this.result !== undefined) return this.result;
    if (this.failure) throw this.failure;
    if (this.running) fail("circular-definition", `'${this.owner.name}' depends on itself`, this.owner.range);
    this.running = true;
    try {
      this.result = this.compute();
      return this.result;
    } catch (error) {
      if (error instanceof InputError) this.failure = error;
      throw error;
    } finally {
      this.running = false;
    }
  }
}
