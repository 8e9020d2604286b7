import { type Literal, nodeOf } from "../../aig/aig.js";
import { faninCone } from "../../aig/analysis.js";
import { record, type Trace, type Waveform } from "../../formats/vcd/waveform.js";
import type { Claim } from "../machine/machine.js";
import type { Pad, Product } from "../machine/product.js";
import { Simulator } from "../machine/simulator.js";
import type { Counterexample } from "./explorer.js";

/** An output that the source defines, and on which the netlist disagrees. */
export interface Difference {
  readonly signal: string;
  /** How many clock cycles have passed since power-up, on the clock that has had the most. */
  readonly cycle: number;
  /** The signal's whole word on each side, most significant bit first. */
  readonly expected: string;
  readonly actual: string;
  /** The first register that differed on the way, if any did. */
  readonly register?: { readonly name: string; readonly cycle: number };
  readonly waveform: Waveform;
}

/** The inputs change as a step begins, and the clocks in its middle. */
const STEP_TIME = 10;

/** Simulates a counterexample again, and records it. */
export function replay(product: Product, counterexample: Counterexample): Difference {
  const { machine, observations, registers, outputs } = product;
  const simulator = new Simulator(machine, [...product.roots(), ...outputs.flatMap(literalsOfOutput)]);
  const isHigh = (literal: Literal): boolean => (simulator.valueOf(literal) & 1) === 1;
  const fails = ({ source, netlist, exempt }: Claim): boolean =>
    isHigh(source) !== isHigh(netlist) && !isHigh(exempt);
  const recorder = new Recorder(product, isHigh);
  const edges = new Map(Array.from(machine.clocks.keys(), (clock) => [clock, 0]));
  let register: Difference["register"];
  simulator.restore(counterexample.start);
  for (const [step, levels] of counterexample.steps.entries()) {
    for (const [at, input] of counterexample.inputs.entries()) simulator.values[nodeOf(input)] = -levels[at];
    simulator.evaluate();
    recorder.record(step * STEP_TIME);
    const cycle = Math.max(0, ...edges.values());
    const infected = register ? undefined : registers.find(fails);
    if (infected) register = { name: infected.name, cycle };
    const failed = observations.find(fails);
    const output = outputs.find(({ name }) => name === failed?.word);
    if (failed && output) {
      const [expected, actual] = [output.source, output.netlist].map((pads) => recorder.digitsOf(pads));
      const waveform = {
        timescale: "1ns",
        traces: recorder.traces,
        endTime: step * STEP_TIME + STEP_TIME / 2,
      };
      return { signal: failed.name, cycle, expected, actual, register, waveform };
    }
    recorder.recordClocks(step * STEP_TIME + STEP_TIME / 2);
    for (const [clock, last] of machine.clocks)
      if (isHigh(clock) && !isHigh(last.literal)) edges.set(clock, (edges.get(clock) ?? 0) + 1);
    simulator.advance();
  }
  throw new Error("a counterexample shows no difference");
}

function literalsOfOutput({ source, netlist }: Product["outputs"][number]): Literal[] {
  return [...source, ...netlist].flatMap(({ data, enable }) => [
    data.value,
    data.unknown,
    enable.value,
    enable.unknown,
  ]);
}

interface Probe {
  readonly trace: Trace;
  read(): string;
}

class Recorder {
  readonly traces: Trace[] = [];
  private readonly data: Probe[] = [];
  private readonly clocks: Probe[] = [];
  /** Whether each step is an edge of the one clock, which must then go back in between. */
  private readonly isTied: boolean;

  constructor(
    { machine, inputs, outputs, sides }: Product,
    private readonly isHigh: (literal: Literal) => boolean,
  ) {
    const probe = (scopes: string[], name: string, width: number, read: () => string): Probe => {
      const trace = { path: [sides.source.netlist.name, ...scopes, name], width, changes: [] };
      this.traces.push(trace);
      return { trace, read };
    };
    const clockNodes = new Set(faninCone(machine.aig, Array.from(machine.clocks.keys(), nodeOf)));
    this.isTied = machine.tied.size > 0;
    for (const { name, bits } of inputs) {
      const read = (): string =>
        bits
          .map((bit) => Number(isHigh(bit)))
          .reverse()
          .join("");
      const isClock = bits.length === 1 && clockNodes.has(nodeOf(bits[0]));
      (isClock ? this.clocks : this.data).push(probe([], name, bits.length, read));
    }
    for (const side of ["source", "netlist"] as const) {
      for (const { name, [side]: pads } of outputs)
        this.data.push(probe([side], name, pads.length, () => this.digitsOf(pads)));
    }
  }

  digitsOf(pads: readonly Pad[]): string {
    const { isHigh } = this;
    const digitOf = ({ data, enable }: Pad): string => {
      if (!isHigh(enable.unknown) && !isHigh(enable.value)) return "z";
      return isHigh(enable.unknown) || isHigh(data.unknown) ? "x" : String(Number(isHigh(data.value)));
    };
    return pads.map(digitOf).reverse().join("");
  }

  record(time: number): void {
    for (const { trace, read } of this.data) record(trace, time, read());
    for (const { trace, read } of this.clocks) {
      if (this.isTied) record(trace, time, read() === "1" ? "0" : "1");
      else if (time === 0) record(trace, time, read());
    }
  }

  recordClocks(time: number): void {
    for (const { trace, read } of this.clocks) record(trace, time, read());
  }
}
