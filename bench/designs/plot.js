// Results as a picture: a row for each design, and a dot where lutsmith stands against each peer.
import { parse, View } from "vega";
import { compile } from "vega-lite";
import { PEERS, pairsOf } from "./tables.js";

const FIGURES = [
  { key: "cells", title: "Cells (left is better)", ticks: [0.125, 0.25, 0.5, 1] },
  { key: "fmax", title: "Fmax (right is better)", ticks: [0.7, 1, 1.4, 2] },
  { key: "wall", title: "Wall time (left is better)", ticks: [0.01, 0.03, 0.1, 0.3, 1] },
];
/** Blue and orange stay apart for every kind of colour blindness. */
const COLOURS = ["#0072b2", "#e69f00"];

const labelOf = ({ name, isHeldOut }) => (isHeldOut ? `${name} *` : name);

function dotsOf(results, key) {
  const dots = Object.entries(PEERS).flatMap(([peer, title]) =>
    pairsOf(results, "lutsmith", peer).map(([ours, theirs]) => ({
      design: labelOf(ours.design),
      peer: title,
      ratio: ours[key] / theirs[key],
    })),
  );
  return dots.filter(({ ratio }) => Number.isFinite(ratio));
}

function panel(results, designs, { key, title, ticks }, hasLabels) {
  const peer = { field: "peer", title: "Yosys's", sort: Object.values(PEERS) };
  const encoding = {
    x: {
      field: "ratio",
      type: "quantitative",
      title,
      scale: { type: "log", nice: false, padding: 10 },
      axis: { values: ticks, format: "~g" },
    },
    y: {
      field: "design",
      type: "nominal",
      title: null,
      scale: { domain: designs },
      axis: { labels: hasLabels, ticks: false, grid: true },
    },
    color: { ...peer, scale: { range: COLOURS } },
    shape: peer,
  };
  const dots = { data: { values: dotsOf(results, key) }, mark: { type: "point", size: 36 }, encoding };
  const parity = {
    data: { values: [{}] },
    mark: "rule",
    encoding: { x: { datum: 1, type: "quantitative" } },
  };
  return { width: 220, height: { step: 13 }, layer: [dots, parity] };
}

function row(results, family) {
  const own = results.filter((result) => result.family === family);
  const heldOutFirst = own.toSorted((a, b) => b.design.isHeldOut - a.design.isHeldOut);
  const designs = [...new Set(heldOutFirst.map(({ design }) => labelOf(design)))];
  const measured = FIGURES.filter(({ key }) => dotsOf(own, key).length > 0);
  return {
    title: `${family.title}: lutsmith as a share of Yosys (* held out)`,
    hconcat: measured.map((figure, column) => panel(own, designs, figure, column === 0)),
  };
}

/** The text of an SVG file. */
export async function plot(results) {
  const families = [...new Set(results.map(({ family }) => family))];
  const { spec } = compile({
    background: "white",
    config: { legend: { orient: "top" } },
    vconcat: families.map((family) => row(results, family)),
  });
  const svg = await new View(parse(spec), { renderer: "none" }).toSVG();
  // As an image it needs a title, and no roles for its parts.
  const title = "<title>lutsmith as a share of Yosys</title>";
  return svg.replace(/^<svg[^>]*>/, `$&${title}`).replaceAll(/ (role|aria-\w+)="[^"]*"/g, "");
}
