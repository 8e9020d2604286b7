// Instances as nested frames, each tiled with its costliest lines.
import { type HierarchyRectangularNode, hierarchy, treemap, treemapSquarify } from "d3-hierarchy";
import type { Scope } from "../costs.js";
import { textOf } from "../survey.js";
import type { Link, Links } from "./links.js";

export const MAP_SIZE = { width: 1100, height: 440 };
const HEADER = 19;
const MARGINS = 8;
/** Of the source text on a tile. */
const CHARACTER = { width: 6.1, height: 13 };
const FEWEST_COLUMNS = 14;
/** Lines and instances with less than this share of the whole are drawn together. */
const LEAST_SHARE = 0.003;
const COLOURS = 8;

interface Item {
  readonly kind: "instance" | "line" | "rest";
  readonly label: string;
  readonly detail: string;
  readonly amount: number;
  readonly colour: number;
  readonly link?: Link;
  readonly children?: Item[];
}

export interface Tile extends Omit<Item, "children"> {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** The label, if there is room for it, and as much of a line's text as fits. */
  readonly caption: string | undefined;
  readonly rows: readonly string[];
}

/** Each frame comes before the tiles on it. */
export function layOutTreemap(root: Scope, resource: string, links: Links): Tile[] {
  const tree = hierarchy(itemsOf(root, resource, links))
    .sum((item) => (item.children ? 0 : item.amount))
    .sort(
      (a, b) =>
        Number(a.data.kind === "rest") - Number(b.data.kind === "rest") || b.data.amount - a.data.amount,
    );
  const tiles: Tile[] = [];
  treemap<Item>()
    .tile(treemapSquarify.ratio(1.3))
    .size([MAP_SIZE.width, MAP_SIZE.height])
    .round(true)
    .paddingInner(2)
    .paddingOuter(3)
    .paddingTop((node) => (hasRoom(node, 2 * HEADER) ? HEADER : 3))(tree)
    .eachBefore((node) => tiles.push(tileOf(node)));
  return tiles.filter(({ width, height }) => width > 0 && height > 0);
}

function tileOf(node: HierarchyRectangularNode<Item>): Tile {
  const { children, ...item } = node.data;
  const [width, height] = [node.x1 - node.x0, node.y1 - node.y0];
  const columns = Math.floor((width - MARGINS) / CHARACTER.width);
  const isCaptioned = hasRoom(node, children ? 2 * HEADER : HEADER);
  const hasText = item.kind === "line" && columns >= FEWEST_COLUMNS && isCaptioned;
  const rows = hasText
    ? (item.detail.match(new RegExp(`.{1,${columns}}(?= |$)|.{1,${columns}}`, "gu")) ?? [])
    : [];
  const isLabelled = item.kind === "instance" || columns >= FEWEST_COLUMNS;
  return {
    ...item,
    x: node.x0,
    y: node.y0,
    width,
    height,
    caption: isCaptioned ? (isLabelled ? item.label : "") : undefined,
    rows: rows.slice(0, Math.floor((height - HEADER) / CHARACTER.height)),
  };
}

const hasRoom = ({ x0, x1, y0, y1 }: HierarchyRectangularNode<Item>, height: number): boolean =>
  x1 - x0 >= 26 && y1 - y0 >= height;

function itemsOf(root: Scope, resource: string, links: Links): Item {
  const least = Math.max(1, LEAST_SHARE * (root.total.get(resource) ?? 0));
  let instances = 0;
  const visit = (scope: Scope): Item => {
    const colour = instances++ % COLOURS;
    const amount = scope.total.get(resource) ?? 0;
    const children = scope.children.filter(({ total }) => (total.get(resource) ?? 0) >= least).map(visit);
    for (const [source, cost] of scope.lines) {
      const own = cost.get(resource) ?? 0;
      const link = links.to({ file: source.file.path, line: source.line });
      if (own >= least)
        children.push({
          kind: "line",
          label: `line ${source.line}`,
          detail: textOf(source),
          amount: own,
          colour,
          link,
        });
    }
    const rest = children.reduce((left, child) => left - child.amount, amount);
    if (rest > 0) children.push({ kind: "rest", label: "the rest", detail: "", amount: rest, colour });
    return { kind: "instance", label: scope.name, detail: scope.module, amount, colour, children };
  };
  return visit(root);
}
