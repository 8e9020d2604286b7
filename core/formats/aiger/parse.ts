import { Aig, FALSE, type Literal, NO_LITERAL, translate } from "../../aig/aig.js";
import type { InitialValue } from "../../aig/sequential.js";
import type { AigerCircuit } from "./circuit.js";
import { Scanner } from "./scanner.js";

/** A header can claim any size in a few bytes, and tables are allocated by it. */
const MAX_VARIABLES = 1 << 26;

/** A line that reads literals, and where it starts. */
interface Line {
  readonly literals: readonly number[];
  readonly offset: number;
}

/** Reads AIGER 1.9, binary or ASCII (Biere et al., "AIGER 1.9 and Beyond"). */
export function parseAiger(bytes: Uint8Array, path: string): AigerCircuit {
  return new Parser(new Scanner(bytes, path)).parse();
}

class Parser {
  private readonly aig = new Aig();
  /** Our literal for each of the file's variables. */
  private images = new Int32Array(0);
  private isBinary = false;

  constructor(private readonly scanner: Scanner) {}

  parse(): AigerCircuit {
    const { scanner, aig } = this;
    const [inputCount, latchCount, outputCount, andCount] = this.header();
    for (let input = 0; input < inputCount; input++) {
      const offset = scanner.offset;
      this.defineInput(this.isBinary ? 2 * aig.nodeCount : scanner.numbers("an input", 1)[0], offset);
    }
    const nextStates: Line[] = [];
    const latches = Array.from({ length: latchCount }, () => this.latch(nextStates));
    const outputs = Array.from({ length: outputCount }, () => this.line("an output", 1));
    if (this.isBinary) this.binaryGates(andCount);
    else this.asciiGates(andCount);
    for (const { literals, offset } of [...outputs, ...nextStates])
      aig.addOutput(this.read(literals[0], offset));
    return { aig, latches, ...this.symbols(inputCount, latchCount, outputCount) };
  }

  private header(): number[] {
    const scanner = this.scanner;
    this.isBinary = scanner.accept("aig ");
    if (!this.isBinary && !scanner.accept("aag ")) scanner.fail('an AIGER file starts with "aig" or "aag"');
    const [variables, inputs, latches, outputs, ands, ...properties] = scanner.numbers("the header", 5, 9);
    if (properties.some((count) => count > 0)) {
      scanner.fail("bad states, constraints, justice and fairness are not supported; make them outputs", 0);
    }
    if (variables > MAX_VARIABLES) scanner.fail(`more than ${MAX_VARIABLES} variables are not supported`, 0);
    const defined = inputs + latches + ands;
    if (this.isBinary ? variables !== defined : variables < defined) {
      scanner.fail(`the header gives ${variables} variables, but ${defined} inputs, latches and gates`, 0);
    }
    this.images = new Int32Array(variables + 1).fill(NO_LITERAL);
    this.images[0] = FALSE;
    return [inputs, latches, outputs, ands];
  }

  private line(what: string, count: number): Line {
    const offset = this.scanner.offset;
    return { literals: this.scanner.numbers(what, count), offset };
  }

  private latch(nextStates: Line[]): InitialValue {
    const { scanner } = this;
    const offset = scanner.offset;
    const [state, next, initial = 0] = this.isBinary
      ? [2 * this.aig.nodeCount, ...scanner.numbers("a latch", 1, 2)]
      : scanner.numbers("a latch", 2, 3);
    this.defineInput(state, offset);
    nextStates.push({ literals: [next], offset });
    if (initial === 0 || initial === 1) return initial;
    if (initial !== state)
      scanner.fail("a latch starts at 0, at 1, or at its own literal if unknown", offset);
    return undefined;
  }

  private defineInput(literal: number, offset: number): void {
    this.checkDefinable(literal, offset);
    this.images[literal >> 1] = this.aig.addInput();
  }

  private checkDefinable(literal: number, offset: number): void {
    if (literal < 2 || literal & 1 || literal >> 1 >= this.images.length) {
      this.scanner.fail(`literal ${literal} is not a plain variable of this file`, offset);
    }
    if (this.images[literal >> 1] !== NO_LITERAL)
      this.scanner.fail(`literal ${literal} is defined twice`, offset);
  }

  private read(literal: number, offset: number): Literal {
    if (!this.isDefined(literal)) this.scanner.fail(`literal ${literal} is never defined`, offset);
    return translate(this.images, literal);
  }

  private isDefined(literal: number): boolean {
    return literal >> 1 < this.images.length && this.images[literal >> 1] !== NO_LITERAL;
  }

  private binaryGates(count: number): void {
    const { scanner, images } = this;
    if (count > 0) scanner.binaryFrom = scanner.offset;
    for (let variable = images.length - count; variable < images.length; variable++) {
      const offset = scanner.offset;
      const high = 2 * variable - scanner.packedNumber();
      const low = high - scanner.packedNumber();
      if (low < 0 || high === 2 * variable) {
        scanner.fail(`gate ${2 * variable} must read literals below its own`, offset);
      }
      images[variable] = this.aig.and(translate(images, low), translate(images, high));
    }
  }

  /** These may come in any order, so they are built depth first, which also finds loops. */
  private asciiGates(count: number): void {
    const gates = new Map<number, Line>();
    while (gates.size < count) {
      const gate = this.line("an AND gate", 3);
      const [literal] = gate.literals;
      this.checkDefinable(literal, gate.offset);
      if (gates.has(literal)) this.scanner.fail(`literal ${literal} is defined twice`, gate.offset);
      gates.set(literal, gate);
    }
    const entered = new Set<Line>();
    for (const root of gates.values()) {
      for (const path = [root]; path.length > 0; ) {
        const gate = path[path.length - 1];
        const [literal, a, b] = gate.literals;
        entered.add(gate);
        const fanin = this.isDefined(a) ? b : a;
        const missing = this.isDefined(fanin) ? undefined : gates.get(fanin & ~1);
        if (missing && entered.has(missing)) this.scanner.fail(`gate ${literal} is in a loop`, gate.offset);
        if (missing) {
          path.push(missing);
        } else {
          this.images[literal >> 1] = this.aig.and(this.read(a, gate.offset), this.read(b, gate.offset));
          path.pop();
        }
      }
    }
  }

  private symbols(inputs: number, latches: number, outputs: number): Omit<AigerCircuit, "aig" | "latches"> {
    const { scanner } = this;
    const unnamed = (length: number): (string | undefined)[] => new Array(length).fill(undefined);
    const names = { i: unnamed(inputs), l: unnamed(latches), o: unnamed(outputs) };
    while (scanner.remaining > 0 && !scanner.accept("c")) {
      const offset = scanner.offset;
      const symbol = /^([ilo])(\d+) (.+)$/.exec(scanner.line());
      if (!symbol) return scanner.fail("expected a symbol such as `i0 name`, or `c` and a comment", offset);
      const table = names[symbol[1] as keyof typeof names];
      const index = Number(symbol[2]);
      if (index >= table.length) scanner.fail(`there is no ${symbol[1]}${index} to name`, offset);
      if (table[index] !== undefined) scanner.fail(`${symbol[1]}${index} is named twice`, offset);
      table[index] = symbol[3];
    }
    return { inputNames: names.i, latchNames: names.l, outputNames: names.o };
  }
}
