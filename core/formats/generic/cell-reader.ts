import { fail } from "../../diagnostics/diagnostic.js";
import type { Builder } from "../../netlist/builder.js";
import { describeProperty } from "../../netlist/property.js";
import { type Net, ONE, resize, type Value } from "../../netlist/value.js";
import type { GenericCell } from "./module.js";
import type { Wiring } from "./wiring.js";

/** The ports and parameters of one of Yosys's cells. Whatever is missing or misfits is a located error. */
export class CellReader {
  readonly builder: Builder;

  constructor(
    readonly cell: GenericCell,
    readonly wiring: Wiring,
  ) {
    this.builder = wiring.builder;
  }

  fail(fault: string): never {
    fail(
      "invalid-netlist",
      `cell ${this.cell.name} of type ${this.cell.type} ${fault}`,
      this.cell.origin.range,
    );
  }

  has(parameter: string): boolean {
    return this.cell.parameters.has(parameter);
  }

  bits(parameter: string, width?: number): Value {
    const property = this.cell.parameters.get(parameter);
    if (property?.kind !== "bits") this.fail(`needs a number for its parameter ${parameter}`);
    return resize(property.bits, width ?? property.bits.length);
  }

  integer(parameter: string): number {
    return this.bits(parameter, 32).reduce((sum, level, bit) => sum | (level === ONE ? 1 << bit : 0), 0);
  }

  flag(parameter: string): boolean {
    return this.bits(parameter).includes(ONE);
  }

  text(parameter: string): string {
    return describeProperty(
      this.cell.parameters.get(parameter) ?? this.fail(`lacks its parameter ${parameter}`),
    );
  }

  /** The wires on a port, as the file numbers them. */
  wires(port: string, width?: number): Value {
    const bits = this.cell.connections.find((connection) => connection.port === port)?.bits;
    if (!bits) this.fail(`lacks its port ${port}`);
    if (width !== undefined && bits.length !== width)
      this.fail(`has ${bits.length} bits on port ${port}, not ${width}`);
    return bits;
  }

  input(port: string, width?: number): Value {
    return this.wiring.read(this.wires(port, width));
  }

  bit(port: string): Net {
    return this.input(port, 1)[0];
  }

  /** A control input, made active high. */
  control(port: string, width = 1): Value {
    const signal = this.input(port, width);
    return this.flag(`${port}_POLARITY`) ? signal : this.builder.not(signal);
  }

  /** Drives a port with `value`, cut or padded with zeros to fit. */
  output(port: string, value: Value): void {
    const bits = this.wires(port);
    this.wiring.drive(bits, resize(value, bits.length));
  }
}

/** `value` cut into `count` equal pieces. */
export function split(value: Value, count: number): Value[] {
  const width = value.length / count;
  return Array.from({ length: count }, (_, piece) => value.slice(piece * width, (piece + 1) * width));
}
