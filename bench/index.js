// The command line of `npm run bench`.
import yargs from "yargs";
import { compare, compareOptions } from "./designs/compare.js";
import { FAMILIES } from "./designs/families.js";
import { measureScaling } from "./designs/scaling.js";
import { SUITE } from "./designs/suite.js";
import { allTools } from "./designs/tools.js";
import { benchEngine } from "./engine/index.js";

const TOOLS = allTools();

const names = (items) => items.map(({ name }) => name);
const someOf = (items, describe) => ({ type: "array", choices: names(items), describe });
const chosen = (items, wanted) => items.filter(({ name }) => wanted?.includes(name) ?? true);

const SELECTION = {
  family: someOf(FAMILIES, "Only these families"),
  design: someOf(SUITE, "Only these designs"),
  set: {
    choices: ["tuning", "held-out"],
    describe: "Only the designs that synthesis is tuned on, or the others",
  },
};

const COMPARISON = {
  ...SELECTION,
  tool: someOf(TOOLS, "Only these tools: yosys is at its defaults, and best has its best options"),
  route: { type: "boolean", default: true, describe: "--no-route shows only the Fmax that the cache holds" },
  "route-only": someOf(TOOLS, "Route only the netlists of these tools"),
  fresh: { type: "boolean", describe: "Time synthesis again, whatever the cache holds" },
  jobs: { type: "number", default: 1, describe: "How many routers run at once" },
  plot: {
    type: "string",
    requiresArg: true,
    describe: "Draw lutsmith's share of Yosys's figures in this SVG file",
  },
};

function choiceOf({ family, design, set, fresh, tool, route, routeOnly, plot, jobs = 1 }) {
  const designs = chosen(SUITE, design).filter(({ isHeldOut }) => !set || isHeldOut === (set === "held-out"));
  if (designs.length === 0) throw new Error("no design is selected");
  if (!Number.isInteger(jobs) || jobs < 1) throw new Error("--jobs takes a whole number from 1");
  const tools = chosen(TOOLS, tool);
  if (plot && (tools.length < 2 || !names(tools).includes("lutsmith")))
    throw new Error("--plot needs lutsmith and a peer among the tools");
  const routed = route ? chosen(TOOLS, routeOnly) : [];
  return {
    families: chosen(FAMILIES, family),
    designs,
    tools,
    routed,
    jobs,
    isFresh: fresh,
    plotFile: plot,
  };
}

const parser = yargs(process.argv.slice(2))
  .scriptName("npm run bench --")
  .command("$0", "lutsmith beside Yosys, on real designs", COMPARISON, (args) => compare(choiceOf(args)))
  .command("options", "Candidates for Yosys's best options", SELECTION, (args) =>
    compareOptions(choiceOf(args)),
  )
  .command("scaling", "Designs of 8,000 and 80,000 LUTs", {}, measureScaling)
  .command("engine", "The logic engine beside ABC")
  .strict()
  .version(false)
  .fail(false);

try {
  // The engine's flags are those of `abc`, which yargs would take apart.
  if (process.argv[2] === "engine") benchEngine(process.argv.slice(3));
  else await parser.parseAsync();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
