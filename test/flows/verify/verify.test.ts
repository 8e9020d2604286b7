import { describe, expect, test } from "vitest";
import { failure, runProgram, succeed } from "../harness.js";

const top = (ports: string, body: string) =>
  `module top(input clk, rst, en, ${ports});\n${body}\nendmodule\n`;
const bytes = (body: string) => top("input [7:0] a, b, d, output reg [7:0] q", body);
const ram = (body: string, attributes = "") => bytes(`${attributes} reg [7:0] mem [0:255];\n${body}`);
const FILLED = "integer i; initial for (i = 0; i < 256; i = i + 1) mem[i] = 7 * i;";
const READ_FIRST = "always @(posedge clk) begin if (en) mem[a] <= d; q <= mem[b]; end";

const clearedRead = (address: number, contents = "") =>
  ram(`${contents} reg [7:0] r; always @(posedge clk) if (en) mem[a] <= d; always @* q = mem[r + 8'd1];
    always @(posedge clk, posedge rst) if (rst) r <= ${address}; else r <= b;`);

const flowOn = (flow: string, source: string) =>
  runProgram([...flow.split(" "), "-effort", "fast", "-json", "out.json", "a.v"], { "a.v": source });
const netlistOf = async (flow: string, source: string) => (await flowOn(flow, source)).files["out.json"];
const check = (netlist: string, source: string, ...flags: string[]) =>
  runProgram(["verify", "-netlist", "out.json", ...flags, "a.v"], { "a.v": source, "out.json": netlist });

describe("-verify proves", () => {
  test.each([
    [
      "registers that are stored inverted, merged or constant",
      "synth_ice40",
      bytes(
        "reg [7:0] x = 255, y = 255, z = 3; always @(posedge clk) begin x <= x + a; y <= y + a; z <= z & 3; q <= x ^ y + z; end",
      ),
    ],
    [
      "a recoded state machine whose next state may be x",
      "synth_ecp5",
      bytes(`reg [2:0] s; always @(posedge clk) begin
        q <= s == 4 ? a : 'bx;
        if (rst) s <= 1; else case (s)
          1: (* parallel_case *) case (1'b1) a[0]: s <= 2; a[1]: s <= 3; endcase
          2: if (b == 99) s <= 4; 3: s <= 5; 4, 5: s <= 1; endcase
      end`),
    ],
    [
      "a recoded state machine with a flag that runs in step with one state",
      "synth_ice40",
      bytes(`reg [2:0] s; reg flag; reg [7:0] n; always @* q = {n[6:0], flag} ^ (s == 3);
        always @(posedge clk, posedge rst) if (rst) {s, flag, n} <= 0; else case (s)
          0: if (en) begin n <= a; flag <= 1; s <= 1; end
          1: if (flag && b[0]) begin flag <= 0; s <= 2; end
          2: if (b[1]) begin n <= n - 1; if (n == 1) s <= 3; end
          3: if (b[2]) s <= 4;
          4: s <= 0;
          default: s <= 0;
        endcase`),
    ],
    [
      "a recoded state machine whose muxes rely on its being in some state",
      "synth_ice40",
      bytes(`reg [2:0] s; reg [7:0] x, y; always @(posedge clk, posedge rst) if (rst) {s, q, x, y} <= 0; else case (s)
          0: if (en) begin q <= a; s <= 1; end
          1: if (b[0]) s <= 2;
          2: begin x <= d; y <= a; s <= 3; end
          3: if (b[1]) s <= 6; else begin q <= x; s <= 4; end
          4: if (b[2]) s <= 5;
          5: if (b[3]) s <= 3;
          6: if (b[4]) s <= 7; else begin q <= y; s <= 1; end
          7: s <= 0;
        endcase`),
    ],
    [
      "a RAM on a bus that holds still, so that its writes also look a cycle late",
      "synth_ecp5",
      top(
        "input [9:0] a, input [15:0] d, input [1:0] lanes, output [15:0] q",
        `reg [15:0] mem [0:1023], held; reg [9:0] at, shown; reg [1:0] busy;
        assign q = mem[shown];
        always @(posedge clk) begin
          if (busy[0]) mem[at][7:0] <= {held[7:2], {2{held[0]}}};
          if (busy[1]) mem[at][15:8] <= held[15:8];
          shown <= at;
          if (busy == 0) {at, held, busy} <= {a, d, lanes};
          else begin held <= {16{held[0]}}; if (en) busy <= 0; end
        end`,
      ),
    ],
    [
      "two clocks, both edges and an asynchronous load",
      "synth_ice40",
      bytes(
        "reg [7:0] r; always @(negedge en) r <= a; always @(posedge clk, posedge rst) if (rst) q <= b; else q <= r;",
      ),
    ],
    [
      "an initial value unlike the asynchronous reset's",
      "synth_ecp5",
      bytes(
        "reg c = 0; initial q = 15; always @(posedge clk) c <= rst; always @(posedge clk, posedge c) if (c) q <= 60; else q <= a;",
      ),
    ],
    ["latches", "synth_ice40", bytes("always @* if (en) q = a + b;")],
    [
      "tristate pads",
      "synth_ecp5",
      top(
        "inout [1:0] pad, output reg [1:0] q",
        "assign pad = en ? q : 'bz; always @(posedge clk) q <= ~pad;",
      ),
    ],
    ["a RAM that writes a cycle late", "synth_ice40", ram(FILLED + READ_FIRST)],
    [
      "a RAM that has taken in its address register",
      "synth_ice40",
      ram(
        "reg [7:0] r; always @(posedge clk) begin if (en) mem[a] <= d; if (rst) r <= b; end always @* q = mem[r];",
      ),
    ],
    ["a RAM whose address register has an asynchronous reset", "synth_ice40", clearedRead(5)],
    ["such a RAM with initial contents", "synth_ice40", clearedRead(5, FILLED)],
    [
      "a RAM that lacks a column which is only ever 0",
      "synth_ice40",
      ram(READ_FIRST.replace("<= d", "<= d[6:0]")),
    ],
    [
      "a RAM on two clocks",
      "synth_ecp5",
      ram("always @(posedge clk) mem[a] <= d; always @(posedge en) q <= mem[b];"),
    ],
    [
      "a RAM whose collisions the design hides itself",
      "synth_ice40",
      ram(`reg [7:0] old, fresh; reg hit; always @* q = hit ? fresh : old;
        always @(posedge clk) begin if (en) mem[a] <= d; if (rst) {old, fresh, hit} <= {mem[b], d, en && a == b}; end`),
    ],
    [
      "a RAM with a bank for each write port",
      "synth_ice40",
      bytes(`(* ram_style = "block" *) reg [1:0] mem [0:7];
        always @(posedge clk) begin if (en) mem[a[2:0]] <= d; if (rst) mem[b[2:0]] <= d >> 2; q <= mem[d[7:5]]; end`),
    ],
    [
      "LUT RAM",
      "synth_ecp5",
      bytes("reg [7:0] mem [0:31]; always @(posedge clk) mem[a] <= d; always @* q = mem[b] + 1;"),
    ],
    [
      "a memory in flip-flops",
      "synth_ice40",
      bytes("reg [1:0] mem [0:4]; always @(posedge clk) mem[a] <= d; always @* q = mem[b];"),
    ],
    ["a ROM", "synth_ice40", ram(`${FILLED} always @(posedge clk) if (en) q <= mem[a + b + d];`)],
    ["a product in logic", "synth_ice40", bytes("always @* q = a * b >> 0;")],
    [
      "a DSP block with its registers",
      "synth_ice40 -dsp",
      top(
        "input [15:0] a, b, output reg [31:0] q",
        "reg [15:0] x, y; always @(posedge clk) begin {x, y} <= {a, b}; q <= x * y; end",
      ),
    ],
    [
      "a hierarchy with a black box",
      "synth_ecp5 -noflatten",
      `(* blackbox *) module box #(parameter N = 1) (input [7:0] i, output [7:0] o); endmodule
      module inner(input clk, input [7:0] a, output reg [7:0] q = 5); always @(posedge clk) q <= q + a; endmodule
      ${top("input [7:0] a, output [7:0] q", "wire [7:0] w; box #(2) b(a ^ q, w); inner i(clk, w, q);")}`,
    ],
  ])("%s (%s)", async (_, flow, source) => {
    const { code, out, err } = await flowOn(`${flow} -verify`, source);
    expect(code, out + err).toBe(0);
    expect(out).toMatch(/^Proven: .*\n.*the front end.* is outside the proof/m);
  });
});

test("-verify proves hidden collisions where a clocked read port in RTLIL drives a wire with no name", async () => {
  const source = String.raw`module \top
    wire input 1 \clk
    wire input 2 \en
    wire width 8 input 3 \a
    wire width 8 input 4 \d
    wire width 8 output 5 \q
    wire input 6 \re
    wire width 8 $read
    wire \written
    memory width 8 size 256 \mem
    cell $memwr_v2 $w
      parameter \MEMID "\\mem"
      parameter \ABITS 8
      parameter \WIDTH 8
      parameter \CLK_ENABLE 1
      parameter \CLK_POLARITY 1
      parameter \PORTID 0
      parameter \PRIORITY_MASK 0
      connect \CLK \clk
      connect \EN { ${"\\en ".repeat(8)} }
      connect \ADDR \a
      connect \DATA \d
    end
    cell $memrd_v2 $r
      parameter \MEMID "\\mem"
      parameter \ABITS 8
      parameter \WIDTH 8
      parameter \CLK_ENABLE 1
      parameter \CLK_POLARITY 1
      parameter \TRANSPARENCY_MASK 1'0
      parameter \COLLISION_X_MASK 1'0
      parameter \CE_OVER_SRST 0
      parameter \ARST_VALUE 8'x
      parameter \SRST_VALUE 8'x
      parameter \INIT_VALUE 8'x
      connect \CLK \clk
      connect \EN \re
      connect \ARST 1'0
      connect \SRST 1'0
      connect \ADDR \d
      connect \DATA $read
    end
    cell $dffe $f
      parameter \WIDTH 1
      parameter \EN_POLARITY 1
      parameter \CLK_POLARITY 1
      connect \CLK \clk
      connect \EN \re
      connect \D \en
      connect \Q \written
    end
    cell $mux $m
      parameter \WIDTH 8
      connect \A $read
      connect \B \a
      connect \S \written
      connect \Y \q
    end
  end
  `;
  const { code, out, err } = await runProgram(["synth_ice40", "-verify", "a.il"], { "a.il": source });
  expect(code, out + err).toBe(0);
  expect(out).toMatch(/^Proven: .*\n.* 1 memor(y|ies) in RAM/m);
});

describe("a netlist is different from a source that has", () => {
  const register = (head: string, init = "") =>
    bytes(`${init} always @(${head}) if (rst) q <= 0; else q <= a;`);
  const box = (input: string) =>
    `(* blackbox *) module box(input i, output o); endmodule ${top("output q", `box b(${input}, q);`)}`;
  test.each([
    [
      "another initial value",
      register("posedge clk", "initial q = 1;"),
      register("posedge clk", "initial q = 0;"),
    ],
    ["another edge", register("posedge clk"), register("negedge clk")],
    ["another clock", register("posedge clk"), register("posedge en")],
    ["an asynchronous reset", register("posedge clk"), register("posedge clk, posedge rst")],
    [
      "one other case in 16 million",
      bytes("always @* q = a;"),
      bytes("always @* q = a ^ ({a, b, d} == 24'h5ac391);"),
    ],
    [
      "a level where the netlist floats",
      top("output q", "assign q = en ? rst : 1'bz;"),
      top("output q", "assign q = rst;"),
    ],
    ["another input to a black box", box("en"), box("rst")],
    [
      "one other bit in its RAM",
      ram(FILLED + READ_FIRST),
      ram(`${FILLED} initial mem[200] = 121; ${READ_FIRST}`),
    ],
    ["another address during a reset", clearedRead(5), clearedRead(6)],
    ["a defined collision", ram(READ_FIRST, "(* no_rw_check *)"), ram(READ_FIRST)],
    ["the new word in a collision", ram(READ_FIRST), ram(READ_FIRST.replace("<= d", "= d"))],
  ])("%s", async (_, built, source) => {
    const netlist = await netlistOf("synth_ice40", built);
    expect((await check(netlist, built)).code).toBe(0);
    expect((await check(netlist, source)).code).toBe(2);
  });
});

const counter = (condition: string) =>
  top(
    "output reg q = 0",
    `reg [31:0] n = 0; always @(posedge clk) begin n <= n + 1; q <= n[31] ^ (${condition}); end`,
  );

test("a difference comes with the signal, the cycle and a trace", async () => {
  const { code, err, files } = await check(await netlistOf("synth_ecp5", counter("0")), counter("n == 5"));
  expect(code).toBe(2);
  expect(err).toMatch(/different from the source at 'q' in cycle 6/);
  expect(err).toMatch(/the source gives 1'b1, and the netlist 1'b0/);
  expect(files["out.verify.vcd"]).toMatch(/\$var wire 1 \S+ clk[\s\S]*\$scope module source[\s\S]*^#60$/m);
});

test("a difference too deep to reach is not proven, and what was only simulated is listed", async () => {
  const { code, out } = await check(await netlistOf("synth_ecp5", counter("0")), counter("n == 2 ** 30"));
  expect(code).toBe(3);
  expect(out).toMatch(
    /not proven.*\n.*'q' might differ.*\n.*only simulated, for \d+ random steps, and bounded/,
  );
  expect(out).not.toMatch(/Proven/);
});

test("x in the source excuses the netlist, and x in the netlist excuses nothing", async () => {
  const [loose, strict] = ["1'bx", "1'b0"].map((level) => top("output q", `assign q = en ? rst : ${level};`));
  expect((await check(await netlistOf("synth_ice40", strict), loose)).code).toBe(0);
  const { files } = await succeed(["-p", "read_verilog a.v; write_json out.json"], { "a.v": loose });
  expect((await check(files["out.json"], strict)).code).toBe(2);
});

test("names and witnesses that lie never make a right netlist different, nor a wrong one proven", async () => {
  const source = (init: string) =>
    top("output q", `reg [1:0] r = ${init}; always @(posedge clk) r <= {r[0], en}; assign q = ^r & rst;`);
  const netlist = JSON.parse(await netlistOf("synth_ice40", source("3")));
  const { attributes } = netlist.modules.top;
  expect(attributes.lutsmith_witness).toContain("['r',[3,5]]");
  for (const lie of ["['r',[2,4]]", "['r',[5,3]]", "['r',[0,99]]", "7"]) {
    const lying = JSON.stringify(netlist).replace("['r',[3,5]]", lie);
    expect((await check(lying, source("3"))).code, lie).toBe(0);
    expect((await check(lying, source("0"))).code, lie).toBe(2);
  }
});

test("other ports are a difference, and other settings of a black box are not proven", async () => {
  const boxed = (setting: number) =>
    `(* blackbox *) module box #(parameter N = 0) (output o); endmodule ${top("output q", `box #(${setting}) b(q);`)}`;
  const netlist = await netlistOf("synth_ice40", boxed(1));
  expect(await check(netlist, boxed(2))).toMatchObject({
    code: 3,
    out: expect.stringMatching(/'b' differs in parameter N/),
  });
  const wider = top("output [1:0] q", "assign q = 0;");
  expect(await check(netlist, wider)).toMatchObject({
    code: 2,
    err: expect.stringMatching(/port 'q' is a 2-bit output/),
  });
});

test.each(["synth -lut 4", "prep"])("%s takes -verify too", async (flow) => {
  const { out } = await succeed([...flow.split(" "), "-verify", "a.v"], {
    "a.v": ram(READ_FIRST).replace("255", "3"),
  });
  expect(out).toMatch(/^Proven/m);
});

test("mistakes in the command are errors", async () => {
  const files = { "a.v": counter("0"), "bad.json": "{" };
  expect(await failure(["verify", "a.v"], files)).toMatch(/needs -netlist/);
  expect(await failure(["verify", "-netlist", "bad.json", "a.v"], files)).toMatch(/bad\.json.*not JSON/);
  expect(await failure(["synth_ice40", "-verify", "-run", "coarse:", "a.v"], files)).toMatch(/whole flow/);
});

describe("a CRC that synthesis has regrouped", () => {
  const crc = (polynomial: string) =>
    top(
      "input [31:0] d, output reg [31:0] crc, output reg ok",
      `reg [31:0] next; integer i;
      always @* begin
        next = crc;
        for (i = 0; i < 32; i = i + 1) next = (next >> 1) ^ (32'h${polynomial} & {32{next[0] ^ d[i]}});
      end
      always @(posedge clk) begin crc <= rst ? ~0 : next; ok <= next == 32'hdebb20e3; end`,
    );

  test("is proven with its check, and differs from that of another polynomial", async () => {
    const { files } = await runProgram(["synth_ice40", "-json", "out.json", "a.v"], {
      "a.v": crc("edb88320"),
    });
    expect((await check(files["out.json"], crc("edb88320"))).code).toBe(0);
    expect((await check(files["out.json"], crc("edb88321"))).code).toBe(2);
  });
});
