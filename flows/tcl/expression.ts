import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceRange } from "../../core/diagnostics/source.js";

/** Tcl keeps whole numbers apart: `1 / 2` is 0, and `1.0 / 2` is 0.5. */
interface Amount {
  readonly value: number;
  readonly isWhole: boolean;
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\w+|\S/gi;
const MOST_TOKENS = 1000;

const OPERATORS: readonly Readonly<Record<string, (a: number, b: number) => number>>[] = [
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => a / b },
];

const FUNCTIONS = new Map<string, (value: number) => Amount>([
  ["double", (value) => ({ value, isWhole: false })],
  ["int", (value) => ({ value: Math.trunc(value), isWhole: true })],
  ["round", (value) => ({ value: Math.sign(value) * Math.round(Math.abs(value)), isWhole: true })],
]);

/** The arithmetic of Tcl's `expr`, after substitution. */
export function calculate(text: string, range: SourceRange): string {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const refuse = (): never =>
    fail("unsupported-tcl", `expr cannot calculate '${text}'`, range, [
      { message: "it knows numbers, + - * /, parentheses, double, int and round" },
    ]);
  const enclosed = (): Amount => {
    const inner = operation(0);
    return tokens.shift() === ")" ? inner : refuse();
  };
  const operand = (): Amount => {
    const token = tokens.shift() ?? refuse();
    if (token === "(") return enclosed();
    if (token === "-" || token === "+") {
      const { value, isWhole } = operand();
      return { value: token === "-" ? -value : value, isWhole };
    }
    const convert = FUNCTIONS.get(token);
    if (convert && tokens.shift() === "(") return convert(enclosed().value);
    return /^\.?\d/.test(token) ? { value: Number(token), isWhole: /^\d+$/.test(token) } : refuse();
  };
  const operation = (level: number): Amount => {
    if (level === OPERATORS.length) return operand();
    let left = operation(level + 1);
    while (Object.hasOwn(OPERATORS[level], tokens[0])) {
      const operate = OPERATORS[level][tokens.shift() ?? ""];
      const right = operation(level + 1);
      const isWhole = left.isWhole && right.isWhole;
      const value = operate(left.value, right.value);
      left = { value: isWhole ? Math.floor(value) : value, isWhole };
    }
    return left;
  };
  const { value, isWhole } = tokens.length <= MOST_TOKENS ? operation(0) : refuse();
  if (tokens.length > 0 || !Number.isFinite(value)) refuse();
  return !isWhole && Number.isInteger(value) ? value.toFixed(1) : String(value);
}
