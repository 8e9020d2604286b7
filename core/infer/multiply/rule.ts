import type { Builder } from "../../netlist/builder.js";
import type { Net, Value } from "../../netlist/value.js";
import type { Clocking } from "../glue.js";

/** The controls of a register inside a block. It resets and clears to 0. */
export interface Stage extends Clocking {
  readonly enable: Net;
  /** Synchronous. It implies `enable`. */
  readonly reset: Net;
  readonly clear: Net;
}

export interface Operand {
  /** As wide as the block's input. */
  readonly value: Value;
  readonly signed: boolean;
  readonly stage?: Stage;
  /** A further register, in front of `stage`. */
  readonly earlierStage?: Stage;
}

/** The adder in front of the multiplier gives it `other + a`, or `other - a`, in place of `a`. */
export interface PreAdder {
  readonly subtract: boolean;
  readonly other: Operand;
  /** The register between the two. */
  readonly stage?: Stage;
}

/** The adder after the multiplier gives `addend + product`, or `addend - product`. */
export interface Sum {
  readonly subtract: boolean;
  /** Absent in an accumulator, which adds to its own output register. */
  readonly addend?: Operand;
  /** While `select` is high, an accumulator takes `value` in place of the sum. */
  readonly load?: { readonly select: Net; readonly value: Value };
}

/** All that one block does. */
export interface DspWiring {
  readonly a: Operand;
  readonly b: Operand;
  readonly preAdder?: PreAdder;
  /** The registers between the multiplier and the adder, first first. */
  readonly pipeline: readonly Stage[];
  readonly sum?: Sum;
  readonly output?: Stage;
}

export interface DspRule {
  /** The primitive, as the log names it. */
  readonly cell: string;
  /** The number of LUTs that one block is worth. */
  readonly cost: number;
  /** In a family with blocks of several sizes: whether this one takes factors of so many bits. */
  suits?(narrower: number, wider: number): boolean;
  readonly inputWidths: readonly [a: number, b: number];
  /** Whether an input can be unsigned. If not, it holds one bit less of an unsigned number. */
  readonly hasUnsignedInputs: boolean;
  /** The width of the output, and of the adder's inputs. */
  readonly outputWidth: number;
  readonly hasAdder: boolean;
  /** It is as wide as the input `a`, and signed. */
  readonly hasPreAdder?: boolean;
  readonly hasTwoInputStages?: boolean;
  readonly pipelineStages: number;
  /** What the block's registers hold at power-up. */
  readonly powerUp: "zero" | "undefined";
  /** Whether the block has these registers together. They are known to share one clock edge. */
  supports(wiring: DspWiring): boolean;
  place(builder: Builder, wiring: DspWiring): Value;
  /** The primitive that `place` picks, where it is not always `cell`. */
  cellFor?(wiring: DspWiring): string;
}

export function stagesOf({ a, b, preAdder, pipeline, sum, output }: DspWiring): Stage[] {
  const inputs = [a, b, preAdder?.other].flatMap((operand) => [operand?.stage, operand?.earlierStage]);
  const stages = [...inputs, preAdder?.stage, ...pipeline, sum?.addend?.stage, output];
  return stages.filter((stage) => stage !== undefined);
}
