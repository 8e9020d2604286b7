// What only the built program, in a process of its own, can show.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inScratchFolder, LUTSMITH, ROOT } from "../support/tools.js";
import { COUNTER } from "./harness.js";

const start = (program: string, args: string[], options = {}) =>
  spawnSync(program, args, { encoding: "utf8", ...options });
const node = (args: string[], options = {}) => start(process.execPath, args, options);

test("a script on the standard input can hold its design, and gets the result on the standard output", () => {
  const input = `read_verilog <<end\n${COUNTER}\nend\nhierarchy -top top\nwrite_verilog -norename`;
  const { status, stdout, stderr } = node([LUTSMITH, "-q", "-"], { input });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/module top /);
});

test("commands that are piped to the shell stop at the first error", () => {
  const { status, stdout, stderr } = node([LUTSMITH, "-Q"], { input: "log one\nstta\nlog two\n" });
  expect({ status, stdout }).toEqual({ status: 1, stdout: "one\n" });
  expect(stderr).toMatch("did you mean 'stat'");
});

test.each([
  ["synth_ice40", "SB_DFFE"],
  ["synth_ecp5", "TRELLIS_FF"],
  ["synth_gowin", "DFFE"],
  ["synth_machxo2", "TRELLIS_FF"],
  ["synth_nexus", "FD1P3IX"],
  ["synth_xilinx", "FDRE"],
])("%s is a program too", (name, register) =>
  inScratchFolder((cwd) => {
    writeFileSync(join(cwd, "top.v"), COUNTER);
    expect(
      node([join(ROOT, "dist", `${name}.js`), "-top", "top", "-json", "out.json", "top.v"], { cwd }).status,
    ).toBe(0);
    expect(readFileSync(join(cwd, "out.json"), "utf8")).toContain(register);
  }),
);

test("the launchers need no environment, and replace only themselves", () =>
  inScratchFolder((folder) => {
    const bin = join(folder, "it's a bin");
    for (const _ of ["first", "again"]) expect(node([LUTSMITH, "shim", bin]).status).toBe(0);
    const launch = (name, ...args) => start(join(bin, name), args, { env: {} });
    expect(launch("yosys", "-V").stdout).toMatch(/^Yosys 0\.\d+ .*lutsmith/);
    expect(launch("yosys", "-QTp", "log 'a  b'").stdout).toBe("'a b'\n");
    expect(existsSync(launch("yosys-config", "--datdir/ice40/cells_sim.v").stdout.trim())).toBe(true);
    expect(launch("yosys-config", "--cxxflags").status).toBe(1);

    writeFileSync(join(folder, "yosys"), "the real one");
    expect(node([LUTSMITH, "shim", folder]).stderr).toMatch("not a launcher of ours");
    expect(readFileSync(join(folder, "yosys"), "utf8")).toBe("the real one");
  }));

test("it starts where V8 refuses the saved bytecode, as it does under other flags", () => {
  expect(node(["--no-opt", LUTSMITH, "-V"])).toMatchObject({ status: 0, stderr: "" });
});

test("a link named yosys answers as the launcher does", () =>
  inScratchFolder((folder) => {
    symlinkSync(LUTSMITH, join(folder, "yosys"));
    expect(node([join(folder, "yosys"), "-V"]).stdout).toMatch(/^Yosys /);
  }));

test("the package exports synthesize alone, which prints nothing, and installs no yosys", () => {
  const program = `
    const api = await import("lutsmith");
    const result = await api.synthesize({ family: "ice40", sources: [{ name: "a.v", text: "module m(output y); assign y = w; endmodule" }] });
    console.log(Object.keys(api).join(), result.diagnostics.length > 0);`;
  expect(node(["--input-type=module", "-e", program], { cwd: ROOT })).toMatchObject({
    stdout: "synthesize true\n",
    stderr: "",
  });
  const { bin } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(Object.keys(bin)).toEqual([
    "lutsmith",
    "synth_ice40",
    "synth_ecp5",
    "synth_gowin",
    "synth_lattice",
    "synth_machxo2",
    "synth_nexus",
    "synth_xilinx",
  ]);
});

test("a design that outgrows Node's heap gets an error that says what to do", () =>
  inScratchFolder((cwd) => {
    const source = `module stage(input [7:0] a, output [7:0] y);
        wire [7:0] chain [0:1000];
        assign chain[0] = a, y = chain[1000];
        for (genvar i = 0; i < 1000; i++) assign chain[i + 1] = chain[i] + a;
      endmodule
      module top(input [7999:0] a, output [7999:0] y);
        stage stages [999:0] (a, y);
      endmodule`;
    writeFileSync(join(cwd, "top.sv"), source);
    const { status, stderr } = node(["--max-old-space-size=200", LUTSMITH, "synth_ice40", "top.sv"], { cwd });
    expect(stderr).toMatch(/NODE_OPTIONS=--max-old-space-size=\d+ \[out-of-memory\]/);
    expect(status).toBe(1);
  }));
