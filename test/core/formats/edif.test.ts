import { expect, test } from "vitest";
import { writeEdif } from "../../../core/formats/edif/write.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { designOf } from "./support.js";

const TOP = `
  input a:2 offset=4, A:1 attributes=(LOC="5%\\"")
  u:1 = instance leaf [i=a, output o:1] name="g[0].u"
  output y:1 = instance LUT2 [I0=u, I1=1, I2=A, output O:1] parameters=(INIT=4'h8, WIDE=64'h1f, MODE="x")`;

function edif(options = {}) {
  const leaf = parseNetlist("module leaf\ninput i:2\noutput o:1 = i[0]");
  return writeEdif(designOf(parseNetlist(TOP), leaf), options).replace(/\s+/g, " ");
}

test("cells are defined before their use, in a balanced form", () => {
  const text = edif();
  expect(text.match(/\((cell|external|library|design) \w+/g)).toEqual([
    "(external LIB",
    "(cell VCC",
    "(cell LUT2",
    "(library DESIGN",
    "(cell leaf",
    "(cell top",
    "(design top",
  ]);
  expect(text.split("(").length).toBe(text.split(")").length);
});

test("members count from the most significant bit, and constants come from cells", () => {
  const text = edif();
  expect(text).toContain(
    `(net (rename a_4_ "a[4]") (joined (portRef (member a 1)) (portRef (member i 1) (instanceRef g_0__u))))`,
  );
  expect(text).toContain(
    "(net VCC_NET (joined (portRef P (instanceRef VCC)) (portRef I1 (instanceRef y_LUT2))))",
  );
});

test("names that differ only in case stay apart, and ranges show on request", () => {
  expect(edif()).toContain(`(port (array a 2) (direction INPUT)) (port (rename A_1 "A") (direction INPUT))`);
  expect(edif({ vectors: "bra" })).toContain(`(array (rename a "a[5:4]") 2)`);
});

test("parameters are properties, and so are attributes on request", () => {
  expect(edif()).toContain(
    `(property INIT (integer 8)) (property WIDE (string "64'h000000000000001f")) (property MODE (string "x"))`,
  );
  expect(edif()).not.toContain("LOC");
  expect(edif({ attributes: true })).toContain(`(property LOC (string "5%37%%34%"))`);
});
