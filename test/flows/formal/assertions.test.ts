import { expect, test } from "vitest";
import { cellTypes, failure, succeed } from "../harness.js";

const around = (body: string) => ({
  "a.sv": `module top(input clk, rst, a, b, output reg [2:0] q = 0);
    always @(posedge clk) q <= rst || q == 4 ? 0 : q + 1;
    ${body}
  endmodule`,
});
const PROVE = "-prove-asserts -set-assumes -tempinduct";

test.each([
  ["assert property (q < 5);", "assert property (q < 4);"],
  ["always_comb if (q[2]) assert (q == 4);", "always_comb if (q[1]) assert (q == 2);"],
  [
    "always @(posedge clk) case (q) 4: assert (!q[0]); endcase",
    "always @(posedge clk) case (q) 4: ; default: assert (!q[0]); endcase",
  ],
  [
    "always @(posedge clk, posedge rst) if (rst) assert (rst); else assert (!rst);",
    "always @(posedge clk, posedge rst) if (rst) assert (a); else ;",
  ],
  ["assume property (a == b); assert property (!a || b);", "assume property (a || b); assert property (a);"],
  ["assert property (1'bx !== a);", "wire t = a ? b : 1'bx; assert property (1'bx !== t);"],
  ["initial assert (q == 0);", "initial assert (q == 1);"],
  ["initial assume (a); assert property (!$initstate || a);", "initial assume (a); assert property (a);"],
  ["assert property (@(posedge clk) rst |=> q == 0);", "assert property (@(posedge clk) rst |-> q == 0);"],
  [
    "assert property (@(posedge clk) disable iff (rst) q == 1 |=> q == 2);",
    "assert property (@(posedge clk) q == 1 |=> q == 2);",
  ],
  [
    "always @(posedge clk) if (q == 3) assert ($past(q, 2) == 1);",
    "always @(posedge clk) if (q == 3) assert ($past(q) == 1);",
  ],
  [
    "always @(posedge clk) if (q == 2) assert ($rose(q[1]) && $fell(q) && $changed(q));",
    "always @(posedge clk) if (q == 2) assert ($stable(q));",
  ],
  [
    "(* anyconst *) reg [2:0] k; always @(posedge clk) if (q == 1) assert ($stable(k));",
    "(* anyseq *) reg [2:0] k; always @(posedge clk) if (q == 1) assert ($stable(k));",
  ],
  ["assert property (!$isunknown(q));", "wire t = a ? b : 1'bx; assert property (!$isunknown(t));"],
  [
    "for (genvar i = 5; i < 8; i++) begin assert property (q != i); end",
    "for (genvar i = 4; i < 8; i++) begin assert property (q != i); end",
  ],
])("%s holds, and %s does not", async (sound, broken) => {
  await succeed(["-p", `read_verilog a.sv; prep; sat -verify ${PROVE}`], around(sound));
  await succeed(["-p", `read_verilog a.sv; prep; sat -falsify ${PROVE}`], around(broken));
});

test("a failure is given by its label, place and step, also for a file on the command line", async () => {
  const { out } = await succeed(
    ["a.sv", "-p", "sat -seq 5 -prove-asserts"],
    around("small: assert property (q < 3);"),
  );
  expect(out).toMatch(/the assertion small at a.sv:3:\d+ fails in step [45]/);
});

test.each([
  ["assert property (@(posedge clk) a ##1 b);", "a property may hold only"],
  ["assert property (@(posedge clk) a[*2] |-> b);", "a property may hold only"],
  ["assert property (@(posedge clk) (a |-> b));", "a property may hold only"],
  ["assert property (s_eventually a);", "a property may hold only"],
  ["property p; a; endproperty assert property (p);", "'p' is not declared"],
  ["default disable iff (rst);", "'default' is not supported"],
  ["bind top watcher w(a);", "'bind' is not supported"],
  ["always_comb assert (1) assert (a);", "only a simulator runs"],
  ["always @(posedge clk) assert property (@(posedge a) b);", "a clock of its own"],
])("no proof passes over %s, though synthesis does", async (item, reason) => {
  const files = around(`assert property (q < 5); ${item}`);
  const errors = await failure(["-p", "read_verilog -formal a.sv; sat -seq 1 -prove-asserts"], files);
  expect(errors).toContain("a.sv:3:");
  expect(errors).toContain(reason);
  await succeed(["-p", "read_verilog -formal a.sv; synth_ice40"], files);
});

test("assertions that were read for synthesis cannot be proven later", async () => {
  const files = {
    ...around("assert property (a);"),
    "a.tcl": "yosys read_verilog a.sv\nyosys sat -verify -seq 1 -prove-asserts",
  };
  expect(await failure(["-c", "a.tcl"], files)).toContain("read it with read_verilog -formal");
});

test("-formal changes nothing in a netlist", async () => {
  const files = around("wire unread = a & b; always @(posedge clk) assert ($past(unread) == b);");
  const cells = async (flags: string) => {
    const result = await succeed(["-p", `read_verilog ${flags} a.sv; synth_ice40 -json a.json`], files);
    return cellTypes(JSON.parse(result.files["a.json"]).modules.top);
  };
  expect(await cells("-formal")).toEqual(await cells(""));
});

test.each(["rtlil", "json"])("checks and free variables pass through %s", async (format) => {
  const files = around("wire [1:0] k = $anyconst; assume property (k == q[1:0]); assert property (q == 0);");
  const commands = `read_verilog a.sv; write_${format} f; design -reset; read_${format} f`;
  await succeed(
    ["-p", `${commands}; sat -verify -seq 3 -prove-asserts -set-assumes; sat -falsify -seq 3 -prove-asserts`],
    files,
  );
});

test("chformal and the reader's options change the roles of checks", async () => {
  const files = around("assume property (a); assert property (a);");
  const prove = "-seq 1 -prove-asserts -set-assumes";
  await succeed(
    ["-p", `read_verilog a.sv; sat -verify ${prove}; chformal -assume -remove; sat -falsify ${prove}`],
    files,
  );
  await succeed(["-p", `read_verilog a.sv; chformal -assume2assert; sat -falsify ${prove}`], files);
  await succeed(["-p", `read_verilog -noassume a.sv; sat -falsify ${prove}`], files);
  expect(await failure(["-p", `read_verilog -assume-asserts a.sv; sat ${prove}`], files)).toContain(
    "[no-assertion]",
  );
});

test("miter -assert raises its trigger only while no assumption has failed", async () => {
  const commands =
    "read_verilog a.sv; miter -assert top m; sat -verify -seq 3 -prove trigger 0 m; sat -falsify -seq 4 -prove trigger 0 m; sat -verify -seq 4 -set-at 1 a 0 -prove trigger 0 m";
  await succeed(["-p", commands], around("assume property (a); assert property (q < 3);"));
});

test("prep settles no x before a proof", () =>
  succeed(
    ["-p", "read_verilog a.sv; prep; sat -falsify -seq 1 -prove-asserts"],
    around("reg seen; always @(posedge clk) seen <= 1; assert property (seen);"),
  ));
