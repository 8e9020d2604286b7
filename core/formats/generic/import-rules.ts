// The sync rules of a process: which of its wires are flip-flops, latches or plain logic.
import { type Diagnostics, fail } from "../../diagnostics/diagnostic.js";
import type { Builder } from "../../netlist/builder.js";
import type { FlipFlop } from "../../netlist/cell.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import {
  isConstant,
  isConstantNet,
  isKnownNet,
  type Net,
  ONE,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { latchIfHeld } from "./import-latches.js";
import type { MemoryImporter } from "./import-memories.js";
import type { Process, SyncRule } from "./module.js";
import { PartialEvaluation } from "./partial-evaluation.js";
import type { Wiring } from "./wiring.js";

/** One stored bit. */
interface Bit {
  readonly wire: Net;
  readonly current: Net;
  /** Tells apart the updates, so that a register stays one cell. */
  readonly word: number;
  readonly updates: Map<SyncRule, Net>;
}

/** An asynchronous control, and what it does to each bit: a bit that it gives its own value stays as it is. */
interface Control {
  readonly active: Net;
  valueOf(bit: Bit): Net;
}

const isEdge = ({ trigger }: SyncRule): boolean => trigger === "posedge" || trigger === "negedge";
const activeLevel = ({ trigger }: SyncRule): Net =>
  trigger === "posedge" || trigger === "high" ? ONE : ZERO;

/** Call it once wires are connected, and before any register is built. */
export function applyInitialValues(
  { rules, origin }: Process,
  wiring: Wiring,
  constants: PartialEvaluation,
  diagnostics: Diagnostics,
): void {
  for (const { target, source } of rules.flatMap((rule) => (rule.trigger === "init" ? rule.updates : []))) {
    const value = wiring.read(source).map((net) => settle(constants, net));
    if (!isConstant(value))
      diagnostics.warn(
        "not-constant",
        "an initial value that is not constant is left undefined",
        origin.range,
      );
    wiring.setInitial(target, value);
  }
}

export class RuleImporter {
  private readonly builder: Builder;
  private readonly rules: readonly SyncRule[];
  private readonly bits: Bit[];

  constructor(
    private readonly process: Process,
    private readonly wiring: Wiring,
    private readonly memories: MemoryImporter,
  ) {
    this.builder = wiring.builder;
    this.rules = process.rules.filter((rule) => rule.trigger !== "init");
    const bits = new Map<Net, Bit>();
    for (const rule of this.rules) {
      for (const [word, { target, source }] of rule.updates.entries()) {
        for (const [index, net] of wiring.read(source).entries()) {
          const wire = target[index];
          const bit = bits.get(wire) ?? {
            wire,
            current: wiring.reserve([wire])[0],
            word,
            updates: new Map(),
          };
          bits.set(wire, bit);
          bit.updates.set(rule, net);
        }
      }
    }
    this.bits = [...bits.values()];
  }

  /** Call it once wires are connected. */
  build(): void {
    const always = this.rules.find((rule) => rule.trigger === "always");
    if (always && this.rules.length > 1) this.fail("mixes 'sync always' with other triggers");
    if (this.rules.some((rule) => !isEdge(rule) && rule.writes.length > 0))
      this.fail("writes a memory without a clock");
    if (this.rules.some(isEdge)) this.buildClocked();
    else for (const bit of this.bits) this.wiring.fulfil([bit.current], [this.unclocked(bit, always)]);
  }

  private fail(fault: string): never {
    fail("unsupported-process", `this process ${fault}`, this.process.origin.range);
  }

  private signalOf(rule: SyncRule): Net {
    return this.wiring.netlist.resolve(this.wiring.read(rule.signal)[0]);
  }

  private isActive(rule: SyncRule): Net {
    return activeLevel(rule) === ONE ? this.signalOf(rule) : this.builder.notBit(this.signalOf(rule));
  }

  private next(bit: Bit, rule: SyncRule): Net {
    return this.wiring.netlist.resolve(bit.updates.get(rule) ?? bit.current);
  }

  private unclocked(bit: Bit, always: SyncRule | undefined): Net {
    const choose = (later: Net, rule: SyncRule): Net =>
      this.builder.muxBit(this.isActive(rule), this.next(bit, rule), later);
    const next = always ? this.next(bit, always) : this.rules.reduceRight(choose, bit.current);
    return latchIfHeld(this.builder, next, bit.current, this.wiring.initialOf([bit.wire])[0]);
  }

  private buildClocked(): void {
    const levelControls = this.rules
      .filter((rule) => !isEdge(rule))
      .map((rule): Control => ({ active: this.isActive(rule), valueOf: (bit) => this.next(bit, rule) }));
    const { clock, controls, released } = this.findResets();
    const all = [...levelControls, ...controls];
    const base = { clock: this.signalOf(clock), fallingEdge: clock.trigger === "negedge" };
    this.memories.addProcessWrites(clock.writes, base);
    for (const bits of groupAlike(this.bits, all)) {
      const holds = all.some((control) => control.valueOf(bits[0]) === bits[0].current);
      const data = bits.map((bit) =>
        holds ? this.next(bit, clock) : released.follow(this.next(bit, clock)),
      );
      const init = this.wiring.initialOf(bits.map((bit) => bit.wire));
      const register = this.withControls({ ...plainFlipFlop(data, base.clock), ...base, init }, bits, all);
      this.wiring.fulfil(
        bits.map((bit) => bit.current),
        this.builder.emit(register),
      );
    }
  }

  /**
   * Of several edges, all but the clock are resets. The body tests them first, in order of priority, so the
   * next reset is the edge whose level settles a choice that was open while the earlier ones were inactive.
   */
  private findResets(): { clock: SyncRule; controls: Control[]; released: PartialEvaluation } {
    const { netlist } = this.wiring;
    const edges = this.rules.filter(isEdge);
    const changing = edges.filter((rule) => !isConstantNet(this.signalOf(rule)));
    const remaining = changing.length > 0 ? changing : edges.slice(0, 1);
    const inactive = new Map<Net, Net>();
    const controls: Control[] = [];
    let released = new PartialEvaluation(netlist);
    while (remaining.length > 1) {
      const trials = remaining.map((rule) => {
        return new PartialEvaluation(
          netlist,
          new Map([...inactive, [this.signalOf(rule), activeLevel(rule)]]),
        );
      });
      const index = remaining.findIndex((rule, trial) =>
        this.sourcesOf(rule).some((net) => trials[trial].follow(net) !== released.follow(net)),
      );
      if (index < 0) this.fail("has several clocks, or a reset that it does not test first");
      const [rule] = remaining.splice(index, 1);
      controls.push({
        active: this.isActive(rule),
        valueOf: (bit) => settle(trials[index], this.next(bit, rule)),
      });
      inactive.set(this.signalOf(rule), activeLevel(rule) ^ 1);
      released = new PartialEvaluation(netlist, new Map(inactive));
    }
    return { clock: remaining[0], controls, released };
  }

  private sourcesOf({ updates, writes }: SyncRule): Value {
    return this.wiring.read(
      [...updates.map(({ source }) => source), ...writes.map(({ mask }) => mask)].flat(),
    );
  }

  /** The first control that gives a constant is the clear, and the others share the load. */
  private withControls(plain: FlipFlop, bits: readonly Bit[], controls: readonly Control[]): FlipFlop {
    const { builder } = this;
    let register = plain;
    let isBlocked = ZERO;
    for (const control of controls) {
      const value = bits.map((bit) => control.valueOf(bit));
      const active = builder.andBits(control.active, builder.notBit(isBlocked));
      if (value[0] === bits[0].current) {
        isBlocked = builder.orBits(isBlocked, control.active);
      } else if (register === plain && isConstant(value)) {
        register = { ...register, clear: active, clearValue: value };
      } else {
        const loadData = builder.mux(register.load, register.loadData, value);
        register = { ...register, load: builder.orBits(register.load, active), loadData };
      }
    }
    return register;
  }
}

/** The constant that a net holds under an assumption, or else the net that it then follows. */
function settle(evaluation: PartialEvaluation, net: Net): Net {
  const source = evaluation.follow(net);
  const level = evaluation.level(source);
  return isKnownNet(level) ? level : source;
}

/** Neighbouring bits of one word, which every control treats in the same way. */
function groupAlike(bits: readonly Bit[], controls: readonly Control[]): Bit[][] {
  const effect = (control: Control, bit: Bit): Net => {
    const value = control.valueOf(bit);
    return value === bit.current ? ZERO : isConstantNet(value) ? ONE : X;
  };
  const groups: Bit[][] = [];
  for (const [index, bit] of bits.entries()) {
    const previous = bits[index - 1];
    const isAlike =
      previous?.word === bit.word &&
      controls.every((control) => effect(control, bit) === effect(control, previous));
    if (!isAlike) groups.push([]);
    groups[groups.length - 1].push(bit);
  }
  return groups;
}
