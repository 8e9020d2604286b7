import { expect, test } from "vitest";
import { COUNTER, script, scriptFailure } from "./harness.js";

const GATES = `module top(input [3:0] a, b, input s, output [3:0] y, output [4:0] z);
  wire [3:0] both = a & b;
  assign y = s ? both : 4'h5;
  assign z = {s, a ^ b};
endmodule`;

/** Each edge of a DOT graph as `from -> to`, by titles and pins, with its label. */
function linksOf(dot: string): string[] {
  const describe = (end: string): string => {
    const [id, pin] = end.split(":");
    const label = new RegExp(`  ${id} \\[.*label="(.*)"`).exec(dot)[1];
    if (!pin) return label;
    return `${/\}\|([^\\|]*)/.exec(label)[1]}.${new RegExp(`<${pin}> ([^|}]*)`).exec(label)[1]}`;
  };
  return Array.from(
    dot.matchAll(/ {2}(\S+) -> ([^ ;]+)(?: \[label="(.*?)")?/g),
    ([, from, to, label]) => `${describe(from)} -> ${describe(to)}${label ? ` (${label})` : ""}`,
  ).sort();
}

test("DOT has a link for each connection, with names and constants", async () => {
  const { files } = await script(GATES, "show -format dot -prefix g");
  expect(linksOf(files["g.dot"])).toEqual([
    "$and.Y -> $mux.B (both)",
    "$mux.Y -> y[3:0]",
    "$xor.Y -> z[4:0].[3:0] (z[3:0])",
    "a[3:0] -> $and.A",
    "a[3:0] -> $xor.A",
    "b[3:0] -> $and.B",
    "b[3:0] -> $xor.B",
    "s -> $mux.S",
    "s -> z[4:0].[4]",
  ]);
  expect(files["g.dot"]).toContain("A=4'h5");
});

test("a selection is drawn with stubs for what feeds it", async () => {
  const { files } = await script(GATES, "show -o g.dot t:$mux");
  expect(linksOf(files["g.dot"])).toEqual(["both -> $mux.B", "s -> $mux.S"]);
});

test("a memory is drawn with its ports", async () => {
  const verilog = `module top(input clk, input [1:0] a, b, d, output [1:0] y);
    reg [1:0] m[0:3]; always @(posedge clk) m[a] <= d; assign y = m[b]; endmodule`;
  expect(linksOf((await script(verilog, "prep; show -o m.dot")).files["m.dot"])).toEqual([
    "$mem_v2.MEM -> memoryRead.MEM",
    "a[1:0] -> $mem_v2.WR0_ADDR",
    "b[1:0] -> memoryRead.ADDR",
    "clk -> $mem_v2.WR0_CLK",
    "d[1:0] -> $mem_v2.WR0_DATA",
    "memoryRead.DATA -> y[1:0]",
  ]);
});

test("SVG is the default, has every module and link, and is the same each time", async () => {
  const { files } = await script(COUNTER, "hierarchy -top top; show; show -o again.svg; show -format dot");
  expect(files["show.svg"].match(/class="name"/g)).toHaveLength(3);
  expect(files["show.svg"].match(/<polyline/g)).toHaveLength(files["show.dot"].match(/ -> /g).length);
  expect(files["show.svg"]).not.toMatch(/NaN|undefined/);
  expect(files["again.svg"]).toBe(files["show.svg"]);
});

test.each([
  ["show -o g.png", /does not tell its format/],
  ["show -format ps", /one of svg, dot/],
  ["show -viewer xdot", /one of none/],
  ["show nothing", /nothing to show/],
])("%s is refused", async (commands, message) => {
  expect(await scriptFailure(GATES, commands)).toMatch(message);
});

test("a module that is too large to lay out is refused, with advice", async () => {
  const verilog = `module top(input [799:0] a, b, output [799:0] y);
    for (genvar i = 0; i < 800; i = i + 1) assign y[i] = a[i] & b[i]; endmodule`;
  expect(await scriptFailure(verilog, "show")).toMatch(/2400 links[\s\S]*-format dot/);
});
