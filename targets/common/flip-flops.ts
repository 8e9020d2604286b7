import { type Diagnostics, fail } from "../../core/diagnostics/diagnostic.js";
import { INVERTED_SUFFIX } from "../../core/formats/naming.js";
import type { FlipFlop, Latch } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { plainFlipFlop } from "../../core/netlist/operands.js";
import { NO_PROPERTIES } from "../../core/netlist/property.js";
import { isKnownNet, type Net, ONE, X, ZERO } from "../../core/netlist/value.js";
import { defined, inverseOf } from "../../core/passes/lanes.js";
import { bitsOf, LoadCounts } from "../../core/passes/registers/bits.js";
import { Rewriter } from "../../core/passes/simplify/rewriter.js";
import { isGateLogic } from "../../core/passes/to-aig.js";
import { type LatchRule, latchBit } from "./latches.js";

/** What a family's flip-flop can do. Each has an enable and one set or reset, synchronous or not. */
export interface FlipFlopRule {
  /** Whether the synchronous reset acts while the enable is low. */
  readonly resetOverEnable: boolean;
  /** What it holds after configuration: 0, the level that its set or reset gives, or whichever is asked for. */
  readonly powerUp: "zero" | "resetLevel" | "any";
  /** Whether a falling edge needs an inverter in front of the clock pin. */
  readonly risingEdgeOnly?: boolean;
  /** Without it, a LUT loop stands in for a latch. A cell without a clear must take either initial value. */
  readonly placeLatch?: LatchRule;
  /** An enable or a synchronous reset that logic drives becomes logic too, unless this many flip-flops share it. */
  readonly fewestControlLoads: number;
}

export interface LegaliseOptions {
  /** An enable that fewer flip-flops share becomes logic. */
  readonly fewestEnableLoads: number;
  readonly latches: "info" | "warn" | "error";
  readonly diagnostics: Diagnostics;
}

/** Leaves only single-bit `flipFlop` cells that the family has, and builds the rest from those and logic. */
export function legaliseFlipFlops(netlist: Netlist, rule: FlipFlopRule, options: LegaliseOptions): void {
  new Legaliser(netlist, rule, options).run();
}

/** The level that a legal bit's set or reset gives; `X` if it has neither. */
export function resetLevelOf(bit: FlipFlop): Net {
  if (bit.clear !== ZERO) return defined(bit.clearValue[0]);
  return bit.reset === ZERO ? X : defined(bit.resetValue[0]);
}

/** The inverter behind such a bit may vanish into LUTs, and with it the name that reports and constraints need. */
function nameComplements(netlist: Netlist, complements: ReadonlyMap<Net, Net>): void {
  for (const name of netlist.names.filter(({ value }) => value.some((net) => complements.has(net)))) {
    const value = name.value.map((net) => complements.get(net) ?? X);
    netlist.names.push({ ...name, name: name.name + INVERTED_SUFFIX, attributes: NO_PROPERTIES, value });
  }
}

class Legaliser {
  private readonly builder: Rewriter;
  private readonly loads = new LoadCounts();
  private readonly flags = new Map<string, Net>();

  constructor(
    private readonly netlist: Netlist,
    private readonly rule: FlipFlopRule,
    private readonly options: LegaliseOptions,
  ) {
    this.builder = Rewriter.over(netlist);
  }

  run(): void {
    const { netlist, builder } = this;
    const [registers, latches] = [netlist.nodesOf("flipFlop"), netlist.nodesOf("latch")];
    for (const { cell } of registers)
      for (const net of [cell.enable, cell.reset]) this.loads.add(net, cell.data.length);
    const complements = new Map<Net, Net>();
    for (const node of registers) {
      builder.origin = node.origin;
      const outputs = bitsOf(node).map((bit, lane) =>
        this.place(this.withoutRareControls(bit, node.output[lane])),
      );
      netlist.replaceNode(node, outputs);
      for (const [lane, net] of outputs.entries()) {
        const stored = inverseOf(netlist, net);
        if (stored !== undefined && isKind(netlist.driver(stored), "flipFlop"))
          complements.set(node.output[lane], stored);
      }
    }
    if (complements.size > 0) nameComplements(netlist, complements);
    for (const node of latches) {
      builder.origin = node.origin;
      if (this.rule.placeLatch) this.placeLatches(node, this.rule.placeLatch);
      else this.emulateLatch(node);
    }
    netlist.sweep();
  }

  private withoutRareControls(given: FlipFlop, own: Net): FlipFlop {
    const isRare = (net: Net): boolean => {
      const driver = this.netlist.driver(net);
      return driver !== undefined && isGateLogic(driver) && this.loads.of(net) < this.rule.fewestControlLoads;
    };
    const dropsEnable =
      given.enable !== ONE &&
      (isRare(given.enable) || this.loads.of(given.enable) < this.options.fewestEnableLoads);
    const bit = dropsEnable ? this.withEnableInLogic(given, own) : given;
    return isRare(given.reset) ? this.withResetInLogic(bit) : bit;
  }

  private withEnableInLogic(bit: FlipFlop, own: Net): FlipFlop {
    const data = this.builder.mux(bit.enable, bit.data, [own]);
    return { ...this.withPriority(bit, true), data, enable: ONE };
  }

  /** Builds one bit, and returns its output. */
  private place(bit: FlipFlop): Net {
    const { builder, rule } = this;
    if (bit.load !== ZERO) return this.emulateLoad(bit);
    if (bit.clear !== ZERO && bit.reset !== ZERO) return this.place(this.withResetInLogic(bit));
    const [init, level] = [bit.init[0], resetLevelOf(bit)];
    if (rule.powerUp === "zero" && init === ONE) return builder.notBit(this.place(this.inverted(bit)));
    if (rule.powerUp === "resetLevel" && isKnownNet(init) && level !== X && level !== init) {
      return bit.clear === ZERO ? this.place(this.withResetInLogic(bit)) : this.emulateInit(bit);
    }
    if (rule.risingEdgeOnly && bit.fallingEdge) {
      return this.place({ ...bit, clock: builder.notBit(bit.clock), fallingEdge: false });
    }
    return builder.emit(this.withPriority(bit, rule.resetOverEnable))[0];
  }

  private withPriority(bit: FlipFlop, resetOverEnable: boolean): FlipFlop {
    const { enable, reset } = bit;
    if (bit.resetOverEnable === resetOverEnable) return bit;
    if (resetOverEnable) return { ...bit, resetOverEnable, reset: this.builder.andBits(reset, enable) };
    return { ...bit, resetOverEnable, enable: this.builder.orBits(enable, reset) };
  }

  private withResetInLogic(bit: FlipFlop): FlipFlop {
    const data = this.builder.mux(bit.reset, bit.resetValue, bit.data);
    return { ...this.withPriority(bit, false), data, reset: ZERO, resetValue: [X] };
  }

  /** The bit that stores the complement. */
  private inverted(bit: FlipFlop): FlipFlop {
    const { builder } = this;
    return {
      ...bit,
      data: builder.not(bit.data),
      resetValue: builder.not(bit.resetValue),
      clearValue: builder.not(bit.clearValue),
      init: builder.not(bit.init),
    };
  }

  /** One flip-flop is cleared and one is set; a latch remembers which happened last and so is right. */
  private emulateLoad(bit: FlipFlop): Net {
    const { builder } = this;
    const withClear = (clear: Net, level: Net): Net =>
      this.place({ ...bit, clear, clearValue: [level], load: ZERO });
    const loads = builder.andBits(bit.load, builder.notBit(bit.clear));
    const forces = (clearLevel: Net, loadLevel: Net): Net =>
      builder.orBits(builder.andBits(bit.clear, clearLevel), builder.andBits(loads, loadLevel));
    const [clearLevel, loadLevel] = [defined(bit.clearValue[0]), defined(bit.loadData[0])];
    if (isKnownNet(loadLevel) && (clearLevel === loadLevel || bit.clear === ZERO)) {
      return withClear(builder.orBits(bit.clear, bit.load), loadLevel);
    }
    const sets = forces(clearLevel, loadLevel);
    const clears = forces(builder.notBit(clearLevel), builder.notBit(loadLevel));
    const [set, clear] = [this.isolate(sets), this.isolate(clears)];
    const wasSet = this.lastOf(set, clear);
    const [high, low] = [withClear(set, ONE), withClear(clear, ZERO)];
    return this.isolate(builder.muxBit(wasSet, this.isolate(high), this.isolate(low)));
  }

  /** High if `set` was high later than `clear`. The two are never high together. */
  private lastOf(set: Net, clear: Net): Net {
    const { builder, rule } = this;
    const third = rule.placeLatch ? "a latch" : "a LUT loop, for which nextpnr needs --ignore-loops";
    this.warn(
      "emulated-flip-flop",
      `a flip-flop that is both set and cleared asynchronously is built from two and ${third}`,
    );
    return (
      rule.placeLatch?.(builder, { data: ONE, enable: set, clear, clearLevel: ZERO, init: X }) ??
      this.loop((held) => builder.orBits(set, builder.andBits(held, builder.notBit(clear))))
    );
  }

  /** Shows the initial value in place of the flip-flop until that has been written or cleared. */
  private emulateInit(bit: FlipFlop): Net {
    const { builder } = this;
    this.warn(
      "emulated-flip-flop",
      "this family's flip-flops power up at their asynchronous reset value, so another initial value takes " +
        "extra logic, which misses a reset that is active from power-up and ends before the first clock edge",
    );
    const written = this.flag(bit.clock, bit.fallingEdge, builder.orBits(bit.enable, bit.clear));
    const isUsed = builder.any([written, bit.clear, this.flag(bit.clear, false, ONE)]);
    return builder.muxBit(isUsed, this.place({ ...bit, init: [X] }), bit.init[0]);
  }

  private placeLatches(node: Node<Latch>, placeLatch: LatchRule): void {
    const { builder, rule } = this;
    const outputs = node.cell.init.map((init, lane) => {
      const mayClearTo = (level: Net): boolean =>
        rule.powerUp === "any" || !isKnownNet(init) || init === level;
      return placeLatch(builder, latchBit(builder, node.cell, lane, mayClearTo));
    });
    this.netlist.replaceNode(node, outputs);
  }

  private emulateLatch(node: Node<Latch>): void {
    const { builder } = this;
    const message =
      "this family has no latches; a LUT loop stands in, for which nextpnr needs --ignore-loops";
    if (this.options.latches === "error")
      fail("emulated-latch", "this latch needs a LUT loop", node.origin.range);
    if (this.options.latches === "warn") this.warn("emulated-latch", message);
    const enable = this.isolate(node.cell.enable);
    const opened = node.cell.init.some(isKnownNet) ? this.hasBeenHigh(enable) : ONE;
    const outputs = node.cell.data.map((net, lane) => {
      const [data, init] = [this.isolate(net), node.cell.init[lane]];
      return this.loop((held) => builder.muxBit(enable, data, builder.muxBit(opened, held, init)));
    });
    this.netlist.replaceNode(node, outputs);
  }

  private hasBeenHigh(net: Net): Net {
    if (this.rule.powerUp !== "resetLevel") {
      return this.place({ ...plainFlipFlop([ONE], ZERO), clear: net, clearValue: [ONE], init: [ZERO] });
    }
    this.warn(
      "emulated-latch-init",
      "a latch that is open from power-up returns to its initial value when it first closes",
    );
    return this.flag(net, false, ONE);
  }

  /** Low from power-up, and high from the first edge at which `enable` is high. */
  private flag(clock: Net, fallingEdge: boolean, enable: Net): Net {
    const key = `${clock} ${fallingEdge} ${enable}`;
    const flag =
      this.flags.get(key) ??
      this.place({ ...plainFlipFlop([ONE], clock), fallingEdge, enable, init: [ZERO] });
    this.flags.set(key, flag);
    return flag;
  }

  /** Logic that reads its own output. With its other inputs isolated it becomes one LUT, which cannot glitch. */
  private loop(next: (held: Net) => Net): Net {
    const [held] = this.netlist.placeholder(1);
    const output = this.isolate(next(held));
    this.netlist.replaceNet(held, output);
    return output;
  }

  /** Keeps the mapper from merging the logic on the two sides of a net. */
  private isolate(net: Net): Net {
    return this.builder.emit({ kind: "opaque", a: [net] })[0];
  }

  private warn(code: string, message: string): void {
    this.options.diagnostics.warn(code, message, this.builder.origin.range);
  }
}
