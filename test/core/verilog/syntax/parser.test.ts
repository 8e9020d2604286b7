import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { casesIn } from "../../../support/tools.js";
import { errorsOf, itemsOf, parse, problemsOf } from "./support.js";

const VERILOG = { systemVerilog: false };
const statementOf = (text: string, overrides = {}) => itemsOf(`always ${text}`, overrides)[0].body;
const portsOf = (text: string) => parse(`module m(${text}); endmodule`).modules[0].ports;

test("every case parses to a module named top", () => {
  for (const path of [...casesIn("verilog"), ...casesIn("systemverilog")]) {
    const { modules } = parse(readFileSync(path, "utf8"), { systemVerilog: path.endsWith(".sv") });
    expect(
      modules.map(({ name }) => name),
      path,
    ).toContain("top");
  }
});

test("a bare port is like the one before it, and a new type keeps only the direction", () => {
  expect(portsOf("output reg signed [3:0] a, b = 1, logic c, input wire d,")).toMatchObject([
    { name: "a", direction: "output", type: { keyword: "reg", signed: true } },
    {
      name: "b",
      direction: "output",
      type: { keyword: "reg", signed: true },
      initializer: { kind: "number" },
    },
    { name: "c", direction: "output", type: { keyword: "logic", dimensions: [] } },
    { name: "d", direction: "input", netKind: "wire", type: { kind: "implicit" } },
  ]);
});

test("interface ports and old-style ports", () => {
  expect(portsOf("bus a, bus.host b [2], c, interface d, input word e")).toMatchObject([
    { kind: "interface-port", interfaceName: "bus", modport: undefined },
    { kind: "interface-port", modport: "host", unpacked: [{ kind: "size" }] },
    { kind: "interface-port", name: "c", modport: "host", unpacked: [] },
    { kind: "interface-port", interfaceName: undefined },
    { kind: "port", type: { kind: "named", name: "word" } },
  ]);
  expect(portsOf("a, , .b(c[1]), {d, e}").map(({ name }) => name)).toEqual(["a", undefined, "b", undefined]);
});

test("a bare parameter is like the one before it", () => {
  const [module] = parse(
    "module m #(A = 1, int B = 2, C = 3, localparam D = 4, type T = bit, U = T); endmodule",
  ).modules;
  expect(module.parameters).toMatchObject([
    { isLocal: false, type: { kind: "implicit" } },
    { type: { keyword: "int" } },
    { type: { keyword: "int" } },
    { isLocal: true, type: { kind: "implicit" } },
    { kind: "type-parameter", isLocal: true },
    { kind: "type-parameter", initializer: { name: "T" } },
  ]);
});

test("instances are told from variables of named types", () => {
  expect(
    itemsOf("t a [2]; t [1:0] b; p::t c; t d [2] (x, , y); t #(1) e (.x, .y(), .*, ), f ();"),
  ).toMatchObject([
    { kind: "variable" },
    { kind: "variable" },
    { kind: "variable", type: { scope: "p" } },
    {
      kind: "instance",
      connections: [{ value: { name: "x" } }, { value: undefined }, { value: { name: "y" } }],
    },
    { wildcard: true, connections: [{ shorthand: true }, { name: "y", value: undefined }] },
    { name: "f", parameters: [{ value: { kind: "number" } }], connections: [] },
  ]);
});

test("a function's port takes its type from a later declaration", () => {
  const [declared] = itemsOf(
    "function f; input signed [3:0] a; input b; reg a; integer b, c; f = a; endfunction",
  );
  expect(declared.ports).toMatchObject([
    { type: { keyword: "reg", signed: true, dimensions: [{ kind: "range" }] } },
    { type: { keyword: "integer" } },
  ]);
  expect(declared.declarations).toMatchObject([{ name: "c" }]);
});

test("an else belongs to the nearest if, and a chain of them is flat", () => {
  const outer = statementOf("if (a) if (b) x = 1; else if (c) x = 2; else x = 3;");
  expect(outer.otherwise).toBeUndefined();
  expect(outer.branches[0].body).toMatchObject({ branches: [{}, {}], otherwise: { kind: "assign" } });
  expect(statementOf(`${"if (a) x = 1; else ".repeat(5000)};`).branches).toHaveLength(5000);
});

test("an assertion takes an else only if no semicolon has ended it", () => {
  expect(statementOf("if (a) assert (b); else x = 1;").otherwise).toBeDefined();
  expect(statementOf("if (a) assert (b) else x = 1;").otherwise).toBeUndefined();
});

test("case pragmas become attributes", () => {
  const { attributes } = statementOf("(* a *) case (s) // synopsys full_case parallel_case\n 0: ; endcase");
  expect(attributes.map(({ name }) => name)).toEqual(["a", "full_case", "parallel_case"]);
  expect(statementOf("case (s) // not full_case\n 0: ; endcase").attributes).toEqual([]);
});

test.each(["@*", "@(*)", "@( * )", "@(* )"])("%s is sensitive to all", (control) => {
  expect(statementOf(`${control} x = 1;`).events).toBe("*");
});

test("a delay is not the size of the number after it", () => {
  expect(statementOf("q <= #1 'b0;")).toMatchObject({ blocking: false, value: { sized: false } });
});

test("words that Yosys does not reserve can be names", () => {
  const body = `reg do, type, ref, time, final, string; wire [1:0] edge = do, force; sequence u (.a(type));
    always @(posedge edge or negedge ref) begin do <= type; time[0] = string; {final, ref} = 0; end`;
  expect(
    itemsOf(body)
      .map((item) => item.name ?? item.kind)
      .join(" "),
  ).toBe("do type ref time final string edge force u process");
  expect(itemsOf("wire logic, bit, int;", VERILOG)).toHaveLength(3);
  expect(errorsOf('`begin_keywords "1364-2005"\nmodule m; wire logic; endmodule\n`end_keywords')).toEqual([]);
});

test("what only a simulator acts on is left out", () => {
  const items = itemsOf(`
    timeunit 1ns; import "DPI-C" context function int f(input int a); export "DPI-C" task t;
    specify (a *> b) = (1, 2); $setup(a, posedge c &&& e, 1); endspecify
    default clocking cb @(posedge c); endclocking default disable iff (r);
    sequence s; a ##[1:3] b [*2]; endsequence : s
    check: assert property (@(posedge c) a |=> s) else begin $error("endmodule"); end
    covergroup g @(posedge c); coverpoint a { bins b[] = {[0:1]}; } endgroup
    class k; function new(); endfunction endclass typedef class k;
    final $display("done");
    wire kept;`);
  expect(items).toMatchObject([{ name: "kept" }]);
  expect(
    statementOf("begin fork a = 1; wait fork; join_any force a = 1; wait (a) b = 1; end").body,
  ).toMatchObject(["fork", "force", "wait"].map((construct) => ({ construct })));
});

test("the default net type is the one in force where a module starts", () => {
  const { modules } = parse(
    "module a; endmodule `default_nettype none\nmodule b; endmodule `resetall module c; endmodule",
  );
  expect(modules.map((module) => module.defaultNetKind)).toEqual(["wire", "none", "wire"]);
});

test("several errors are found in one run, and none follows from another", () => {
  const source = `module a(input x, output y);
  wire w
  assign y = x +;
  always @* begin
    if (x) begin p = ; q = 1 1; end
    r = );
    if (x +) begin s = 1; end else begin s = 2; end
  end
  generate if (1) begin assign = 1; assign z = 1; end endgenerate
endmodule
module b(input x output y); wire fine; endmodule`;
  expect(errorsOf(source).map((error) => error.split(" ")[0])).toEqual([
    "2:9",
    "3:17",
    "5:22",
    "6:9",
    "7:12",
    "9:32",
    "11:18",
  ]);
});

test.each([
  ["module m; always begin x = 1; endmodule", "expected 'end'"],
  ["module m; always case (a) 0: ; endmodule", "expected 'endcase'"],
  ["module m; wire a;", "expected 'endmodule', found the end of the file"],
  ["module m; x = 1; endmodule", "needs 'assign'"],
  ["primitive p(output y, input a); table 2 : 1; endtable endprimitive", "a row must be"],
  ["module m; cell u (a, .b(c)); endmodule", "all by name or all by position"],
  ["module m(a, input b); endmodule", "cannot mix"],
  ["module m; for (i = 0; i < 2; j = j + 1) begin end endmodule", "must assign to 'i'"],
  ["module m; always case (a) default: ; default: ; endcase endmodule", "only one default"],
  [`module m; always ${"begin ".repeat(20_000)}`, "nests more than"],
  [`module m; ${"if (1) ".repeat(20_000)}`, "nests more than"],
])("bad module %#", (source, message) => {
  expect(errorsOf(source)).toEqual([expect.stringContaining(message)]);
});

test.each([
  "module m(input logic a); endmodule",
  "module m; always_ff @(posedge c) q <= d; endmodule",
  "module m; always_comb begin q = d; end endmodule",
  "module m; typedef enum {A} t; endmodule",
  "module m; always @* unique case (a) endcase endmodule",
  "package p; endpackage",
])("SystemVerilog in a Verilog file is named as the cause: %s", (source) => {
  const [{ message, notes = [] }] = problemsOf(source, VERILOG);
  expect([message, ...notes.map((note) => note.message)].join()).toContain("read_verilog -sv");
});

test("a user-defined primitive is a module with a table, and its instances need no name", () => {
  const [primitive, user] = parse(`
    primitive flop(q, c, d); output q; reg q; input c, d; initial q = 1;
      table r 0 : ? : 0; (0X)1:1:1; ?* :b:-; endtable
    endprimitive
    module m; flop (strong0, weak1) #1 (q, c, d); endmodule`).modules;
  expect(primitive.items.at(-1).rows).toMatchObject([
    { inputs: ["01", "0"], state: "?", output: "0" },
    { inputs: ["0x", "1"], state: "1", output: "1" },
    { inputs: ["?", "??"], state: "b", output: "-" },
  ]);
  expect(user.items).toMatchObject([{ name: "", connections: [{}, {}, {}] }]);
});

test("Yosys's map files may leave the ports to the body, and leave cell names unescaped", () => {
  const [module] = parse("module $lut(...); output y; input a, b; $and #(1) u(a, b, y); endmodule").modules;
  expect([module.name, ...module.ports.map(({ name }) => name)]).toEqual(["$lut", "y", "a", "b"]);
  expect(module.items.at(-1)).toMatchObject({ kind: "instance", module: { name: "$and" } });
});

test.each(["tri0", "tri1", "uwire", "wand", "supply1"])(
  "%s declares a vector net, also as a port",
  (netKind) => {
    expect(itemsOf(`${netKind} [3:0] n; input ${netKind} [1:0] p;`)).toMatchObject([
      { netKind },
      { netKind },
    ]);
  },
);
