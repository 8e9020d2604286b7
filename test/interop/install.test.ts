// The package as a user gets it.
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { inScratchFolder, ROOT, run } from "../support/tools.js";

const PRODUCT = "module top(input [27:0] a, b, output [55:0] y); assign y = a * b; endmodule";
/** Large enough for the worker pool. */
const WIDE = "module top(input [9999:0] a, b, c, output [9999:0] y); assign y = a & b ^ c; endmodule";

const NOTICE_WORKERS = `if (!require("node:worker_threads").isMainThread) require("node:fs").writeFileSync("worker-ran", "");`;

const TYPED_USE = `import { synthesize, type SynthesisResult } from "lutsmith";
const result: SynthesisResult = await synthesize({ family: "ecp5", sources: ["top.v"] });
if (result.ok) console.log(result.statistics.cells.MULT18X18D);
// @ts-expect-error
export const wrong = () => synthesize({ family: "none", sources: [] });
`;

/** A copy of the sources. Packing runs the build, which must not touch the dist/ that other tests are using. */
function copySources(folder: string): string {
  const copy = join(folder, "source");
  const filter = (path) => !/^(node_modules|dist|build|test|\.venv|\.git)$/.test(relative(ROOT, path));
  cpSync(ROOT, copy, { recursive: true, filter });
  return copy;
}

async function expectInstallWorks(specifier: string, folder: string) {
  const user = join(folder, "user");
  mkdirSync(user);
  const files = {
    "package.json": '{"type": "module"}',
    "top.v": PRODUCT,
    "wide.v": WIDE,
    "notice.cjs": NOTICE_WORKERS,
    "use.ts": TYPED_USE,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(user, name), text);
  await run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", specifier], user);
  const bin = (name) => join(user, "node_modules", ".bin", name);

  await run(bin("synth_ice40"), ["-j2", "-json", "out.json", "wide.v"], user, {
    NODE_OPTIONS: "--require ./notice.cjs",
  });
  expect(existsSync(join(user, "worker-ran"))).toBe(true);
  // These load the dependencies that are not bundled, and the data folder.
  const commands = "read_json out.json; read_verilog -lib +/ice40/cells_sim.v; select -assert-any t:SB_LUT4";
  await run(bin("lutsmith"), ["-p", commands], user);
  const drawings = "show; synth_ecp5 -report r.html -report r.json; report -diff r.json r.json";
  await run(bin("lutsmith"), ["-p", drawings, "top.v"], user);
  expect(await run(bin("lutsmith"), ["--help"], user)).toContain("--commands");
  expect(await run(bin("synth_ecp5"), ["top.v"], user)).toMatch(/multipliers +4\n/);

  await run(
    join(ROOT, "node_modules", ".bin", "tsc"),
    ["--strict", "--module", "nodenext", "--target", "es2022", "use.ts"],
    user,
  );
  expect(await run(process.execPath, ["use.js"], user, { NO_COLOR: "1" })).toBe("4\n");
}

test("it works when installed from npm pack", () =>
  inScratchFolder(async (folder) => {
    const source = copySources(folder);
    symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
    await run("npm", ["pack", "--pack-destination", folder], source);
    const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    await expectInstallWorks(join(folder, `lutsmith-${version}.tgz`), folder);
  }));

test("it works when installed from a git URL", () =>
  inScratchFolder(async (folder) => {
    const source = copySources(folder);
    const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
    for (const step of [["init"], ["add", "."], [...identity, "commit", "-m", "Copy"]])
      await run("git", step, source);
    await expectInstallWorks(`git+${pathToFileURL(source)}`, folder);
  }));
