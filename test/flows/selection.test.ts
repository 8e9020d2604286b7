import { expect, test } from "vitest";
import { script, scriptFailure } from "./harness.js";

const DESIGN = `
(* role = "leaf" *) module leaf(input a, output y); assign y = ~a; endmodule
(* blackbox *) module box(input a); endmodule
module top(input clk, input [3:0] in, output out);
  (* rank = 3 *) wire p;
  (* rank = 12 *) wire q;
  wire same = q;
  SB_LUT4 #(.LUT_INIT(16'h8)) lut(.I0(in[0]), .I1(in[1]), .O(p));
  SB_DFF ff(.C(clk), .D(p), .Q(q));
  leaf inner(q, out);
  box sink(in[3]);
endmodule`;

async function listed(selection: string, before = "") {
  const { files } = await script(DESIGN, `hierarchy -top top; ${before}; select -write list ${selection}`);
  return files.list
    .split("\n")
    .filter(Boolean)
    .map((line) => line.replace(/^top\//, "").replace(/\$\d+$/, ""))
    .sort()
    .join(" ");
}

test.each([
  ["t:SB_*", "ff lut"],
  ["t:$not", "leaf/$not"],
  ["t:$_NOT_", "leaf/$not"],
  ["top/i:*", "clk in"],
  ["o:*", "leaf/y out"],
  ["s:2:", "in"],
  ["a:rank", "p q"],
  ["a:rank>4", "q"],
  ["a:rank=3", "p"],
  ["r:LUT_INIT=16'h8", "lut"],
  ["A:role=leaf w:* %i", "leaf/a leaf/y"],
  ["box", ""],
  ["=box", "box/a"],
  ["top/c:* t:SB_* %d", "inner sink"],
  ["t:SB_* top/c:* %D", "inner sink"],
  ["top %n", "leaf/$not leaf/a leaf/y"],
  ["top/w:p top/w:q %u top/w:q %i", "q"],
  ["top/inner %M", "leaf/$not leaf/a leaf/y"],
  ["leaf %C", "inner"],
  ["top/q %a", "q same"],
  ["top/ff %x", "clk ff p q same"],
  ["top/ff %ci:+[D]", "ff p"],
  ["top/ff %ci2:-[C]", "ff lut p"],
  ["top/p %co*", "ff inner out p q same"],
  ["top/p %co*:-leaf", "ff p q same"],
  ["top/out %ci*:ff", "ff inner out q same"],
])("%s", async (selection, expected) => expect(await listed(selection)).toBe(expected));

test("selections are kept, named and made relative", async () => {
  expect(await listed("", "select t:SB_*; select -add top/p; select -del top/ff")).toBe("lut p");
  expect(await listed("@cells % %i", "select -set cells c:*; select leaf top/lut")).toBe("leaf/$not lut");
  expect(await listed("w:*", "cd top; cd inner")).toBe("leaf/a leaf/y");
  expect(await listed("o:*", "cd leaf; cd ..")).toBe("leaf/y out");
  expect((await script(DESIGN, "select leaf top/p; ls")).out).toBe("2 modules:\n  leaf\n  top*\n");
});

test.each([
  ["-assert-none t:X", "-assert-none t:SB_DFF"],
  ["-assert-any t:SB_DFF", "-assert-any t:X"],
  ["-assert-count 2 t:SB_*", "-assert-count 3 t:SB_*"],
  ["-assert-min 2 t:SB_*", "-assert-min 3 t:SB_*"],
  ["-assert-max 2 t:SB_*", "-assert-max 1 t:SB_*"],
  ["-assert-mod-count 2 o:*", "-assert-mod-count 1 o:*"],
])("%s holds, and %s fails", async (holds, fails) => {
  await script(DESIGN, `select ${holds}`);
  expect(await scriptFailure(DESIGN, `select ${fails}`)).toMatch("assertion-failed");
});

test.each([
  ["select top %i", /too few sets/],
  ["select top %q", /unknown operator/],
  ["select z:a", /no kind of pattern/],
  ["select @none", /no selection is saved/],
  ["abc -lut 4 t:$not", /works on whole modules/],
])("%s is refused", async (commands, message) =>
  expect(await scriptFailure(DESIGN, commands)).toMatch(message),
);

test("a name that matches nothing is a warning", async () => {
  expect((await script(DESIGN, "select tpo")).out).toMatch("nothing is named 'tpo'");
});
