import { expect, test } from "vitest";
import { SourceFile } from "../../../core/diagnostics/source.js";
import { readVcd } from "../../../core/formats/vcd/read.js";
import { record } from "../../../core/formats/vcd/waveform.js";
import { writeVcd } from "../../../core/formats/vcd/write.js";

test("a dump nests its scopes, and holds only the changes", () => {
  const clock = { path: ["top", "clk"], width: 1, changes: [] };
  const count = { path: ["top", "inner", "count"], width: 2, changes: [] };
  for (const [step, digits] of ["xx", "01", "01"].entries()) {
    record(clock, 5 * step, String(step % 2));
    record(count, 5 * step, digits);
  }
  expect(writeVcd({ timescale: "1ns", traces: [count, clock], endTime: 15 }).split("\n")).toEqual([
    "$version lutsmith $end",
    "$timescale 1ns $end",
    "$scope module top $end",
    '$var wire 1 " clk $end',
    "$scope module inner $end",
    "$var wire 2 ! count $end",
    "$upscope $end",
    "$upscope $end",
    "$enddefinitions $end",
    ...["#0", "bxx !", '0"', "#5", "b01 !", '1"', "#10", '0"', "#15", ""],
  ]);
});

const HEADER = `$timescale 10 ps $end $scope module tb $end $var reg 4 ! n [3:0] $end $var real 64 % r $end
  $scope module \\dut $end $var wire 4 ! n[3:0] $end $var wire 1 # bus [2] $end $upscope $end $upscope $end
  $enddefinitions $end`;

test("a reader extends short values, and shares the changes of one code", () => {
  const text = `${HEADER} $dumpvars bx ! Z# r1.5 % $end #4 b1 ! $comment #9 $end #6 bz0 ! H# #8`;
  const { timescale, traces, endTime } = readVcd(new SourceFile("a.vcd", text));
  const spelt = traces.map(({ path, changes }) =>
    [path.join("."), ...changes.map(({ time, digits }) => `${time}:${digits}`)].join(" "),
  );
  expect(spelt).toEqual([
    "tb.n 0:xxxx 4:0001 6:zzz0",
    "tb.dut.n 0:xxxx 4:0001 6:zzz0",
    "tb.dut.bus[2] 0:z 6:1",
  ]);
  expect([timescale, endTime]).toEqual(["10ps", 8]);
});

test.each([
  ["#4 #3", "time goes backwards"],
  ["1?", "no variable has the code '?'"],
  ["b10101 !", "not a value of 4 bits"],
  ["b1", "ends too early"],
])("the changes %s are refused", (changes, message) => {
  expect(() => readVcd(new SourceFile("a.vcd", `${HEADER} ${changes}`))).toThrow(message);
});
