import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import { Builder } from "../../netlist/builder.js";
import type { FlipFlop, Latch } from "../../netlist/cell.js";
import { addCheck, addSource, FREE_TYPES } from "../../netlist/formal.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isSet } from "../../netlist/property.js";
import { type Net, ONE, resize, type Value } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { Bound } from "../binding/bound.js";
import { bindAssigned } from "../binding/conversions.js";
import { patchesFor, splitTarget } from "../evaluation/assign.js";
import { evaluateAs } from "../evaluation/evaluate.js";
import { Logic } from "../evaluation/logic.js";
import type { Check, Run } from "../procedures/run.js";
import { defaultValue } from "../procedures/storage.js";
import { InitialRun } from "../processes/initial.js";
import { attributesOfVariable } from "../symbols/properties.js";
import { initializerOf, type Variable } from "../symbols/symbol.js";
import { wordType } from "../symbols/type.js";
import { Signal } from "./signal.js";

/** A flip-flop or a latch, and the bits of a signal that it holds. Its initial value is filled in at the end. */
export interface StateElement {
  readonly node: Node<FlipFlop | Latch>;
  readonly signal: Signal;
  readonly bits: readonly number[];
  /** Whether the source asks for a latch, so that one needs no warning. */
  readonly isIntended: boolean;
}

/** Bits of a signal that are the target of a continuous assignment or of a port. */
export interface Span {
  readonly signal: Signal;
  readonly offset: number;
  readonly data: Value;
}

/** The netlist of one module while it is being built. */
export class Circuit {
  readonly logic: Logic;
  readonly signals = new Map<Variable, Signal>();
  readonly stateElements: StateElement[] = [];
  /** The read-only memories that stand for tables of constants. */
  readonly tables = new Map<Value, Net>();
  /** What drives each one-bit wire that has a single driver so far. */
  private readonly sources = new Map<Net, Net>();

  constructor(
    readonly netlist: Netlist,
    readonly diagnostics: Diagnostics,
  ) {
    this.logic = new Logic(netlist);
  }

  /** Gives the cells that are made from now on their place in the source. */
  locate(range: SourceRange): void {
    this.logic.origin = { range, scope: "" };
  }

  signalOf(variable: Variable): Signal {
    const known = this.signals.get(variable);
    if (known) return known;
    const attributes = attributesOfVariable(variable);
    const signal = new Signal(variable, attributes, this.netlist);
    this.signals.set(variable, signal);
    if (!signal.isNet) this.applyDeclaredInit(signal);
    const free =
      variable.scope.module?.isFormal && FREE_TYPES.find((type) => isSet(attributes, type.slice(1)));
    if (free) this.drive(signal, 0, addSource(this.logic, free, signal.type.width), variable.range);
    return signal;
  }

  addCheck({ syntax, holds, enable }: Check): void {
    const builder = new Builder(this.netlist, { range: syntax.range, scope: "" });
    addCheck(builder, syntax.isAssumed ? "$assume" : "$assert", holds, enable, syntax.label);
  }

  /** Adds a driver other than a clocked block. */
  drive(signal: Signal, offset: number, value: Value, range: SourceRange): void {
    signal.array?.preclude("it is written outside a clocked block", range);
    signal.drive(offset, value);
    if (signal.type.width !== 1) return;
    const [wire] = signal.word(0).wires;
    if (signal.furtherDrivers || signal.variable.port?.direction === "inout") this.sources.delete(wire);
    else this.sources.set(wire, value[0]);
  }

  /** The net that a wire is known to copy. */
  sourceOf(wire: Net): Net | undefined {
    return this.sources.get(wire);
  }

  /** Shares out a value among the signals that a target names. */
  spansOf(run: Run, target: Bound, value: Value): Span[] {
    return splitTarget(run, target, value).flatMap(({ variable, steps, data }) => {
      const signal = this.signalOf(variable);
      return patchesFor(this.logic, steps, data).map((patch) => {
        if (patch.condition === ONE) return { signal, offset: patch.offset, data: patch.data };
        return fail("not-constant", "outside a process, the target's index must be constant", target.range);
      });
    });
  }

  driveTarget(run: Run, target: Bound, value: Value): void {
    for (const { signal, offset, data } of this.spansOf(run, target, value)) {
      this.drive(signal, offset, data, target.range);
    }
  }

  private applyDeclaredInit(signal: Signal): void {
    const { variable, type } = signal;
    const word = defaultValue(wordType(type));
    if (word) {
      for (let start = 0; start < type.width; start += word.length)
        signal.initialize(start, word, variable.range);
    }
    const attribute = signal.attributes.get("init");
    if (attribute?.kind === "bits") signal.initialize(0, resize(attribute.bits, type.width), variable.range);
    const initializer = initializerOf(variable);
    if (!initializer) return;
    const bound = bindAssigned(new Binder(variable.scope), initializer, type);
    signal.initialize(0, evaluateAs(new InitialRun(this), bound, type), initializer.range);
  }
}
