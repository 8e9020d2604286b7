import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { TARGETS } from "../targets/registry.js";
import { ROOT } from "./support/tools.js";

const LAYERS = ["flows", "targets", "bitstream-json", "mapper", "core"];

function sourcesIn(layer: string) {
  return readdirSync(join(ROOT, layer), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ path: join(layer, name), text: readFileSync(join(ROOT, layer, name), "utf8") }));
}

test.each(LAYERS)("%s imports only from itself and the layers below", (layer) => {
  const allowed = LAYERS.slice(LAYERS.indexOf(layer));
  const imports = sourcesIn(layer).flatMap(({ path, text }) =>
    Array.from(text.matchAll(/(?:from |import\()"(\..*\.js)"/g), ([, target]) => ({
      path,
      target: relative(".", join(dirname(path), target)),
    })),
  );
  expect(imports.length).toBeGreaterThan(0);
  expect(imports.filter(({ target }) => !allowed.includes(target.split(sep)[0]))).toEqual([]);
});

test.each(["core", "mapper"])("%s names no family", (layer) => {
  const families = new RegExp([...TARGETS.map((target) => target.name), "\\bSB_", "TRELLIS"].join("|"), "i");
  const offenders = sourcesIn(layer).filter(({ text }) => families.test(text));
  expect(offenders.map(({ path }) => path)).toEqual([]);
});
