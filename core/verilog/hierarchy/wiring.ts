import { fail } from "../../diagnostics/diagnostic.js";
import type { Pin } from "../../netlist/cell.js";
import { repeat, type Value, Z } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { Bound } from "../binding/bound.js";
import { bindAssigned, checkAssignable, isWritable } from "../binding/conversions.js";
import type { Circuit } from "../circuit/circuit.js";
import { convertValue, evaluate, evaluateAs } from "../evaluation/evaluate.js";
import { moved } from "../evaluation/logic.js";
import { joinValues } from "../evaluation/numbers.js";
import { CombinationalRun } from "../processes/combinational.js";
import type { Scope } from "../symbols/scope.js";
import type * as ast from "../syntax/ast.js";
import type { PortShape } from "./ports.js";

/** What is connected to one port of an instance, or of every instance in an array. */
export class Wiring {
  private readonly bound: Bound;
  /** Whether each instance of the array takes its own slice. */
  private readonly isSliced: boolean;
  private value: Value | undefined;
  private readonly slices: Value[] = [];

  constructor(
    private readonly circuit: Circuit,
    scope: Scope,
    syntax: ast.Expression,
    readonly port: PortShape,
    private readonly count: number,
  ) {
    const binder = new Binder(scope);
    const isLiteral = (syntax.kind === "number" && !syntax.sized) || syntax.kind === "fill";
    this.bound = isLiteral ? bindAssigned(binder, syntax, port.type) : binder.bind(syntax, port.type);
    const { width } = this.bound.type;
    this.isSliced = count > 1 && !isLiteral && width === count * port.type.width;
    if (port.direction === "output" && !isWritable(this.bound)) {
      fail("not-assignable", `the output '${port.name}' cannot drive this`, syntax.range);
    }
    if (this.isSliced) return;
    checkAssignable(this.bound, port.type);
    if (width === port.type.width || isLiteral || !port.type.integral || !this.bound.type.integral) return;
    const message = `the port '${port.name}' has ${port.type.width} bits, but is connected to ${width}`;
    if (count > 1) {
      fail("port-width", `${message}, which do not share out among ${count} instances`, syntax.range);
    }
    circuit.diagnostics.warn("port-width", message, syntax.range);
  }

  /** The pin of the instance at this place in the array. */
  pin(place: number): Pin {
    const { name, direction, type } = this.port;
    if (direction === "output") return { name, direction, width: type.width, input: [] };
    this.value ??= this.read();
    const low = this.isSliced ? (this.count - 1 - place) * type.width : 0;
    return { name, direction, width: type.width, input: this.value.slice(low, low + type.width) };
  }

  /** Takes what the next instance drives. They come from left to right. */
  accept(output: Value): void {
    const { bound, port } = this;
    if (port.direction === "input" || !isWritable(bound)) return;
    if (this.isSliced) {
      if (this.slices.push(output) === this.count) this.drive(joinValues(this.slices.reverse()));
    } else if (port.direction === "inout") this.drive(moved(output, 0, Z, bound.type.width));
    else this.drive(convertValue(output, port.type, bound.type, bound));
  }

  private read(): Value {
    const { bound, port } = this;
    const run = new CombinationalRun(this.circuit);
    if (this.isSliced) return evaluate(run, bound);
    if (port.direction === "input") return evaluateAs(run, bound, port.type);
    return evaluate(run, bound).concat(repeat(Z, port.type.width));
  }

  private drive(value: Value): void {
    const { circuit, bound } = this;
    for (const { signal, offset, data } of circuit.spansOf(new CombinationalRun(circuit), bound, value)) {
      // A pad on an input port is only read.
      if (this.port.direction === "inout" && signal.variable.port?.direction === "input") continue;
      circuit.drive(signal, offset, data, bound.range);
    }
  }
}
