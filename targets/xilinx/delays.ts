// The coarser delays that guide the mapper.
import type { Instance } from "../../core/netlist/cell.js";
import type { CellDelays, DelayModel } from "../../core/timing/delays.js";
import { eachPin, pinEntry, type TimingModel } from "../../core/timing/model.js";
import type { LutType } from "../../mapper/index.js";
import type { Fabric } from "../common/stages.js";
import { LUT_INPUTS } from "./lut.js";
import { DELAYS, WIRES, xilinxTiming } from "./timing.js";

const WIRE = WIRES.base + WIRES.perDoubling;
const LEVEL = DELAYS.lut + WIRE;

const LUT: LutType = { cost: 1, delay: LEVEL };
/** Two LUTs and a `MUXF7`. Functions of eight inputs gain nothing more from `MUXF8`. */
const WIDE_LUT: LutType = { cost: 2, delay: LEVEL + DELAYS.mux7 };

export function xilinxFabric(wideLuts: boolean): Fabric {
  const timing = xilinxTiming();
  const delays: DelayModel = {
    flipFlop: { launch: DELAYS.clockToQ + WIRE, dataSetup: 0, controlSetup: DELAYS.resetSetup + WIRE },
    cell: (instance) => (BLOCKS.test(instance.type) ? summarise(timing, instance) : CELLS[instance.type]),
  };
  return { library: [...Array(LUT_INPUTS).fill(LUT), ...(wideLuts ? [WIDE_LUT] : [])], delays };
}

/** A block's ends of paths and its ways through, as static timing has them. */
function summarise(timing: TimingModel, instance: Instance): CellDelays | undefined {
  const cell = timing.cell(instance);
  if (!cell) return undefined;
  const through = instance.pins.flatMap(({ name }) => {
    const arcs = Object.entries(pinEntry(cell.inputs, name)?.to ?? {});
    const wired = Object.fromEntries(arcs.map(([to, delay]) => [to, delay + WIRE]));
    return arcs.length > 0 ? [[name, wired]] : [];
  });
  return {
    launch: Math.max(0, ...Object.values(cell.outputs).map(({ clockToOutput = 0 }) => clockToOutput)) + WIRE,
    setup: Math.max(0, ...Object.values(cell.inputs).map(({ setup = 0 }) => setup)),
    through: Object.fromEntries(through),
  };
}

const BLOCKS = /^(RAM|SRL|DSP|LUT)/;

const OPERAND = { O: DELAYS.operandToSum + WIRE, CO: DELAYS.operandToCarry };

// The LUT before a carry chain or a wide mux has no wire behind it, so the one that it counts is the next one.
const CELLS: Readonly<Record<string, CellDelays>> = {
  CARRY4: {
    through: {
      ...eachPin("S DI", { O: DELAYS.operandToSum, CO: Math.max(DELAYS.operandToCarry - WIRE, 0) }),
      CYINIT: OPERAND,
      CI: { O: DELAYS.carryToSum + WIRE, CO: DELAYS.carryCell },
    },
  },
  MUXF7: { through: { ...eachPin("I0 I1", { O: DELAYS.mux7 }), S: { O: DELAYS.muxSelect + WIRE } } },
  MUXF8: { through: { ...eachPin("I0 I1", { O: DELAYS.mux8 }), S: { O: DELAYS.muxSelect + WIRE } } },
};
