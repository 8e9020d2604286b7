// The report as one page that needs no other file. The templates escape all that they are given.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { Environment } from "nunjucks";
import { packagePath } from "../../installation.js";
import { templates } from "../../templates.js";
import type { Scope } from "../costs.js";
import type { Path, Place, Report, Size } from "../format.js";
import type { StageRecord } from "../journal.js";
import type { Survey } from "../survey.js";
import { Links } from "./links.js";
import { listFiles } from "./listing.js";
import { layOutTreemap, MAP_SIZE } from "./treemap.js";

const COSTLIEST_LINES = 15;

const SIZE_TITLES: Readonly<Record<keyof Size, string>> = {
  logicBits: "logic bits",
  adderBits: "adder bits",
  multipliers: "multipliers",
  memories: "memories",
  registerBits: "register bits",
  luts: "LUTs",
  primitives: "primitives",
};

export function renderPage({ report, familyTitle, costs, stages, files }: Survey): string {
  const links = new Links(files);
  const { used } = costs;
  const script = readFileSync(packagePath("share", "report", "page.js"), "utf8");
  return environmentWith(links).render("page.html.njk", {
    report,
    familyTitle,
    used,
    usage: usageOf(report),
    clocks: Object.entries(report.clocks).map(([name, clock]) => ({ name, ...clock })),
    paths: distinctPaths(report),
    mapSize: MAP_SIZE,
    treemaps: used.map((resource) => ({ resource, tiles: layOutTreemap(costs.root, resource, links) })),
    instances: instanceRows(costs.root, used),
    costliest: report.resources.byLine
      .toSorted((a, b) => (b.cost[used[0]] ?? 0) - (a.cost[used[0]] ?? 0))
      .slice(0, COSTLIEST_LINES),
    mappings: [...report.memories, ...report.multipliers],
    stages: stageTable(stages),
    listings: () => listFiles(files, costs.lines, used, links),
    script,
    scriptHash: createHash("sha256").update(script).digest("base64"),
  });
}

function environmentWith(links: Links): Environment {
  return templates("report")
    .addFilter("count", (amount?: number) => amount?.toLocaleString("en-US") ?? "")
    .addFilter(
      "fixed",
      (value: number | undefined, digits: number) => value?.toFixed(digits).replace("-", "−") ?? "–",
    )
    .addFilter("percentOf", (part: number, whole: number) =>
      whole > 0 ? Math.round((1000 * part) / whole) / 10 : 0,
    )
    .addFilter("most", (items: Record<string, number>[], key: string) =>
      Math.max(...items.map((item) => item[key])),
    )
    .addFilter("link", (place: Partial<Place>) => links.to(place));
}

/** A resource that the part lacks and the design does not use is left out. */
function usageOf({ resources, part }: Report): { name: string; count: number; capacity?: number }[] {
  return Object.entries(resources.total)
    .map(([name, count]) => ({ name, count, capacity: part?.capacity[name] }))
    .filter(({ count, capacity }) => count > 0 || capacity !== 0);
}

/** Each clock's critical path, and then the other worst paths. */
function distinctPaths({ clocks, paths }: Report): { path: Path; isCritical: boolean }[] {
  const critical = Object.values(clocks).flatMap(({ criticalPath }) => criticalPath ?? []);
  const others = paths.filter(
    (path) => !critical.some((known) => JSON.stringify(known) === JSON.stringify(path)),
  );
  return [...critical, ...others].map((path) => ({ path, isCritical: critical.includes(path) }));
}

interface InstanceRow {
  readonly depth: number;
  readonly name: string;
  readonly module: string;
  readonly own: number;
  readonly totals: readonly (number | undefined)[];
}

/** Depth first, and the costliest first. Instances that cost nothing are left out. */
function instanceRows(scope: Scope, used: readonly string[], depth = 0): InstanceRow[] {
  const amountOf = ({ total }: Scope): number => total.get(used[0]) ?? 0;
  const children = scope.children
    .filter(({ total }) => total.size > 0)
    .sort((a, b) => amountOf(b) - amountOf(a));
  const row = {
    depth,
    name: scope.name,
    module: scope.module,
    own: scope.own.get(used[0]) ?? 0,
    totals: used.map((name) => scope.total.get(name)),
  };
  return [row, ...children.flatMap((child) => instanceRows(child, used, depth + 1))];
}

interface StageTable {
  readonly titles: readonly string[];
  readonly rows: readonly (StageRecord & { readonly cells: { count: number; change: number }[] })[];
  readonly seconds: number;
}

function stageTable(stages: readonly StageRecord[]): StageTable {
  const measures = (Object.keys(SIZE_TITLES) as (keyof Size)[]).filter((key) =>
    stages.some(({ size }) => size[key] > 0),
  );
  const rows = stages.map((stage, at) => ({
    ...stage,
    cells: measures.map((key) => ({
      count: stage.size[key],
      change: stage.size[key] - (stages[at - 1] ?? stage).size[key],
    })),
  }));
  const seconds = stages.reduce((sum, stage) => sum + stage.seconds, 0);
  return { titles: measures.map((key) => SIZE_TITLES[key]), rows, seconds };
}
