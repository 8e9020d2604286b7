import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../support/tools.js";

const REPORTED = /(?:\b(?:fail|abort|warn|problems\.report)\(\s*|\bcode: )"([a-z-]+)",/g;

/** The netlist's text form is read only by tests. */
const sources = ["core", "mapper", "bitstream-json", "targets", "flows"]
  .flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)),
  )
  .filter((path) => path.endsWith(".ts") && !path.includes(join("netlist", "text")))
  .map((path) => readFileSync(path, "utf8"))
  .join("\n");

const page = readFileSync(join(ROOT, "docs", "diagnostics.md"), "utf8");
const firstColumns = page.slice(page.indexOf("## Warnings"), page.indexOf("## Limits")).match(/^\|[^|]*/gm);
const listed = firstColumns.join().match(/(?<=`)[a-z-]+(?=`)/g);

test("docs/diagnostics.md lists every code", () => {
  const reported = new Set(Array.from(sources.matchAll(REPORTED), (match) => match[1]));
  expect(reported.size).toBeGreaterThan(50);
  expect([...reported].filter((code) => !listed.includes(code))).toEqual([]);
});

test("every code that it lists is in use", () => {
  expect(listed.filter((code) => !sources.includes(`"${code}"`))).toEqual([]);
});
