import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { addSource } from "../../netlist/formal.js";
import { type Net, ONE, type Value, X } from "../../netlist/value.js";
import type { Circuit } from "../circuit/circuit.js";
import { patchesFor, type Write } from "../evaluation/assign.js";
import { execute } from "../procedures/execute.js";
import { type Check, Run } from "../procedures/run.js";
import type { Scope } from "../symbols/scope.js";
import type { Variable } from "../symbols/symbol.js";
import type * as ast from "../syntax/ast.js";

/** Runs code at power-up: it reads and writes the initial values of variables directly. */
export class InitialRun extends Run {
  private readonly nonblocking: (() => void)[] = [];

  constructor(private readonly circuit: Circuit) {
    super(circuit.logic, circuit.diagnostics);
  }

  static execute(circuit: Circuit, scope: Scope, body: ast.Statement): void {
    const run = new InitialRun(circuit);
    execute(run, scope, body);
    for (const update of run.nonblocking) update();
  }

  override initialBits(variable: Variable, range: SourceRange): Uint8Array {
    this.requireCertain(variable, ONE, range);
    return this.circuit.signalOf(variable).initialBits();
  }

  override check(check: Check): void {
    const [isFirstStep] = addSource(this.logic, "$initstate");
    this.circuit.addCheck({ ...check, enable: this.logic.andBits(check.enable, isFirstStep) });
  }

  protected override readStatic(variable: Variable, offset: number, width: number): Value {
    const signal = this.circuit.signalOf(variable);
    if (signal.isNet || (!signal.init && signal.isDriven(offset))) return signal.read(offset, width);
    const value: Net[] = [];
    for (let bit = offset; bit < offset + width; bit++) value.push(signal.initialNet(bit));
    if (!this.isSampling || !value.includes(X)) return value;
    // An assertion may ask what a register without an initial value powers up as.
    return signal.read(offset, width).map((wire, bit) => (value[bit] === X ? wire : value[bit]));
  }

  protected override writeStatic(
    { variable, steps, data }: Write,
    blocking: boolean,
    range: SourceRange,
  ): void {
    const signal = this.circuit.signalOf(variable);
    for (const patch of patchesFor(this.logic, steps, data)) {
      this.requireCertain(variable, patch.condition, range);
      if (blocking) signal.initialize(patch.offset, patch.data, range);
      else this.nonblocking.push(() => signal.initialize(patch.offset, patch.data, range));
    }
  }

  private requireCertain(variable: Variable, condition: Net, range: SourceRange): void {
    if (condition === ONE && this.paths.isCertain) return;
    fail("not-constant", `the initial value of '${variable.name}' depends on a signal`, range);
  }
}
