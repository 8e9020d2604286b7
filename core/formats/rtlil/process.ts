import { repeat, type Value, X, Z } from "../../netlist/value.js";
import type { Assignment, Branch, Case, MemoryWrite, Process, Switch, SyncRule } from "../generic/module.js";
import type { Scanner } from "./scanner.js";
import { parseProperty, type SignalParser } from "./values.js";

const TRIGGERS = ["posedge", "negedge", "high", "low", "always", "init"] as const;

/** Reads what follows `process NAME`, up to and with its `end`. */
export class ProcessParser {
  constructor(
    private readonly scanner: Scanner,
    private readonly signals: SignalParser,
  ) {}

  parse(origin: Process["origin"]): Process {
    const body = this.branch();
    const rules: SyncRule[] = [];
    while (this.scanner.accept("sync")) rules.push(this.rule());
    this.scanner.expect("end");
    return { body, rules, origin };
  }

  /** No attribute inside a process changes what it means: `full_case` is already spelled out as a default. */
  private nextLine(): void {
    const { scanner } = this;
    scanner.endLine();
    while (scanner.accept("attribute")) {
      scanner.identifier();
      parseProperty(scanner);
      scanner.endLine();
    }
  }

  private branch(): Branch {
    const { scanner, signals } = this;
    const assignments: Assignment[] = [];
    const switches: Switch[] = [];
    for (;;) {
      this.nextLine();
      if (scanner.accept("assign")) assignments.push(signals.assignment());
      else if (scanner.accept("switch")) switches.push(signals.nested(() => this.switch()));
      else return { assignments, switches };
    }
  }

  private switch(): Switch {
    const subject = this.signals.signal();
    const cases: Case[] = [];
    this.nextLine();
    while (this.scanner.accept("case"))
      cases.push({ patterns: this.patterns(subject.length), ...this.branch() });
    this.scanner.expect("end");
    return { subject, cases };
  }

  private patterns(width: number): Value[] {
    const { scanner } = this;
    if (scanner.atLineEnd()) return [repeat(X, width)];
    const patterns: Value[] = [];
    do {
      const { start } = scanner;
      const pattern = this.signals.pattern();
      if (pattern.length !== width)
        scanner.fail(start, `the pattern has ${pattern.length} bits, but its switch ${width}`);
      if (!pattern.includes(Z)) patterns.push(pattern);
    } while (scanner.accept(","));
    return patterns;
  }

  private rule(): SyncRule {
    const { scanner, signals } = this;
    const { start } = scanner;
    const trigger =
      TRIGGERS.find((word) => scanner.accept(word)) ?? scanner.expected(`one of ${TRIGGERS.join(", ")}`);
    const hasSignal = trigger !== "always" && trigger !== "init";
    const signal = hasSignal ? signals.signal() : [];
    if (hasSignal && signal.length !== 1) scanner.fail(start, "a trigger must be one bit");
    const updates: Assignment[] = [];
    const writes: MemoryWrite[] = [];
    for (;;) {
      this.nextLine();
      if (scanner.accept("update")) updates.push(signals.assignment());
      else if (scanner.accept("memwr")) writes.push(this.write());
      else return { trigger, signal, updates, writes };
    }
  }

  private write(): MemoryWrite {
    const memory = this.scanner.name();
    const address = this.signals.signal();
    const { target: data, source: mask } = this.signals.assignment();
    return { memory, address, data, mask, priority: this.signals.signal() };
  }
}
