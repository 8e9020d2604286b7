import { section } from "./columns.js";
import type { Amounts, Report } from "./format.js";

const MOST_LINES = 10;

/** The gist of a report, for the terminal. */
export function summarise({ top, part, resources, clocks }: Report): string[] {
  const used = Object.keys(resources.byModule[top].total);
  const cells = (amounts: Amounts): string[] => used.map((name) => `${amounts[name] ?? 0}`);
  const totals = Object.entries(resources.total).map(([name, count]) => [
    name,
    `${count}`,
    `${part?.capacity[name] ?? ""}`,
  ]);
  const modules = Object.entries(resources.byModule).map(([path, { total }]) => [path, ...cells(total)]);
  const lines = resources.byLine
    .toSorted((a, b) => (b.cost[used[0]] ?? 0) - (a.cost[used[0]] ?? 0))
    .slice(0, MOST_LINES)
    .map(({ file, line, cost, text }) => [`${file}:${line}`, ...cells(cost), text]);
  const speeds = Object.entries(clocks).map(([name, { fmaxMHz, targetMHz }]) => [
    name,
    fmaxMHz?.toFixed(1) ?? "-",
    targetMHz?.toFixed(1) ?? "-",
  ]);
  return [
    ...section(["Resource", "used", part ? `in ${part.name}` : ""], totals),
    ...section(["Clock", "Fmax MHz", "target MHz"], speeds),
    ...section(["Instance", ...used], modules),
    ...section(["Costliest lines", ...used, ""], lines, true),
  ];
}
