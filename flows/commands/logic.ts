// The commands that run the logic engine.
import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import type { OptionValues } from "../../core/options.js";
import { lowerToGates } from "../../core/passes/to-gates.js";
import { type LutType, uniformLibrary } from "../../mapper/index.js";
import { mapNetlist } from "../../mapper/map-netlist.js";
import { COMMON_OPTIONS } from "../../targets/common/options.js";
import type { Session } from "../session.js";
import { command, each, flag, noEffect, refused, text } from "./command.js";
import { editLogic, SELECTION } from "./selected.js";

const [SMALLEST_LUT, LARGEST_LUT] = [2, 8];

export const lutSize = (help: string) =>
  ({ kind: "integer", placeholder: "K", least: SMALLEST_LUT, most: LARGEST_LUT, help }) as const;

export const ENGINE_OPTIONS = { effort: COMMON_OPTIONS.effort, goal: COMMON_OPTIONS.goal };

export type EngineOptions = OptionValues<typeof ENGINE_OPTIONS> & { readonly flowmap?: boolean };

/** Optimises a module's logic, and leaves it as LUTs, or without a library as single-bit gates. */
export async function mapLogic(
  { threads, diagnostics }: Pick<Session, "threads" | "diagnostics">,
  module: Netlist,
  library: readonly LutType[] | undefined,
  { effort = "normal", goal = "balanced", flowmap }: EngineOptions,
): Promise<void> {
  await mapNetlist(module, {
    library: library ?? uniformLibrary(2),
    effort,
    goal,
    flowmap,
    threads,
    diagnostics,
  });
  if (!library) lowerToGates(module, module.nodesOf("lut"), "all");
}

/** `K`, or `J:K`, in which each input past the first `J` doubles a LUT's cost. */
function costsOfSizes(sizes: string): number[] {
  if (!/^\d(:\d)?$/.test(sizes)) fail("bad-option", `-lut takes K or J:K, not '${sizes}'`);
  const [native, largest = native] = sizes.split(":").map(Number);
  return Array.from({ length: largest }, (_, below) => 2 ** Math.max(0, below + 1 - native));
}

/** A cost for each size in turn. `K:COST` stands for all sizes up to `K`. */
function costsOfList(list: string): number[] {
  if (!/^(\d:)?[1-9]\d{0,3}(,(\d:)?[1-9]\d{0,3})*$/.test(list))
    fail("bad-option", `-luts takes costs such as 2:1,2,4, not '${list}'`);
  const costs: number[] = [];
  for (const entry of list.split(",")) {
    const [cost, upTo = costs.length + 1] = entry.split(":").map(Number).reverse();
    while (costs.length < upTo) costs.push(cost);
  }
  return costs;
}

function libraryOf({
  lut,
  luts,
  maxlut,
}: {
  lut?: string;
  luts?: string;
  maxlut?: number;
}): LutType[] | undefined {
  const costs = luts !== undefined ? costsOfList(luts) : lut !== undefined ? costsOfSizes(lut) : undefined;
  if (!costs) return maxlut === undefined ? undefined : uniformLibrary(maxlut);
  if (costs.length < SMALLEST_LUT || costs.length > LARGEST_LUT) {
    fail("bad-option", `the largest LUT must have ${SMALLEST_LUT} to ${LARGEST_LUT} inputs`);
  }
  return costs.slice(0, maxlut).map((cost) => ({ cost, delay: 1 }));
}

const abc = command({
  name: "abc",
  aliases: ["abc9"],
  summary: "Optimise logic and map it to LUTs",
  details: "This runs lutsmith's own engine, not ABC. Without a LUT size the result is made of simple gates.",
  options: {
    lut: text(
      "K|J:K",
      "Map to LUTs of up to K inputs, from 2 to 8. Each input past the first J doubles the cost.",
    ),
    luts: text(
      "COST,...",
      "Map to LUTs with these costs for 1, 2, 3... inputs. K:COST covers all sizes up to K.",
    ),
    maxlut: lutSize("Use no LUT of more than K inputs."),
    ...ENGINE_OPTIONS,
    fast: flag("The same as -effort fast."),
    g: {
      kind: "choice",
      choices: ["AND", "simple"],
      help: "The gates: and and not only, or also or, xor and mux.",
    },
    ...noEffect("dff keepff", "registers are left as they are"),
    ...noEffect("dress nocleanup showtmp"),
    ...each("script exe D", refused("There is no ABC to tune; use -effort and -goal.")),
    ...each("liberty genlib constr sop box", refused("Only LUTs and simple gates can be mapped to.")),
  },
  operands: SELECTION,
  run(session, { options, operands }) {
    const library = libraryOf(options);
    const effort = options.effort ?? (options.fast ? "fast" : undefined);
    return editLogic(session, operands, async (module) => {
      await mapLogic(session, module, library, { effort, goal: options.goal });
      if (!library && options.g === "AND") lowerToGates(module, module.nodes(), "andNot");
    });
  },
});

const flowmap = command({
  name: "flowmap",
  summary: "Map logic to LUTs at the least depth, with FlowMap",
  details: "The logic keeps its structure. Area is recovered wherever that costs no depth.",
  options: {
    maxlut: lutSize("Use LUTs of up to K inputs. The default is 3."),
    ...noEffect("relax", "area is always recovered"),
    ...each("minlut cells optarea", refused("All logic is mapped, at the least depth.")),
  },
  operands: SELECTION,
  run: (session, { options, operands }) =>
    editLogic(session, operands, (module) =>
      mapLogic(session, module, uniformLibrary(options.maxlut ?? 3), { flowmap: true }),
    ),
});

export const logicCommands = [abc, flowmap];
