import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceFile } from "../../diagnostics/source.js";
import { record, type Trace, type Waveform } from "./waveform.js";

const WIDEST = 1 << 24;
/** The commands whose bodies are value changes like any others. */
const DUMP_COMMANDS = new Set(["$dumpvars", "$dumpall", "$dumpon", "$dumpoff", "$end"]);
/** VHDL simulators also write weak levels, and three more kinds of unknown. */
const LEVELS: Readonly<Record<string, string>> = { l: "0", h: "1", u: "x", w: "x", "-": "x" };

/** Reads a value change dump. Real numbers and strings are passed over, as no netlist has them. */
export function readVcd(file: SourceFile): Waveform {
  return new VcdReader(file).read();
}

class VcdReader {
  private readonly words = /\S+/g;
  private wordStart = 0;
  private readonly scopes: string[] = [];
  private readonly traces: Trace[] = [];
  /** Variables that share a code share their changes. One that is no bit vector has no trace. */
  private readonly byCode = new Map<string, Trace | undefined>();
  private timescale = "1s";
  private time = 0;

  constructor(private readonly file: SourceFile) {}

  read(): Waveform {
    for (let word = this.need(); word !== "$enddefinitions"; word = this.need()) this.declare(word);
    for (let word = this.next(); word !== undefined; word = this.next()) this.change(word);
    return { timescale: this.timescale, traces: this.traces, endTime: this.time };
  }

  private declare(command: string): void {
    if (!command.startsWith("$"))
      this.refuse(`expected a declaration such as $var, found '${command.slice(0, 40)}'`);
    const words = this.upToEnd();
    if (command === "$timescale") this.timescale = words.join("");
    else if (command === "$scope") this.scopes.push(unescaped(words[1] ?? ""));
    else if (command === "$upscope") this.scopes.pop();
    else if (command === "$var") this.declareVariable(words);
  }

  private declareVariable([type, size, code, name, ...rest]: readonly string[]): void {
    const width = Number(size);
    if (name === undefined || !/^\d+$/.test(size) || width > WIDEST)
      this.refuse("a $var needs a type, a width, a code and a name");
    const twin = this.byCode.get(code);
    if (twin && twin.width !== width) this.refuse(`the code '${code}' has two widths`);
    const isVector = width > 0 && !/^(real|realtime|shortreal|string)$/.test(type);
    // A range only repeats the width, but an index tells one bit or word from the next.
    const whole = unescaped([name, ...rest].join("").replace(/\[-?\d+:-?\d+\]$/, ""));
    const trace = isVector
      ? { path: [...this.scopes, whole], width, changes: twin?.changes ?? [] }
      : undefined;
    if (trace) this.traces.push(trace);
    this.byCode.set(code, trace);
  }

  private change(word: string): void {
    const kind = word[0].toLowerCase();
    if (kind === "#") this.advanceTo(word.slice(1));
    else if (kind === "b") this.record(word.slice(1), this.need());
    else if (kind === "r" || kind === "s") this.need();
    else if (kind !== "$") this.record(kind, word.slice(1));
    else if (!DUMP_COMMANDS.has(word)) this.upToEnd();
  }

  private advanceTo(digits: string): void {
    const time = Number(digits);
    if (!/^\d+$/.test(digits) || !Number.isSafeInteger(time))
      this.refuse(`'${digits.slice(0, 40)}' is not a time below 2^53`);
    if (time < this.time) this.refuse("time goes backwards");
    this.time = time;
  }

  private record(given: string, code: string): void {
    if (!this.byCode.has(code)) this.refuse(`no variable has the code '${code.slice(0, 40)}'`);
    const trace = this.byCode.get(code);
    if (!trace) return;
    const digits = given.toLowerCase().replace(/[lhuw-]/g, (digit) => LEVELS[digit]);
    if (!/^[01xz]+$/.test(digits) || digits.length > trace.width)
      this.refuse(`'${given.slice(0, 40)}' is not a value of ${trace.width} bits`);
    record(trace, this.time, digits.padStart(trace.width, digits[0] === "1" ? "0" : digits[0]));
  }

  private upToEnd(): string[] {
    const words: string[] = [];
    for (let word = this.need(); word !== "$end"; word = this.need()) words.push(word);
    return words;
  }

  private next(): string | undefined {
    const match = this.words.exec(this.file.text);
    if (match) this.wordStart = match.index;
    return match?.[0];
  }

  private need(): string {
    return this.next() ?? this.refuse("the dump ends too early");
  }

  private refuse(message: string): never {
    const { file, wordStart: start } = this;
    return fail("syntax-error", message, { file, start, end: Math.max(start, this.words.lastIndex) });
  }
}

const unescaped = (name: string): string => name.replace(/^\\/, "");
