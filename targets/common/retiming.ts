// Registers move twice: across whole operators while there are still adders, and then across the mapped LUTs.
import type { Reporter } from "../../core/infer/decision.js";
import type { Cell, Lut } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { lookUp, tabulate } from "../../core/netlist/truth.js";
import { isKnownNet, type Net, ONE, type Value, ZERO } from "../../core/netlist/value.js";
import { FEWEST_CONTROL_LOADS } from "../../core/passes/optimise.js";
import { recoverResets } from "../../core/passes/registers/resets.js";
import { retime } from "../../core/passes/retime/index.js";
import { unfoldLateResets } from "../../core/passes/retime/late-resets.js";
import { simplify } from "../../core/passes/simplify/index.js";
import type { DelayModel } from "../../core/timing/delays.js";
import { levelsThrough } from "../../core/timing/estimate.js";
import type { Stage } from "../target.js";
import type { FlipFlopRule } from "./flip-flops.js";
import type { CommonOptions } from "./options.js";
import type { Fabric } from "./stages.js";

/** The delays of operators are only a guess, so they must promise more. */
const LEAST_GAIN = { operators: 0.25, LUTs: 0.04 };
/** Mapping flattens logic to about this share of its estimate, but leaves carry chains as they are. */
const LOGIC_SHARE = 0.6;

const NO_DELAYS: DelayModel = {
  flipFlop: { launch: 0, dataSetup: 0, controlSetup: 0 },
  cell: () => undefined,
};

export interface RetimingStages {
  /** For after `arithmeticStage`. */
  readonly operators: Stage[];
  /** For after `lutStage`. */
  readonly luts: Stage[];
}

/** No stages without `-retime`. */
export function retimingStages(
  { library, delays = NO_DELAYS }: Fabric,
  { powerUp }: Pick<FlipFlopRule, "powerUp">,
  options: Pick<CommonOptions, "retime">,
): RetimingStages {
  if (!options.retime) return { operators: [], luts: [] };
  const lutDelay = (inputs: number): number =>
    library[Math.max(1, Math.min(inputs, library.length)) - 1].delay;
  const delayOf = (cell: Cell): number => {
    if (cell.kind === "lut") return lutDelay(cell.inputs.length);
    return lutDelay(4) * levelsThrough(cell) * (cell.kind === "add" ? 1 : LOGIC_SHARE);
  };
  const move = (netlist: Netlist, across: keyof typeof LEAST_GAIN, report: Reporter): boolean => {
    const gains = retime(netlist, {
      delays: { ...delays, logic: delayOf },
      leastGain: LEAST_GAIN[across],
      powersUpReset: powerUp !== "zero",
    });
    for (const { before, after } of gains)
      report(
        `retimed across ${across}: a clock's longest path is about ${Math.round(100 * (1 - after / before))}% shorter`,
      );
    return gains.length > 0;
  };
  const operators: Stage = {
    label: "map_gates",
    title: "retime operators",
    run(netlist, { report }) {
      const hasUnfolded = unfoldLateResets(netlist);
      if (move(netlist, "operators", report)) simplify(netlist);
      if (hasUnfolded) recoverResets(netlist, FEWEST_CONTROL_LOADS);
    },
  };
  const luts: Stage = {
    label: "map_luts",
    title: "retime LUTs",
    run(netlist, { report }) {
      if (move(netlist, "LUTs", report) && powerUp === "zero") storeComplements(netlist);
    },
  };
  return { operators: [operators], luts: [luts] };
}

/** Makes each mapped flip-flop that must start at 1 hold the complement. The LUTs around it take the inverters. */
function storeComplements(netlist: Netlist): void {
  const flipped = netlist.nodesOf("flipFlop").filter(({ cell }) => cell.init[0] === ONE);
  const stored = new Map<Net, Net>();
  const copies = flipped.map(({ cell, output, origin }) => {
    const [resetValue, clearValue] = [cell.resetValue, cell.clearValue].map(complementOf);
    const copy = netlist.add({ ...cell, init: [ZERO], resetValue, clearValue }, origin);
    stored.set(output[0], copy.output[0]);
    return copy;
  });
  const addLut = (cell: Lut, isInverted: boolean, { origin }: Node): Net =>
    netlist.add(readingComplements(cell, stored, isInverted), origin).output[0];
  const luts = netlist.nodesOf("lut");
  for (const copy of copies) {
    const [data] = copy.cell.data;
    const driver = netlist.driver(data);
    const inverse = stored.get(data) ?? (isKnownNet(data) ? data ^ 1 : undefined);
    const cell = isKind(driver, "lut") ? driver.cell : bufferOf(data);
    copy.cell = { ...copy.cell, data: [inverse ?? addLut(cell, true, copy)] };
  }
  for (const node of luts)
    if (node.cell.inputs.some((net) => stored.has(net)))
      node.cell = readingComplements(node.cell, stored, false);
  for (const node of flipped) netlist.replaceNode(node, [addLut(bufferOf(node.output[0]), false, node)]);
  netlist.sweep();
}

const complementOf = (levels: Value): Value => levels.map((net) => (isKnownNet(net) ? net ^ 1 : net));
const bufferOf = (net: Net): Lut => ({ kind: "lut", inputs: [net], table: 0b10n });

function readingComplements({ inputs, table }: Lut, stored: ReadonlyMap<Net, Net>, isInverted: boolean): Lut {
  const output = (levels: readonly boolean[]): boolean =>
    lookUp(
      table,
      levels.map((level, pin) => level !== stored.has(inputs[pin])),
    ) !== isInverted;
  return {
    kind: "lut",
    inputs: inputs.map((net) => stored.get(net) ?? net),
    table: tabulate(inputs.length, output),
  };
}
