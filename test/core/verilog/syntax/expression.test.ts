import { expect, test } from "vitest";
import { Diagnostics } from "../../../../core/diagnostics/diagnostic.js";
import { toBigInt, toDigits } from "../../../../core/netlist/value.js";
import { errorsOf, itemsOf, parse } from "./support.js";

const expressionOf = (text: string, overrides = {}) => itemsOf(`assign y = ${text};`, overrides)[0].value;
const errorsIn = (text: string) => errorsOf(`module m; assign y =\n${text}; endmodule`);

/** A tree as `(head children...)`. */
function show(node): string {
  if (Array.isArray(node)) return node.map(show).join(" ");
  if (typeof node !== "object") return String(node);
  if (node.kind === "number") return String(toBigInt(node.bits));
  if (node.kind === "type") return node.type.keyword;
  const { kind, range: _, operator, ...fields } = node;
  const children = Object.values(fields).filter((field) => field !== undefined);
  if (kind === "identifier") return children.reverse().join("::");
  return kind ? `(${operator ?? kind} ${show(children)})` : children.map(show).join(":");
}

test.each([
  ["a + b * c ** d", "(+ a (* b (** c d)))"],
  ["a - b - c", "(- (- a b) c)"],
  ["a ** b ** c", "(** (** a b) c)"],
  ["-a ** b", "(** (- a) b)"],
  [
    "a || b && c | d ^ e & f == g < h << i + j",
    "(|| a (&& b (| c (^ d (& e (== f (< g (<< h (+ i j)))))))))",
  ],
  ["a ^~ ^~b", "(~^ a (~^ b))"],
  ["a ~& b ~| c", "(~ (| (~ (& a b)) c))"],
  ["a &&& b", "(&& a (& b))"],
  ["a ? b : c ? d : e", "(conditional a b (conditional c d e))"],
  ["a | b ? c ? d : e : f | g", "(conditional (| a b) (conditional c d e) (| f g))"],
  ["a -> b -> c", "(-> a (-> b c))"],
  ["~(a + b) * (c)", "(* (~ (+ a b)) c)"],
  ["a + (* keep *) b", "(+ a b)"],
  ["(1:2:3)", "2"],
  ["8'd1?a:b", "(conditional 1 a b)"],
  ["a + 1 inside {b, [1:$]} == c", "(== (inside (+ a 1) b (value-range 1 (unbounded ))) c)"],
  ["a.b[1][i +: 2]", "(slice (index (member a b) 1) +: i 2)"],
  ["{2{a, b}}", "(replication 2 a b)"],
  ["{2{3{a}}}", "(replication 2 (replication 3 a))"],
  ["{<< byte {a}}", "(streaming << byte a)"],
  ["(a + 1)'(b)", "(cast (+ a 1) b)"],
  ["p::t'{x: 1, default: 2}", "(pattern p::t x:1 default:2)"],
  ["'{3{a}}", "(pattern 3 a)"],
  ["signed'(a)", "(sign-cast true a)"],
  ["f(a, .n(b))", "(call f a n:b)"],
  ["$bits(logic [3:0])", "(system-call $bits logic)"],
  ["a++", "(+ a 1 true)"],
  ["(a <<= 2)", "(<< a 2 false)"],
])("%s is %s", (text, expected) => {
  expect(show(expressionOf(text))).toBe(expected);
});

test("in Verilog, two minus signs subtract a negative", () => {
  expect(show(expressionOf("a--b", { systemVerilog: false }))).toBe("(- a (- b))");
});

test.each([
  ["4'b1_0", "0010", false, true],
  ["4 'sh A", "1010", true, true],
  ["6'bz1", "zzzzz1", false, true],
  ["6'o?x", "zzzxxx", false, true],
  ["3'b0x", "00x", false, true],
  ["3'dX", "xxx", false, true],
  ["5", "101".padStart(32, "0"), true, false],
  ["'hx", "x".repeat(32), false, false],
  ["'sh8", "1000".padStart(32, "0"), true, false],
  ["'h1_0000_0000", "1".padEnd(33, "0"), false, false],
  ["2147483648", "01".padEnd(33, "0"), true, false],
])("%s has the bits %s", (text, digits, signed, sized) => {
  const number = expressionOf(text);
  expect([toDigits(number.bits), number.signed, number.sized]).toEqual([digits, signed, sized]);
});

test("a number's size and digits may come from macros", () => {
  const [module] = parse("`define W 4\n`define V A\nmodule m; assign y = `W'h`V; endmodule").modules;
  expect(toDigits(module.items[0].value.bits)).toBe("1010");
});

test("only a number that loses a 1 is warned of", () => {
  const diagnostics = new Diagnostics();
  expect(toDigits(expressionOf("{3'h7, \n3'hx, \n3'd9}", { diagnostics }).parts[2].bits)).toBe("001");
  expect(diagnostics.warnings.map(({ message }) => message)).toEqual([expect.stringContaining("3'd9")]);
});

test("reals, times and strings", () => {
  expect(["1_0.5e1", "2E-1", "3us", "1.5e3ps"].map((text) => expressionOf(text).value)).toEqual([
    105, 0.2, 3000, 1.5,
  ]);
  expect(expressionOf(String.raw`"a\n\377\x41\"é"`).bytes).toEqual([97, 10, 255, 65, 34, 0xc3, 0xa9]);
});

test("a range takes in the parentheses of its operands", () => {
  const { range } = expressionOf("(a + b) * (c)");
  expect(range.file.text.slice(range.start, range.end)).toBe("(a + b) * (c)");
});

test.each([
  ["4'b102", "2:1 bad-number: '2' is not a digit of a binary number"],
  ["4'h", "2:1 bad-number: this number has no digits"],
  ["0'b0", "2:1 bad-number"],
  ["99999999999'b0", "2:1 limit-exceeded"],
  ["(a + b", "2:7 syntax-error: expected ')'"],
  ["'{a, b: c}", "2:6 syntax-error: a pattern cannot mix"],
  ['"open', "2:1 unclosed-string"],
  ["a\u00a0+ b", "2:2 stray-character: a no-break space"],
  ["4\u2019b0", "2:2 stray-character: a curly quote"],
  ["a \u2013 b", "2:3 stray-character: a typographic dash"],
])("%s is refused at %s", (text, expected) => {
  expect(errorsIn(text)).toEqual([expect.stringContaining(expected)]);
});

test("chains of operators may be of any length, with or without parentheses", () => {
  const count = 20_000;
  expect(errorsIn(`a${" + a".repeat(count)}`)).toEqual([]);
  expect(errorsIn(`${"(".repeat(count)}a${" | a)".repeat(count)}`)).toEqual([]);
  expect(errorsIn(`${"s ? a : (".repeat(count)}a${")".repeat(count)}`)).toEqual([]);
});

test.each([
  ["~", ""],
  ["{", "}"],
  ["f(", ")"],
  ["a ? ", " : a"],
  ["(", " ? a : a)"],
  ["", "[0]"],
  ["", " inside {a}"],
])("nesting as in %sa%s is limited", (before, after) => {
  const nested = (depth: number) => `${before.repeat(depth)}a${after.repeat(depth)}`;
  expect(errorsIn(nested(480))).toEqual([]);
  expect(errorsIn(nested(20_000))).toEqual([expect.stringContaining("limit-exceeded")]);
});
