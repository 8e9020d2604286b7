// Results as Markdown tables.

const FIGURES = [
  { key: "cells", title: "Cells", digits: 0 },
  { key: "blocks", title: "Blocks", digits: 0, isSummed: true },
  { key: "fmax", title: "Fmax, MHz", digits: 0 },
  { key: "wall", title: "Wall s", digits: 1 },
  { key: "cpu", title: "CPU s", digits: 1 },
  { key: "megabytes", title: "Peak MB", digits: 0 },
];
const MISSING = "–";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const distinct = (values) => [...new Set(values)];
export const geometricMean = (values) => Math.exp(sum(values.map(Math.log)) / values.length);

export function table(heading, rows) {
  const widths = heading.map((_, column) =>
    Math.max(3, ...[heading, ...rows].map((row) => row[column].length)),
  );
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [heading, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}

/** Each result of the tool called `name`, with that of `peer` for the same design and family. */
export function pairsOf(results, name, peer) {
  const partner = ({ design, family }) =>
    results.find((other) => other.tool.name === peer && other.design === design && other.family === family);
  return results
    .filter(({ tool }) => tool.name === name)
    .map((result) => [result, partner(result)])
    .filter(([, theirs]) => theirs);
}

/** Blocks are totalled, since many designs have none. A mean that lacks some designs says how many it has. */
function comparison(pairs, { key, isSummed }) {
  if (isSummed) return [0, 1].map((side) => sum(pairs.map((pair) => pair[side][key]))).join(" / ");
  const ratios = pairs.map(([ours, theirs]) => ours[key] / theirs[key]).filter(Number.isFinite);
  if (ratios.length === 0) return MISSING;
  return (
    geometricMean(ratios).toFixed(2) + (ratios.length < pairs.length ? ` (${ratios.length} designs)` : "")
  );
}

const figuresIn = (results) =>
  FIGURES.filter(({ key }) => results.some((result) => result[key] !== undefined));

/** A row for each `{ labels, pairs }` that has pairs. */
export function ratioTable(titles, groups) {
  const filled = groups.filter(({ pairs }) => pairs.length > 0);
  const figures = figuresIn(filled.flatMap(({ pairs }) => pairs.flat()));
  const heading = [
    ...titles,
    ...figures.map(({ title }) => title.replace(/, MHz$| s$/, "").replace("Peak MB", "Memory")),
  ];
  return table(
    heading,
    filled.map(({ labels, pairs }) => [...labels, ...figures.map((figure) => comparison(pairs, figure))]),
  );
}

/** A row for each design, with the tools' figures side by side. */
function designTable(results) {
  const figures = figuresIn(results);
  const rows = distinct(results.map(({ design }) => design)).map((design) => {
    const sides = results.filter((result) => result.design === design);
    const entry = ({ key, digits }) => sides.map((side) => side[key]?.toFixed(digits) ?? MISSING).join(" / ");
    return [design.name, design.kind, ...figures.map(entry)];
  });
  return table(["Design", "Kind", ...figures.map(({ title }) => title)], rows);
}

const HELD_OUT = { title: "held out", has: (design) => design.isHeldOut };
const TUNING = { title: "tuning", has: (design) => !design.isHeldOut };
const ALL = { title: "all", has: () => true };

/** The results of each family, for each set of designs. */
const partsOf = (results, sets = [HELD_OUT, TUNING]) =>
  distinct(results.map(({ family }) => family))
    .flatMap((family) =>
      sets.map(({ title, has }) => ({
        labels: [family.title, title],
        results: results.filter((result) => result.family === family && has(result.design)),
      })),
    )
    .filter((part) => part.results.length > 0);

export const designTables = (results) =>
  partsOf(results)
    .map((part) => `### ${part.labels.join(", ")}\n\n${designTable(part.results)}`)
    .join("\n\n");

export const PEERS = { yosys: "defaults", best: "best options" };

export function summaryTable(results) {
  const groups = Object.entries(PEERS).flatMap(([peer, title]) =>
    partsOf(results, [ALL, HELD_OUT]).map((part) => ({
      labels: [title, ...part.labels],
      pairs: pairsOf(part.results, "lutsmith", peer),
    })),
  );
  return ratioTable(["Yosys's", "Family", "Designs"], groups);
}

/** Every design on which lutsmith has more cells or blocks, a lower Fmax or a longer run than Yosys. */
export function lossTable(results) {
  const ratio = (key) => (ours, theirs) => (ours[key] / theirs[key]).toFixed(2);
  const kinds = [
    { title: "More cells", isLoss: (a, b) => a.cells > b.cells, show: ratio("cells") },
    {
      title: "More blocks",
      isLoss: (a, b) => a.blocks > b.blocks,
      show: (a, b) => `${a.blocks} / ${b.blocks}`,
    },
    { title: "Lower Fmax", isLoss: (a, b) => a.fmax < b.fmax, show: ratio("fmax") },
    { title: "Longer run", isLoss: (a, b) => a.wall > b.wall, show: ratio("wall") },
  ];
  const rows = distinct(results.map(({ family }) => family)).flatMap((family) => {
    const pairs = pairsOf(results, "lutsmith", "yosys").filter(([ours]) => ours.family === family);
    return kinds.flatMap(({ title, isLoss, show }) => {
      const losses = pairs
        .filter((pair) => isLoss(...pair))
        .map((pair) => `${pair[0].design.name} ${show(...pair)}`);
      return losses.length > 0 ? [[family.title, title, losses.join(", ")]] : [];
    });
  });
  return table(["Family", "Loss", "Designs"], rows);
}
