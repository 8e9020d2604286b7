import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { validate } from "../../../core/netlist/validate.js";
import { flatten } from "../../../core/passes/flatten.js";
import { cutLoops } from "../../../core/passes/loops.js";
import { optimise } from "../../../core/passes/optimise.js";
import { orderLogic } from "../../../core/passes/order.js";
import { lowerTristates } from "../../../core/passes/tristates.js";
import { expectRefines } from "../../support/simulator.js";

const INVERTER = "module inverter\ninput a:2\nname n:2 = not a\noutput y:2 = n";
const DRIVER = "module driver\ninput a:2\noutput y:1 = mux a[1] a[0] 1'bz";

function flattened(texts, keepHierarchy = false) {
  const modules = new Map(texts.map(parseNetlist).map((module) => [module.name, module]));
  flatten({ modules, top: "top" }, { keepHierarchy });
  for (const module of modules.values()) validate(module);
  return modules;
}

const TWO_INVERTERS = `module top
  input a:2
  p:2 = instance inverter [a=a, output y:2] name=first
  output y:2 = instance inverter [a={p[0], p[1]}, output y:2] name=second`;

test("flattening keeps the function, and prefixes names with the instance path", () => {
  const modules = flattened([TWO_INVERTERS, INVERTER]);
  expect([...modules.keys()]).toEqual(["top"]);
  expect(modules.get("top").names.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["first.n", "second.n"]),
  );
  expectRefines(parseNetlist("input a:2\noutput y:2 = {a[0], a[1]}"), modules.get("top"));
});

test("a kept hierarchy stays, but for the drivers of a tristate bus", () => {
  expect([...flattened([TWO_INVERTERS, INVERTER], true).keys()]).toEqual(["top", "inverter"]);
  const top = "module top\ninput a:2\noutput y:1 = instance driver [a=a, output y:1] name=u";
  expect([...flattened([top, DRIVER], true).keys()]).toEqual(["top"]);
});

test("a module that contains itself is refused", () => {
  const top = "module top\ninput a:1\noutput y:1 = instance top [a=a, output y:1] name=u";
  expect(() => flattened([top])).toThrow(/contains itself/);
});

test("an inner bus becomes logic, and only a port keeps a buffer", () => {
  const text = `input s:1, t:1, a:1, b:1
    p:1 = mux s a 1'bz
    q:1 = mux t b 1'bz
    output pad:1 = bus wire {p, q}
    output inverse:1 = not pad`;
  const netlist = parseNetlist(text);
  lowerTristates(netlist);
  expect([netlist.nodesOf("bus").length, netlist.nodesOf("tristate").length]).toEqual([0, 1]);
  expectRefines(parseNetlist(text), netlist);
});

test("a register that stores z gets a second one for its enable", () => {
  const text = "input clk:1, s:1, a:1\nd:1 = mux s a 1'bz\noutput pad:1 = flipFlop d clk init=1'bz";
  const netlist = parseNetlist(text);
  lowerTristates(netlist);
  expect([netlist.nodesOf("flipFlop").length, netlist.nodesOf("tristate").length]).toEqual([2, 1]);
  expectRefines(parseNetlist(text), netlist);
});

test("a ring of inverters is kept, with a warning", () => {
  const netlist = parseNetlist("p:1 = not y\nq:1 = not p\noutput y:1 = not q");
  const diagnostics = new Diagnostics();
  optimise(netlist, diagnostics);
  expect(diagnostics.warnings.map(({ code }) => code)).toEqual(["logic-loop"]);
  expect(netlist.nodesOf("not").length % 2).toBe(1);
});

test("two drivers that never stand back are an error, unless nothing reads them", () => {
  const clash = "input a:1, b:1\nw:1 = bus wire {a, b}\n";
  expect(() => lowerTristates(parseNetlist(`${clash}output y:1 = w`))).toThrow("'wire' has 2 drivers");
  expect(() => lowerTristates(parseNetlist(`${clash}output y:1 = a`))).not.toThrow();
});

test.each([
  ["a word that feeds its own higher bits is no loop", "output y:3 = xor a {y[1:0], 1}", []],
  ["nor is a sum that does", "output y:3 = add a {y[1:0], 1}", []],
  ["a bit that feeds itself is one", "output y:3 = and a y", ["logic-loop"]],
])("%s", (_, text, warnings) => {
  const netlist = parseNetlist(`input a:3\n${text}`);
  const diagnostics = new Diagnostics();
  cutLoops(netlist, diagnostics);
  expect(diagnostics.warnings.map(({ code }) => code)).toEqual(warnings);
  expect(orderLogic(netlist).cycles).toEqual([]);
  expectRefines(parseNetlist(`input a:3\n${text}`), netlist);
});
