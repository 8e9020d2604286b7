import { bitsFor, type Net, repeat, resize, type Value, X, ZERO } from "../../netlist/value.js";
import type { Bound } from "../binding/bound.js";
import type { Run } from "../procedures/run.js";
import { highOf, isAscending, lowOf } from "../symbols/type.js";
import { evaluate } from "./evaluate.js";
import { valuesWithin } from "./linear.js";
import { type Logic, moved } from "./logic.js";
import { joinValues, splitValue } from "./numbers.js";
import { liesWithin, type MovingStep, offsetOf, resolveSelection, type Step } from "./selection.js";

/** The value of a chain of selects and fields. It fetches no more of a variable than it needs. */
export function readSelection(run: Run, bound: Bound): Value {
  const selection = resolveSelection(run, bound);
  const { root, steps } = selection;
  const stored = run.memories?.read(selection);
  if (stored) return applySteps(run.logic, stored.word, steps.slice(stored.steps));
  let taken = 0;
  let offset = 0;
  let width = root.type.width;
  for (const step of steps) {
    if (step.kind !== "fixed") break;
    if (step.offset >= width || step.offset + step.part.width <= 0) {
      return repeat(fillOf(step), bound.type.width);
    }
    if (!liesWithin(step)) break;
    offset += step.offset;
    width = step.part.width;
    taken++;
  }
  const part =
    root.kind === "variable"
      ? run.read(root.variable, offset, width, bound.range)
      : evaluate(run, root).slice(offset, offset + width);
  return taken === steps.length ? part : applySteps(run.logic, part, steps.slice(taken));
}

export function applySteps(logic: Logic, whole: Value, steps: readonly Step[]): Value {
  let value = whole;
  for (const step of steps) {
    value =
      step.kind === "fixed"
        ? moved(value, step.offset, fillOf(step), step.part.width)
        : readMoving(logic, value, step);
  }
  return value;
}

/** What lies outside an array. */
const fillOf = (step: Step): Net => (step.whole.fourState ? X : ZERO);

/**
 * A select at a variable place. The elements are laid out so that the low bits of the variable pick them
 * directly. An index that is out of range may then give any element, which is as good as the x that is due.
 */
function readMoving(logic: Logic, whole: Value, step: MovingStep): Value {
  const { select, first: index } = step;
  const { array, count } = select;
  const size = array.element.width;
  const outside = repeat(fillOf(step), step.part.width);
  const [least, most] = valuesWithin(index, lowOf(array) - count + 1, highOf(array));
  if (most < least) return outside;

  const stride = Math.min(index.scale, count);
  let bits = bitsFor(most - least + 1);
  // Overlapping windows must not run into each other where the layout wraps round.
  if (least % 2 ** bits > most % 2 ** bits) bits = bitsFor(most - least + Math.ceil(count / stride));
  const period = 2 ** bits;
  const lastPlace = least % period > most % period ? period - 1 : most % period;
  const layout = repeat(fillOf(step), (lastPlace * stride + count) * size);
  const single = { ...select, count: 1 };
  for (let value = least; value <= most; value++) {
    const place = (value % period) * stride;
    // A window starts with what the one before it ended with.
    for (let item = value === least || place === 0 ? 0 : count - stride; item < count; item++) {
      const from = offsetOf(single, index.scale * value + index.offset + item);
      if (from < 0 || from >= whole.length) continue;
      for (let bit = 0; bit < size; bit++) layout[(place + item) * size + bit] = whole[from + bit];
    }
  }
  const rising = logic.shift("right", layout, resize(index.variable, bits), X, count * size, stride * size);
  const part = isAscending(array) && count > 1 ? joinValues(splitValue(rising, size).reverse()) : rising;
  return array.fourState ? part : logic.mux(logic.within(index.variable, least, most), part, outside);
}
