import {
  bitsFor,
  constant,
  type Net,
  ONE,
  repeat,
  resize,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { type Bound, type BoundAssignment, primitive } from "../binding/bound.js";
import { combine } from "../binding/operators.js";
import type { Run } from "../procedures/run.js";
import type { Variable } from "../symbols/symbol.js";
import { highOf, isAscending, lowOf } from "../symbols/type.js";
import { evaluate, evaluateAs } from "./evaluate.js";
import { valuesWithin } from "./linear.js";
import { type Logic, moved } from "./logic.js";
import { fromNumber, joinValues, splitValue } from "./numbers.js";
import { type MovingStep, offsetOf, resolveSelection, type Selection, type Step } from "./selection.js";

/** Bits that replace those from `offset` on, if the condition holds. */
export interface Patch {
  readonly offset: number;
  readonly data: Value;
  readonly condition: Net;
}

/** The share of an assignment that goes to one variable. */
export interface Write extends Selection {
  readonly variable: Variable;
  readonly data: Value;
}

/** Carries out an assignment in a process, and returns what it is worth as an expression. */
export function performAssignment(run: Run, assignment: BoundAssignment, blocking: boolean): Value {
  const { operator, type, range } = assignment;
  if (operator === undefined) {
    const data = assignedValue(run, assignment);
    store(run, assignment.target, data, blocking);
    return data;
  }
  const target = pinIndices(run, assignment.target);
  const before = evaluate(run, target);
  const after = evaluateAs(
    run,
    combine(
      operator,
      primitive(type, range, () => before),
      assignment.value,
      range,
    ),
    type,
  );
  store(run, target, after, blocking);
  return assignment.yieldsOldValue ? before : after;
}

/** The bits that a plain assignment gives its target. A stream takes the leftmost ones. */
export function assignedValue(run: Run, { target, value, type }: BoundAssignment): Value {
  if (target.kind !== "stream") return evaluateAs(run, value, type);
  return moved(evaluate(run, value), value.type.width - type.width, ZERO, type.width);
}

export function store(run: Run, target: Bound, data: Value, blocking: boolean): void {
  for (const write of splitTarget(run, target, data)) run.write(write, blocking, target.range);
}

/** Works out all the indices of a target, before any part of it is written. */
export function splitTarget(run: Run, target: Bound, data: Value): Write[] {
  switch (target.kind) {
    case "concatenation": {
      let high = data.length;
      return target.parts.flatMap((part) => {
        high -= part.type.width;
        return splitTarget(run, part, data.slice(high, high + part.type.width));
      });
    }
    case "conversion":
      return splitTarget(run, target.operand, data);
    case "stream": {
      const slices = splitValue(data.toReversed(), target.slice);
      return splitTarget(run, target.operand, joinValues(slices.map((slice) => slice.toReversed())));
    }
    default: {
      const { root, steps } = resolveSelection(run, target);
      if (root.kind !== "variable") throw new Error("a target is no variable");
      return [{ root, steps, variable: root.variable, data }];
    }
  }
}

/** What writing `data` to a part does to the whole. The patches do not overlap. */
export function patchesFor(logic: Logic, steps: readonly Step[], data: Value): Patch[] {
  let patches: Patch[] = [{ offset: 0, data, condition: ONE }];
  for (let place = steps.length - 1; place >= 0; place--) {
    const step = steps[place];
    patches =
      step.kind === "fixed"
        ? placeAt(patches, step.offset, step.whole.width)
        : placeMoving(logic, patches, step);
  }
  return patches;
}

/** The same target with its indices evaluated, so that `a[i++] += 1` steps `i` once. */
function pinIndices(run: Run, target: Bound): Bound {
  if (target.kind === "field") return { ...target, base: pinIndices(run, target.base) };
  if (target.kind !== "select") return target;
  const value = evaluate(run, target.index);
  return {
    ...target,
    base: pinIndices(run, target.base),
    index: primitive(target.index.type, target.range, () => value),
  };
}

/** Moves patches into a whole of `width` bits, and cuts off what sticks out. */
function placeAt(patches: readonly Patch[], distance: number, width: number): Patch[] {
  const placed: Patch[] = [];
  for (const { offset, data, condition } of patches) {
    const start = offset + distance;
    if (start >= width || start + data.length <= 0) continue;
    const inside =
      start >= 0 && start + data.length <= width ? data : data.slice(Math.max(0, -start), width - start);
    placed.push({ offset: Math.max(0, start), data: inside, condition });
  }
  return placed;
}

function placeMoving(logic: Logic, patches: readonly Patch[], step: MovingStep): Patch[] {
  const { select, first: index } = step;
  const [least, most] = valuesWithin(index, lowOf(select.array) - select.count + 1, highOf(select.array));
  if (most > least && select.count > index.scale) return placeSliding(logic, patches, step, least, most);
  const placed: Patch[] = [];
  for (let value = least; value <= most; value++) {
    const isHere = logic.equal(index.variable, fromNumber(value, index.variable.length));
    if (isHere === ZERO) continue;
    const distance = offsetOf(select, index.scale * value + index.offset);
    for (const patch of placeAt(patches, distance, step.whole.width)) {
      placed.push({ ...patch, condition: logic.andBits(isHere, patch.condition) });
    }
  }
  return placed;
}

/** A window that can overlap its other positions is shifted into place, together with its mask. */
function placeSliding(
  logic: Logic,
  patches: readonly Patch[],
  step: MovingStep,
  least: number,
  most: number,
): Patch[] {
  const { select, first: index } = step;
  const bits = bitsFor(most - least + 1);
  const amount = logic.subtract(resize(index.variable, bits), constant(least, bits));
  const inRange = logic.within(index.variable, least, most);
  const { data, mask } = spread(patches, step.part.width);
  const stride = index.scale * select.array.element.width;
  const width = step.part.width + (most - least) * stride;
  // In an ascending range, a rising index moves the window towards bit 0.
  const orient = (value: Value): Value => (isAscending(select.array) ? value.toReversed() : value);
  const slide = (value: Value, fill: Net): Value =>
    orient(logic.shift("left", orient(value), amount, fill, width, stride));
  const slidMask = slide(logic.and(mask, repeat(inRange, mask.length)), ZERO);
  const singles = slide(data, X).map((net, offset) => ({ offset, data: [net], condition: slidMask[offset] }));
  const lowest = offsetOf(select, index.scale * (isAscending(select.array) ? most : least) + index.offset);
  return placeAt(singles, lowest, step.whole.width);
}

/** Patches as one word of data, and the condition for each of its bits. */
export function spread(patches: readonly Patch[], width: number): { data: Value; mask: Value } {
  const data = repeat(X, width);
  const mask = repeat(ZERO, width);
  for (const patch of patches) {
    patch.data.forEach((net, bit) => {
      data[patch.offset + bit] = net;
      mask[patch.offset + bit] = patch.condition;
    });
  }
  return { data, mask };
}
