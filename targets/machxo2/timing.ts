// Cell delays are from Project Trellis's timing tables, in picoseconds. Wires are fitted to routed designs by
// bench/timing.
import type { TimingModel } from "../../core/timing/model.js";
import type { Fabric } from "../common/stages.js";
import {
  buffer,
  clockMaker,
  oscillator,
  type SpeedGrade,
  timingModel,
  type Wires,
} from "../common/timing.js";
import { latticeFabric } from "../lattice/delays.js";
import { column, dualPortRam, pll, scaledWires, simpleRam, trellisTiming } from "../lattice/timing.js";

export const SPEEDS = ["1", "2", "3", "4", "5", "6"] as const;

/** For each speed grade in turn. */
const DELAYS = {
  lut: [923, 849, 774, 495, 452, 408],
  lutToWideMux: [436, 406, 377, 226, 209, 193],
  wideMux: [478, 444, 410, 241, 223, 205],
  wideMuxSelect: [712, 651, 595, 376, 345, 313],
  operandToCarry: [2064, 1878, 1692, 1023, 905, 787],
  operandToNextSum: [1795, 1633, 1471, 889, 786, 684],
  carryPair: [317, 288, 260, 162, 146, 130],
  carryToSum: [1298, 1181, 1064, 643, 569, 495],
  clockToQ: [955, 878, 801, 452, 409, 367],
  dataSetup: [432, 395, 358, 166, 150, 133],
  enableSetup: [619, 563, 507, 307, 271, 236],
  resetSetup: [1480, 1347, 1223, 733, 648, 564],
  lutRamWriteSetup: [72, 68, 82, 108, 153, 198],
  ramClockToData: [10280, 9392, 8506, 5224, 4739, 4254],
  ramRegisterToData: [2352, 2152, 1950, 1016, 922, 827],
  ramSetup: [334, 316, 297, 250, 219, 187],
  ramResetSetup: [823, 754, 684, 419, 385, 351],
} as const;

type Grade = Readonly<Record<keyof typeof DELAYS, number>> & SpeedGrade;

/** At speed grade 5. At the others, they change as the LUT's delay does. */
const WIRES: Wires = {
  base: 1040,
  perDoubling: 50,
  mostLoads: 256,
  growth: 100,
  toControl: 0,
  atBlock: 600,
  toCarry: 800,
};

export function gradeOf(speed: (typeof SPEEDS)[number]): Grade {
  const delays = column(DELAYS, SPEEDS.indexOf(speed));
  const wire = scaledWires(WIRES, delays.lut / DELAYS.lut[SPEEDS.indexOf("5")]);
  return { ...delays, wire, title: `MachXO2 at speed grade ${speed}` };
}

export function machxo2Timing(grade: Grade): TimingModel {
  return timingModel(grade, {
    ...trellisTiming(grade, "CCU2D"),
    DP8KC: (settings) => dualPortRam(settings, grade, 18),
    PDPW8KC: (settings) => simpleRam(settings, grade),
    ECLKSYNCA: buffer("ECLKI", "ECLKO"),
    DCMA: buffer("CLK0", "DCMOUT"),
    CLKDIVC: (settings) => clockMaker("CLKI", { CDIV1: 1, CDIVX: 1 / Number(settings("DIV", "2")) }),
    EHXPLLJ: (settings) => pll(settings, "2"),
    "OSCH OSCJ": (settings) => oscillator("OSC", Number(settings("NOM_FREQ", "2.08"))),
  });
}

/** The mapper works at speed grade 4. */
export function machxo2Fabric(wideLuts: boolean): Fabric {
  const grade = gradeOf("4");
  const wire = grade.wire.base;
  const DP8KC = { launch: grade.ramClockToData + wire, setup: grade.ramSetup };
  return latticeFabric({ ...grade, wire }, wideLuts ? 3 : 0, { DP8KC });
}
