import { describe, expect, test } from "vitest";
import { failure, script, scriptFailure } from "./harness.js";

/** Two registers, each behind a multiplier in logic, and a crossing between them. */
const TWO_CLOCKS = `module top(input fast, slow, input [3:0] d, output reg [3:0] f, s);
  reg [3:0] a, b;
  reg seen = 1;
  always @(posedge fast) begin a <= d; f <= f * a + 1; seen <= s[0]; end
  always @(posedge slow) begin b <= d; s <= s * b ^ seen; end
endmodule`;

const fmaxOf = (log: string, clock: string) => Number(new RegExp(`Fmax of ${clock} +([\\d.]+)`).exec(log)[1]);
const ICE40_CHAIN = `module top(input clk, d, output y);
  wire a, x, b;
  SB_DFF first(.C(clk), .D(d), .Q(a));
  SB_LUT4 #(.LUT_INIT(16'h5555)) gate(.I0(a), .O(x));
  SB_DFF second(.C(clk), .D(x), .Q(b));
  assign y = b;
endmodule`;

/** Gives the log of `sta` on the chain, under some SDC. */
const underSdc = async (sdc: string, options = "") =>
  (await script(ICE40_CHAIN, `read_sdc t.sdc; sta ${options}`, { "t.sdc": sdc })).out;
const slackIn = (log: string) => Number(/slack (-?[\d.]+)/.exec(log)[1]);

test("a hierarchy that no device could hold is counted, and not flattened for its timing", async () => {
  const chain = (name, inner) => `module ${name}(input C, D, output Q);
    wire [130:0] w;
    assign {w[0], Q} = {D, w[130]};
    ${inner} stage[129:0] (.C(C), .D(w[129:0]), .Q(w[130:1]));
  endmodule\n`;
  const source = chain("row", "SB_DFF") + chain("bank", "row") + chain("top", "bank");
  const { out } = await script(source, "synth_ice40 -noflatten -top top");
  expect(out).toMatch(/flip-flops +2197000\n/);
  expect(out).toMatch("Timing is not estimated");
});

describe.each(["ice40", "ecp5"])("synth_%s", (family) => {
  test("ends with each clock's Fmax and the worst path's ends, which a hierarchy does not change", async () => {
    const wrapped = `${TWO_CLOCKS.replace("top", "inner")}
      module top(input fast, slow, input [3:0] d, output [3:0] f, s); inner u(fast, slow, d, f, s); endmodule`;
    const { out } = await script(TWO_CLOCKS, `synth_${family}`);
    expect(out).toMatch(
      /Fmax of \w+ +[\d.]+ MHz\n.*Fmax.*\n +worst path: .*\n +from .*a\.v:\d.*\n +to .*a\.v:\d.*\n$/,
    );
    const kept = await script(wrapped, `synth_${family} -noflatten`);
    expect(fmaxOf(kept.out, "fast")).toBe(fmaxOf(out, "fast"));
  });

  test("a netlist that is read back has the same timing", async () => {
    const { out } = await script(
      TWO_CLOCKS,
      `synth_${family} -json n.json; design -reset; read_json n.json; sta`,
    );
    const [flow, readBack] = out.split("Wrote");
    expect(fmaxOf(readBack, "slow")).toBe(fmaxOf(flow, "slow"));
    expect(readBack).toMatch(/from fast to slow: 1 endpoint, not timed/);
  });
});

test.each([
  ["ice40", "-device u", "-device lp", "-device hx"],
  ["ecp5", "-speed 6", "-speed 7", "-speed 8"],
])("the speed grades of %s rise, and sta remembers the flow's", async (family, ...grades) => {
  const { out } = await script(
    TWO_CLOCKS,
    `synth_${family} ${grades[1]}; sta; ${grades.map((grade) => `sta ${grade};`).join(" ")}`,
  );
  const [flow, plain, slowest, middle, fastest] = out
    .split("Estimated timing")
    .slice(1)
    .map((log) => fmaxOf(log, "fast"));
  expect([plain, middle]).toEqual([flow, flow]);
  expect(slowest).toBeLessThan(middle);
  expect(middle).toBeLessThan(fastest);
});

describe("hard blocks", () => {
  const RAM = `module top(input r, w, input [8:0] a, output reg [7:0] y);
    reg [7:0] m [0:511]; reg [7:0] q, d; reg [8:0] at;
    always @(posedge w) begin m[at] <= d; d <= a; at <= a; end
    always @(negedge r) q <= m[a];
    always @(posedge r) y <= q;
  endmodule`;

  test.each([
    ["ice40", /SB_RAM40_4KNR\.RDATA/, /SB_RAM40_4KNR\.W(ADDR|DATA)/],
    ["ecp5", /DP16KD\.DO/, /DP16KD\.(AD|DI)A/],
  ])("each port of a RAM of %s has its own clock and edge", async (family, read, write) => {
    const { out } = await script(RAM, `synth_${family}; sta -to y; sta -from d`);
    const [, fromRam, toRam] = out.split("Estimated timing").slice(1);
    expect(fromRam).toMatch(/from negedge r to posedge r/);
    expect(fromRam).toMatch(read);
    expect(toRam).toMatch(/from posedge w to posedge w/);
    expect(toRam).toMatch(write);
  });

  test.each([
    ["ice40 -dsp -device u", /SB_MAC16\.O.*\n(.*\n)*.*SB_CARRY\.CO/],
    ["ecp5", /MULT18X18D\.P.*\n(.*\n)*.*CCU2C\.COUT/],
  ])("a path of %s runs through a multiplier and a carry chain", async (flow, steps) => {
    const verilog = `module top(input clk, input [15:0] d, output reg [15:0] y); reg [15:0] a;
      wire [15:0] p = (a ^ y) * (a | y);
      always @(posedge clk) begin a <= d; y <= (p ^ d) + a; end endmodule`;
    const { out } = await script(verilog, `synth_${flow}; sta`);
    expect(out).toMatch(steps);
    expect(out).toMatch(/Path 1.*\n.*\n.*(SB_DFF|TRELLIS_FF)\.Q/);
  });

  test.each([
    ["ice40", "SB_PLL40_CORE #(.DIVF(63), .DIVQ(4)) pll(.REFERENCECLK(clk), .PLLOUTCORE(k));", "48.0"],
    ["ecp5", "EHXPLLL #(.CLKI_DIV(2), .CLKFB_DIV(5), .CLKOS_DIV(4)) pll(.CLKI(clk), .CLKOS(k));", "60.0"],
    ["ice40", `SB_HFOSC #(.CLKHF_DIV("0b10")) osc(.CLKHF(k));`, "12.0"],
  ])("%s: %s makes %s MHz", async (family, instance, megahertz) => {
    const verilog = `module top(input clk, output reg y); wire k; ${instance} always @(posedge k) y <= !y; endmodule`;
    const { out } = await script(verilog, `synth_${family} -pcf t.pcf`, { "t.pcf": "set_frequency clk 12" });
    expect(out).toMatch(new RegExp(`Fmax of k .* meets ${megahertz} MHz`));
  });
});

describe("frequencies", () => {
  test.each([
    ["-freq 33.5", "", "33.5"],
    ["-pcf f", "set_io clk 21 # set_frequency clk 1\n  set_frequency clk 25.5 # comment\n", "25.5"],
    ["-lpf f", `# FREQUENCY PORT "clk" 1 MHZ;\nBLOCK ASYNCPATHS; FREQUENCY\nPORT "clk" 48000 kHz;`, "48.0"],
    ["-freq 10 -pcf f", "set_frequency clk 20", "20.0"],
    ["-sdc f", "set mhz 40\ncreate_clock -period [expr {1000.0 / $mhz}] [get_ports {clk}]", "40.0"],
  ])("sta %s on %j", async (options, file, megahertz) => {
    const { out } = await script(ICE40_CHAIN, `sta ${options}`, { f: file });
    expect(out).toMatch(new RegExp(`meets ${megahertz} MHz\n`));
    expect(out).not.toMatch(/Warning/);
  });

  test("a miss warns, and can fail the build before a netlist is written", async () => {
    const argv = ["-Werror=missed-timing", "synth_ice40", "-freq", "900", "-json", "n.json", "a.v"];
    expect(await failure(["-q", ...argv], { "a.v": TWO_CLOCKS })).toMatch(
      /a\.v:\d.*too slow \[missed-timing\]/,
    );
  });

  test.each([
    ["-freq 0", "", /'0' is not a clock's frequency/],
    ["-freq fast", "", /'fast' is not/],
    ["-pcf f", "\nset_frequency clk", /f:2:1: .*takes a net and a frequency/],
    ["-lpf f", `FREQUENCY PORT "clk" 25 GHZ;`, /f:1:22: .*not one of MHz/],
    ["-speed 8", "", /does not apply to Lattice iCE40/],
  ])("sta %s on %j is refused", async (options, file, message) => {
    expect(await scriptFailure(ICE40_CHAIN, `sta ${options}`, { f: file })).toMatch(message);
  });

  test("sta wants cells", async () => {
    expect(await scriptFailure(TWO_CLOCKS, "sta")).toMatch(/not-mapped/);
  });
});

describe("SDC", () => {
  const CLOCK = "create_clock -name sys -period 10 [get_ports clk]\n";

  test.each([
    ["set_multicycle_path 3 -setup -from [get_cells first] -to [get_pins second/D]", 20],
    ["set_multicycle_path 2 -from [get_pins first/C]\nset_multicycle_path 1 -hold -from first", 10],
    ["set_multicycle_path 2 -through [get_nets x]", 10],
    ["set_multicycle_path 2 -through [get_pins gate/I0] -to [all_registers]", 10],
    ["set_multicycle_path 2 -from [get_cells a_reg] -to [get_clocks s*]", 10],
    ["set_multicycle_path 2 -from [list [get_cells {second first}] [get_ports d]]", 10],
    ["set_max_delay 4 -datapath_only -from a", -6],
    ["set_clock_uncertainty 0.5 [all_clocks]", -0.5],
    ["create_clock -name sys -period 12.5ns -waveform {0 2} clk", 2.5],
  ])("%s adds %d ns of slack", async (sdc, gain) => {
    const log = await underSdc(CLOCK + sdc);
    expect(log).not.toMatch(/Warning/);
    expect(slackIn(log) - slackIn(await underSdc(CLOCK))).toBeCloseTo(gain);
  });

  test("ports are timed against a clock, which may be outside", async () => {
    const sdc = `${CLOCK} create_clock -name board -period 10
      set_input_delay -clock board -max 3 [all_inputs]; set_input_delay -clock board -min 1 [all_inputs]
      set_output_delay -clock [get_clocks sys] -clock_fall -1.5 [get_ports y[0]]`;
    expect(await underSdc(sdc, "-from d")).toMatch(/from posedge board to posedge sys\n.*\n +0.00 +3.00/);
    expect(await underSdc(sdc, "-to y")).toMatch(/to negedge sys\n(.*\n)+.* -1.50 .*port/);
    expect(await underSdc(`${sdc}\nset_clock_groups -async -group sys -group board`, "-from d")).toMatch(
      /no such path/,
    );
  });

  test.each([
    [
      "create_clock -period 5 [get_ports clock]",
      /t\.sdc:2:24: Warning: no port matches 'clock' \[unmatched-constraint\]/,
    ],
    ["set_false_path -to [get_cells secnod]", /no cell matches 'secnod'/],
    ["set_input_delay -clock sis 1 d", /no clock matches 'sis'(.*\n)+.*did you mean 'sys'/],
    ["set_output_delay -clock sys 1 d", /no output matches 'd'/],
    ["set_clock_groups -group sys -group other", /no clock matches 'other'/],
    ["set_false_path -from [get_nets x]", /t\.sdc:2:1: Warning: no path matches this exception/],
    ["ldc_set_location -site {L13} [get_ports d]", /ldc_set_location has no effect.*ignored-constraint/],
    ["set_property IOSTANDARD LVCMOS33 [get_ports d]", /set_property has no effect.*ignored-constraint/],
  ])("%s warns", async (sdc, message) => {
    expect(await underSdc(CLOCK + sdc)).toMatch(message);
  });

  test.each([
    ["create_clock clk", /t\.sdc:1:1: .*needs -period/],
    ["create_clock -period -4 clk", /t\.sdc:1:22: .*not a positive time/],
    ["create_clock -period 4 -waveform {3 1} clk", /one rise and one fall/],
    ["create_clock -period 4", /needs a source or a -name/],
    ["create_clock -period [expr 1/0] clk", /cannot calculate/],
    ["create_clok -period 4 clk", /did you mean 'create_clock'/],
    ["set_false_path -to [get_cells {}]", /names nothing/],
    ["set_false_path", /needs -from, -through or -to/],
    ["set_false_path -rise_from a", /-rise_from is not supported/],
    ["set_multicycle_path 1.5 -to b", /not a whole number/],
    ["set_units -time ps", /must be in ns/],
    ["yosys write_json x", /unknown command 'yosys'/],
  ])("%s is refused", async (sdc, message) => {
    expect(await scriptFailure(ICE40_CHAIN, "read_sdc t.sdc", { "t.sdc": sdc })).toMatch(message);
  });

  test("a clock that is sent out times the ports beside it", async () => {
    const verilog = ICE40_CHAIN.replace("output y);", "output y, sent); assign sent = clk;");
    const sdc = `${CLOCK} create_generated_clock -source clk -divide_by 1 [get_ports sent]
      set_output_delay -clock sent 2 y`;
    const { out } = await script(verilog, "sta -sdc t.sdc -to y", { "t.sdc": sdc });
    expect(out).toMatch(/slack .* from posedge sys to posedge sent/);
  });

  test("a register keeps its name though it is stored inverted", async () => {
    const sdc = "set_false_path -from [get_cells seen_reg]";
    const { out } = await script(TWO_CLOCKS, "synth_ice40 -sdc t.sdc; sta", { "t.sdc": sdc });
    expect(out).toMatch(/from fast to slow: 1 endpoint, waived/);
  });
});

describe("the mapper", () => {
  /** Two comparators, which are a chain when small and a tree when fast. */
  const COMPARATORS = `module less(input clk, input [23:0] d, output reg y, output z);
    reg [11:0] a, b; reg l; integer i;
    always @* begin l = 0; for (i = 0; i < 12; i = i + 1) if (a[i] != b[i]) l = b[i]; end
    always @(posedge clk) begin {a, b} <= d; y <= l; end
  endmodule
  module top(input p, q, input [23:0] d, output y, z); less u(p, d, y); less v(q, d, z); endmodule`;

  const depthIn = (path: string) => path.match(/LUT4\./g).length;

  /** The levels of logic in each of the two. */
  async function depthsUnder(flow: string, sdc: string, verilog = COMPARATORS) {
    const { out } = await script(
      verilog,
      `${flow} -sdc t.sdc; read_sdc -reset; sta -from u.a; sta -from v.a`,
      { "t.sdc": sdc },
    );
    return out.split("Path 1").slice(1).map(depthIn);
  }

  const periods = (p: number, q: number) => `create_clock -period ${p} p; create_clock -period ${q} q\n`;

  test.each([
    ["synth_ice40", periods(2, 100)],
    ["synth_ecp5 -nowidelut", periods(2, 100)],
    ["synth_ice40", "create_clock -period 100 q"],
    ["synth_ice40", `${periods(2, 2)} set_false_path -to [get_cells v/y_reg]`],
    ["synth_ice40", `${periods(2, 2)} set_multicycle_path 40 -from {v.a v.b}`],
    ["synth_ice40", `${periods(100, 100)} set_max_delay 2 -from u.a`],
  ])("%s makes one fast and the other small under %j", async (flow, sdc) => {
    const [fast, small] = await depthsUnder(flow, sdc);
    expect(fast + 2).toBeLessThan(small);
  });

  test.each(["synth_ice40", "synth_ecp5 -nowidelut -iopad"])(
    "%s leaves logic the time that ports spare",
    async (flow) => {
      const verilog = COMPARATORS.replace(
        "always @(posedge clk) begin {a, b} <= d; y <= l;",
        "always @* begin {a, b} = d; y = l;",
      )
        .replace("[23:0] d, output y, z)", "[23:0] d, e, output y, z)")
        .replace("v(q, d", "v(q, e");
      const sdc = `create_clock -name k -period 100; set_input_delay -clock k 50 d; set_input_delay -clock k 0 e
      set_output_delay -clock k 48 [all_outputs]`;
      const { out } = await script(verilog, `${flow} -sdc t.sdc; sta -to y; sta -to z`, { "t.sdc": sdc });
      const [fast, small] = out.split("Path 1").slice(1).map(depthIn);
      expect(fast + 2).toBeLessThan(small);
    },
  );

  test("logic whose path it cannot follow stays fast", async () => {
    const verilog = COMPARATORS.replace("reg l;", "(* keep *) reg l;");
    const [tight] = await depthsUnder("synth_ice40", periods(2, 2), verilog);
    expect(await depthsUnder("synth_ice40", periods(100, 100), verilog)).toEqual([tight, tight]);
  });
});
