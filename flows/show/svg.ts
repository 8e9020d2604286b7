// Lays schematics out with the layered algorithm of the Eclipse Layout Kernel.
import { createRequire } from "node:module";
import type { ELK, ElkExtendedEdge, ElkNode, ElkPort } from "elkjs";
import { templates } from "../templates.js";
import {
  type Box,
  captionOf,
  isTerminal,
  type Link,
  type Pin,
  pinText,
  type Schematic,
} from "./schematic.js";

/** All text is in one monospaced font, so that its size is known without measuring. */
const CHARACTER_WIDTH = 6.7;
const ROW = 15;
const PADDING = 6;

const LAYOUT_OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.padding": "[top=36,left=12,bottom=12,right=12]",
  "elk.layered.spacing.nodeNodeBetweenLayers": "24",
  "elk.layered.thoroughness": "3",
  "elk.separateConnectedComponents": "false",
};

const widthOf = (texts: readonly string[]): number =>
  Math.ceil(CHARACTER_WIDTH * texts.reduce((most, text) => Math.max(most, text.length), 0));

/** One drawing, with the schematics one below the other. */
export async function writeSvg(schematics: readonly Schematic[]): Promise<string> {
  const Elk: new () => ELK = createRequire(import.meta.url)("elkjs/lib/elk.bundled.js");
  const elk = new Elk();
  const sheets: Sheet[] = [];
  let [width, height] = [0, 0];
  for (const schematic of schematics) {
    const graph = await elk.layout<ElkNode>({
      id: "sheet",
      layoutOptions: LAYOUT_OPTIONS,
      children: schematic.boxes.map(nodeOf),
      edges: schematic.links.map(edgeOf),
    });
    sheets.push(sheetOf(schematic, graph, height));
    width = Math.max(width, Math.ceil(graph.width ?? 0), 2 * widthOf([schematic.name]));
    height += Math.ceil(graph.height ?? 0);
  }
  return templates("show").render("schematic.svg.njk", { sheets, width, height });
}

function nodeOf(box: Box): ElkNode {
  const { id, subtitle, inputs, outputs } = box;
  const header = isTerminal(box) ? PADDING / 2 : (subtitle ? 2 : 1) * ROW + PADDING;
  const pinWidths = isTerminal(box)
    ? 0
    : widthOf(inputs.map(pinText)) + 2 * PADDING + widthOf(outputs.map(pinText));
  const width = Math.max(widthOf([captionOf(box), subtitle]), pinWidths) + 2 * PADDING;
  const portsOf = (pins: readonly Pin[], x: number, side: string): ElkPort[] =>
    pins.map((pin, row) => ({
      id: pin.id,
      x,
      y: header + (row + 0.5) * ROW,
      layoutOptions: { "elk.port.side": side },
    }));
  const layer =
    box.kind !== "port" ? "NONE" : inputs.length === 0 ? "FIRST" : outputs.length === 0 ? "LAST" : "NONE";
  return {
    id,
    width,
    height: header + Math.max(inputs.length, outputs.length) * ROW + PADDING / 2,
    ports: [...portsOf(inputs, 0, "WEST"), ...portsOf(outputs, width, "EAST")],
    layoutOptions: { "elk.portConstraints": "FIXED_POS", "elk.layered.layering.layerConstraint": layer },
  };
}

function edgeOf({ from, to, label }: Link, index: number): ElkExtendedEdge {
  const labels = label ? [{ text: label, width: widthOf([label]), height: ROW - 3 }] : [];
  // Where links must run backwards, those that leave a register are to do so.
  const layoutOptions = { "elk.layered.priority.direction": from.box.kind === "storage" ? "0" : "10" };
  return { id: `e${index}`, sources: [from.id], targets: [to.id], labels, layoutOptions };
}

/** What the template draws of one schematic. */
interface Sheet {
  readonly name: string;
  readonly top: number;
  readonly boxes: readonly {
    box: Box;
    caption: string;
    node: ElkNode;
    pins: { text: string; port: ElkPort }[];
  }[];
  readonly wires: readonly { width: number; edge: ElkExtendedEdge; points: string }[];
}

function sheetOf(
  { name, boxes, links }: Schematic,
  { children = [], edges = [] }: ElkNode,
  top: number,
): Sheet {
  const placed = boxes.map((box, index) => {
    const node = children[index];
    const texts = isTerminal(box) ? [] : [...box.inputs, ...box.outputs].map(pinText);
    const pins = (node.ports ?? []).slice(0, texts.length).map((port, at) => ({ text: texts[at], port }));
    return { box, caption: captionOf(box), node, pins };
  });
  const wires = edges.map((edge, index) => {
    const corners = (edge.sections ?? []).flatMap((part) => [
      part.startPoint,
      ...(part.bendPoints ?? []),
      part.endPoint,
    ]);
    return {
      width: links[index].width,
      edge,
      points: corners.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" "),
    };
  });
  return { name, top, boxes: placed, wires };
}
