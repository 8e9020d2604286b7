import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeVerilog } from "../../../core/formats/verilog/write.js";
import { portWidth } from "../../../core/netlist/netlist.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { ONE, toDigits, ZERO } from "../../../core/netlist/value.js";
import { ODD_NAMES, STORAGE } from "../../core/formats/examples.js";
import { designOf } from "../../core/formats/support.js";
import { assertMatches, runIcarus } from "../../support/cosimulate.js";
import { Random } from "../../support/random.js";
import { randomNetlist } from "../../support/random-netlist.js";
import { Simulator } from "../../support/simulator.js";
import { inScratchFolder, run } from "../../support/tools.js";
import { yosys } from "./support.js";

const PADS = `
  input a:2, e:2
  inout pad:2
  first:1 = tristate a[0] e[0]
  second:1 = mux e[1] a[1] 1'bz
  u:1 = instance driver [inout p=pad[1], d=a[0], e=e[1]] name=u
  shared:1 = bus shared {first, second}
  output pad:2 = {u, shared}
  output seen:2 = pad`;
const DRIVER = "module driver\ninout p:1\ninput d:1, e:1\noutput p:1 = tristate d e";

/** One x makes all of a sum x in Verilog, but only its higher bits in an `add` cell. */
function mayAddUnknowns(netlist): boolean {
  const text = printNetlist(netlist).replace(/= match .*/g, "");
  return text.includes("= add") && /= divide|'b[01]*x/.test(text);
}

function examples() {
  // An `always` block misses the end of a clear while a load lasts.
  const storage = STORAGE.replace("load=c[3] loadData=4'hc", "");
  const netlists = [
    parseNetlist(storage),
    parseNetlist(ODD_NAMES),
    ...Array.from({ length: 70 }, (_, seed) => randomNetlist(seed)).filter(
      (netlist) => !mayAddUnknowns(netlist),
    ),
  ];
  for (const [index, netlist] of netlists.entries()) netlist.name = `m${index}`;
  return netlists;
}

/** Bench lines that drive one module through its positional ports, and what our simulator expects them to print. */
function exercise(netlist, random: Random) {
  const wire = (index) => `${netlist.name}_${index}`;
  const ports = netlist.ports.map((port, index) => ({ ...port, wire: wire(index) }));
  const outputs = ports.filter((port) => port.direction === "output");
  const simulator = new Simulator(netlist);
  const steps = [];
  const expected = [];
  const apply = (levels) => {
    simulator.set(levels);
    const changes = ports
      .filter(({ name }) => levels[name])
      .map(({ name, wire }) => `${wire} = 'b${toDigits(levels[name])};`);
    steps.push(`${changes.join(" ")} #1 $display("= %b", {${outputs.map((port) => port.wire)}});`);
    expected.push(outputs.map(({ name }) => toDigits(simulator.get(name))).join(""));
  };
  const data = ports.filter((port) => port.direction === "input" && port.name !== "clk");
  const vary = () =>
    apply(Object.fromEntries(data.map((port) => [port.name, random.levels(portWidth(port))])));
  vary();
  // To Icarus, the clock's first change from x to 1 is an edge.
  simulator.set({ clk: [ZERO] });
  for (let cycle = 0; cycle < 12; cycle++) {
    for (const level of [ONE, ZERO]) apply({ clk: [level] });
    vary();
  }
  const declarations = ports.map(
    (port) => `${port.direction === "input" ? "reg" : "wire"} [${portWidth(port) - 1}:0] ${port.wire};`,
  );
  return {
    instance: `${declarations.join(" ")} ${netlist.name} u_${netlist.name} (${ports.map((port) => port.wire)});`,
    steps,
    expected,
  };
}

test("Icarus gives what the cells define", () =>
  inScratchFolder(async (folder) => {
    const netlists = examples();
    const random = new Random(2);
    const runs = netlists.map((netlist) => exercise(netlist, random));
    const steps = runs.flatMap((run) => run.steps).join("\n");
    writeFileSync(join(folder, "all.v"), writeVerilog(designOf(...netlists)));
    writeFileSync(
      join(folder, "bench.v"),
      `module bench;\n${runs.map((run) => run.instance).join("\n")}\ninitial begin #1\n${steps}\nend\nendmodule\n`,
    );
    assertMatches(
      runs.flatMap((run) => run.expected),
      await runIcarus(["all.v"], folder),
    );
  }));

test("pads and buses resolve in Icarus", () =>
  inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "all.v"), writeVerilog(designOf(parseNetlist(PADS), parseNetlist(DRIVER))));
    const steps = [
      "2'b01, 2'b00, 2'bzz",
      "2'b01, 2'b00, 2'b10",
      "2'b01, 2'b01, 2'bzz",
      "2'b01, 2'b10, 2'bzz",
      "2'b01, 2'b11, 2'bzz",
    ];
    const body = steps
      .map((step) => `{a, e, outside} = {${step}}; #1 $display("= %b %b", pad, seen);`)
      .join("\n");
    writeFileSync(
      join(folder, "bench.v"),
      `module bench; reg [1:0] a, e, outside; wire [1:0] pad = outside; wire [1:0] seen; top dut (a, e, pad, seen); initial begin ${body} end endmodule`,
    );
    expect(await runIcarus(["all.v"], folder)).toEqual(["zz zz", "10 10", "z1 z1", "10 10", "1x 1x"]);
  }));

test("Verilator and Yosys accept it without a complaint", () =>
  inScratchFolder(async (folder) => {
    const netlists = [parseNetlist(PADS), parseNetlist(DRIVER), ...examples().slice(0, 30)];
    // Verilator has no wired AND.
    netlists[2] = Object.assign(parseNetlist(STORAGE.replace(/.*resolution=and/, "")), { name: "storage" });
    writeFileSync(join(folder, "all.v"), writeVerilog(designOf(...netlists)));
    expect(await run("verilator", ["--lint-only", "-Wno-MULTITOP", "all.v"], folder)).toBe("");
    await yosys("read_verilog all.v; proc; hierarchy -check", folder);
  }));
