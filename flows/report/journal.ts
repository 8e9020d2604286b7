import type { Decision } from "../../core/infer/decision.js";
import type { Design } from "../../core/netlist/design.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import type { Part, Target } from "../../targets/target.js";
import { countUses } from "../statistics.js";
import { isBlackbox, topModule } from "../workspace/modules.js";
import type { Size, StageSize } from "./format.js";

export interface StageRecord extends StageSize {
  readonly seconds: number;
}

/** What a flow knows of the device that the design is for. */
export interface Destination {
  readonly target: Target;
  /** Those that agree with the flow's options. */
  readonly parts: readonly Part[];
  readonly isPartNamed: boolean;
}

/** What flows have done to one design, for a report to tell. */
export class Journal {
  destination: Destination | undefined;
  readonly stages: StageRecord[] = [];
  /** Each with the module that it was made in. */
  readonly decisions: { readonly module: string; readonly decision: Decision }[] = [];

  private constructor(private readonly design: Design) {}

  /** The session's journal, or an empty one if that is about another design. */
  static of(session: { journal?: Journal }, design: Design): Journal {
    if (session.journal?.design !== design) session.journal = new Journal(design);
    return session.journal;
  }

  recordStage(title: string, seconds: number, destination: Destination | undefined): void {
    this.destination = destination ?? this.destination;
    this.stages.push({ title, seconds, size: sizeOf(this.design) });
  }
}

function sizeOf(design: Design): Size {
  const top = topModule(design);
  const uses = top
    ? countUses(design, top)
    : Array.from(design.modules.values(), (module): [Netlist, number] => [module, 1]);
  const size = {
    logicBits: 0,
    adderBits: 0,
    multipliers: 0,
    memories: 0,
    registerBits: 0,
    luts: 0,
    primitives: 0,
  };
  for (const [module, times] of uses) {
    for (const node of module.nodes()) {
      const measure = measureOf(design, node);
      if (measure) size[measure] += times * (measure.endsWith("Bits") ? node.output.length : 1);
    }
  }
  return size;
}

function measureOf(design: Design, { cell }: Node): keyof Size | undefined {
  switch (cell.kind) {
    case "input":
    case "memoryRead":
    case "opaque":
      return undefined;
    case "add":
      return "adderBits";
    case "multiply":
    case "divide":
      return "multipliers";
    case "memory":
      return "memories";
    case "flipFlop":
    case "latch":
      return "registerBits";
    case "lut":
      return "luts";
    case "instance": {
      const module = design.modules.get(cell.type);
      return module && !isBlackbox(module) ? undefined : "primitives";
    }
    default:
      return "logicBits";
  }
}
