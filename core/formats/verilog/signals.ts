import type { Declaration } from "../../netlist/netlist.js";
import { runsOf } from "../../netlist/runs.js";
import { isConstantNet, type Net, type Value } from "../../netlist/value.js";
import { declaredIndex } from "../naming.js";
import { identifier, literal } from "./spelling.js";

interface Signal {
  readonly declaration: Declaration;
  readonly identifier: string;
  readonly width: number;
}

/** `[7:0] ` with its blank, or nothing for a scalar. */
export function rangeOf(declaration: Declaration, width: number): string {
  if (width === 1 && declaration.offset === 0) return "";
  return `[${declaredIndex(declaration, width, width - 1)}:${declaredIndex(declaration, width, 0)}] `;
}

/** Knows which bit of which wire each net is, and so spells values. */
export class Signals {
  private readonly signals: Signal[];
  private readonly bits: Int32Array;

  constructor(netLimit: number) {
    this.signals = new Array<Signal>(netLimit);
    this.bits = new Int32Array(netLimit);
  }

  bind(declaration: Declaration, value: Value): void {
    const signal = { declaration, identifier: identifier(declaration.name), width: value.length };
    for (const [bit, net] of value.entries()) {
      this.signals[net] = signal;
      this.bits[net] = bit;
    }
  }

  /** Spells `net` like `other` from now on. */
  alias(net: Net, other: Net): void {
    this.signals[net] = this.signals[other];
    this.bits[net] = this.bits[other];
  }

  /** An unsigned primary expression. Verilog has no empty value, so that is a single 0. */
  spell(value: Value): string {
    const isRepeat = (low: number): boolean => !isConstantNet(value[low]) && value[low + 1] === value[low];
    const continues = (bit: number, low: number): boolean =>
      isRepeat(low) ? value[bit] === value[low] : this.follows(value[bit - 1], value[bit]);
    const parts = runsOf(value.length, continues).map(({ low, high }) =>
      isRepeat(low) ? `{${high - low}{${this.run([value[low]])}}}` : this.run(value.slice(low, high)),
    );
    return parts.length > 1 ? `{${parts.reverse().join(", ")}}` : (parts[0] ?? "1'b0");
  }

  /** For a port of an instance, which has the value's width. Older Yosys aborts on `{signed_wire}` there. */
  spellConnection(value: Value): string {
    const spelling = this.spell(value);
    const whole = this.signals[value[0]]?.identifier;
    return spelling === `{${whole}}` ? whole : spelling;
  }

  private follows(previous: Net, net: Net): boolean {
    if (isConstantNet(previous)) return isConstantNet(net);
    return this.signals[net] === this.signals[previous] && this.bits[net] === this.bits[previous] + 1;
  }

  private run(nets: Value): string {
    if (isConstantNet(nets[0])) return literal(nets);
    const { declaration, identifier, width } = this.signals[nets[0]];
    if (nets.length === width) return declaration.signed ? `{${identifier}}` : identifier;
    const low = this.bits[nets[0]];
    const index = (bit: number): number => declaredIndex(declaration, width, bit);
    return `${identifier}[${nets.length > 1 ? `${index(low + nets.length - 1)}:` : ""}${index(low)}]`;
  }
}
