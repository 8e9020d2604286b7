import { describe, expect, test } from "vitest";
import { readJson } from "../../../bitstream-json/read.js";
import { writeJson } from "../../../bitstream-json/write.js";
import { readBlif } from "../../../core/formats/blif/read.js";
import { writeBlif } from "../../../core/formats/blif/write.js";
import { readRtlil } from "../../../core/formats/rtlil/read.js";
import { writeRtlil } from "../../../core/formats/rtlil/write.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { Random } from "../../support/random.js";
import { randomNetlist } from "../../support/random-netlist.js";
import { expectRefines } from "../../support/simulator.js";
import { ODD_NAMES, STORAGE } from "./examples.js";
import { designOf, errorOf, load } from "./support.js";

const FORMATS = [
  { name: "RTLIL", write: writeRtlil, read: readRtlil, seeds: 30 },
  { name: "JSON", write: (design) => writeJson(design).toString(), read: readJson, seeds: 10 },
  {
    name: "BLIF",
    write: (design) => writeBlif(design, { parameters: true, attributes: true, cellNames: true }),
    read: (file, diagnostics) => readBlif(file, diagnostics, { widePorts: true }),
    seeds: 12,
  },
];

describe.each(FORMATS)("$name", ({ name, write, read, seeds }) => {
  const reread = (...netlists) => load(read, write(designOf(...netlists)));

  test("random logic keeps its function", async () => {
    for (let seed = 1; seed <= seeds; seed++) {
      const netlist = randomNetlist(seed);
      expectRefines(netlist, (await reread(netlist))[0], 10, seed);
    }
  });

  test("registers, latches, memories and tables keep their function", async () => {
    expectRefines(parseNetlist(STORAGE), (await reread(parseNetlist(STORAGE)))[0], 100);
  });

  test("odd names stay distinct", async () => {
    const netlist = parseNetlist(ODD_NAMES);
    const [copy] = await reread(netlist);
    expect(copy.ports.map((port) => decodeURI(port.name.replace("%23", "#").replace("%3d", "=")))).toEqual(
      netlist.ports.map((port) => port.name),
    );
    expect(copy.ports[0]).toMatchObject({ offset: 3, upto: name !== "BLIF" });
    if (name !== "BLIF") expectRefines(netlist, copy, 20);
  });

  test("a hierarchy keeps its instances, their settings and its pads", async () => {
    const leaf = parseNetlist(`module leaf\ninput i:2\ninout p:1\noutput p:1 = 1'bz\noutput o:2 = not i`);
    const top = parseNetlist(`
      input a:2
      inout pad:1
      u:3 = instance leaf [i=a, inout p=pad, output o:2] name=u parameters=(T="1 \\"é\\n", B=3'b1x0) attributes=(keep=1'b1)
      output pad:1 = u[0]
      output y:2 = u[2:1]`);
    const text = printNetlist((await reread(top, leaf))[0], { names: false }).replace(/, src="[^"]*"/g, "");
    expect(text).toContain(
      `%1:3 = instance leaf [i=a, inout p=pad, output o:2] name=u parameters=(T="1 \\"é\\n", B=3'b1x0) attributes=(keep=1'b1)\n`,
    );
    expect(text).toMatch(/^output pad:1 .*= %1\[0\]$/m);
  });

  test("a damaged file is read, or gets a located error", async () => {
    const random = new Random(5);
    const words = write(designOf(parseNetlist(STORAGE))).split(/(?=\s)/);
    const outcomes = [];
    for (let trial = 0; trial < (name === "JSON" ? 40 : 200); trial++) {
      const damage = random.pick([[], [random.pick(words)], [" -1"], [" 4000000000"]]);
      const damaged = words.toSpliced(random.below(words.length), random.pick([1, 1, 1, 3, 9999]), ...damage);
      outcomes.push(await errorOf(load(read, damaged.join(""))));
    }
    expect(outcomes.filter((outcome) => /^\d+:\d+: /.test(outcome)).length).toBeGreaterThan(
      outcomes.length / 3,
    );
  });
});
