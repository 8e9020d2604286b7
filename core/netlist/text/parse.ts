import { SourceFile } from "../../diagnostics/source.js";
import type { Cell } from "../cell.js";
import { type Declaration, Netlist } from "../netlist.js";
import { mapInputs } from "../operands.js";
import type { Value } from "../value.js";
import { type Parser, properties } from "./fields.js";
import { cellSyntax, declarationSyntax } from "./grammar.js";
import { parseConstant } from "./literals.js";
import { Tokens } from "./tokens.js";

/**
 * Reads the text form, which docs/formats.md describes. Nothing is folded or swept: the netlist holds
 * exactly the cells of the text.
 */
export function parseNetlist(text: string): Netlist {
  return new NetlistParser(new SourceFile("<netlist>", text)).parse();
}

class NetlistParser implements Parser {
  width = 0;
  readonly tokens: Tokens;
  private readonly netlist = new Netlist("top");
  /** Placeholders, so that a label may be read above its statement. */
  private readonly labels = new Map<string, Value>();
  private readonly defined = new Set<string>();

  constructor(file: SourceFile) {
    this.tokens = new Tokens(file);
    this.findLabels(new Tokens(file));
  }

  parse(): Netlist {
    const { tokens, netlist } = this;
    while (tokens.peek().kind !== "end") {
      if (tokens.accept("\n")) continue;
      this.statement();
      if (!tokens.atLineEnd()) tokens.fail(`unexpected '${tokens.peek().text}'`);
    }
    for (const node of netlist.nodes()) node.cell = mapInputs(node.cell, netlist.resolve);
    for (const port of netlist.ports) port.output = port.output.map(netlist.resolve);
    for (const name of netlist.names) name.value = name.value.map(netlist.resolve);
    return netlist;
  }

  value(): Value {
    const { tokens } = this;
    const token = tokens.peek();
    if (token.kind === "number") return parseConstant(tokens);
    if (token.text === "{") {
      const parts = tokens.list("{", "}", () => this.value());
      return parts.reverse().flat();
    }
    const whole = this.labels.get(tokens.name()) ?? tokens.fail(`${token.text} is not defined`, token);
    // A bracket after a blank opens the next field.
    const isSliced = tokens.peek().start === token.start + token.text.length && tokens.accept("[");
    if (!isSliced) return whole;
    const high = tokens.integer();
    const low = tokens.accept(":") ? tokens.integer() : high;
    tokens.expect("]");
    if (low < 0 || low > high || high >= whole.length) tokens.fail(`no such bits in ${token.text}`, token);
    return whole.slice(low, high + 1);
  }

  /** Outside brackets, `label:width` is always a definition. */
  private findLabels(tokens: Tokens): void {
    let depth = 0;
    while (tokens.peek().kind !== "end") {
      const { kind, text } = tokens.peek();
      if (depth === 0 && (kind === "word" || kind === "string") && tokens.peek(1).text === ":") {
        const label = tokens.name();
        tokens.expect(":");
        const width = tokens.integer();
        if (!this.labels.has(label)) this.labels.set(label, this.netlist.placeholder(width));
        continue;
      }
      if (text === "[") depth++;
      if (text === "]") depth--;
      tokens.take(kind);
    }
  }

  private statement(): void {
    const { tokens, netlist } = this;
    const token = tokens.peek();
    const keyword = tokens.peek(1).text === ":" ? undefined : tokens.take("word");
    if (keyword === "module") {
      netlist.name = tokens.name();
      if (tokens.peek().text === "(") netlist.attributes = properties.parse(this);
    } else if (keyword === "input" || keyword === "inout") {
      do {
        const declaration = this.declaration();
        this.define(declaration.name, netlist.addPort(declaration, keyword, this.width).input);
      } while (tokens.accept(","));
    } else if (keyword === undefined || keyword === "output" || keyword === "name") {
      const declaration = this.declaration();
      if (!keyword && this.defined.has(declaration.name)) tokens.fail("a label is defined twice", token);
      tokens.expect("=");
      const value = this.expression(declaration);
      this.define(declaration.name, value);
      if (keyword === "name") netlist.names.push({ ...declaration, value });
      if (keyword === "output") this.driveOutput(declaration, value);
    } else {
      tokens.fail(`unknown statement '${keyword}'`, token);
    }
  }

  private declaration(): Declaration {
    const origin = { range: this.tokens.range(), scope: "" };
    const name = this.tokens.name();
    this.tokens.expect(":");
    this.width = this.tokens.integer();
    return { name, origin, ...declarationSyntax().parse(this) };
  }

  private expression({ origin }: Declaration): Value {
    const { tokens } = this;
    const token = tokens.peek();
    const isLabel = tokens.atLineEnd(1) || tokens.peek(1).start === token.start + token.text.length;
    const syntax = isLabel ? undefined : cellSyntax(token.text);
    const cell = syntax && ({ kind: tokens.take("word"), ...syntax.parse(this) } as Cell);
    const value = cell ? this.netlist.add(cell, origin).output : this.value();
    const width = value.length;
    if (width !== this.width) tokens.fail(`the result has ${width} bits, not ${this.width},`, token);
    return value;
  }

  /** A port and a name may be called alike; the label is the first of them. */
  private define(label: string, value: Value): void {
    if (this.defined.has(label)) return;
    this.defined.add(label);
    this.netlist.replace(this.labels.get(label) ?? [], value);
  }

  private driveOutput(declaration: Declaration, value: Value): void {
    const inout = this.netlist.ports.find((port) => port.name === declaration.name);
    (inout ?? this.netlist.addPort(declaration, "output", value.length)).output = value;
  }
}
