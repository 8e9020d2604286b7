// The package's whole interface. It is shipped alone, so it imports nothing.

/** As in `synth_<family>`. The build puts the registered names in place of `string`. */
export type Family = string;

/** The path of a file, or text under a name. The extension tells the language: .v, .sv, .il or .json. */
export type Source = string | { readonly name: string; readonly text: string };

export interface SynthesisRequest {
  readonly family: Family;
  readonly sources: readonly Source[];
  /** Without it, the root of the deepest hierarchy is taken. */
  readonly top?: string;
  /** New values for the top module's parameters. */
  readonly parameters?: Readonly<Record<string, number | bigint | string | boolean>>;
  readonly defines?: Readonly<Record<string, string | number>>;
  readonly includeFolders?: readonly string[];
  /** Options of the family's `synth_` command without their dashes, such as `{ dsp: true, device: "u" }`. */
  readonly options?: Readonly<Record<string, boolean | number | string>>;
  /** The most threads to use. The result is the same for any number. */
  readonly threads?: number;
}

/** Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly endLine?: number;
  readonly endColumn?: number;
}

export interface Diagnostic extends Place {
  readonly severity: "error" | "warning";
  /** Stable, such as `unknown-module`. */
  readonly code: string;
  readonly message: string;
  readonly notes: readonly (Place & { readonly message: string })[];
}

/** A net's number, or a constant. */
export type Bit = number | "0" | "1" | "x" | "z";
export type Direction = "input" | "output" | "inout";
/** Numbers are strings of binary digits. */
export type Properties = Readonly<Record<string, string | number>>;

export interface NetlistCell {
  readonly type: string;
  readonly parameters: Properties;
  readonly attributes: Properties;
  readonly port_directions: Readonly<Record<string, Direction>>;
  readonly connections: Readonly<Record<string, readonly Bit[]>>;
}

export interface NetlistModule {
  readonly attributes: Properties;
  readonly ports: Readonly<Record<string, { readonly direction: Direction; readonly bits: readonly Bit[] }>>;
  readonly cells: Readonly<Record<string, NetlistCell>>;
  readonly netnames: Readonly<
    Record<string, { readonly bits: readonly Bit[]; readonly attributes: Properties }>
  >;
}

/** What nextpnr reads, once `JSON.stringify` has made text of it. */
export interface Netlist {
  readonly creator: string;
  readonly modules: Readonly<Record<string, NetlistModule>>;
}

export interface Statistics {
  /** How many there are of each primitive. */
  readonly cells: Readonly<Record<string, number>>;
  /** The rows of the log's resource table. */
  readonly resources: Readonly<Record<string, number>>;
}

export type SynthesisResult = {
  readonly diagnostics: readonly Diagnostic[];
  /** What the command line would have logged, without the diagnostics. */
  readonly log: string;
} & (
  | { readonly ok: true; readonly top: string; readonly netlist: Netlist; readonly statistics: Statistics }
  | { readonly ok: false }
);

/** Synthesises a design. It neither prints, writes files nor exits: a failure is a result that is not `ok`. */
export function synthesize(request: SynthesisRequest): Promise<SynthesisResult>;
