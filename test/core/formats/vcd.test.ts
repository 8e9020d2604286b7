import { expect, test } from "vitest";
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
