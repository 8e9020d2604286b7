import { fail } from "../../core/diagnostics/diagnostic.js";
import { writeDot } from "../show/dot.js";
import { drawSchematic, type Schematic } from "../show/schematic.js";
import { command, each, flag, noEffect, refused, text } from "./command.js";
import { SELECTION, viewSelected } from "./selected.js";

/** Laying out more takes minutes, for a picture that no one can read. */
const MOST_LINKS = 2000;

async function layOut(schematics: readonly Schematic[]): Promise<string> {
  const dense = schematics.find(({ links }) => links.length > MOST_LINKS);
  if (dense) {
    const message = `'${dense.name}' has ${dense.links.length} links to draw, and an SVG takes at most ${MOST_LINKS}`;
    fail("limit-exceeded", message, undefined, [
      { message: "select a part, as in 'show w:result %ci4', or use -format dot" },
    ]);
  }
  return (await import("../show/svg.js")).writeSvg(schematics);
}

export const showCommand = command({
  name: "show",
  summary: "Draw modules, or a selection, as SVG or DOT",
  details: "It writes a file, and starts no viewer. It does not need Graphviz.",
  options: {
    format: {
      kind: "choice",
      choices: ["svg", "dot"],
      help: "The default is svg, or what the name of -o ends in.",
    },
    prefix: text("PREFIX", "Write PREFIX.svg or PREFIX.dot. The default is show."),
    o: text("FILE", "Write this file instead; - is the standard output."),
    width: flag("No effect: a bus has its name or its width beside it."),
    ...noEffect("stretch signed notitle nobg enum long href"),
    colors: text("SEED", "No effect."),
    viewer: { kind: "choice", choices: ["none"], help: "No effect." },
    ...each("lib color label colorattr pause", refused("Write DOT, and change that.")),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const format = options.format ?? (/\.(dot|gv)$/.test(options.o ?? "") ? "dot" : "svg");
    if (options.o !== undefined && options.prefix !== undefined)
      fail("bad-option", "give -o or -prefix, not both");
    if (options.format === undefined && !/(^-|\.(dot|gv|svg))$/.test(options.o ?? "-")) {
      fail(
        "unknown-format",
        `the name '${options.o}' does not tell its format; give -format svg or -format dot`,
      );
    }
    const schematics = (await viewSelected(session, operands)).map(drawSchematic);
    if (schematics.length === 0) fail("bad-selection", "there is nothing to show");
    const drawing = format === "dot" ? schematics.map(writeDot).join("") : await layOut(schematics);
    session.writeOutput({ text: options.o ?? `${options.prefix ?? "show"}.${format}` }, drawing);
  },
});
