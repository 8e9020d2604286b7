// Turns the options of `sat` into a problem.
import { fail } from "../../core/diagnostics/diagnostic.js";
import { formalCells, pinInput } from "../../core/netlist/formal.js";
import type { Netlist, Port } from "../../core/netlist/netlist.js";
import { isConstantNet, isKnown, type Net, type Value, X } from "../../core/netlist/value.js";
import { hasSeveralClocks } from "../../core/verify/formal/clocking.js";
import { Cone } from "../../core/verify/formal/cone.js";
import { lowerForProof, resolveWires } from "../../core/verify/formal/lower.js";
import { memoryToRegisters } from "../../core/verify/formal/memories.js";
import { type Condition, type Problem, valuesIn } from "../../core/verify/formal/problem.js";
import { isPort, type Wire, wiresOf } from "../selection/objects.js";
import type { Session } from "../session.js";
import { conflictLimitOf, type SatOptions } from "./sat-options.js";
import { isPublic, type NamedValue, namedValue, Signals } from "./signals.js";
import { requireAllAssertions, requireNoBlackBox } from "./subject.js";

export interface SatProblem extends Problem {
  readonly shown: readonly NamedValue[];
  /** The registers that matter, whose first values are shown too. */
  readonly registers: readonly NamedValue[];
  /** The last step that an option singles out. */
  readonly lastSpecialStep: number;
  /** Whether the options constrain anything. */
  readonly isConstrained: boolean;
}

const SEVERAL_CLOCKS =
  "every register takes a step at once, though they have several clocks or edges; run clk2fflogic first";

const X_CONDITIONS = [
  ["set-def", "known"],
  ["set-any-undef", "partlyUnknown"],
  ["set-all-undef", "unknown"],
] as const;

const IMPLYING_X = [
  ...X_CONDITIONS.flatMap(([name]) => [name, `${name}-at`] as const),
  ...([
    "enable_undef",
    "max_undef",
    "set-def-inputs",
    "set-init-undef",
    "prove-x",
    "tempinduct-def",
  ] as const),
];

/** `netlist` is flat, and is used up. */
export function buildProblem(
  session: Session,
  netlist: Netlist,
  options: SatOptions,
  hasSteps: boolean,
): SatProblem {
  const mayHaveLostBits = !netlist.keepsNames;
  const allowsX = IMPLYING_X.some((name) => options[name]);
  // `miter -ignore_gold_x` asks which bits are x. To take those for 0 would ignore every 0 instead.
  const modelsX = allowsX || formalCells(netlist, "$eqx").some(({ cell }) => pinInput(cell, "B").includes(X));
  resolveWires(netlist);
  if (hasSteps && hasSeveralClocks(netlist))
    session.diagnostics.warn("several-clocks", SEVERAL_CLOCKS, session.commandRange);
  const isRegister = settleRegisters(netlist, mayHaveLostBits, options);
  lowerForProof(netlist, modelsX);

  const signals = new Signals(netlist, mayHaveLostBits);
  const reader = new ConditionReader(session, netlist, signals, options, modelsX);
  const roots = [...reader.everyGiven(), ...reader.claims].flatMap(valuesIn);
  const shown = reader.shown(isRegister, new Cone(netlist, roots));
  const cone = new Cone(netlist, [...roots, ...shown.map(({ value }) => value)]);
  requireModels(cone, options, hasSteps);
  const isInCone = ({ value }: NamedValue): boolean =>
    value.every((net) => isConstantNet(net) || cone.has(netlist.driver(net)));
  const inputsMayBeX =
    allowsX && !(options["set-def-inputs"] && !options["set-any-undef-at"] && !options["set-all-undef-at"]);
  return {
    cone,
    options: { modelsX, inputsMayBeX, openState: openStateOf(options, allowsX) },
    given: (step) => reader.given(step),
    claims: reader.claims,
    conflictLimit: conflictLimitOf(options.timeout),
    shown,
    registers: byName(wiresOf(netlist).filter(isRegister).filter(isPublic).map(namedValue).filter(isInCone)),
    lastSpecialStep: Math.max(
      formalCells(netlist, "$initstate").length > 0 ? 1 : 0,
      ...reader.specialSteps(),
    ),
    isConstrained: reader.everyGiven().length > 0,
  };
}

/** Gives the registers their initial values, and says which wires are theirs, which lowering will hide. */
function settleRegisters(
  netlist: Netlist,
  mayHaveLostBits: boolean,
  options: SatOptions,
): (wire: Wire) => boolean {
  for (const node of netlist.nodesOf("memory")) memoryToRegisters(netlist, node);
  netlist.sweep();
  setInitialValues(netlist, new Signals(netlist, mayHaveLostBits), options);
  const registers = wiresOf(netlist).filter((wire) => holdsState(netlist, wire));
  const names = new Set(registers.map(({ name }) => name));
  return ({ name }) => names.has(name);
}

function requireModels(cone: Cone, options: SatOptions, hasSteps: boolean): void {
  if (!options.ignore_unknown_cells)
    requireNoBlackBox(cone, "-ignore_unknown_cells lets its outputs be anything");
  const [register] = hasSteps ? [] : cone.registers;
  if (register)
    fail(
      "unsupported-cell",
      "the answer depends on this register; give -seq or -tempinduct",
      register.origin.range,
    );
  if (formalCells(cone.netlist, "$allconst", "$allseq").some((node) => cone.has(node)))
    fail("unsupported-cell", "sat cannot range over all values of $allconst or $allseq; use qbfsat");
}

function openStateOf(options: SatOptions, allowsX: boolean): Problem["options"]["openState"] {
  if (options["set-init-zero"]) return "zero";
  if (options["set-init-undef"]) return "unknown";
  return allowsX && !options["set-init-def"] ? "any" : "known";
}

export const isStateBit = (netlist: Netlist, net: Net): boolean =>
  ["flipFlop", "latch"].includes(netlist.driver(net)?.cell.kind ?? "");

const holdsState = (netlist: Netlist, wire: Wire): boolean =>
  namedValue(wire).value.some((net) => isStateBit(netlist, net));

function byName(signals: readonly NamedValue[]): NamedValue[] {
  const distinct = new Map(signals.map((signal) => [signal.name, signal]));
  return [...distinct.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function setInitialValues(netlist: Netlist, signals: Signals, options: SatOptions): void {
  for (const [signal, given] of options["set-init"] ?? []) {
    const [nets, levels] = signals.pair(signal, given);
    if (!isKnown(levels)) fail("bad-value", `-set-init takes a constant of 0s and 1s, not '${given}'`);
    for (const [bit, net] of nets.entries()) {
      const node = netlist.driver(net);
      if (node?.cell.kind !== "flipFlop" && node?.cell.kind !== "latch")
        fail("bad-argument", `-set-init needs a register, and '${signal}' is not all one`);
      node.cell = { ...node.cell, init: node.cell.init.with(net - node.output[0], levels[bit]) };
    }
  }
}

/** Keyed by what they are about, so that a later one replaces an earlier. `undefined` lifts one. */
type Conditions = Map<string, Condition | undefined>;

class ConditionReader {
  readonly claims: Condition[] = [];
  private readonly always: Conditions = new Map();
  private readonly byStep = new Map<number, Conditions>();
  private readonly mentioned: NamedValue[] = [];

  constructor(
    private readonly session: Session,
    private readonly netlist: Netlist,
    private readonly signals: Signals,
    private readonly options: SatOptions,
    private readonly modelsX: boolean,
  ) {
    this.readGiven();
    for (const [signal, value] of options.prove ?? [])
      this.claims.push({ kind: "identical", ...this.pair(signal, value) });
    for (const [signal, value] of options["prove-x"] ?? [])
      this.claims.push({ kind: "refined", ...this.pair(signal, value) });
    if (!options["prove-asserts"]) return;
    const assertions = this.checks("$assert");
    if (assertions.length === 0) fail("no-assertion", `'${netlist.name}' has no assertion to prove`);
    for (const assertion of assertions) this.claims.push(assertion);
  }

  given(step: number | undefined): Condition[] {
    const special = step === undefined ? undefined : this.byStep.get(step);
    return [...new Map([...this.always, ...(special ?? [])]).values()].filter(
      (condition) => condition !== undefined,
    );
  }

  everyGiven(): Condition[] {
    return [undefined, ...this.specialSteps()].flatMap((step) => this.given(step));
  }

  specialSteps(): number[] {
    return [...this.byStep.keys()];
  }

  shown(isRegister: (wire: Wire) => boolean, cone: Cone): NamedValue[] {
    const { options, netlist } = this;
    const has = (wire: Wire, other: Port["direction"]): boolean => isPort(wire) && wire.direction !== other;
    const wanted = wiresOf(netlist).filter(
      (wire) =>
        options["show-all"] ||
        ((options["show-inputs"] || options["show-ports"]) && has(wire, "output")) ||
        ((options["show-outputs"] || options["show-ports"]) && has(wire, "input")) ||
        ((options["show-public"] || (options["show-regs"] && isRegister(wire))) && isPublic(wire)),
    );
    const named = (options.show ?? []).flatMap(([text]) => this.signals.slices(text));
    const chosen = [...named, ...wanted.map(namedValue)];
    if (chosen.length > 0) return byName(chosen);
    const inputs = netlist.ports.filter(({ input }) => cone.has(netlist.driver(input[0])));
    return byName([...this.mentioned, ...inputs.map(namedValue)]);
  }

  private readGiven(): void {
    const { options, always } = this;
    for (const [signal, value] of options.set ?? []) this.set(always, signal, value);
    for (const [step, signal, value] of options["set-at"] ?? []) this.set(this.at(step), signal, value);
    for (const [step, signal] of options["unset-at"] ?? []) {
      for (const key of this.keysOf(signal)) this.at(step).set(key, undefined);
    }
    const inputs = options["set-def-inputs"]
      ? this.netlist.ports.filter(({ input }) => input.length > 0)
      : [];
    for (const { name, input } of inputs) always.set(`x ${name}`, { kind: "known", a: input });
    for (const [name, kind] of X_CONDITIONS) {
      for (const [signal] of options[name] ?? [])
        always.set(`x ${signal}`, { kind, a: this.signals.value(signal) });
      for (const [step, signal] of options[`${name}-at`] ?? [])
        this.at(step).set(`x ${signal}`, { kind, a: this.signals.value(signal) });
    }
    if (!options["set-assumes"]) return;
    for (const [index, assumption] of this.checks("$assume").entries())
      always.set(`assumption ${index}`, assumption);
  }

  private checks(type: "$assert" | "$assume"): Condition[] {
    requireAllAssertions(this.session);
    return formalCells(this.netlist, type).map((check) => ({ kind: "passes", check }));
  }

  private at(step: string): Conditions {
    if (!/^[1-9]\d{0,8}$/.test(step)) fail("bad-option", `steps count from 1, and '${step}' is none`);
    const conditions = this.byStep.get(Number(step)) ?? new Map();
    this.byStep.set(Number(step), conditions);
    return conditions;
  }

  private keysOf(signal: string): string[] {
    return this.signals
      .slices(signal)
      .reverse()
      .flatMap(({ keys }) => keys.map((key) => `level ${key}`));
  }

  private set(conditions: Conditions, signal: string, value: string): void {
    const { a, b } = this.pair(signal, value);
    for (const [bit, key] of this.keysOf(signal).entries())
      conditions.set(key, { kind: "identical", a: [a[bit]], b: [b[bit]] });
  }

  private pair(signal: string, value: string): { readonly a: Value; readonly b: Value } {
    const [a, b] = this.signals.pair(signal, value);
    const slices = [signal, value === "~0" ? "0" : value].flatMap((text) => this.signals.slices(text));
    if (!this.modelsX && slices.some((slice) => slice.name === "" && !isKnown(slice.value)))
      fail("bad-value", `'${value}' holds an x, which needs -enable_undef`);
    this.mentioned.push(...slices.filter(({ name }) => name !== ""));
    return { a, b };
  }
}
