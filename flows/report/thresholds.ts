// The limits that make a comparison fail a build.
import { fail, type Problem } from "../../core/diagnostics/diagnostic.js";
import { didYouMean } from "../../core/diagnostics/suggest.js";
import type { Change } from "./diff.js";

/** What a kind of limit watches. */
export interface Measure {
  readonly option: string;
  readonly subject: "resource" | "clock";
  /** 1 if more is worse, and -1 if less is. */
  readonly sign: number;
  describe(change: Change): string;
}

export const GROWTH: Measure = {
  option: "max-growth",
  subject: "resource",
  sign: 1,
  describe: ({ name, before, after }) => `the count of ${name} grew from ${before} to ${after}`,
};

export const FMAX_DROP: Measure = {
  option: "max-fmax-drop",
  subject: "clock",
  sign: -1,
  describe: ({ name, before, after }) =>
    after === undefined
      ? `'${name}' no longer has an Fmax to compare`
      : `the Fmax of '${name}' fell from ${before} to ${after} MHz`,
};

interface Limit {
  readonly text: string;
  /** Absent for the limit of all that have none of their own. */
  readonly name: string | undefined;
  readonly amount: number;
  readonly isPercentage: boolean;
}

/** Absorbs the error of subtracting decimal fractions. */
const TOLERANCE = 1e-9;

/** A problem for each change that passes its limit. `texts` are the option's values, as `[NAME=]N[%]`. */
export function findBreaches(
  measure: Measure,
  texts: readonly string[],
  changes: readonly Change[],
): Problem[] {
  const limits = texts.map((text) => parseLimit(measure, text, changes));
  if (limits.length > 0 && changes.length === 0) {
    fail("bad-option", `-${measure.option}: neither report has a ${measure.subject} to compare`);
  }
  return changes.flatMap((change) => {
    const limit =
      limits.findLast(({ name }) => name === change.name) ??
      limits.findLast(({ name }) => name === undefined);
    if (!limit || isWithin(measure, limit, change)) return [];
    const message = `${measure.describe(change)}, past -${measure.option} ${limit.text}`;
    return [{ code: "threshold-exceeded", message }];
  });
}

function isWithin({ sign }: Measure, { amount, isPercentage }: Limit, { before, after }: Change): boolean {
  if (before === undefined || after === undefined) return after !== undefined;
  return sign * (after - before) <= (isPercentage ? (before * amount) / 100 : amount) + TOLERANCE;
}

function parseLimit({ option, subject }: Measure, text: string, changes: readonly Change[]): Limit {
  const [, given, digits, percent] =
    /^(?:(.+)=)?(\d+(?:\.\d+)?)(%?)$/.exec(text) ??
    fail("bad-option", `-${option} takes a number or a percentage, after an optional NAME=, not '${text}'`);
  const limit = { text, name: undefined, amount: Number(digits), isPercentage: percent === "%" };
  if (given === undefined) return limit;
  const names = changes.map(({ name }) => name);
  // A resource's name may be written without capitals and blanks, as `block-rams`.
  const plain = (name: string): string =>
    subject === "resource" ? name.toLowerCase().replace(/[ _-]/g, "") : name;
  const name =
    names.find((known) => plain(known) === plain(given)) ??
    fail(
      "bad-option",
      `-${option}: neither report has the ${subject} '${given}'`,
      undefined,
      didYouMean(given, names),
    );
  return { ...limit, name };
}
