import { isKnown } from "../../netlist/value.js";
import type { Bound, BoundSelect } from "../binding/bound.js";
import type { Run } from "../procedures/run.js";
import { highOf, isAscending, lowOf, type Type } from "../symbols/type.js";
import { evaluate } from "./evaluate.js";
import { type Linear, toLinear } from "./linear.js";
import { isUnknownNet } from "./logic.js";
import { toInteger } from "./numbers.js";

/** A chain of selects and fields with its indices worked out, from the whole down to the part. */
export interface Selection {
  readonly root: Bound;
  readonly steps: readonly Step[];
}

export type Step = FixedStep | MovingStep;

/** A part at a known place, which may stick out of the whole or lie outside it. */
export interface FixedStep {
  readonly kind: "fixed";
  readonly whole: Type;
  readonly part: Type;
  readonly offset: number;
  /** The lowest index that is selected; 0 for a field. */
  readonly first: number;
}

export interface MovingStep {
  readonly kind: "moving";
  readonly whole: Type;
  readonly part: Type;
  readonly select: BoundSelect;
  readonly first: Linear;
}

/** Stands for an index that is x. */
const NOWHERE = -(2 ** 44);

export function resolveSelection(run: Run, bound: Bound): Selection {
  const steps: Step[] = [];
  let root = bound;
  for (; root.kind === "field" || root.kind === "select"; root = root.base) {
    if (root.kind === "select") steps.push(resolveStep(run, root));
    else steps.push({ kind: "fixed", whole: root.base.type, part: root.type, offset: root.offset, first: 0 });
  }
  return { root, steps: steps.reverse() };
}

export function liesWithin(step: FixedStep): boolean {
  return step.offset >= 0 && step.offset + step.part.width <= step.whole.width;
}

/** Whether the first steps each pick one element, and so lead down to a word of an array. */
export function picksWord(steps: readonly Step[], dimensions: number): boolean {
  if (steps.length < dimensions) return false;
  return steps.every(
    ({ whole, part }, place) => place >= dimensions || (whole.kind === "array" && whole.element === part),
  );
}

/** Where the part lies in the whole, in bits, when its lowest index is `first`. */
export function offsetOf({ array, count }: BoundSelect, first: number): number {
  const position = isAscending(array) ? array.right - (first + count - 1) : first - array.right;
  return position * array.element.width;
}

function resolveStep(run: Run, select: BoundSelect): Step {
  const { array: whole, type: part, index, shift } = select;
  const value = evaluate(run, index);
  let first = NOWHERE;
  if (isKnown(value)) {
    first = toInteger(value, index.type.signed || value.length === 32) + shift;
    warnIfOutside(run, select, first);
    if (Math.abs(first) > -NOWHERE) first = NOWHERE;
  } else if (!value.some(isUnknownNet)) {
    const linear = toLinear(run.logic, value, index.type.signed);
    return { kind: "moving", whole, part, select, first: { ...linear, offset: linear.offset + shift } };
  }
  return { kind: "fixed", whole, part, offset: offsetOf(select, first), first };
}

function warnIfOutside(run: Run, { array, count, range }: BoundSelect, first: number): void {
  if (first >= lowOf(array) && first + count - 1 <= highOf(array)) return;
  const outside = first < lowOf(array) ? first : first + count - 1;
  run.diagnostics.warn("out-of-range", `index ${outside} is outside [${array.left}:${array.right}]`, range);
}
