// A made-up family with round delays, and netlists of its cells.
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { Builder } from "../../../core/netlist/builder.js";
import { declare, Netlist } from "../../../core/netlist/netlist.js";
import { TimingAnalysis } from "../../../core/timing/analysis.js";
import { evenWaveform, TimingConstraints } from "../../../core/timing/constraints.js";
import { eachPin } from "../../../core/timing/model.js";
import { buffer, clockMaker, launched, sampled, timingModel } from "../../../targets/common/timing.js";

const register = (falling: boolean) => ({
  inputs: sampled({ pin: "C", falling }, { D: 50 }),
  outputs: launched({ pin: "C", falling }, "Q", 300),
});

/** A wire takes 100, and 10 more when its loads double. */
export const MODEL = timingModel(
  {
    title: "toy",
    lut: 1000,
    wire: { base: 100, perDoubling: 10, mostLoads: 8, growth: 0, toControl: 0, atBlock: 0, toCarry: 0 },
  },
  {
    GATE: { inputs: eachPin("A B", { to: { Y: 1000 } }), outputs: {} },
    LINK: {
      inputs: { A: { to: { Y: 20 }, links: { chain: 0 }, linksAlone: true }, B: { to: { Y: 200 } } },
      outputs: { Y: { link: "chain" } },
    },
    RISE: register(false),
    FALL: register(true),
    BUFFER: buffer("A", "Y"),
    DOUBLER: clockMaker("A", { Y: 2 }),
  },
);

/**
 * A statement is `input NAME...`, `output NAME=NET`, or `NET = TYPE NET...`. A register takes its data and
 * then its clock. Nets may be read before they are driven.
 */
export function circuit(text: string) {
  const netlist = new Netlist("top");
  const builder = new Builder(netlist);
  const nets = new Map();
  const net = (name) => nets.get(name) ?? nets.set(name, netlist.placeholder(1)).get(name);
  for (const statement of text.trim().split(/\s*[;\n]\s*/)) {
    const [first, ...rest] = statement.split(/[\s=]+/);
    if (first === "input") {
      for (const name of rest) netlist.replace(net(name), netlist.addPort(declare(name), "input", 1).input);
    } else if (first === "output") netlist.addPort(declare(rest[0]), "output", 1).output = net(rest[1]);
    else {
      const [type, ...operands] = rest;
      const [output, ...pins] = ["RISE", "FALL"].includes(type) ? "QDC" : "YAB";
      const inputs = Object.fromEntries(operands.map((operand, at) => [pins[at], net(operand)]));
      netlist.replace(net(first), builder.primitive(type, { inputs, outputs: { [output]: 1 } })[output]);
      netlist.names.push({ ...declare(first), value: net(first), attributes: KEEP });
    }
  }
  netlist.sweep();
  return netlist;
}

const KEEP = new Map([["keep", { kind: "text", text: "true" }]]);

export const named = (...patterns: string[]) => patterns.map((pattern) => ({ kind: "any", pattern }));

export const clock = (name: string, period: number, more = {}) => ({
  name,
  sources: named(name),
  waveform: evenWaveform(period),
  isRelated: true,
  ...more,
});

export const constrain = (given = {}) => Object.assign(new TimingConstraints(), given);

export function analyse(text: string, constraints = {}, only = undefined) {
  const diagnostics = new Diagnostics();
  const options = { model: MODEL, constraints: constrain(constraints), diagnostics, only };
  return Object.assign(new TimingAnalysis(circuit(text), options), { warnings: diagnostics.warnings });
}
