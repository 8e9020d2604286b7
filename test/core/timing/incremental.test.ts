import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { Builder } from "../../../core/netlist/builder.js";
import { TimingGraph } from "../../../core/timing/graph.js";
import { Timer } from "../../../core/timing/timer.js";
import { Random } from "../../support/random.js";
import { circuit, clock, constrain, MODEL, named } from "./support.js";

const timerFor = (netlist, constraints, model = MODEL) =>
  new Timer(new TimingGraph(netlist, model), constraints, new Diagnostics());

/** The times at every pin. */
function timesOf(timer) {
  const { graph } = timer;
  return graph.netlist
    .nodes()
    .flatMap((node) => [
      ...node.output.map((net) => timer.timesAt(net)),
      ...graph.inputsOf(node).map((sink) => timer.timesAt(sink.net, sink)),
    ]);
}

function randomCircuit(random) {
  const registers = Array.from({ length: 8 }, (_, at) => `r${at}`);
  const signals = ["d", "e", ...registers];
  const lines = ["input p q free d e"];
  for (let gate = 0; gate < 25; gate++) {
    lines.push(`g${gate} = ${random.pick(["GATE", "LINK"])} ${random.pick(signals)} ${random.pick(signals)}`);
    signals.push(`g${gate}`);
  }
  for (const name of registers) {
    lines.push(
      `${name} = ${random.pick(["RISE", "RISE", "FALL"])} ${random.pick(signals)} ${random.pick(["p", "q", "free"])}`,
    );
  }
  return circuit([...lines, `output y=${random.pick(signals)}`].join(";"));
}

function randomConstraints(random) {
  const some = (stem, count) => (random.chance(0.5) ? named(`${stem}${random.below(count)}`) : undefined);
  const rules = [{ kind: "false" }, { kind: "multicycle", cycles: 2 }, { kind: "maxDelay", delay: 3000 }];
  return constrain({
    clocks: [clock("p", 6000), clock("q", 4000)],
    portDelays: [{ direction: "input", ports: named("d"), clock: named("p")[0], falling: false, delay: 700 }],
    exceptions: rules.map((rule) => ({
      from: some("r", 8),
      through: [some("g", 25), some("g", 25)].filter(Boolean),
      to: named(`r${random.below(8)}`),
      rule,
    })),
  });
}

function rewire(node, pin, net) {
  const pins = node.cell.pins.map((each) => (each === pin ? { ...each, input: [net] } : each));
  node.cell = { ...node.cell, pins };
}

/** Makes one change, and returns the cells that it touched. Some changes close a loop or move a clock. */
function edit(random, netlist) {
  const nodes = netlist.nodesOf("instance");
  const node = random.pick(nodes);
  const inputs = node.cell.pins.filter((pin) => pin.direction === "input");
  const pin = random.chance(0.1) ? random.pick(inputs) : inputs[0];
  const earlier = netlist.nodes().filter((other) => other.id < node.id || random.chance(0.05));
  const net = random.pick(earlier).output[0];
  const isRead = (other) =>
    nodes.some(({ cell }) => cell.pins.some(({ input }) => input[0] === other.output[0]));
  const spare = nodes.find((other) => other.id > 40 && !isRead(other));
  if (spare) {
    netlist.remove(spare);
    return [spare];
  }
  if (random.chance(0.6)) {
    rewire(node, pin, net);
    return [node];
  }
  const [added] = new Builder(netlist).primitive("GATE", {
    inputs: { A: pin.input, B: [net] },
    outputs: { Y: 1 },
  }).Y;
  rewire(node, pin, added);
  return random.chance(0.5) ? [node, netlist.driver(added)] : [netlist.driver(added), node];
}

test("after any edits, every pin has the times that a full run gives", () => {
  let incremental = 0;
  for (let seed = 1; seed <= 40; seed++) {
    const random = new Random(seed);
    const [netlist, constraints] = [randomCircuit(random), randomConstraints(random)];
    const timer = timerFor(netlist, constraints);
    for (let step = 0; step < 15; step++) {
      const { rules } = timer;
      timer.update(edit(random, netlist));
      if (timer.rules === rules && timer.loopArcs.size === 0) incremental++;
      // Unasked for, required times stay partly out of date through several edits.
      if (random.chance(0.3)) timer.timesAt(random.pick(netlist.nodes()).output[0]);
      else
        expect(timesOf(timer), `seed ${seed}, step ${step}`).toEqual(timesOf(timerFor(netlist, constraints)));
    }
  }
  expect(incremental).toBeGreaterThan(400);
});

test("routes lengthen as a design grows", () => {
  const model = { ...MODEL, wire: { ...MODEL.wire, growth: 500 } };
  const chain = Array.from({ length: 250 }, (_, at) => `n${at + 1} = GATE n${at}`);
  const netlist = circuit(["input n0 other", ...chain].join(";"));
  const timer = timerFor(netlist, constrain(), model);
  const [first] = netlist.nodesOf("instance")[0].output;
  expect(timer.timesAt(first).arrival).toBe(1000 + Math.round(100 / 1.5 ** 2));
  for (let added = 0; added < 250; added++) {
    const { Y } = new Builder(netlist).primitive("GATE", {
      inputs: { A: netlist.ports[1].input },
      outputs: { Y: 1 },
    });
    timer.update([netlist.driver(Y[0])]);
  }
  expect(timer.timesAt(first).arrival).toBe(1000 + Math.round(100 / 1.5));
  expect(timesOf(timer)).toEqual(timesOf(timerFor(netlist, constrain(), model)));
});

test("an edit costs the work of its own cones", () => {
  const lanes = Array.from(
    { length: 200 },
    (_, at) => `a${at} = RISE y${at} clk; x${at} = GATE a${at}; y${at} = GATE x${at}`,
  );
  const netlist = circuit(["input clk", ...lanes].join(";"));
  const timer = timerFor(netlist, constrain({ clocks: [clock("clk", 5000)] }));
  timesOf(timer);
  const before = timer.work;
  const [a, , y] = netlist.nodesOf("instance");
  rewire(y, y.cell.pins[1], a.output[0]);
  timer.update([y]);
  timesOf(timer);
  expect(timer.timesAt(y.output[0]).arrival).toBe(300 + 110 + 1000);
  expect(timer.work - before).toBe(6);
});
