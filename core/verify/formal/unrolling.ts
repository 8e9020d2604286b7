import { FALSE, type Literal, TRUE } from "../../aig/aig.js";
import type { FlipFlop, Select } from "../../netlist/cell.js";
import { formalTypeOf, pinInput } from "../../netlist/formal.js";
import type { Node, NodeOf } from "../../netlist/netlist.js";
import { isKnownNet, type Net, ONE, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { expand } from "../../passes/gates/expand.js";
import type { Signal } from "../../passes/gates/gates.js";
import type { Cone } from "./cone.js";
import type { Model } from "./search.js";
import { type Ternary, UNKNOWN } from "./ternary.js";

export interface UnrollingOptions {
  /** Whether the first step is the one at power-up, or else any. */
  readonly startsAtPowerUp: boolean;
  /** What a register starts as, unless that is its initial value. */
  readonly openState: "zero" | "unknown" | "known" | "any";
  /** Without this, an x is taken for 0. */
  readonly modelsX: boolean;
  readonly inputsMayBeX?: boolean;
}

/** For each net that has one, a net which its readers are to read instead, on the guess that the two are equal. */
export type Guesses = ReadonlyMap<Net, Net>;

const NOT_YET: Signal = -1;

/** The signals of a cone's nets in one step. */
export class Frame {
  private readonly signals: Int32Array;
  /** What drives the nets whose readers get a guess. */
  private readonly overruled = new Map<Net, Signal>();

  constructor(
    private readonly gates: Ternary,
    netLimit: number,
    modelsX: boolean,
  ) {
    this.signals = new Int32Array(netLimit).fill(NOT_YET);
    this.signals.set([FALSE, TRUE, modelsX ? UNKNOWN : FALSE]);
  }

  /** As the net's readers see it. Nothing drives `Z`, so each reader may see any level. */
  readonly read = (net: Net): Signal => {
    if (net === Z) return this.gates.free();
    if (this.signals[net] === NOT_YET) throw new Error(`net ${net} is read before it is driven`);
    return this.signals[net];
  };

  /** As the net's driver gives it. */
  driven(net: Net): Signal {
    return this.overruled.get(net) ?? this.read(net);
  }

  /** A guess is taken only if it is there already, and cannot be x. */
  drive(net: Net, signal: Signal, guess: Net | undefined): void {
    const guessed = guess === undefined ? NOT_YET : this.signals[guess];
    if (guessed >= 0) this.overruled.set(net, signal);
    this.signals[net] = guessed >= 0 ? guessed : signal;
  }

  /** Whether a check passes. An x does not pass, and does not enable. */
  passes({ cell }: NodeOf<"instance">): Literal {
    const { gates } = this;
    const [holds, isEnabled] = ["A", "EN"].map((pin) => gates.isOne(this.read(pinInput(cell, pin)[0])));
    return gates.aig.mux(isEnabled, holds, TRUE);
  }

  /** The constant that a model gives a value. */
  levels(model: Model, value: Value): Value {
    return value.map((net) => {
      const signal = net === Z ? UNKNOWN : this.driven(net);
      if (model(this.gates.isOne(signal))) return ONE;
      return model(this.gates.isZero(signal)) ? ZERO : X;
    });
  }
}

/** Copies of a cone's logic, one for each step, with each register taking what the step before gave it. */
export class Unrolling {
  readonly frames: Frame[] = [];

  constructor(
    private readonly gates: Ternary,
    private readonly cone: Cone,
    private readonly options: UnrollingOptions,
  ) {}

  addFrame(guesses?: Guesses): Frame {
    const frame = this.buildFrame(this.frames.at(-1), guesses);
    this.frames.push(frame);
    return frame;
  }

  /** The newest step once more, with the same inputs and without any guesses. */
  withoutGuesses(): Frame {
    const guessed = this.frames[this.frames.length - 1];
    const frame = new Frame(this.gates, this.cone.netlist.netLimit, this.options.modelsX);
    for (const node of this.cone.order) {
      const signals = this.logicOutput(node, frame) ?? node.output.map((net) => guessed.driven(net));
      for (const [bit, net] of node.output.entries()) frame.drive(net, signals[bit], undefined);
    }
    return frame;
  }

  private buildFrame(previous: Frame | undefined, guesses: Guesses | undefined): Frame {
    const frame = new Frame(this.gates, this.cone.netlist.netLimit, this.options.modelsX);
    for (const node of this.cone.order) {
      const { output } = node;
      const signals = this.logicOutput(node, frame) ?? this.sourceOutput(node, previous);
      for (let bit = 0; bit < output.length; bit++)
        frame.drive(output[bit], signals[bit], guesses?.get(output[bit]));
    }
    return frame;
  }

  private logicOutput({ cell }: Node, frame: Frame): Signal[] | undefined {
    const { gates } = this;
    if (cell.kind === "select" && this.options.modelsX && !this.isOneHot(cell)) {
      const selects = cell.selects.map(frame.read);
      const lane = (bit: number): Signal[] => cell.arms.map((arm) => frame.read(arm[bit]));
      return cell.otherwise.map((net, bit) => gates.select(selects, lane(bit), frame.read(net)));
    }
    if (cell.kind !== "instance") return expand(gates, cell, frame.read, false);
    const pin = (name: string): Signal[] =>
      pinInput(cell, name).map((net) => frame.read(net === Z ? X : net));
    if (cell.type === "$equiv") return pin("A");
    if (cell.type !== "$eqx") return undefined;
    const [a, b] = [pin("A"), pin("B")];
    return [gates.all(a.map((signal, bit) => gates.areIdentical(signal, b[bit])))];
  }

  /** Then no clash of arms can give an x. */
  private isOneHot({ selects }: Select): boolean {
    const drivers = new Set(selects.map((net) => this.cone.netlist.driver(net)));
    const [driver] = drivers;
    return drivers.size === 1 && driver?.cell.kind === "match" && new Set(selects).size === selects.length;
  }

  private sourceOutput({ cell, output }: Node, previous: Frame | undefined): Signal[] {
    const { gates, options } = this;
    if (cell.kind === "flipFlop") {
      return previous ? this.nextState(cell, output, previous) : cell.init.map((net) => this.firstState(net));
    }
    const type = formalTypeOf(cell);
    if (type === "$initstate") return [!previous && options.startsAtPowerUp ? TRUE : FALSE];
    if (previous && (type === "$anyconst" || type === "$allconst"))
      return output.map((net) => previous.driven(net));
    return output.map(() => gates.free(cell.kind === "input" && options.inputsMayBeX));
  }

  private firstState(init: Net): Signal {
    const { startsAtPowerUp, openState } = this.options;
    if (startsAtPowerUp && isKnownNet(init)) return init === ONE ? TRUE : FALSE;
    if (openState === "zero") return FALSE;
    return openState === "unknown" ? UNKNOWN : this.gates.free(openState === "any");
  }

  private nextState(cell: FlipFlop, output: Value, { read }: Frame): Signal[] {
    const { gates } = this;
    const [enable, reset] = [read(cell.enable), read(cell.reset)];
    return output.map((net, bit) => {
      const [data, held, resetValue] = [read(cell.data[bit]), read(net), read(cell.resetValue[bit])];
      return cell.resetOverEnable
        ? gates.mux(reset, resetValue, gates.mux(enable, data, held))
        : gates.mux(enable, gates.mux(reset, resetValue, data), held);
    });
  }
}
