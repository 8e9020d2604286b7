import { describe, expect, test } from "vitest";
import { timeBetween } from "../../../core/timing/clocks.js";
import { evenWaveform } from "../../../core/timing/constraints.js";
import { analyse, clock, named } from "./support.js";

/** 300 + 100 + 1000 + 100 + 50 = 1550 through one gate, and 1100 more for each further one. */
const ONE_GATE = "input clk d; a = RISE d clk; x = GATE a; b = RISE x clk";
const TWO_CLOCKS = "input p q d; a = RISE d p; x = GATE a; b = RISE x q";
/** From `a` by `long` and `longer`, and from `b` directly. */
const FORK = `input clk d; a = RISE d clk; b = RISE d clk
  long = GATE a; longer = GATE long; join = GATE longer b; c = RISE join clk`;

const fmaxOf = (analysis) =>
  Object.fromEntries(analysis.clocks().map(({ name, fmaxMHz }) => [name, fmaxMHz]));
const slacksOf = (analysis) => analysis.endpointSlacks().map(({ slack }) => slack);
const routeOf = (path) => path.steps.map(({ name }) => name).join(" ");
const paths = (from, through, to) => ({
  from: from && named(from),
  through: through.map((name) => named(name)),
  to: to && named(to),
});

describe("delays", () => {
  test("a path adds clock to output, wires, cells and setup", () => {
    const [path] = analyse(ONE_GATE).worstPaths(1);
    expect(
      path.steps.map(({ name, wireDelay, cellDelay, time }) => [name, wireDelay, cellDelay, time]),
    ).toEqual([
      ["a", 0, 300, 300],
      ["x", 100, 1000, 1400],
      ["b", 100, 50, 1550],
    ]);
    expect(fmaxOf(analyse(ONE_GATE))).toEqual({ clk: 1e6 / 1550 });
  });

  test.each([
    [1, 1560],
    [3, 1570],
    [7, 1580],
    [30, 1580],
  ])("%i more loads make it %i", (loads, delay) => {
    const more = Array.from({ length: loads }, (_, at) => `load${at} = GATE a`);
    expect(analyse([ONE_GATE, ...more].join(";")).worstPaths(1)[0].delay).toBe(delay);
  });

  test("a dedicated wire stands in for a route, if it may", () => {
    const chain = "input clk d; a = RISE d clk; x = LINK a; y = LINK x; b = RISE y clk";
    expect(analyse(chain).worstPaths(1)[0].delay).toBe(300 + 100 + 20 + 20 + 100 + 50);
    expect(analyse(`${chain}; tap = GATE x`).worstPaths(1)[0].delay).toBe(700);
  });

  test("every pin has an arrival, a required time and a slack", () => {
    const { timer, netlist } = analyse(FORK, { clocks: [clock("clk", 5000)] });
    const [b, join] = ["b", "join"].map((name) => netlist.names.find((each) => each.name === name).value[0]);
    expect(timer.timesAt(join)).toEqual({ arrival: 3600, required: 4850, slack: 1250 });
    expect(timer.timesAt(b)).toEqual({ arrival: 300, required: 3750, slack: 3450 });
    expect(timer.timesAt(b, timer.graph.sinksOf(b)[0])).toEqual({
      arrival: 400,
      required: 3850,
      slack: 3450,
    });
  });

  test("a loop is cut, and the path past it is still timed", () => {
    const analysis = analyse("input clk d; a = RISE d clk; x = GATE a y; y = GATE x; b = RISE y clk");
    expect(analysis.loops()).toHaveLength(1);
    expect(analysis.clocks()[0].criticalPath.steps.at(-1).name).toBe("b");
  });

  test("depth needs no stack", () => {
    const chain = Array.from({ length: 12_000 }, (_, at) => `n${at + 1} = GATE n${at}`).reverse();
    const analysis = analyse(["input n0; output y=n12000", ...chain].join(";"));
    expect(analysis.worstPaths(1)[0].delay).toBe(12_000 * 1100 + 100);
    expect(analysis.timer.timesAt(analysis.netlist.ports[0].input[0]).arrival).toBe(0);
  });
});

describe("clocks", () => {
  test("a path between the two edges has half a period", () => {
    const text = ONE_GATE.replace("b = RISE", "b = FALL");
    expect(fmaxOf(analyse(text))).toEqual({ clk: 1e6 / 3100 });
    const waveform = { period: 4000, rise: 0, fall: 1000 };
    expect(slacksOf(analyse(text, { clocks: [clock("clk", 0, { waveform })] }))).toEqual([-550]);
  });

  test("a buffer passes a clock on, and a gate starts another", () => {
    const through = (type) => `input clk d; k = ${type} clk; a = RISE d clk; x = GATE a; b = RISE x k`;
    expect(fmaxOf(analyse(through("BUFFER")))).toEqual({ clk: 1e6 / 1550 });
    expect(fmaxOf(analyse(through("GATE")))).toEqual({ clk: undefined, k: undefined });
  });

  test("a PLL multiplies a declared frequency, but not the default", () => {
    const text = "input clk; k = DOUBLER clk; a = RISE a k";
    const targetOf = (constraints) =>
      analyse(text, constraints)
        .clocks()
        .find(({ name }) => name === "k").targetMHz;
    expect(targetOf({ clocks: [clock("clk", 10_000)] })).toBe(200);
    expect(targetOf({ defaultPeriod: 10_000 })).toBe(100);
  });

  test("a generated clock follows its master", () => {
    const divided = clock("half", 0, { waveform: { master: named("clk"), ratio: 0.5 } });
    const text = "input clk; half = RISE half clk; a = RISE x half; x = GATE a";
    const analysis = analyse(text, { clocks: [divided, clock("clk", 2000)] });
    expect(analysis.clocks().map(({ targetMHz }) => targetMHz)).toEqual([500, 250]);
    const circular = clock("half", 0, { waveform: { master: named("half"), ratio: 0.5 } });
    expect(() => analyse(text, { clocks: [circular] })).toThrow(/generated from itself/);
  });

  test.each([
    [10_000, 10_000, 10_000],
    [10_000, 4000, 2000],
    [4000, 10_000, 2000],
    [3333, 10_000, 3334],
    [10_000, 3333, 3333],
  ])("from a period of %i to one of %i there are %i", (from, to, time) => {
    expect(timeBetween(evenWaveform(from), false, evenWaveform(to), false)).toBe(time);
  });

  test.each([
    ["untimed", {}, []],
    ["untimed", { defaultPeriod: 5000 }, []],
    ["timed", { clocks: [clock("p", 4000), clock("q", 6000)] }, [450]],
    ["waived", { clocks: [clock("p", 4000), clock("q", 6000)], clockGroups: [[named("p"), named("q")]] }, []],
    ["waived", { clocks: [clock("p", 4000), clock("q", 6000)], clockGroups: [[named("q")]] }, []],
  ])("a crossing is %s under %j", (status, constraints, slacks) => {
    const analysis = analyse(TWO_CLOCKS, constraints);
    expect(analysis.crossings()).toMatchObject([{ from: "p", to: "q", status, endpoints: 1 }]);
    expect(slacksOf(analysis)).toEqual(slacks);
  });
});

describe("constraints", () => {
  const clocks = [clock("clk", 2000)];
  const FALSE = { kind: "false" };
  const cycles = (count) => ({ kind: "multicycle", cycles: count, countsLaunches: false });

  test.each([
    ["nothing", [], "a long longer join c", -1750],
    ["a false start", [{ ...paths("a", []), rule: FALSE }], "b join c", 450],
    ["a false net", [{ ...paths(undefined, ["long"]), rule: FALSE }], "b join c", 450],
    ["two nets in turn", [{ ...paths(undefined, ["long", "join"]), rule: FALSE }], "b join c", 450],
    [
      "two nets out of turn",
      [{ ...paths(undefined, ["join", "long"]), rule: FALSE }],
      "a long longer join c",
      -1750,
    ],
    ["two cycles", [{ ...paths("a", [], "c"), rule: cycles(2) }], "a long longer join c", 250],
    ["three cycles", [{ ...paths("a", [], "c"), rule: cycles(3) }], "b join c", 450],
    ["a limit", [{ ...paths("b", []), rule: { kind: "maxDelay", delay: -500 } }], "b join c", -2050],
    [
      "a register, which beats a clock",
      [
        { ...paths("a", []), rule: cycles(2) },
        { ...paths("clk", []), rule: cycles(9) },
      ],
      "a long longer join c",
      250,
    ],
  ])("the worst path under %s", (_, exceptions, route, slack) => {
    const [path] = analyse(FORK, { clocks, exceptions }).worstPaths(1);
    expect([routeOf(path), path.slack]).toEqual([route, slack]);
  });

  test("a multicycle path raises Fmax, even of a clock without a period", () => {
    expect(fmaxOf(analyse(FORK, { exceptions: [{ ...paths("a", []), rule: cycles(2) }] }))).toEqual({
      clk: 1e6 / 1875,
    });
  });

  test("port delays and uncertainty take from the period, and ports leave Fmax alone", () => {
    const delay = (direction, port, time, isAdded = false) => ({
      direction,
      ports: named(port),
      clock: named("clk")[0],
      falling: false,
      delay: time,
      isAdded,
    });
    const text = `${ONE_GATE}; output y=b`;
    const portDelays = [
      delay("input", "d", 9000),
      delay("input", "d", 1900),
      delay("output", "y", 700),
      delay("output", "y", 1, true),
    ];
    const analysis = analyse(text, {
      clocks,
      portDelays,
      uncertainties: [{ clocks: named("clk"), time: 10 }],
    });
    expect(analysis.worstPaths(3).map((path) => [routeOf(path), path.slack])).toEqual([
      ["d a", -60],
      ["a x y", 440],
      ["y y", 890],
    ]);
    expect(fmaxOf(analysis)).toEqual({ clk: 1e6 / 1560 });
  });

  test("a report can be narrowed to any start, net or end", () => {
    const routes = (...query) =>
      analyse(FORK, {}, paths(...query))
        .worstPaths(9)
        .map(routeOf);
    expect(routes("b", [])).toEqual(["b join c"]);
    expect(routes(undefined, ["b"])).toEqual(["b join c"]);
    expect(routes(undefined, [], "a")).toEqual(["d a"]);
    expect(routes("b", ["long"])).toEqual([]);
  });

  test("what matches nothing warns, and then rules out nothing", () => {
    const analysis = analyse(FORK, { clocks, exceptions: [{ ...paths("lnog", []), rule: FALSE }] });
    expect(analysis.warnings).toMatchObject([{ code: "unmatched-constraint", notes: [{ message: /long/ }] }]);
    expect(analysis.worstPaths(1)[0].slack).toBe(-1750);
    expect(analyse(FORK, { clocks: [clock("d", 1000)] }).warnings[0].message).toMatch(/reaches no register/);
  });
});
