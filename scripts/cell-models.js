// Makes share/<family>/cells_sim.v, the one file that simulators are given: the models beside it, and a black
// box for every other primitive.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import nunjucks from "nunjucks";

export const { TARGETS, propertyLiteral } = await importSource(`
  export { propertyLiteral } from "./core/formats/verilog/spelling.js";
  export { TARGETS } from "./targets/registry.js";`);

const templates = new nunjucks.Environment(new nunjucks.FileSystemLoader("share"), { autoescape: false });

for (const { name: family, primitives: library, sharedModels = [] } of TARGETS) {
  const folder = join("share", family);
  const header = (type) => headerOf(library(type));
  const files = readdirSync(folder).filter((name) => /_sim\.v(\.njk)?$/.test(name) && name !== "cells_sim.v");
  const own = files.filter((name) => !files.includes(`${name}.njk`));
  const sources = [...own.sort(), ...sharedModels.map((path) => `../${path}`)];
  const models = sources.map((name) => {
    const text = readFileSync(join(folder, name), "utf8");
    return name.endsWith(".njk") ? templates.renderString(text, { header }) : text;
  });
  // The RAM and DSP blocks also stand alone, to go with the models of Yosys, which lacks them.
  if (own.includes("blocks_sim.v.njk"))
    writeFileSync(join(folder, "blocks_sim.v"), models[sources.indexOf("blocks_sim.v.njk")]);
  const modelled = new Set(Array.from(models.join("").matchAll(/^module (\w+)/gm), (match) => match[1]));
  const blackBoxes = library
    .types()
    .filter((type) => !modelled.has(type))
    .map((type) => `// No model: its outputs float.\n(* blackbox *)\n${header(type)}\nendmodule\n`);
  const title = `// Made by scripts/cell-models.js from ${sources.join(", ")}.\n\`timescale 1ps / 1ps\n`;
  writeFileSync(join(folder, "cells_sim.v"), [title, ...models, ...blackBoxes].join("\n"));
}

async function importSource(contents) {
  const outfile = resolve("build", "cell-models", "families.js");
  const stdin = { contents, resolveDir: "." };
  await build({ stdin, outfile, bundle: true, format: "esm", platform: "node", packages: "external" });
  return import(pathToFileURL(outfile));
}

function headerOf({ name, ports, parameters }) {
  const declared = ports.map(
    (port) => `  ${port.direction} ${port.width > 1 ? `[${port.width - 1}:0] ` : ""}${port.name}`,
  );
  const defaults = Array.from(
    parameters,
    ([key, value]) => `\n  parameter ${key} = ${propertyLiteral(value)};`,
  );
  return `module ${name} (\n${declared.join(",\n")}\n);${defaults.join("")}`;
}
