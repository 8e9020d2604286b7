import { fail } from "../../diagnostics/diagnostic.js";
import { readStyle } from "../../infer/memory/style.js";
import type { Bus } from "../../netlist/cell.js";
import { type Net, ONE, X, Z, ZERO } from "../../netlist/value.js";
import { applySteps } from "../evaluation/read.js";
import { checkLimit } from "../limits.js";
import { floatsUndriven, netKindOf } from "../symbols/symbol.js";
import type * as ast from "../syntax/ast.js";
import type { ArrayUse } from "./array-use.js";
import type { Circuit } from "./circuit.js";
import { buildMemory } from "./memory.js";
import { addNames } from "./names.js";
import { constantLevel } from "./probe.js";
import { type Signal, UNDRIVEN } from "./signal.js";

/** An array of this many bits is worth a warning if it cannot be a memory. */
const LARGE_ARRAY = 1024;

/** How a net combines its drivers, and the level that it has without any. */
const NET_RULES: Partial<Record<ast.NetKind, { resolution?: Bus["resolution"]; pull?: Net }>> = {
  wand: { resolution: "and" },
  triand: { resolution: "and" },
  wor: { resolution: "or" },
  trior: { resolution: "or" },
  tri0: { pull: ZERO },
  tri1: { pull: ONE },
  supply0: { pull: ZERO },
  supply1: { pull: ONE },
};

/** Connects every wire to its drivers, now that all are known, and drops the logic that nothing needs. */
export function finishCircuit(circuit: Circuit): void {
  const signals = [...circuit.signals.values()];
  const memories = signals.flatMap(({ array }) => (array && !array.isSplit ? [array] : []));
  for (const signal of signals) {
    if (signal.array && !signal.array.isSplit) continue;
    if (signal.array) readFromRegisters(circuit, signal.array);
    connect(circuit, signal);
    addNames(circuit.netlist, signal);
  }
  for (const array of memories) {
    const { signal } = array;
    for (const bit of signal.lateInit?.keys() ?? []) {
      signal.initialBits()[bit] = initialLevel(circuit, signal, bit);
    }
    buildMemory(circuit, array);
  }
  for (const signal of signals) if (signal.lateInit) checkUndrivenInit(circuit, signal);
  for (const { node, signal, bits } of circuit.stateElements) {
    if (signal.init) {
      node.cell = { ...node.cell, init: bits.map((bit) => initialLevel(circuit, signal, bit)) };
    }
  }
  circuit.netlist.sweep();
  for (const { array } of signals) if (array) explainRegisters(circuit, array);
  for (const { node, signal, isIntended } of circuit.stateElements) {
    if (isIntended || node.removed) continue;
    const message = `'${signal.name}' becomes a latch, because some path through this block does not assign it`;
    circuit.diagnostics.warn("inferred-latch", message, node.origin.range);
  }
}

function connect(circuit: Circuit, signal: Signal): void {
  const { netlist } = circuit;
  const rule = NET_RULES[netKindOf(signal.variable) ?? "wire"];
  const floats = floatsUndriven(signal.variable) && !signal.init;
  const undriven: number[] = [];
  for (const [start, { wires, drivers, reads }] of signal.words) {
    for (let bit = 0; bit < wires.length; bit++) {
      const pull = signal.pulls?.get(start + bit) ?? rule?.pull;
      const passage = signal.passages?.get(start + bit);
      let level = drivers[bit];
      if (level === UNDRIVEN) {
        level = pull ?? (floats ? Z : signal.initialNet(start + bit));
        if (reads[bit] && pull === undefined && !signal.init && !passage) undriven.push(start + bit);
      } else if (signal.furtherDrivers || pull !== undefined) {
        level = resolveDrivers(circuit, signal, start + bit, level, rule?.resolution, pull);
      }
      if (passage) netlist.replaceNet(passage.sent, level);
      netlist.replaceNet(wires[bit], passage?.level ?? level);
    }
  }
  if (undriven.length === 0) return;
  const what = undriven.length === signal.type.width ? "" : `${undriven.length} of the bits of `;
  circuit.diagnostics.warn("undriven", `nothing drives ${what}'${signal.name}'`, signal.variable.range);
}

function resolveDrivers(
  circuit: Circuit,
  signal: Signal,
  bit: number,
  first: Net,
  declared: Bus["resolution"] | undefined,
  pull: Net | undefined,
): Net {
  const all = [first, ...(signal.furtherDrivers?.get(bit) ?? []), pull ?? Z];
  const drivers = [...new Set(all)].filter((net) => net !== Z);
  if (drivers.length <= 1) return drivers[0] ?? Z;
  // A pull yields to any driver, just as the level that decides nothing does on a wired and or a wired or.
  const resolution = declared ?? (pull === undefined ? "exclusive" : pull === ONE ? "and" : "or");
  const origin = { range: signal.variable.range, scope: "" };
  return circuit.netlist.add({ kind: "bus", name: signal.name, resolution, drivers }, origin).output[0];
}

function readFromRegisters({ logic, netlist }: Circuit, { signal, reads }: ArrayUse): void {
  for (const { steps, data, origin } of reads) {
    logic.origin = origin;
    checkLimit("vectorWidth", signal.type.width, signal.variable.range);
    netlist.replace(data, applySteps(logic, signal.read(0, signal.type.width), steps));
  }
}

/** Says why an array that looks like a RAM is none. That is an error if an attribute asks for one. */
function explainRegisters({ diagnostics, stateElements }: Circuit, array: ArrayUse): void {
  const { obstacle, signal } = array;
  const { name, attributes, type } = signal;
  if (!obstacle || !array.hasVariableIndex) return;
  const origin = { range: signal.variable.range, scope: "" };
  const { demand, attribute } = readStyle({ name, attributes, origin }, diagnostics);
  if (demand === "logic" || (demand === "auto" && type.width < LARGE_ARRAY)) return;
  if (!stateElements.some((element) => element.signal === signal && !element.node.removed)) return;
  const message = `the ${type.width} bits of '${name}' cannot be a RAM, because ${obstacle.message}`;
  const advice = {
    message: "write one word at a time, on a clock edge; clear it in an initial block or with a counter",
  };
  if (demand === "auto") diagnostics.warn("memory-in-logic", message, obstacle.range, [advice]);
  else {
    fail("ram-style-unmet", message, obstacle.range, [
      { message: `${attribute} asks for one`, range: origin.range },
      advice,
    ]);
  }
}

/** `logic a = b;` gives `a` the value that `b` has at power-up, and does not make it follow `b`. */
function checkUndrivenInit(circuit: Circuit, signal: Signal): void {
  for (const bit of signal.lateInit?.keys() ?? []) {
    const place = bit % signal.wordWidth;
    if (!signal.isDriven(bit) && signal.words.get(bit - place)?.reads[place]) {
      initialLevel(circuit, signal, bit);
    }
  }
}

function initialLevel(circuit: Circuit, signal: Signal, bit: number): Net {
  const late = signal.lateInit?.get(bit);
  const level = late ? constantLevel(circuit, late.net) : signal.initialNet(bit);
  if (level !== undefined) return level === Z ? X : level;
  const note = { message: "to make it follow a signal, use `assign`" };
  return fail("not-constant", `the initial value of '${signal.name}' is not constant`, late?.range, [note]);
}
