import { describe, expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { SourceFile } from "../../../core/diagnostics/source.js";
import type { Signature } from "../../../core/netlist/design.js";
import { describeProperty, integerProperty, textProperty } from "../../../core/netlist/property.js";
import { toBigInt, toDigits, Z } from "../../../core/netlist/value.js";
import { elaborate, VerilogLibrary } from "../../../core/verilog/index.js";
import { elaborateText, errorsOf, simulate } from "./support.js";

const LEAF = "module leaf #(parameter N = 1) (output [7:0] y); assign y = N; endmodule";

const PAD: Signature = {
  name: "PAD",
  ports: [
    { name: "PIN", direction: "inout", width: 1 },
    { name: "D", direction: "input", width: 4 },
    { name: "Q", direction: "output", width: 1 },
  ],
  parameters: new Map([
    ["MODE", textProperty("PLAIN")],
    ["RATE", { kind: "real", real: 1 }],
    ["MASK", integerProperty(0)],
  ]),
};

test("each set of parameters gets one netlist, and the defaults keep the plain name", () => {
  const { design } = elaborateText(`${LEAF} module top;
    leaf a (); leaf #(1) b (); leaf #(2) c (); leaf #(.N(1 + 1)) d (); leaf #(4'd2) e (); endmodule`);
  expect([...design.modules.keys()]).toEqual(["top", "leaf", "leaf#(N=2)", "leaf#(N=4'h2)"]);
  expect(design.modules.get("leaf#(N=2)").attributes.get("hdlname")).toEqual(textProperty("leaf"));
});

test("names carry their generate scopes, ranges and attributes", () => {
  const { top } = elaborateText(`module top (input a);
    for (genvar i = 0; i < 1; i++) begin : lane (* keep, LOC = "A1" *) wire [2:5] w = {4{a}}; end
    if (1) wire v = a; endmodule`);
  expect(top.names.map(({ name }) => name)).toEqual(["a", "lane[0].w", "genblk2.v"]);
  const { offset, upto, attributes } = top.names[1];
  expect([offset, upto, [...attributes.values()].map(describeProperty)]).toEqual([2, true, ["1", "A1"]]);
});

describe("primitives", () => {
  const placed = (source: string) =>
    elaborateText(source, { externals: [PAD] }).top.nodesOf("instance")[0].cell;

  test("keep the parameters that were given, and list only connected pins at their own widths", () => {
    const cell = placed(`module top (input p, d); localparam [63:0] M = "FAST";
      PAD #(.MODE(M), .RATE(2.5)) u (.PIN(p), .D(d), .Q()); defparam u.MASK = 3; endmodule`);
    expect(
      [...cell.parameters].map(([name, value]) => `${name} ${value.kind} ${describeProperty(value)}`),
    ).toEqual(["MODE text FAST", "RATE real 2.5", "MASK bits 3"]);
    expect(cell.pins.map((pin) => [pin.name, pin.input.length])).toEqual([
      ["PIN", 1],
      ["D", 4],
    ]);
  });

  test("win over an empty stub", () => {
    const source = "module PAD (input D, output Q); endmodule module top (input d); PAD u (.D(d)); endmodule";
    expect(placed(source).pins[0].width).toBe(4);
  });

  test("drive an inout port, but only read an input", () => {
    const source = "module top (inout p, idle, input i); PAD u (.PIN(p)), v (.PIN(i)); endmodule";
    const { top } = elaborateText(source, { externals: [PAD] });
    expect(top.ports.map((port) => port.output)).toEqual([top.nodesOf("instance")[0].output, [Z], []]);
    expect(top.nodesOf("bus")).toEqual([]);
  });
});

test("a black box has only its ports, and its instances keep their parameters", () => {
  const { design, top } = elaborateText(`(* blackbox *) module box #(W = 1) (input [W-1:0] a, output y);
    assign y = a; endmodule module top (input [2:0] a); box #(3) u (a); endmodule`);
  const { cell } = top.nodesOf("instance")[0];
  expect([cell.type, describeProperty(cell.parameters.get("W")), cell.pins[0].width]).toEqual([
    "box",
    "3",
    3,
  ]);
  expect([...design.modules.get("box").attributes.keys()]).toEqual(["blackbox"]);
});

test("several drivers make a bus that resolves as the net's kind says", () => {
  const { top } = elaborateText(`module top (input a, b, output wire p, output wand q, output wor r);
    assign {p, q, r} = {3{a}}; assign {p, q, r} = {3{b}}; endmodule`);
  expect(top.nodesOf("bus").map(({ cell }) => cell.resolution)).toEqual(["exclusive", "and", "or"]);
});

test("an alias works both ways, and an input's default fills in for a missing connection", () => {
  const { set } = simulate(`module pass (input [3:0] a = 4'd9, output [3:0] y); assign y = a; endmodule
    module top (input [1:0] d, output [3:0] p, q, r);
    wire [3:0] u, v; alias u = v; assign u[1:0] = d, v[3:2] = ~d, p = u, q = v; pass i (.y(r)); endmodule`);
  expect(set({ d: 1 })).toEqual({ p: 9, q: 9, r: 9 });
});

test("an interface port of the top becomes a port for each signal of its modport", () => {
  const source = `interface link; logic [3:0] d, q; typedef logic [3:0] word_t;
      modport unit (input d, output .low(q[1:0])); endinterface
    module top (link.unit bus); typedef bus.word_t word_t; word_t w; assign w = ~bus.d, bus.low = w[1:0]; endmodule`;
  expect(simulate(source).set({ "bus.d": 1 })).toEqual({ "bus.low": 2 });
});

describe("the library", () => {
  const libraryOf = (...texts: string[]) => {
    const library = new VerilogLibrary();
    for (const text of texts)
      library.read(new SourceFile("a.sv", text), { systemVerilog: true }, new Diagnostics());
    return library;
  };
  const outputOf = (library: VerilogLibrary, options) => {
    const design = elaborate(library, {
      externals: () => undefined,
      diagnostics: new Diagnostics(),
      ...options,
    });
    return [design.top, Number(toBigInt(design.modules.get(design.top).ports[0].output))];
  };

  test("takes packages in any order, and lets each file keep its own $unit names", () => {
    const library = libraryOf(
      "localparam U = 1; module top (output [7:0] y); assign y = late::P + U; endmodule",
      "package late; import early::*; localparam P = Q * 2; endpackage localparam U = 100;",
      "package early; localparam Q = 5; endpackage",
    );
    expect(outputOf(library, { top: "top" })).toEqual(["top", 11]);
  });

  test("changes a default, which a parameter for the top overrides", () => {
    const library = libraryOf(LEAF);
    library.setParameter("leaf", "N", integerProperty(5));
    const parameters = new Map([["N", integerProperty(6, 8)]]);
    expect(outputOf(library, { top: "leaf" })).toEqual(["leaf", 5]);
    expect(outputOf(library, { top: "leaf", parameters })).toEqual(["leaf", 6]);
    expect(outputOf(library, { top: "leaf", parameters, nameByParameters: true })).toEqual([
      "leaf#(N=8'h6)",
      6,
    ]);
    expect(() => library.setParameter("leaf", "M", integerProperty(5))).toThrow("no parameter 'M'");
  });

  test("ranks the unused modules by depth", () => {
    const library = libraryOf(LEAF, "module lone; endmodule module main; if (0) leaf u (); endmodule");
    expect([library.topCandidates(), library.instantiatedBy("main")]).toEqual([["main", "lone"], ["leaf"]]);
  });

  test("refuses a second module of one name", () => {
    expect(errorsOf("module top; endmodule\nmodule top; wire a; endmodule")).toEqual([
      "2: duplicate-module: 'top' is already defined",
    ]);
  });
});

test("an undriven output floats, unless it is a variable", () => {
  const { top } = elaborateText(
    "module top (output a, output [1:0] b, output wire c, output logic d, e); assign e = 1; endmodule",
  );
  expect(top.ports.map((port) => toDigits(port.output))).toEqual(["z", "zz", "z", "x", "1"]);
});
