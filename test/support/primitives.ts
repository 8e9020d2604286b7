// The logic primitives of both families, for the simulator. Their pins hold levels, not nets.
import type { FlipFlop, Instance } from "../../core/netlist/cell.js";
import { evaluate } from "../../core/netlist/evaluate.js";
import { plainFlipFlop } from "../../core/netlist/operands.js";
import { describeProperty } from "../../core/netlist/property.js";
import { type Net, ONE, type Value, ZERO } from "../../core/netlist/value.js";

const MAJORITY = 0xe8n;
const MUX = 0xcan;
const XOR = 0x6n;

const lut = (table: bigint, ...inputs: Net[]): Net => evaluate({ kind: "lut", inputs, table })[0];

function view(cell: Instance) {
  const pins = Object.fromEntries(cell.pins.map((pin) => [pin.name, pin.input[0]]));
  const settings = Object.fromEntries(
    [...cell.parameters].map(([key, value]) => [key, describeProperty(value)]),
  );
  return { pins, settings };
}

/** The outputs of a combinational primitive, in the order in which the flows list them. */
export function logicOutputs(cell: Instance): Value {
  const { pins, settings } = view(cell);
  switch (cell.type) {
    case "SB_LUT4":
      return [lut(BigInt(settings.LUT_INIT), pins.I0, pins.I1, pins.I2, pins.I3)];
    case "SB_CARRY":
      return [lut(MAJORITY, pins.I0, pins.I1, pins.CI)];
    case "LUT4":
      return [lut(BigInt(settings.INIT), pins.A, pins.B, pins.C, pins.D)];
    case "PFUMX":
      return [lut(MUX, pins.BLUT, pins.ALUT, pins.C0)];
    case "L6MUX21":
      return [lut(MUX, pins.D0, pins.D1, pins.SD)];
    case "CCU2C": {
      let carry = pins.CIN;
      const sums = [0, 1].map((half) => {
        const table = BigInt(settings[`INIT${half}`]);
        const [a, b, c, d] = [..."ABCD"].map((pin) => pins[pin + half]);
        const propagate = lut(table, a, b, c, d);
        const sum = lut(XOR, propagate, carry);
        carry = lut(MUX, lut(table & 15n, a, b), carry, propagate);
        return sum;
      });
      return [...sums, carry];
    }
    default:
      throw new Error(`no model of ${cell.type}`);
  }
}

/** A flip-flop primitive as the netlist's own kind. */
export function registerOf(cell: Instance): FlipFlop | undefined {
  const { pins, settings } = view(cell);
  const ice40 = /^SB_DFF(N?)E?(SR|SS|R|S|)$/.exec(cell.type);
  if (ice40) {
    const [, negative, kind] = ice40;
    const bit = { ...plainFlipFlop([pins.D], pins.C), fallingEdge: negative === "N", enable: pins.E ?? ONE };
    const control = withControl(pins.R ?? pins.S ?? ZERO, kind.endsWith("S") ? ONE : ZERO, kind.length === 1);
    return { ...bit, ...control, resetOverEnable: false, init: [ZERO] };
  }
  if (cell.type !== "TRELLIS_FF") return undefined;
  const through = (pin: string) => (settings[`${pin}MUX`] === "INV" ? lut(1n, pins[pin]) : pins[pin]);
  const level = settings.REGSET === "SET" ? ONE : ZERO;
  return {
    ...plainFlipFlop([pins.DI], through("CLK")),
    ...withControl(through("LSR"), level, settings.SRMODE === "ASYNC"),
    enable: settings.CEMUX === "1" ? ONE : through("CE"),
    init: [level],
  };
}

function withControl(net: Net, level: Net, isAsynchronous: boolean): Partial<FlipFlop> {
  return isAsynchronous ? { clear: net, clearValue: [level] } : { reset: net, resetValue: [level] };
}
