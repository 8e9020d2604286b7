// The JSON report. schema.json says the same for other tools. Within a version, fields are only ever added.

export const FORMAT = "lutsmith-report";
export const FORMAT_VERSION = 1;

/** By the name of a resource, such as `LUTs`. */
export type Amounts = Readonly<Record<string, number>>;

export interface Report {
  readonly format: typeof FORMAT;
  readonly version: typeof FORMAT_VERSION;
  readonly creator: string;
  readonly top: string;
  readonly family?: string;
  readonly part?: PartUse;
  readonly resources: Resources;
  /** By type. */
  readonly cells: Amounts;
  /** The device and speed grade that the times are for. Absent if the design cannot be timed. */
  readonly timedFor?: string;
  readonly clocks: Readonly<Record<string, Clock>>;
  /** The worst first. */
  readonly paths: readonly Path[];
  readonly crossings: readonly Crossing[];
  readonly memories: readonly Mapping[];
  readonly multipliers: readonly Mapping[];
  readonly stages: readonly StageSize[];
}

export interface PartUse {
  readonly name: string;
  /** Whether the user named it. If not, it is the smallest that fits, or else the largest. */
  readonly isNamed: boolean;
  readonly fits: boolean;
  readonly capacity: Amounts;
}

export interface Resources {
  readonly total: Amounts;
  /** By the instance's path, which starts with the top module's name. A parent comes before its children. */
  readonly byModule: Readonly<Record<string, ModuleCost>>;
  readonly byLine: readonly LineCost[];
  readonly withoutLine: Amounts;
}

export interface ModuleCost {
  readonly module: string;
  readonly parent?: string;
  readonly own: Amounts;
  /** With all the instances inside it. */
  readonly total: Amounts;
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface LineCost extends Place {
  /** Its start, without surplus blanks. A comparison finds a line by it after it has moved. */
  readonly text: string;
  readonly cost: Amounts;
}

export interface Clock {
  /** Absent, as is the path, if no path runs between the clock's own registers. */
  readonly fmaxMHz?: number;
  readonly criticalPath?: Path;
  readonly targetMHz?: number;
  readonly worstSlackNs?: number;
  readonly histogram: readonly SlackBin[];
}

export interface SlackBin {
  readonly fromNs: number;
  readonly toNs: number;
  readonly endpoints: number;
}

export interface Path {
  readonly from: string;
  readonly to: string;
  /** Either is absent at a port that has no delay set. */
  readonly launchClock?: string;
  readonly captureClock?: string;
  readonly delayNs: number;
  readonly slackNs?: number;
  readonly steps: readonly Step[];
}

export interface Step extends Partial<Place> {
  readonly cell: string;
  readonly pin: string;
  readonly net: string;
  readonly loads: number;
  readonly wireNs: number;
  readonly cellNs: number;
  readonly arrivalNs: number;
}

export interface Crossing {
  readonly from: string;
  readonly to: string;
  readonly status: "timed" | "waived" | "untimed";
  readonly endpoints: number;
  readonly longestPath: Path;
}

export interface Mapping extends Partial<Place> {
  readonly subject: string;
  readonly instance: string;
  readonly outcome: string;
  readonly reason: string;
}

/** What the design held after a stage. Times are left out, so that equal runs give equal files. */
export interface StageSize {
  readonly title: string;
  readonly size: Size;
}

export interface Size {
  /** The output bits of word-level logic, adders and multipliers aside. */
  readonly logicBits: number;
  readonly adderBits: number;
  readonly multipliers: number;
  readonly memories: number;
  readonly registerBits: number;
  readonly luts: number;
  readonly primitives: number;
}
