import { expect, test } from "vitest";
import { mapShiftRegisters, type ShiftRegisterRule } from "../../../core/infer/shift-registers.js";
import { plainFlipFlop } from "../../../core/netlist/operands.js";
import { X } from "../../../core/netlist/value.js";
import { expectRefines } from "../../support/simulator.js";
import { optimised } from "./support.js";

/** Maps to cells of eight stages, built from word-level ones. Gives how many stages of each are used. */
function mapped(verilog: string) {
  const lengths: number[] = [];
  const rule: ShiftRegisterRule = {
    addressBits: 3,
    fewestStages: 3,
    place(builder, { clock, enable, data, address, init }) {
      lengths.push(init.length);
      const stages = builder.netlist.placeholder(init.length);
      // The opaque cell keeps these stages from being taken for more of a chain.
      const next = [...builder.emit({ kind: "opaque", a: [data] }), ...stages.slice(0, -1)];
      builder.netlist.replace(stages, builder.emit({ ...plainFlipFlop(next, clock), enable, init }));
      return builder.shift("right", stages, address, X, 1)[0];
    },
  };
  const netlist = optimised(verilog);
  mapShiftRegisters(netlist, rule);
  expectRefines(optimised(verilog), netlist, 150);
  return lengths;
}

const design = (body: string) =>
  `module top(input clk, rst, en, input [1:0] d, input [4:0] at, output [1:0] y); ${body} endmodule`;

const line = (stages: number, shown: string, controls = "if (en)") =>
  `reg [${stages - 1}:0] line = 'h9a6c5; always @(posedge clk) ${controls} line <= {line, d[0]}; assign y = ${shown};`;

const WORDS = `reg [1:0] words [0:7]; integer i;
  always @(posedge clk) if (en) begin words[0] <= d; for (i = 1; i < 8; i = i + 1) words[i] <= words[i - 1]; end`;

test.each([
  ["a delay keeps its last flip-flop", line(9, "line[8]"), [8]],
  ["a long one takes several cells", line(15, "line[14]"), [8, 5]],
  ["a short one takes none", line(3, "line[2]"), []],
  ["a tap ends a cell", line(10, "{line[9], line[4]}"), [4, 4]],
  ["a reset keeps it out", line(9, "line[8]", "if (rst) line <= 0; else"), []],
  ["so does an attribute", `(* SRL_STYLE = "register" *) ${line(9, "line[8]")}`, []],
  ["a synchroniser stays in flip-flops", `(* ASYNC_REG = "TRUE" *) ${line(4, "line[3]")}`, []],
  [
    "another enable starts another chain",
    `reg [4:0] first, second; assign y = second[4];
    always @(posedge clk) begin first <= {first, d[0]}; if (en) second <= {second, first[4]}; end`,
    [4, 4],
  ],
  [
    "a ring is cut where it is read",
    "reg [7:0] ring = 1; always @(posedge clk) ring <= {ring, ring[7]}; assign y = ring[7];",
    [7],
  ],
  ["a variable tap is the cell's address", line(8, "line[at[2:0]]"), [8]],
  ["over several cells, which a fixed delay feeds", line(20, "line[at]"), [8, 8, 4, 7, 7]],
  ["with zeros past the end", line(6, "{1'b0, 1'b1 & line >> at[2:0]} & 1"), [6]],
  [
    "of data that moves towards bit 0",
    "reg [7:0] line = 'hc5; always @(posedge clk) line <= {d[0], line[7:1]}; assign y = line[at[2:0]];",
    [8],
  ],
  ["of an array of words", `${WORDS} assign y = words[at[2:0]];`, [8, 8]],
  ["beside flip-flops that something else reads", line(8, "{^line, line[at[2:0]]}"), [8]],
])("%s", (_, body, lengths) => {
  expect(mapped(design(body))).toEqual(lengths);
});
