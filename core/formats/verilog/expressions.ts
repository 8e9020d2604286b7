// Logic cells as expressions. Each passes x as its cell does, but for `+`, which Verilog makes all x at once.
import type { Cell, Divide, Match, Select, Shift } from "../../netlist/cell.js";
import { bitsFor, constant, type Net, repeat, resize, type Value, ZERO } from "../../netlist/value.js";
import { caredBits, countDisjointArms } from "../patterns.js";

/** What a cell's translation may ask of the module around it. */
export interface Scope {
  spell(value: Value): string;
  /** The net that `net` is the inverse of, if an inverter drives it. */
  inverseOf(net: Net): Net | undefined;
  /** Declares a wire that holds `expression`, and returns its name. */
  temporary(width: number, expression: string): string;
}

const OPERATORS = { and: "&", or: "|", xor: "^", equal: "==", multiply: "*" } as const;

/** Nothing for a cell that takes statements. */
export function expressionOf(cell: Cell, scope: Scope): string | undefined {
  const { spell } = scope;
  switch (cell.kind) {
    case "not":
      return `~${spell(cell.a)}`;
    case "parity":
      return `^${spell(cell.a)}`;
    case "opaque":
      return spell(cell.a);
    case "and":
    case "or":
    case "xor":
    case "equal":
    case "multiply":
      return `${spell(cell.a)} ${OPERATORS[cell.kind]} ${spell(cell.b)}`;
    case "add":
      return `${spell(cell.a)} + ${spell(cell.b)}${cell.carryIn === ZERO ? "" : ` + ${spell([cell.carryIn])}`}`;
    case "less":
      return infix(spell(cell.a), "<", spell(cell.b), cell.signed);
    case "mux":
      return `${spell([cell.select])} ? ${spell(cell.ifTrue)} : ${spell(cell.ifFalse)}`;
    case "tristate":
      return `${spell([cell.enable])} ? ${spell(cell.data)} : ${cell.data.length}'bz`;
    case "select":
      return selectExpression(cell, scope);
    case "match":
      return matchExpression(cell, scope);
    case "shift":
      return shiftExpression(cell, scope);
    case "divide":
      return divideExpression(cell, scope);
    case "lut":
      return decisionTree(constant(cell.table, 2 ** cell.inputs.length), cell.inputs, scope);
    default:
      return undefined;
  }
}

function infix(a: string, operator: string, b: string, signed: boolean): string {
  return signed ? `$signed(${a}) ${operator} $signed(${b})` : `${a} ${operator} ${b}`;
}

/** Parsers recurse on a chain of `?:`. */
const LONGEST_CHAIN = 64;

function selectExpression({ selects, arms, otherwise }: Select, scope: Scope): string {
  let chain = scope.spell(otherwise);
  for (let arm = arms.length - 1; arm >= 0; arm--) {
    chain = `${scope.spell([selects[arm]])} ? ${scope.spell(arms[arm])} :\n    ${chain}`;
    if (arm > 0 && arm % LONGEST_CHAIN === 0) chain = scope.temporary(otherwise.length, chain);
  }
  return chain;
}

function matchExpression(cell: Match, scope: Scope): string {
  const fits = (pattern: Value): string =>
    `${scope.spell(caredBits(cell.a, pattern))} == ${scope.spell(caredBits(pattern, pattern))}`;
  const concatenate = (bits: string[]): string => `{${bits.toReversed().join(",\n    ")}}`;
  const hits = cell.patterns.map((patterns) => patterns.map(fits).join(" || ") || "1'b0");
  const disjoint = countDisjointArms(cell);
  if (disjoint === hits.length) return concatenate(hits);
  const all = scope.temporary(hits.length, concatenate(hits));
  const later = hits
    .slice(disjoint)
    .map((_, index) => `${all}[${disjoint + index}] & ~|${all}[${disjoint + index - 1}:0]`);
  return concatenate([`${all}[${disjoint - 1}:0]`, ...later]);
}

function shiftExpression({ direction, a, amount, stride, fill, width }: Shift, { spell }: Scope): string {
  const scaled = `${spell(amount)} * ${amount.length + bitsFor(stride + 1)}'d${stride}`;
  const places = stride === 1 ? spell(amount) : `(${scaled})`;
  if (fill === ZERO) return `${spell(a)} ${direction === "left" ? "<<" : ">>"} ${places}`;
  if (direction === "right") return `$signed(${spell(a.at(-1) === fill ? a : [...a, fill])}) >>> ${places}`;
  const filled = spell(resize([...a, fill], width, true));
  return `${filled} << ${places} | ${spell(repeat(fill, width))} & ~({${width}{1'b1}} << ${places})`;
}

function divideExpression({ result, rounding, a, b }: Divide, scope: Scope): string {
  const { spell } = scope;
  const divide = (operator: string): string => infix(spell(a), operator, spell(b), rounding !== "unsigned");
  if (rounding !== "flooring") return divide(result === "quotient" ? "/" : "%");
  const remainder = scope.temporary(a.length, divide("%"));
  const roundedUp = `(${remainder} != 0 && ${spell(a.slice(-1))} != ${spell(b.slice(-1))})`;
  if (result === "remainder") return `${roundedUp} ? ${remainder} + ${spell(b)} : ${remainder}`;
  return `${scope.temporary(a.length, divide("/"))} - ${roundedUp}`;
}

/** Unlike an index into the table, a tree of `?:` hides an x on an input that does not matter. */
function decisionTree(table: Value, inputs: Value, scope: Scope): string {
  if (inputs.length === 0) return scope.spell(table);
  const select = scope.spell(inputs.slice(-1));
  const halves = [table.slice(0, table.length / 2), table.slice(table.length / 2)];
  const [low, high] = halves.map((half) => decisionTree(half, inputs.slice(0, -1), scope));
  if (low === high) return low;
  if (low === "1'b0" && high === "1'b1") return select;
  return low === "1'b1" && high === "1'b0" ? `~${select}` : `(${select} ? ${high} : ${low})`;
}
