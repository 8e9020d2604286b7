import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { mapMemories } from "../../../core/infer/memory/index.js";
import type { MemoryTable, PortRule } from "../../../core/infer/memory/rule.js";
import { validate } from "../../../core/netlist/validate.js";
import { ecp5MemoryRules } from "../../../targets/ecp5/memory.js";
import { ice40MemoryRules } from "../../../targets/ice40/memory.js";
import { expectRefines } from "../../support/simulator.js";
import { type MemorySpec, randomMemory, toVerilog } from "./random-memory.js";
import { simulatedRule } from "./simulated-ram.js";
import { optimised } from "./support.js";

const [blockRam, singlePort] = ice40MemoryRules({ blockRam: true, spram: true }).map(({ table }) => table);
const [trueDual, simpleDual, lutRam] = ecp5MemoryRules({ blockRam: true, lutRam: true }).map(
  ({ table }) => table,
);
const readFirst: PortRule = { write: true, read: "clocked", writeModes: ["old"] };
const unclocked: PortRule = { read: "unclocked" };

/** So small and cheap that a tiny memory takes several. */
const shrunk = (table: MemoryTable): MemoryTable => ({
  ...table,
  cost: 1,
  addressBits: table.widths.length + 1,
});

const ARRANGEMENTS: Record<string, MemoryTable[]> = {
  "no cells": [],
  "simple dual port": [blockRam],
  "single port": [{ ...singlePort, hasInitialContents: true }],
  "true dual port": [trueDual, simpleDual],
  "read-first across ports": [
    { ...trueDual, ports: [readFirst, readFirst], crossCollision: "old", commonClock: true },
  ],
  "LUT RAM": [lutRam],
  "LUT RAM with three reads": [{ ...lutRam, ports: [{ ...unclocked, write: true }, unclocked, unclocked] }],
};

const LIMITS = { depths: [8, 13, 16, 24], widths: [1, 3, 6, 10], otherEdges: ["negedge clk"] };
const MEMORIES = 3;

/** Hardly any random memory fits a single port, so its reads are made to wait for its one write. */
function withOnePort(spec: MemorySpec): MemorySpec {
  const writes = spec.writes.slice(0, 1);
  const { edge, ratio } = writes[0] ?? spec.reads[0];
  return { ...spec, writes, reads: [{ ...spec.reads[0], edge, ratio, kind: "noChange" }] };
}

test.each(Object.entries(ARRANGEMENTS))("random memories behave the same in %s", (name, tables) => {
  let checked = 0;
  for (let seed = 100 * name.length; checked < MEMORIES && seed < 100 * name.length + 50; seed++) {
    const spec = randomMemory(seed, LIMITS);
    const verilog = toVerilog(tables[0]?.ports.length === 1 ? withOnePort(spec) : spec);
    const rules = tables.map(shrunk).map(simulatedRule);
    const netlist = optimised(verilog);
    mapMemories(netlist, rules, { diagnostics: new Diagnostics(), report() {} });
    // What these cells cannot hold is logic, which "no cells" covers.
    if (rules.length > 0 && rules.every(({ placed }) => placed.length === 0)) continue;
    checked++;
    try {
      validate(netlist);
      expectRefines(optimised(verilog), netlist, 30, seed);
    } catch (error) {
      throw new Error(`seed ${seed}:\n${verilog}`, { cause: error });
    }
  }
  expect(checked).toBe(MEMORIES);
});
