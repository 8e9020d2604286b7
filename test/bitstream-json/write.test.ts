import { Ajv } from "ajv";
import { expect, test } from "vitest";
import schema from "../../bitstream-json/schema.json";
import { toJsonNetlist, writeJson } from "../../bitstream-json/write.js";
import { parseNetlist } from "../../core/netlist/text/parse.js";

const designOf = (text) => ({ modules: new Map([["top", parseNetlist(text)]]), top: "top" });
const moduleOf = (text) => toJsonNetlist(designOf(text)).modules.top;

const MAPPED = `
  input clk:1, a:2 offset=4 upto attributes=(LOC="A1")
  inner:1 = instance SB_LUT4 [output O:1, I0=a[0], I1=a[1], I2=0, I3=0] parameters=(LUT_INIT=16'h8)
  next:1 = instance SB_LUT4 [output O:1, I0=inner, I1=0, I2=0, I3=0] parameters=(LUT_INIT=16'h1)
  q:1 = instance SB_DFF [output Q:1, C=clk, D=next]
  name "core.count":3 = {1'bx, q, 1}
  name gone:2 = 2'bx
  output y:2 = {q, 0}`;

test("ports keep their ranges and attributes, and nets are numbered from 2", () => {
  const { attributes, ports, netnames } = moduleOf(MAPPED);
  expect(attributes.top).toBe("00000000000000000000000000000001");
  expect(ports).toEqual({
    clk: { direction: "input", bits: [2] },
    a: { direction: "input", bits: [3, 4], offset: 4, upto: 1 },
    y: { direction: "output", bits: ["0", 5] },
  });
  expect(netnames.a).toMatchObject({ bits: [3, 4], offset: 4, upto: 1, attributes: { LOC: "A1" } });
  expect(netnames["core.count"].bits).toEqual(["1", 5, "x"]);
  expect(netnames.gone).toBeUndefined();
});

test("made-up names come from the nearest named net, and cells know their source", () => {
  const { cells, netnames } = moduleOf(MAPPED);
  expect(Object.keys(cells)).toEqual(["y[1]_SB_LUT4", "y[1]_SB_LUT4_1", "y[1]_SB_DFF"]);
  expect(cells["y[1]_SB_LUT4"]).toEqual({
    hide_name: 0,
    type: "SB_LUT4",
    parameters: { LUT_INIT: "0000000000001000" },
    attributes: { src: "<netlist>:3.3-3.8" },
    port_directions: { O: "output", I0: "input", I1: "input", I2: "input", I3: "input" },
    connections: { O: netnames["y[1]_SB_LUT4_O"].bits, I0: [3], I1: [4], I2: ["0"], I3: ["0"] },
  });
});

test("no cell is called like a port's bit", () => {
  const { cells } = moduleOf(`input a:2\nu:0 = instance T [A=a] name="a[0]"`);
  expect(Object.keys(cells)).toEqual(["a[0]_1"]);
});

test("both sides of an inout port or pin are one net", () => {
  const { ports, cells } = moduleOf(`
    input a:1, e:1
    inout pads:3
    buffer:1 = instance $_TBUF_ [A=a, E=e, output Y:1]
    io:2 = instance SB_IO [inout PACKAGE_PIN=pads[1], output D_IN_0:1] name=io
    output pads:3 = {1'bz, io[0], buffer}
    output seen:3 = pads`);
  expect(ports.pads.bits).toEqual([4, 5, 6]);
  expect(ports.seen.bits).toEqual([4, 5, 6]);
  expect(cells["pads[0]_TBUF"].connections.Y).toEqual([4]);
  expect(cells.io.connections.PACKAGE_PIN).toEqual([5]);
});

test("text that looks like bits gets a blank, and reals are text", () => {
  const text = `u:0 = instance T [] name=u parameters=(A="1", B="", C="0b1", D=2.0, E=2'b1x, F="x ", G=5)`;
  expect(moduleOf(text).cells.u.parameters).toMatchObject({
    A: "1 ",
    B: " ",
    C: "0b1",
    D: "2.0",
    E: "1x",
    F: "x  ",
  });
  expect(writeJson(designOf(text), { integers: true }).toString()).toContain(
    `"E": "1x", "F": "x  ", "G": 5}`,
  );
});

test("the output fits the schema, which refuses a boolean for upto", () => {
  const fits = new Ajv({ allowUnionTypes: true }).compile(schema);
  const netlist = toJsonNetlist(designOf(MAPPED));
  expect(fits(netlist)).toBe(true);
  netlist.modules.top.ports.a.upto = true;
  expect(fits(netlist)).toBe(false);
});
