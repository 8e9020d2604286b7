import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { readRtlil } from "../../../core/formats/rtlil/read.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { ice40Primitives } from "../../../targets/ice40/primitives.js";
import { expectRefines } from "../../support/simulator.js";
import { errorOf, load } from "./support.js";

const PORTS = `wire input 0 \\clk
  wire input 1 \\r
  wire input 2 \\s
  wire width 2 input 3 \\a
  wire width 2 input 4 \\b
  wire width 2 output 5 \\y`;

/** In these texts `;` ends a line, and `@` stands for a backslash. */
const expand = (text) => text.replaceAll(";", "\n").replaceAll("@", "\\");
const read = (body, diagnostics?) =>
  load(readRtlil, expand(`module @top;${PORTS};${body};end`), ice40Primitives, diagnostics);
const textOf = async (body) =>
  printNetlist((await read(body))[0], { names: false }).replace(/^input .*\n/gm, "");

async function expectBehaviour(body, expected) {
  expectRefines(parseNetlist(`input clk:1, r:1, s:1, a:2, b:2\n${expected}`), (await read(body))[0], 60);
}

test("values: slices count from bit 0, short constants extend, and zero widths vanish", async () => {
  const body = `wire width 4 offset 7 upto @w; wire width 0 @none; connect @none { }
    connect @w { 2'x 0'0 @none @a } # a comment
    connect @y @w [2:0] [2:1]`;
  expect(await textOf(body)).toBe("output y:2 = {1'bx, a[1]}\n");
});

test("a switch is a match and a select, and a later switch wins", async () => {
  const body = `process $p; assign @y @a
    switch @b; case 2'00, 2'11; assign @y 2'01; case 2'-1; assign @y @b; case 2'x0; assign @y 2'00; end
    switch { }; case; switch @r; case 1'1; assign @y [1] @s; end; end
  end`;
  expect(await textOf(body)).toBe(`%1:2 = match b [[2'b00, 2'b11], [2'bx1]]
%2:2 = select %1 [2'b01, b] a
%3:1 = mux r s %2[1]
output y:2 = {%3, %2[0]}
`);
});

test("a case may compare with signals", () =>
  expectBehaviour(
    "process $p; switch 1'1; case @r; assign @y @a; case @s; assign @y @b; case; assign @y 2'10; end; end",
    "inner:2 = mux s b 2'b10\noutput y:2 = mux r a inner",
  ));

const clocked = (body, ...edges) =>
  `wire width 2 $next; process $p; assign $next @y; ${body}; ${edges.map((edge) => `sync ${edge}; update @y $next`).join(";")}; end`;

test("a reset is told from the clock by the switch that tests it, through logic", async () => {
  const body = `wire $not; cell $logic_not $c; connect @A @r; connect @Y $not; end
    ${clocked("switch $not; case 1'1; assign $next 2'10; case; assign $next @a; end", "negedge @r", "negedge @clk")}
    process $i; sync always; sync init; update @y 2'01; end`;
  expect(await textOf(body)).toContain(
    "output y:2 = flipFlop a clk fallingEdge clear=%1 clearValue=2'b10 init=2'b01",
  );
});

test("of two resets the outer wins, and a bit that a reset leaves alone holds", async () => {
  const inner = "switch @s; case 1'1; assign $next 2'11; case; assign $next @a; end";
  const body = clocked(
    `switch @r; case 1'1; assign $next [0] 1'0; case; ${inner}; end`,
    "posedge @s",
    "posedge @clk",
    "posedge @r",
  );
  await expectBehaviour(
    body,
    `low:1 = flipFlop a[0] clk clear=r clearValue=0 load=s loadData=1
    free:1 = not r
    set:1 = and s free
    high:1 = flipFlop a[1] clk enable=free clear=set clearValue=1
    output y:2 = {high, low}`,
  );
});

test("a level rule is a reset that Yosys has already found", async () => {
  const body = "process $p; sync high @r; update @y @b; sync posedge @clk; update @y @a; end";
  expect(await textOf(body)).toBe("output y:2 = flipFlop a clk load=r loadData=b\n");
});

test("a combinational process that can keep its value is a latch, unless its cases cover everything", async () => {
  const partial = clocked("switch @r; case 1'1; assign $next @a; end", "always");
  expect(await textOf(partial)).toContain("latch");
  await expectBehaviour(partial, "output y:2 = latch a r");
  const full = clocked(
    "switch { 1'0 @b }; case 3'0-0; assign $next @a; case 3'001, 3'011; assign $next @b; case; end",
    "always",
  );
  expect(await textOf(full)).not.toContain("latch");
});

const memory = (transparency, collision) => `memory width 2 size 4 @m
  cell $meminit_v2 $i; parameter @MEMID "@@m"; parameter @PRIORITY 0; connect @ADDR { }; connect @DATA 8'11100100; connect @EN 2'11; end
  cell $memwr_v2 $w; parameter @MEMID "@@m"; parameter @PORTID 0; parameter @CLK_ENABLE 1; parameter @CLK_POLARITY 1
    connect @CLK @clk; connect @ADDR @a; connect @DATA @b; connect @EN { @r @r }; end
  cell $memrd_v2 $r; parameter @MEMID "@@m"; parameter @CLK_ENABLE 1; parameter @CLK_POLARITY 1
    parameter @TRANSPARENCY_MASK ${transparency}; parameter @COLLISION_X_MASK ${collision}
    connect @CLK @clk; connect @ADDR @b; connect @DATA @y; connect @EN @s; connect @ARST 1'0; connect @SRST 1'0; end`;

test.each([
  ["old data", "1'0", "1'0", "%2:2 = memoryRead %1 b\noutput y:2 = flipFlop %2 clk enable=s"],
  [
    "new data",
    "1'1",
    "1'0",
    "%1:1 = equal b a\n%2:1 = and r %1\n%3:1 = memory m 2 4 init=8'he4 writes=[clk a b {r, r}]\n%4:2 = memoryRead %3 b\n%5:2 = mux %2 b %4",
  ],
  ["anything", "1'0", "1'1", "%5:2 = mux %2 2'bx %4"],
])("a read port that gives %s in a collision", async (_, transparency, collision, expected) => {
  expect(await textOf(memory(transparency, collision))).toContain(expected);
});

test("several drivers make a bus, and a wired OR does not short its sources", async () => {
  const body = `attribute @wor 1; wire @w; connect @w @r; connect @w @s; connect @y [0] @w
    cell $tribuf $t; connect @A @r; connect @EN @s; connect @Y @y [1]; end
    cell $_TBUF_ $u; connect @A @s; connect @E @r; connect @Y @y [1]; end`;
  const text = await textOf(body);
  expect(text).toContain(`%1:1 = bus "y[0]" {s, r} resolution=or`);
  expect(text).toContain(`%2:1 = mux s r 1'bz\n%3:1 = mux r s 1'bz\n%4:1 = bus "y[1]" {%3, %2}`);
});

test("instances are linked by position and by name, and an unknown type drives what nothing else does", async () => {
  const body = `wire @n; cell @SB_CARRY @c; connect $1 @y [0]; connect @I0 @a; end
    cell @BUFG @u; parameter real @F "1.5"; parameter signed @N -2; connect @I @r; connect @O @n; end
    cell @BUFG @v; connect @I @n; connect @O @y [1]; end`;
  expect(await textOf(body)).toBe(`%1:1 = instance SB_CARRY [output CO:1, I0=a[0]] name=c
%2:1 = instance BUFG [I=r, output O:1] name=u parameters=(F=1.5, N=32'shfffffffe)
%3:1 = instance BUFG [I=%2, output O:1] name=v
output y:2 = {%3, %1}
`);
});

test("cells for simulation make no hardware, and a free variable gets a warning", async () => {
  const diagnostics = new Diagnostics();
  const [netlist] = await read(
    "cell $print $p; connect @EN @r; end; cell $anyseq $q; connect @Y @y; end",
    diagnostics,
  );
  expect(printNetlist(netlist)).toContain("output y:2 = 2'bx");
  expect(diagnostics.warnings.map(({ code }) => code)).toEqual(["formal-cell"]);
});

test.each([
  ["connect @y @q", "8:12: wire \\q is not declared"],
  ["connect @y @r", "8:9: the two sides have 2 and 1 bits"],
  ["connect @y @a [2:1]", "8:12: the selection is outside the signal's 2 bits"],
  ["wire @a", "8:1: wire \\a is declared twice"],
  ["wire width 99999999 @w", "8:1: a wire cannot have 99999999 bits"],
  [
    "cell $not $c",
    "9:4: expected a wire, memory, cell, process, connection or 'end', but found the end of the file",
  ],
  ["cell $mux $c; connect @Y @y; end", "8:1: cell $c of type $mux lacks its port S"],
  ["cell $fsm $c; end", "8:1: cells of type $fsm cannot be synthesised"],
  ["cell @SB_CARRY @c; connect @C0 @r; end", "8:1: SB_CARRY has no port 'C0'"],
  ["connect @y 2'01; connect @y 2'11", "7:3: y[1] has a second driver beside its constant value"],
  [
    "process $p; sync posedge @r; update @y @a; sync posedge @s; update @y @a; end",
    "8:1: this process has several clocks, or a reset that it does not test first",
  ],
  [`connect @y ${"{ ".repeat(5000)}`, "this is nested over 1000 deep"],
])("error %#", async (body, message) => {
  expect(await errorOf(read(body))).toContain(message);
});
