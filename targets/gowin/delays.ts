import type { CellDelays, DelayModel, PinDelays } from "../../core/timing/delays.js";
import { eachPin } from "../../core/timing/model.js";
import type { LutType } from "../../mapper/index.js";
import type { Fabric } from "../common/stages.js";
import { type Grade, lutDelays } from "./grades.js";
import { LUT_PINS } from "./lut.js";

/** Wider LUTs than this cost more than they ever save. */
const MOST_MUX_LEVELS = 3;

/** A route to a few loads. */
const typicalWire = ({ wire }: Grade): number => wire.base + 2 * wire.perDoubling;

export function gowinFabric(grade: Grade, wideLuts: boolean): Fabric {
  const wire = typicalWire(grade);
  const typeOf = (cost: number, pins: readonly number[]): LutType => {
    const pinDelays = pins.map((delay) => delay + wire);
    return { cost, delay: Math.max(...pinDelays), pinDelays };
  };
  let pins = lutDelays(grade);
  const library = LUT_PINS.slice(1).map((used) =>
    typeOf(
      1,
      used.map((pin) => pins[pin]),
    ),
  );
  for (let level = 1; wideLuts && level <= MOST_MUX_LEVELS; level++) {
    pins = [...pins.map((delay) => delay + grade.wideMux), grade.wideMuxSelect];
    library.push(typeOf(2 ** level, pins));
  }
  return { library, delays: delayModel(grade) };
}

function delayModel(grade: Grade): DelayModel {
  const wire = typicalWire(grade);
  const lutPins = lutDelays(grade).map((delay, pin): [string, PinDelays[string]] => [
    `I${pin}`,
    { F: delay + wire },
  ]);
  const cells: Readonly<Record<string, CellDelays>> = {
    LUT4: { through: Object.fromEntries(lutPins) },
    // The wire that follows a wide mux is counted at the LUTs before it.
    ...eachPin("MUX2_LUT5 MUX2_LUT6 MUX2_LUT7 MUX2_LUT8", {
      through: { ...eachPin("I0 I1", { O: grade.wideMux }), S0: { O: grade.wideMuxSelect + wire } },
    }),
    ALU: {
      through: {
        ...eachPin("I0 I1 I3", { SUM: grade.operandToSum + wire, COUT: grade.operandToCarry }),
        CIN: { SUM: grade.carryToSum + wire, COUT: grade.carry },
      },
    },
    RAM16SDP4: { through: { RAD: { DO: grade.lutRamRead + wire } } },
    ...eachPin("SP SPX9 SDPB SDPX9B DPB DPX9B pROM pROMX9", {
      launch: grade.ramClockToData + wire,
      setup: grade.ramControlSetup + wire,
    }),
    ...eachPin("MULT9X9 MULT18X18 MULT36X36", { launch: grade.product + 2 * wire, setup: grade.product }),
  };
  return {
    // A flip-flop sits beside the LUT before it, so the wire in that LUT's delay is not there.
    flipFlop: { launch: grade.clockToQ + wire, dataSetup: grade.dataSetup, controlSetup: grade.setup + wire },
    cell: ({ type }) => cells[type],
  };
}
