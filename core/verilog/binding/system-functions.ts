import { fail } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { constant, isConstantNet, ONE, repeat, resize, type Value, X, Z } from "../../netlist/value.js";
import { areIdentical } from "../evaluation/comparisons.js";
import { evaluate } from "../evaluation/evaluate.js";
import { formatArguments } from "../evaluation/format.js";
import type { Logic } from "../evaluation/logic.js";
import { realToBits, realToInteger, textToBits } from "../evaluation/numbers.js";
import { evaluateReal } from "../evaluation/reals.js";
import type { Run } from "../procedures/run.js";
import {
  type ArrayType,
  asArray,
  BIT,
  highOf,
  INT,
  INTEGER,
  isAscending,
  lengthOf,
  lowOf,
  REAL,
  STRING,
  type Type,
  unpackedDimensions,
  vectorType,
} from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Binder } from "./binder.js";
import { type Bound, constantBound, converted, integerBound, primitive } from "./bound.js";
import { constantInteger } from "./constants.js";
import { bindSignCast } from "./conversions.js";
import { FORMAL_FUNCTIONS } from "./formal-functions.js";
import { typeOrValue } from "./names.js";

type SystemFunction = (binder: Binder, call: ast.SystemCall) => Bound;

const SYSTEM_FUNCTIONS: Readonly<Record<string, SystemFunction>> = {
  $signed: (binder, call) => bindSignCast(binder.number(only(call)), true, call.range),
  $unsigned: (binder, call) => bindSignCast(binder.number(only(call)), false, call.range),
  $bits: ofType((type) => type.width),
  $dimensions: ofType((type) => dimensionsOf(type).length),
  $unpacked_dimensions: ofType((type) => unpackedDimensions(type).length),
  $size: ofDimension(lengthOf),
  $left: ofDimension((array) => array.left),
  $right: ofDimension((array) => array.right),
  $low: ofDimension(lowOf),
  $high: ofDimension(highOf),
  $increment: ofDimension((array) => (isAscending(array) ? -1 : 1)),
  $clog2: ofBits(INTEGER, (logic, bits) => logic.ceilingLog2(bits)),
  $countones: ofBits(INT, (logic, bits) => logic.countOnes(bits)),
  $onehot: ofBits(BIT, (logic, bits) => [logic.andBits(logic.any(bits), logic.atMostOne(bits))]),
  $onehot0: ofBits(BIT, (logic, bits) => [logic.atMostOne(bits)]),
  $isunknown: ofBits(BIT, (logic, bits, run) =>
    bits.includes(Z) ? [ONE] : [logic.any(bits.map((net) => areIdentical(run, [net], [X])))],
  ),
  $countbits: bindCountBits,
  $itor: (binder, call) => converted(binder.number(only(call)), REAL, call.range),
  $rtoi: (binder, call) => {
    const operand = binder.number(only(call));
    return primitive(INTEGER, call.range, (run) => realToInteger(Math.trunc(evaluateReal(run, operand)), 32));
  },
  $realtobits: (binder, call) => {
    const operand = binder.number(only(call));
    return primitive(vectorType(64), call.range, (run) => realToBits(evaluateReal(run, operand)));
  },
  $bitstoreal: ofBits(REAL, (_, bits) => bits),
  $ln: ofReals(Math.log),
  $log10: ofReals(Math.log10),
  $exp: ofReals(Math.exp),
  $sqrt: ofReals(Math.sqrt),
  $pow: ofReals(Math.pow),
  $floor: ofReals(Math.floor),
  $ceil: ofReals(Math.ceil),
  $sin: ofReals(Math.sin),
  $cos: ofReals(Math.cos),
  $tan: ofReals(Math.tan),
  $asin: ofReals(Math.asin),
  $acos: ofReals(Math.acos),
  $atan: ofReals(Math.atan),
  $atan2: ofReals(Math.atan2),
  $hypot: ofReals(Math.hypot),
  $sinh: ofReals(Math.sinh),
  $cosh: ofReals(Math.cosh),
  $tanh: ofReals(Math.tanh),
  $asinh: ofReals(Math.asinh),
  $acosh: ofReals(Math.acosh),
  $atanh: ofReals(Math.atanh),
  $sformatf: (binder, call) => {
    const args = call.arguments.map((argument) => binder.number(argument));
    return primitive(STRING, call.range, (run) =>
      resize(textToBits(formatArguments(run, args)), STRING.width),
    );
  },
  $test$plusargs: (_, call) => integerBound(0, call.range),
  $value$plusargs: (_, call) => integerBound(0, call.range),
  $time: unknown,
  $stime: unknown,
  $realtime: unknown,
  $random: unknown,
  $urandom: unknown,
  $urandom_range: unknown,
  $fopen: unknown,
};

export function bindSystemCall(binder: Binder, call: ast.SystemCall): Bound {
  const bind = SYSTEM_FUNCTIONS[call.name];
  if (bind) return bind(binder, call);
  const formal = FORMAL_FUNCTIONS[call.name];
  if (formal && binder.scope.module?.isFormal) return formal(binder, call);
  const suggestion = formal
    ? [{ message: "for a proof, read the file with read_verilog -formal" }]
    : didYouMean(call.name, Object.keys(SYSTEM_FUNCTIONS));
  return fail(
    "unsupported",
    `the system function ${call.name} cannot be synthesised`,
    call.range,
    suggestion,
  );
}

/** The dimensions that array queries and `foreach` count: the unpacked ones, then the packed ones. */
export function dimensionsOf(type: Type): ArrayType[] {
  const array = type.kind === "bit" ? undefined : asArray(type);
  return array ? [array, ...dimensionsOf(array.element)] : [];
}

function checkCount(call: ast.SystemCall, least: number, most = least): void {
  if (call.arguments.length >= least && call.arguments.length <= most) return;
  fail("bad-call", `${call.name} cannot take ${call.arguments.length} arguments`, call.range);
}

function only(call: ast.SystemCall): ast.Expression {
  checkCount(call, 1);
  return call.arguments[0];
}

function ofType(measure: (type: Type) => number): SystemFunction {
  return (binder, call) => integerBound(measure(typeOrValue(binder, only(call)).type), call.range);
}

function ofDimension(measure: (array: ArrayType) => number): SystemFunction {
  return (binder, call) => {
    checkCount(call, 1, 2);
    const { type } = typeOrValue(binder, call.arguments[0]);
    const dimensions = type.kind === "bit" ? [vectorType(1)] : dimensionsOf(type);
    const array = dimensions[call.arguments[1] ? constantInteger(binder, call.arguments[1]) - 1 : 0];
    if (array) return integerBound(measure(array), call.range);
    return constantBound({ type: INTEGER, value: repeat(X, 32) }, call.range);
  };
}

function ofBits(type: Type, compute: (logic: Logic, bits: Value, run: Run) => Value): SystemFunction {
  return (binder, call) => {
    const bound = binder.bind(only(call));
    const operand = bound.type.kind === "real" ? converted(bound, vectorType(64)) : bound;
    return primitive(type, call.range, (run) =>
      resize(compute(run.logic, evaluate(run, operand), run), type.width),
    );
  };
}

function ofReals(compute: (...reals: number[]) => number): SystemFunction {
  return (binder, call) => {
    checkCount(call, compute.length);
    const args = call.arguments.map((argument) => binder.number(argument));
    return primitive(REAL, call.range, (run) =>
      realToBits(compute(...args.map((arg) => evaluateReal(run, arg)))),
    );
  };
}

function bindCountBits(binder: Binder, call: ast.SystemCall): Bound {
  checkCount(call, 2, Number.POSITIVE_INFINITY);
  const [operand, ...controls] = call.arguments.map((argument) => binder.bind(argument));
  return primitive(INT, call.range, (run) => {
    const { logic } = run;
    const levels = controls.map((control) => evaluate(run, control)[0]);
    const hits = evaluate(run, operand).map((bit) =>
      logic.any(levels.map((level) => logic.identical([bit], [level]))),
    );
    return hits.every(isConstantNet)
      ? constant(hits.filter((hit) => hit === ONE).length, 32)
      : resize(logic.countOnes(hits), 32);
  });
}

function unknown(binder: Binder, call: ast.SystemCall): Bound {
  const message = `${call.name} has a value only in simulation, and is taken as x`;
  binder.scope.universe.diagnostics.warn("simulation-only", message, call.range);
  return constantBound({ type: INTEGER, value: repeat(X, 32) }, call.range);
}
