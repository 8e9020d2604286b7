// Yosys's flip-flops and latches. They differ only in which controls they have.
import type { FlipFlop } from "../../netlist/cell.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { bitsProperty, type Property } from "../../netlist/property.js";
import { ONE, repeat, type Value, X, ZERO } from "../../netlist/value.js";
import { CellReader } from "./cell-reader.js";
import type { GenericCell } from "./module.js";
import type { Wiring } from "./wiring.js";

/** The controls of each type, in the order in which the name of its single-bit form gives their polarities. */
const CONTROLS: Readonly<Record<string, readonly string[]>> = {
  $dff: ["CLK"],
  $dffe: ["CLK", "EN"],
  $adff: ["CLK", "ARST"],
  $adffe: ["CLK", "ARST", "EN"],
  $sdff: ["CLK", "SRST"],
  $sdffe: ["CLK", "SRST", "EN"],
  $sdffce: ["CLK", "SRST", "EN"],
  $aldff: ["CLK", "ALOAD"],
  $aldffe: ["CLK", "ALOAD", "EN"],
  $dffsr: ["CLK", "SET", "CLR"],
  $dffsre: ["CLK", "SET", "CLR", "EN"],
  $dlatch: ["EN"],
  $adlatch: ["EN", "ARST"],
  $dlatchsr: ["EN", "SET", "CLR"],
  $sr: ["SET", "CLR"],
};

const GATE_PORTS: Readonly<Record<string, string>> = {
  CLK: "C",
  EN: "E",
  ARST: "R",
  SRST: "R",
  ALOAD: "L",
  SET: "S",
  CLR: "R",
};

/** Whether the cell is a register. If so, it has been added. */
export function importRegister(given: GenericCell, wiring: Wiring): boolean {
  const generic = Object.hasOwn(CONTROLS, given.type) ? given : widenGate(given);
  if (!generic) return false;
  const cell = new CellReader(generic, wiring);
  const controls = CONTROLS[generic.type];
  const reserved = wiring.reserve(cell.wires("Q"));
  // BLIF has no attributes on nets.
  const ownInit = generic.attributes.get("init");
  if (ownInit?.kind === "bits") wiring.setInitial(cell.wires("Q"), ownInit.bits);
  wiring.defer("registers", () => {
    const init = wiring.initialOf(cell.wires("Q"));
    wiring.fulfil(
      reserved,
      controls.includes("CLK") ? flipFlop(cell, controls, init) : latch(cell, controls, init),
    );
  });
  return true;
}

/** `$_DFFE_PN0P_` and its kin, as the word-level cells that they are one bit of. */
function widenGate(gate: GenericCell): GenericCell | undefined {
  const match = /^\$_([A-Z]+)_([PN]+)([01]?)([PN]?)_$/.exec(gate.type);
  if (!match) return undefined;
  const [, family, before, level, after] = match;
  const type = `$${level && !family.startsWith("S") ? "a" : ""}${family.toLowerCase()}`;
  const controls = CONTROLS[type];
  const polarities = before + after;
  if (controls?.length !== polarities.length) return undefined;
  const parameters = new Map<string, Property>();
  for (const [index, control] of controls.entries()) {
    parameters.set(`${control}_POLARITY`, bitsProperty([polarities[index] === "P" ? ONE : ZERO]));
    parameters.set(`${control}_VALUE`, bitsProperty([level === "1" ? ONE : ZERO]));
  }
  const connections = gate.connections.map(({ port, bits }) => ({
    port: controls.find((control) => GATE_PORTS[control] === port) ?? port,
    bits,
  }));
  return { ...gate, type, parameters, connections };
}

function flipFlop(cell: CellReader, controls: readonly string[], init: Value): Value {
  const width = init.length;
  const control = (port: string): number => cell.control(port)[0];
  const register: FlipFlop = {
    ...plainFlipFlop(cell.input("D", width), cell.bit("CLK")),
    fallingEdge: !cell.flag("CLK_POLARITY"),
    resetOverEnable: cell.cell.type !== "$sdffce",
    init,
    ...(controls.includes("EN") && { enable: control("EN") }),
    ...(controls.includes("SRST") && { reset: control("SRST"), resetValue: cell.bits("SRST_VALUE", width) }),
    ...(controls.includes("ARST") && { clear: control("ARST"), clearValue: cell.bits("ARST_VALUE", width) }),
    ...(controls.includes("ALOAD") && { load: control("ALOAD"), loadData: cell.input("AD", width) }),
  };
  if (!controls.includes("SET")) return cell.builder.emit(register);
  const [set, clear] = [cell.control("SET", width), cell.control("CLR", width)];
  return init.flatMap((level, bit) =>
    cell.builder.emit({
      ...plainFlipFlop([register.data[bit]], register.clock),
      fallingEdge: register.fallingEdge,
      enable: register.enable,
      clear: clear[bit],
      clearValue: [ZERO],
      load: set[bit],
      loadData: [ONE],
      init: [level],
    }),
  );
}

/** A reset opens the latch, and chooses its data. */
function latch(cell: CellReader, controls: readonly string[], init: Value): Value {
  const { builder } = cell;
  const width = init.length;
  const enable = controls.includes("EN") ? cell.control("EN")[0] : ZERO;
  const data = controls.includes("EN") ? cell.input("D", width) : repeat(X, width);
  if (controls.includes("ARST")) {
    const [reset] = cell.control("ARST");
    const forced = builder.mux(reset, cell.bits("ARST_VALUE", width), data);
    return builder.emit({ kind: "latch", data: forced, enable: builder.orBits(enable, reset), init });
  }
  if (!controls.includes("SET")) return builder.emit({ kind: "latch", data, enable, init });
  const [set, clear] = [cell.control("SET", width), cell.control("CLR", width)];
  return init.flatMap((level, bit) => {
    const forced = builder.muxBit(clear[bit], ZERO, builder.muxBit(set[bit], ONE, data[bit]));
    const open = builder.any([enable, set[bit], clear[bit]]);
    return builder.emit({ kind: "latch", data: [forced], enable: open, init: [level] });
  });
}
