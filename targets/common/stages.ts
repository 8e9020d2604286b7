import type { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import { reportProduct } from "../../core/infer/decision.js";
import { type MemoryRule, mapMemories } from "../../core/infer/memory/index.js";
import { type DspRule, mapMultipliers } from "../../core/infer/multiply/index.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { type Gating, lowerProducts } from "../../core/passes/arithmetic/index.js";
import { mergeNestedAdders } from "../../core/passes/arithmetic/nested.js";
import { narrowRemainders } from "../../core/passes/arithmetic/remainders.js";
import { shortenSums } from "../../core/passes/arithmetic/sums/index.js";
import { defined } from "../../core/passes/lanes.js";
import { restructureMuxes } from "../../core/passes/muxes/restructure.js";
import type { MuxRule } from "../../core/passes/muxes/rule.js";
import { tabulateCases } from "../../core/passes/muxes/tables.js";
import { optimise } from "../../core/passes/optimise.js";
import { mergeEquivalentRegisters } from "../../core/passes/registers/correspondence.js";
import { simplify } from "../../core/passes/simplify/index.js";
import { trimUnusedBits } from "../../core/passes/trim.js";
import { mapNetlist, type NetlistMapOptions } from "../../mapper/map-netlist.js";
import type { Stage } from "../target.js";
import { type FlipFlopRule, legaliseFlipFlops } from "./flip-flops.js";
import type { CommonOptions } from "./options.js";
import type { PrimitiveLibrary } from "./primitive-library.js";
import { normalisePrimitives, removeUnreadPrimitives } from "./primitives.js";

/** `rewrite` replaces the checked primitives that nextpnr does not take by those that it does. */
export function primitiveStage(
  primitives: PrimitiveLibrary,
  rewrite?: (netlist: Netlist, diagnostics: Diagnostics) => void,
): Stage {
  return {
    label: "coarse",
    title: "check primitives",
    run(netlist, { diagnostics }) {
      normalisePrimitives(netlist, primitives, diagnostics);
      rewrite?.(netlist, diagnostics);
    },
  };
}

export function optimiseStage(primitives: PrimitiveLibrary): Stage {
  return {
    label: "coarse",
    title: "optimise words",
    run(netlist, { diagnostics }) {
      optimise(netlist, diagnostics);
      removeUnreadPrimitives(netlist, primitives);
    },
  };
}

/** Each rule in turn takes the products that suit it. */
export function multiplierStage(...rules: DspRule[]): Stage {
  return {
    label: "coarse",
    title: "map multipliers",
    run(netlist, { report }) {
      for (const rule of rules) mapMultipliers(netlist, rule, { report });
    },
  };
}

export function memoryStage(rules: readonly MemoryRule[], options: CommonOptions): Stage {
  return {
    label: "map_ram",
    title: "map memories",
    run(netlist, { diagnostics, report }) {
      mapMemories(netlist, rules, { noReadWriteCheck: options["no-rw-check"], diagnostics, report });
    },
  };
}

export function registerStage(options: CommonOptions): Stage {
  return {
    label: "map_gates",
    title: "merge registers",
    run(netlist) {
      trimUnusedBits(netlist);
      if (options.effort !== "fast") mergeEquivalentRegisters(netlist);
    },
  };
}

export function arithmeticStage(gating: Gating, usesDsp = false): Stage {
  const whyNoBlock = usesDsp ? "logic is cheaper than a block" : "this flow's options allow no DSP blocks";
  return {
    label: "map_gates",
    title: "lower arithmetic",
    run(netlist, { report }) {
      tabulateCases(netlist);
      shortenSums(netlist);
      narrowRemainders(netlist);
      lowerProducts(netlist, gating, (subject, { cell, origin }) => {
        const reason = cell.kind === "divide" ? "no block can divide" : whyNoBlock;
        reportProduct(report, { kind: "multiplier", subject, outcome: "logic", reason, origin });
      });
      simplify(netlist);
      mergeNestedAdders(netlist);
      tieUndefinedPins(netlist);
    },
  };
}

/** What an open pin reads differs from one primitive to the next, so none is left to chance. */
function tieUndefinedPins(netlist: Netlist): void {
  for (const node of netlist.nodesOf("instance")) {
    const pins = node.cell.pins.map((pin) =>
      pin.direction === "input" ? { ...pin, input: pin.input.map(defined) } : pin,
    );
    node.cell = { ...node.cell, pins };
  }
}

export function muxStage(rule?: MuxRule): Stage {
  return {
    label: "map_gates",
    title: "restructure muxes",
    run: (netlist) => restructureMuxes(netlist, rule),
  };
}

/** `mapCarries` turns the adders that gain by it into carry chains. The rest become plain logic. */
export function carryStage(mapCarries: (netlist: Netlist) => void): Stage {
  return { label: "map_gates", title: "map carry chains", run: mapCarries };
}

export function padStage(placePads: (netlist: Netlist) => void): Stage {
  return {
    label: "map_gates",
    title: "place pads",
    run(netlist, { isTop }) {
      if (isTop) placePads(netlist);
    },
  };
}

export function flipFlopStage(rule: FlipFlopRule, options: CommonOptions, fewestEnableLoads = 0): Stage {
  return {
    label: "map_ffs",
    title: "map flip-flops",
    run(netlist, { diagnostics }) {
      legaliseFlipFlops(netlist, rule, {
        fewestEnableLoads: options.nodffe ? Number.POSITIVE_INFINITY : fewestEnableLoads,
        latches: options.latches ?? "warn",
        diagnostics,
      });
    },
  };
}

/** What a family's logic costs, and how fast it is. */
export type Fabric = Pick<NetlistMapOptions, "library" | "delays" | "registersComeWithLuts">;

export function lutStage(fabric: Fabric, options: CommonOptions): Stage {
  const { effort = "normal", goal = "balanced", flowmap } = options;
  return {
    label: "map_luts",
    title: "map logic",
    async run(netlist, { diagnostics, threads, timingGoals: goals }) {
      await mapNetlist(netlist, { ...fabric, effort, goal, goals, flowmap, threads, diagnostics });
      for (const node of netlist.nodesOf("opaque")) netlist.replaceNode(node, node.cell.a);
      netlist.sweep();
    },
  };
}
