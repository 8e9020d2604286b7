// The system functions of formal verification.
import { fail } from "../../diagnostics/diagnostic.js";
import { addSource, type FreeType } from "../../netlist/formal.js";
import { type Net, repeat, type Value, X } from "../../netlist/value.js";
import { evaluate } from "../evaluation/evaluate.js";
import type { Logic } from "../evaluation/logic.js";
import type { Run } from "../procedures/run.js";
import { BIT } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Binder } from "./binder.js";
import { type Bound, primitive } from "./bound.js";
import { constantInteger } from "./constants.js";

type FormalFunction = (binder: Binder, call: ast.SystemCall) => Bound;

/** A register is built for each cycle that `$past` looks back. */
const LONGEST_PAST = 1 << 16;

export const FORMAL_FUNCTIONS: Readonly<Partial<Record<string, FormalFunction>>> = {
  $past: bindPast,
  $stable: ofChange((logic, before, now) => logic.equal(before, now)),
  $changed: ofChange((logic, before, now) => logic.notBit(logic.equal(before, now))),
  $rose: ofChange((logic, [before], [now]) => logic.andBits(logic.notBit(before), now)),
  $fell: ofChange((logic, [before], [now]) => logic.andBits(before, logic.notBit(now))),
  $initstate: (_, call) => primitive(BIT, call.range, (run) => addSource(run.logic, "$initstate")),
  $anyconst: free("$anyconst"),
  $anyseq: free("$anyseq"),
  $allconst: free("$allconst"),
  $allseq: free("$allseq"),
};

function operandOf(binder: Binder, call: ast.SystemCall, most: number): Bound {
  if (call.arguments.length >= 1 && call.arguments.length <= most) return binder.bind(call.arguments[0]);
  return fail("bad-call", `${call.name} cannot take ${call.arguments.length} arguments`, call.range);
}

function previous(run: Run, value: Value, call: ast.SystemCall): Value {
  return run.delay(value, repeat(X, value.length), call.range);
}

function bindPast(binder: Binder, call: ast.SystemCall): Bound {
  const operand = operandOf(binder, call, 2);
  const cycles = call.arguments[1] ? constantInteger(binder, call.arguments[1]) : 1;
  if (cycles < 0 || cycles > LONGEST_PAST)
    fail("bad-call", `$past cannot look ${cycles} cycles back`, call.range);
  return primitive(operand.type, call.range, (run) => {
    let value = run.sample(() => evaluate(run, operand));
    for (let cycle = 0; cycle < cycles; cycle++) value = previous(run, value, call);
    return value;
  });
}

function ofChange(compare: (logic: Logic, before: Value, now: Value) => Net): FormalFunction {
  return (binder, call) => {
    const operand = operandOf(binder, call, 1);
    return primitive(BIT, call.range, (run) => {
      const now = run.sample(() => evaluate(run, operand));
      return [compare(run.logic, previous(run, now, call), now)];
    });
  };
}

function free(type: FreeType): FormalFunction {
  return (_, { range, arguments: given }) => {
    if (given.length > 0) fail("bad-call", `${type} takes no arguments, but the width of its place`, range);
    const evaluateAt = (run: Run, width = 1): Value => addSource(run.logic, type, width);
    return { kind: "primitive", type: BIT, range, evaluate: evaluateAt, evaluateAt };
  };
}
