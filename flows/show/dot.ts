import { type Box, captionOf, isTerminal, type Pin, pinText, type Schematic } from "./schematic.js";

const quote = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
/** In a record's label these characters make fields. */
const inRecord = (text: string): string => text.replace(/["\\{}|<> ]/g, "\\$&");
const endOf = ({ box, id }: Pin, side: string): string =>
  isTerminal(box) ? box.id : `${box.id}:${id}:${side}`;

/** For Graphviz and the viewers that read its language. */
export function writeDot({ name, boxes, links }: Schematic): string {
  const edges = links.map(({ from, to, width, label }) => {
    const looks = [...(label ? [`label=${quote(label)}`] : []), ...(width > 1 ? ["penwidth=2.5"] : [])];
    return `${endOf(from, "e")} -> ${endOf(to, "w")}${looks.length > 0 ? ` [${looks.join(", ")}]` : ""}`;
  });
  const statements = ["rankdir=LR", `label=${quote(name)}`, ...boxes.map(nodeOf), ...edges];
  return `digraph ${quote(name)} {\n${statements.map((statement) => `  ${statement};\n`).join("")}}\n`;
}

function nodeOf(box: Box): string {
  const { id, kind, title, subtitle, inputs, outputs } = box;
  if (isTerminal(box))
    return `${id} [shape=${kind === "port" ? "octagon" : "plaintext"}, label=${quote(captionOf(box))}]`;
  const fields = (pins: readonly Pin[]): string =>
    `{${pins.map((pin) => `<${pin.id}> ${inRecord(pinText(pin))}`).join("|")}}`;
  const middle = [title, subtitle].filter(Boolean).map(inRecord).join("\\n");
  return `${id} [shape=record, label="{${fields(inputs)}|${middle}|${fields(outputs)}}"]`;
}
