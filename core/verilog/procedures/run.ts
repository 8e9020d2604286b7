import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { Netlist } from "../../netlist/netlist.js";
import { type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import type { MemoryPorts } from "../circuit/memory-ports.js";
import { patchesFor, type Write } from "../evaluation/assign.js";
import { Logic } from "../evaluation/logic.js";
import { checkLimit } from "../limits.js";
import type { Universe } from "../symbols/scope.js";
import type { Variable } from "../symbols/symbol.js";
import type * as ast from "../syntax/ast.js";
import { type Exit, Paths } from "./paths.js";
import { Slot, UNSET } from "./slot.js";
import { defaultValue, Storage } from "./storage.js";

/** A place that `break`, `continue`, `return` or `disable` can leave for. */
export interface Target {
  readonly kind: "break" | "continue" | "return" | "block";
  readonly name: string | undefined;
  readonly exit: Exit;
  /** What `return` assigns to. */
  readonly result?: Variable;
}

/** An assertion as a run has reached it: `holds` must be high while `enable` is. */
export interface Check {
  readonly syntax: ast.Assertion;
  readonly holds: Net;
  readonly enable: Net;
}

/**
 * One pass through some procedural code or an expression. By itself it has only automatic variables, and so
 * evaluates constants. Each kind of process adds its own meaning for the module's variables.
 */
export class Run {
  readonly paths: Paths;
  readonly targets: Target[] = [];
  /** Present if arrays that may become memories are read through ports. */
  readonly memories: MemoryPorts | undefined;
  callDepth = 0;
  /** Whether it is reading what an assertion or `$past` observes. */
  isSampling = false;
  private steps = 0;
  private readonly automatics = new Map<Variable, Storage>();

  constructor(
    readonly logic: Logic,
    readonly diagnostics: Diagnostics,
  ) {
    this.paths = new Paths(logic);
  }

  static forConstants(universe: Universe): Run {
    return new Run(new Logic(new Netlist("")), universe.diagnostics);
  }

  /** Whether the code runs once, at elaboration or at power-up, so that an `$error` in it stops the build. */
  get runsOnce(): boolean {
    return true;
  }

  read(variable: Variable, offset: number, width: number, range: SourceRange): Value {
    if (!variable.automatic) return this.readStatic(variable, offset, width, range);
    const bits = this.automatic(variable, range).bits(offset, width);
    return bits.includes(UNSET) ? bits.map((net) => (net === UNSET ? X : net)) : bits;
  }

  write(write: Write, blocking: boolean, range: SourceRange): void {
    const { variable, steps, data } = write;
    if (!variable.automatic) {
      this.writeStatic(write, blocking, range);
      return;
    }
    if (!blocking) {
      fail("bad-assignment", `'${variable.name}' is automatic, so it cannot be assigned with <=`, range);
    }
    const storage = this.automatic(variable, range);
    for (const patch of patchesFor(this.logic, steps, data)) storage.write(this.paths, patch);
  }

  /** Gives automatic variables fresh storage while `action` runs. Those of a recursive call come back after it. */
  withVariables<Result>(variables: readonly Variable[], action: () => Result): Result {
    const own = variables.filter((variable) => variable.automatic);
    const outer = own.map((variable) => this.automatics.get(variable));
    for (const variable of own) {
      const storage = new Storage(variable.type.value, (_, width) => new Slot(width, undefined, false));
      const data = defaultValue(variable.type.value);
      if (data) storage.write(this.paths, { offset: 0, data, condition: ONE });
      this.automatics.set(variable, storage);
    }
    const result = action();
    own.forEach((variable, place) => {
      this.automatics.get(variable)?.expire();
      const storage = outer[place];
      if (storage) this.automatics.set(variable, storage);
      else this.automatics.delete(variable);
    });
    return result;
  }

  /** Runs `action` with a place to jump to at its end. */
  withTarget(
    kind: Target["kind"],
    name: string | undefined,
    action: (exit: Exit) => void,
    result?: Variable,
  ): void {
    const exit = this.paths.enter();
    this.targets.push({ kind, name, exit, result });
    action(exit);
    this.targets.pop();
    this.paths.leave();
  }

  /** Counts a loop step or a call. */
  tick(range: SourceRange): void {
    checkLimit("processSteps", ++this.steps, range);
    checkLimit("nets", this.logic.netlist.netLimit, range);
  }

  /** The power-up contents of a variable, for `$readmem` to fill. */
  initialBits(_variable: Variable, range: SourceRange): Uint8Array {
    return fail("unsupported", "a memory file can be read only in an initial block", range);
  }

  /** Runs `action`, which reads what an assertion or `$past` observes. */
  sample<Result>(action: () => Result): Result {
    const wasSampling = this.isSampling;
    this.isSampling = true;
    const result = action();
    this.isSampling = wasSampling;
    return result;
  }

  /** What `value` was at the clock's last edge, or `init` before the first. */
  delay(_value: Value, _init: Value, range: SourceRange): Value {
    return fail("unsupported", "a past value can be used only where there is a clock", range);
  }

  check({ syntax, holds, enable }: Check): void {
    if (holds !== ONE && enable !== ZERO)
      this.diagnostics.omitAssertion("it fails in the evaluation of a constant", syntax.range);
  }

  protected readStatic(variable: Variable, _offset: number, _width: number, range: SourceRange): Value {
    return notConstant(variable, range);
  }

  protected writeStatic({ variable }: Write, _blocking: boolean, range: SourceRange): void {
    notConstant(variable, range);
  }

  private automatic(variable: Variable, range: SourceRange): Storage {
    return this.automatics.get(variable) ?? notConstant(variable, range);
  }
}

function notConstant(variable: Variable, range: SourceRange): never {
  const note = { message: "it is declared here", range: variable.range };
  return fail(
    "not-constant",
    `a constant is needed here, but '${variable.name}' is a variable or a net`,
    range,
    [note],
  );
}
