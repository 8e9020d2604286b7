import { expect, test } from "vitest";
import { synthesize } from "../../flows/index.js";
import { COUNTER, constantOn, succeed } from "./harness.js";

const sources = [{ name: "top.v", text: COUNTER }];

test("it gives the command line's netlist, with statistics", async () => {
  const result = await synthesize({
    family: "ice40",
    sources,
    options: { nocarry: true, dsp: false, device: "u" },
  });
  const { files } = await succeed(["synth_ice40", "-nocarry", "-device", "u", "-json", "out.json", "top.v"], {
    "top.v": COUNTER,
  });
  expect(result).toMatchObject({ ok: true, top: "top", diagnostics: [] });
  expect(result.netlist).toEqual(JSON.parse(files["out.json"]));
  expect(result.statistics).toMatchObject({
    cells: { SB_DFFE: 10 },
    resources: { "flip-flops": 10, carries: 0 },
  });
  expect(result.log).toContain("Resources of top");
});

test("it takes parameters and macros of every type", async () => {
  const text =
    'module m #(parameter A = 0, B = 0, S = "a", parameter real R = 0) (output [15:0] y); assign y = A + B + S + $rtoi(R * 2) + `D; endmodule';
  const parameters = { A: 1000n, B: true, S: "0", R: 2.5 };
  const result = await synthesize({
    family: "ecp5",
    sources: [{ name: "m.sv", text }],
    top: "m",
    parameters,
    defines: { D: 200 },
  });
  expect(constantOn(result.netlist.modules.m, "y")).toBe(1000 + 1 + 48 + 5 + 200);
});

test("an error is a located diagnostic, and the exit code stays", async () => {
  const result = await synthesize({
    family: "ice40",
    sources: [{ name: "bad.v", text: "module m;\n  wire;\nendmodule" }],
  });
  expect(result).toMatchObject({ ok: false, diagnostics: [{ severity: "error", file: "bad.v", line: 2 }] });
  expect(process.exitCode).toBeUndefined();
});

test.each([
  [undefined, "bad-option"],
  [{ family: "xc7", sources }, "bad-option"],
  [{ family: "ice40" }, "bad-argument"],
  [{ family: "ice40", sources: [7] }, "bad-argument"],
  [{ family: "ice40", sources: ["missing.v"] }, "missing-file"],
  [{ family: "ice40", sources: [{ name: "a.ys", text: "" }] }, "unknown-format"],
  [{ family: "ice40", sources, threads: 0 }, "bad-option"],
  [{ family: "ice40", sources, options: { json: "out.json" } }, "bad-option"],
  [{ family: "ice40", sources, options: { nobarm: true } }, "unknown-option"],
  [{ family: "ice40", sources, top: "none" }, "unknown-module"],
])("a bad request is a result too: %#", async (request, code) => {
  expect(await synthesize(request)).toMatchObject({ ok: false, diagnostics: [{ code }] });
});
