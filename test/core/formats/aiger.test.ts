import { describe, expect, test } from "vitest";
import { InputError } from "../../../core/diagnostics/diagnostic.js";
import { describeRange } from "../../../core/diagnostics/source.js";
import { parseAiger, readAiger, writeAiger } from "../../../core/formats/aiger/index.js";
import { writeDimacs } from "../../../core/formats/dimacs.js";
import { validate } from "../../../core/netlist/validate.js";
import { ONE, X } from "../../../core/netlist/value.js";
import { randomAig, truthTables } from "../../support/random-logic.js";

const bytes = (text) => Buffer.from(text, "latin1");

function errorOf(content) {
  try {
    readAiger(bytes(content), "f.aig");
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    const [{ range, message }] = error.problems;
    return range ? `${describeRange(range)}: ${message}` : message;
  }
  return "no error";
}

describe("AIGER", () => {
  const circuit = {
    aig: randomAig(1, 8, 300, 7),
    latches: [0, 1, undefined],
    inputNames: ["a[0]", "with space", undefined, "é", "e"],
    latchNames: [undefined, "state", undefined],
    outputNames: ["y", undefined, "z", "w"],
  };

  test.each(["binary", "ascii"])("%s keeps the logic, the initial values and the names", (format) => {
    const read = parseAiger(writeAiger(circuit, format), "f.aig");
    expect({ ...read, aig: truthTables(read.aig) }).toEqual({ ...circuit, aig: truthTables(circuit.aig) });
  });

  test("ASCII gates may come in any order", () => {
    const { aig } = parseAiger(bytes("aag 7 2 0 1 3\n2\n4\n6\n6 13 15\n12 2 4\n14 3 5\nc\nXOR\n"), "f.aag");
    expect(truthTables(aig)).toEqual([[0x66666666]]);
  });

  test("latches become flip-flops on an added clock", () => {
    const netlist = readAiger(
      bytes("aag 4 1 2 1 1\n2\n4 8 1\n6 5 6\n7\n8 2 4\ni0 go\n"),
      "folder/toggle.aag",
    );
    validate(netlist);
    expect([netlist.name, ...netlist.ports.map((port) => port.name)]).toEqual(["toggle", "go", "clk", "o0"]);
    expect(netlist.nodesOf("flipFlop").map((node) => node.cell.init)).toEqual([[ONE], [X]]);
  });

  test.each([
    ["", 'f.aig:1:1: an AIGER file starts with "aig" or "aag"'],
    ["aag 1 1 0\n", "f.aig:1:10: the header needs 5 numbers"],
    ["aag 1 2 0 0 0\n", "f.aig:1:1: the header gives 1 variables, but 2 inputs, latches and gates"],
    ["aig 999999999 999999999 0 0 0\n", "f.aig:1:1: more than 67108864 variables are not supported"],
    ["aag 0 0 0 2000000000 0\n", "f.aig:2:1: the file ends where an output should be"],
    ["aag 1 1 0 0 0 1\n2\n2\n", "f.aig:1:1: bad states, constraints"],
    ["aag 1 1 0 0 0\n3\n", "f.aig:2:1: literal 3 is not a plain variable"],
    ["aag 2 2 0 0 0\n2\n2\n", "f.aig:3:1: literal 2 is defined twice"],
    ["aag 2 1 0 1 0\n2\n4\n", "f.aig:3:1: literal 4 is never defined"],
    ["aag 2 0 1 0 0\n2 2 4\n", "f.aig:2:1: a latch starts at 0, at 1"],
    ["aag 3 1 0 1 2\n2\n4\n4 2 6\n6 5 2\n", "f.aig:5:1: gate 6 is in a loop"],
    ["aag 1 1 0 0 0\n2\ni1 a\n", "f.aig:3:1: there is no i1 to name"],
    ["aag 2 2 0 0 0\n2\n4\ni0 a\ni1 a\n", "f.aig: two ports are named a"],
    ["aig 3 2 0 1 1\n6\n\x02", "f.aig, byte 17: the file ends before its last AND gate"],
    ["aig 3 2 0 1 1\n6\n\x00\x02", "f.aig, byte 16: gate 6 must read literals below its own"],
  ])("%j is refused", (content, expected) => {
    expect(errorOf(content)).toContain(expected);
  });

  test.each(["binary", "ascii"])("%s that is cut short anywhere is refused", (format) => {
    const unnamed = {
      ...circuit,
      aig: randomAig(2, 8, 20, 7),
      inputNames: [],
      latchNames: [],
      outputNames: [],
    };
    const whole = Buffer.from(writeAiger(unnamed, format)).toString("latin1");
    for (let length = 0; length < whole.length; length++)
      expect(errorOf(whole.slice(0, length))).toMatch(/^f\.aig/);
  });
});

test("DIMACS asks whether an output can be true", () => {
  const { aig } = parseAiger(bytes("aag 3 2 0 1 1\n2\n4\n7\n6 2 5\n"), "f.aag");
  expect(writeDimacs(aig, ["a", "b"], ["y"])).toBe(
    "c input 2 a\nc input 3 b\nc output -4 y\np cnf 4 5\n-1 0\n-4 2 0\n-4 -3 0\n4 -2 3 0\n-4 0\n",
  );
});
