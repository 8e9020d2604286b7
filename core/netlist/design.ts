import type { Direction } from "./cell.js";
import type { Netlist } from "./netlist.js";
import type { Properties } from "./property.js";

/**
 * A hierarchy of modules, each elaborated for one set of parameters. An instance whose type is not among
 * them, or is a module with the `blackbox` attribute, stays an instance and keeps its parameters.
 */
export interface Design {
  readonly modules: Map<string, Netlist>;
  top: string | undefined;
}

export interface PortSignature {
  readonly name: string;
  readonly direction: Direction;
  readonly width: number;
}

/** What a front end needs in order to instantiate a module that it did not read, such as a primitive. */
export interface Signature {
  readonly name: string;
  /** In the order of a positional connection. */
  readonly ports: readonly PortSignature[];
  /** Every parameter with its default, in the order of a positional override. */
  readonly parameters: Properties;
}

export type SignatureLookup = (type: string) => Signature | undefined;
