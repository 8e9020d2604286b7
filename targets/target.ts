import type { Diagnostics } from "../core/diagnostics/diagnostic.js";
import type { Reporter } from "../core/infer/decision.js";
import type { Netlist } from "../core/netlist/netlist.js";
import type { OptionTable, OptionValues } from "../core/options.js";
import type { TimingModel } from "../core/timing/model.js";
import type { TimingGoals } from "../mapper/requirements.js";
import type { PrimitiveLibrary } from "./common/primitive-library.js";

export interface StageContext {
  readonly diagnostics: Diagnostics;
  /** Whether the module's ports are the device's pads. */
  readonly isTop: boolean;
  /** The design's other modules, for the instances that flattening has left. */
  readonly modules?: ReadonlyMap<string, Netlist>;
  /** The most threads that may work at once. It never changes the result. */
  readonly threads: number;
  /** Present for the top module, if the user has said how fast it must be. */
  readonly timingGoals?: TimingGoals;
  /** Puts a line in the log, such as what a memory became. */
  readonly report: Reporter;
}

/** One step of a flow. It runs on each module that is left after flattening, and leaves it swept. */
export interface Stage {
  /** The label that `-run` knows it by, which is Yosys's for the same work. Neighbours may share one. */
  readonly label: string;
  /** What the log calls it. */
  readonly title: string;
  run(netlist: Netlist, context: StageContext): void | Promise<void>;
}

/** A row of the resource table, and how much of it one cell of each type takes. */
export interface Resource {
  readonly name: string;
  readonly cells: Readonly<Record<string, number>>;
}

/** A device that can be bought. */
export interface Part {
  /** As nextpnr's option for it is spelt. */
  readonly name: string;
  /** How much it has of each resource, by the data sheet. */
  readonly capacity: Readonly<Record<string, number>>;
  /** The options of the flow that it settles. */
  readonly options?: Readonly<Record<string, string | true>>;
}

/**
 * A family of devices. The flow runner elaborates (label `begin`) and flattens (`flatten`), runs the
 * family's stages, and writes the outputs (`json`). It also owns the options for those steps.
 */
export interface Target<Table extends OptionTable = OptionTable> {
  /** As in `synth_<name>`. */
  readonly name: string;
  readonly title: string;
  /** The values of `synth_lattice -family` that lead here. The value reaches the flow as its option `family`. */
  readonly latticeFamilies?: readonly string[];
  readonly primitives: PrimitiveLibrary;
  /** Files of cell models, from `share/`, that it has besides those in `share/<name>/`. */
  readonly sharedModels?: readonly string[];
  /** The options of `write_edif` that the flow's `-edif` implies. */
  readonly edifOptions?: readonly string[];
  readonly resources: readonly Resource[];
  /** A design is measured against the first that it fits, unless the user names one. */
  readonly parts: readonly Part[];
  /** The resources of a module that depend on how its cells share sites, and so belong to no one cell. */
  countSites?(netlist: Netlist): Readonly<Record<string, number>>;
  readonly options: Table;
  /** The option that chooses the speed grade. */
  readonly gradeOption: string;
  /** The delays of the speed grade that the options choose. */
  timing(options: OptionValues<Table>): TimingModel;
  stages(options: OptionValues<Table>): Stage[];
}
