import { isKnown, toBigInt } from "../../netlist/value.js";
import type { Bound } from "../binding/bound.js";
import type { Run } from "../procedures/run.js";
import { evaluate } from "./evaluate.js";
import { bitsToText } from "./numbers.js";
import { evaluateReal } from "./reals.js";

const RADIX: Readonly<Record<string, number>> = { b: 2, o: 8, h: 16, x: 16, d: 10, t: 10 };
const LONGEST_FIELD = 256;

/** The text that `$sformatf` or `$error` makes of its arguments. */
export function formatArguments(run: Run, args: readonly Bound[]): string {
  const pending = [...args];
  let text = "";
  for (let next = pending.shift(); next; next = pending.shift()) {
    if (!next.type.text) {
      text += formatValue(run, next, "d", "0");
      continue;
    }
    text += bitsToText(evaluate(run, next)).replace(
      /%-?(\d*)(?:\.(\d\d?))?([a-z%])/gi,
      (whole, size, precision, letter) => {
        if (letter === "%") return "%";
        const argument = letter.toLowerCase() === "m" ? undefined : pending.shift();
        return argument ? formatValue(run, argument, letter.toLowerCase(), size, precision) : whole;
      },
    );
  }
  return text;
}

function formatValue(run: Run, bound: Bound, letter: string, size: string, precision = "6"): string {
  if (bound.type.kind === "real" || "efg".includes(letter)) {
    return evaluateReal(run, bound).toFixed(Number(precision));
  }
  const value = evaluate(run, bound);
  if (letter === "s" || letter === "c") return bitsToText(value);
  if (!isKnown(value)) return "x";
  const radix = RADIX[letter] ?? 10;
  const signed = radix === 10 && bound.type.signed;
  const widest = signed ? -(1n << BigInt(value.length - 1)) : (1n << BigInt(value.length)) - 1n;
  const length = size === "" ? widest.toString(radix).length : Math.min(Number(size), LONGEST_FIELD);
  return toBigInt(value, signed)
    .toString(radix)
    .padStart(length, radix === 10 && !size.startsWith("0") ? " " : "0");
}
