import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { readBlif } from "../../../core/formats/blif/read.js";
import { writeBlif } from "../../../core/formats/blif/write.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { designOf, errorOf, load } from "./support.js";

const read = (body, diagnostics?) => load(readBlif, `.model top\n${body}\n.end\n`, undefined, diagnostics);
const textOf = async (body) => printNetlist((await read(body))[0], { names: false });

test("LUTs are tables, and ports that share a net need only buffers", () => {
  const netlist = parseNetlist(`
    input a:2, n5:1
    inner:1 = lut {n5, a} 8'hca
    y:1 = lut {a[0], inner} 4'h6
    output o:4 = {1, a[1], y, y}
    output q:1 = flipFlop inner n5 fallingEdge init=1`);
  expect(writeBlif(designOf(netlist)).replace(/n_\d+/g, "N")).toBe(`# Written by lutsmith.

.model top
.inputs a[0] a[1] n5
.outputs o[0] o[1] o[2] o[3] q
.names $true
1
.names a[0] a[1] n5 N
1-0 1
-11 1
.names N a[0] o[0]
10 1
01 1
.latch N q fe n5 1
.names o[0] o[1]
1 1
.names a[1] o[2]
1 1
.names $true o[3]
1 1
.end
`);
});

test("made-up names avoid those of the source", () => {
  const netlist = parseNetlist("input n_9:1, n9:1\ninner:1 = xor n_9 n9\noutput y:1 = not inner");
  expect(writeBlif(designOf(netlist))).toMatch(/^.names n_9 n9 n__\d+$/m);
});

test("a mux that can float is refused, as a table would always drive", () => {
  const netlist = parseNetlist("input a:1, e:1\noutput y:1 = mux e a 1'bz");
  expect(() => writeBlif(designOf(netlist))).toThrow("run tribuf");
});

test("tables may list zeros, be constant, continue over lines and hold comments", async () => {
  const text = await textOf(
    `.inputs a \\\n b # the inputs\n.outputs y one zero\n.names a b y\n0- 0\n-0 0\n.names one\n1\n.names zero`,
  );
  expect(text).toContain("output y:1 = lut {b, a} 4'b1000\noutput one:1 = 1\noutput zero:1 = 0\n");
});

test("a table too wide for a LUT is a match", async () => {
  const inputs = "a b c d e f g h i";
  const text = await textOf(`.inputs ${inputs}\n.outputs y\n.names ${inputs} y\n1-------0 0\n-11------ 0`);
  expect(text).toContain(
    "%1:1 = match {i, h, g, f, e, d, c, b, a} [[9'b0xxxxxxx1, 9'bxxxxxx11x]]\noutput y:1 = not %1",
  );
});

test("latches without a clock share a new input", async () => {
  const text = await textOf(
    ".inputs d clk\n.outputs p q l\n.latch d p 0\n.latch p q re NIL 3\n.latch d l al clk 1",
  );
  expect(text).toContain("output p:1 = flipFlop d clk_ init=0\noutput q:1 = flipFlop p clk_\n");
  expect(text).toContain("%1:1 = not clk\noutput l:1 = latch d %1 init=1\ninput clk_:1");
});

test("a net that nothing drives gets a warning", async () => {
  const diagnostics = new Diagnostics();
  await read(".outputs y\n.names lost y\n0 1", diagnostics);
  expect(diagnostics.warnings.map(({ message }) => message)).toEqual(["nothing drives lost"]);
});

test.each([
  [".names a b y\n1 1", "3:1: a row of this table is 2 of 0, 1 and -, and then 0 or 1"],
  [".names a y\n1 1\n0 0", "4:1: the rows of a table must all give the same level"],
  [".names y\n.names y", "3:1: y is driven twice"],
  [".latch d q up clk", "2:1: expected .latch INPUT OUTPUT [re|fe|ah|al CONTROL] [0|1|2|3]"],
  [".subckt T A", "2:1: expected PORT=NET, but found 'A'"],
  [".start_kiss", "2:1: .start_kiss is not supported"],
])("%j is refused", async (body, message) => {
  expect(await errorOf(read(body))).toBe(message);
});

test("a truncated file is refused", async () => {
  expect(await errorOf(load(readBlif, ".model m\n.names a y\n1 1"))).toBe(
    "3:4: the file ends before the .end of model m",
  );
});
