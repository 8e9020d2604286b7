import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SpeedGrade, Wires } from "../common/timing.js";

export const FAMILIES = ["gw1n", "gw2a"] as const;
export const SPEEDS = ["5", "6", "7", "8", "9"] as const;
export type Family = (typeof FAMILIES)[number];

/**
 * In picoseconds, for GW1N at grade 6 and GW2A at grade 8, from Apicula's timing tables. Those lack the
 * multipliers, whose figures are estimates.
 */
const DELAYS = {
  lutI0: [1031, 549],
  lutI1: [1098, 569],
  lutI2: [822, 462],
  lutI3: [625, 370],
  // nextpnr gives the data pins of a wide mux the figure of its select, and the reverse.
  wideMux: [490, 268],
  wideMuxSelect: [177, 104],
  operandToSum: [994, 569],
  operandToCarry: [1000, 569],
  carry: [57, 35],
  carryToSum: [563, 469],
  clockToQ: [458, 231],
  clearToQ: [1860, 1148],
  dataSetup: [399, 35],
  setup: [43, 35],
  lutRamRead: [280, 569],
  ramClockToData: [3460, 2259],
  ramRegisterToData: [827, 307],
  ramControlSetup: [204, 437],
  product: [5000, 3800],
  wideProduct: [8000, 6000],
  productClockToOutput: [800, 400],
} as const;

/** At the same grades, as bench/timing fits them to routed designs. */
const WIRES: Readonly<Record<Family, Wires>> = {
  gw1n: { base: 120, perDoubling: 310, atBlock: 300, mostLoads: 256, growth: 10, toControl: 0, toCarry: 0 },
  gw2a: { base: 0, perDoubling: 155, atBlock: 830, mostLoads: 256, growth: 120, toControl: 10, toCarry: 0 },
};

/** What each grade's delays are, as a multiple of those above. */
const SCALES: Readonly<Record<Family, Readonly<Record<string, number>>>> = {
  gw1n: { 5: 1.25, 6: 1, 7: 0.741 },
  gw2a: { 7: 1.25, 8: 1, 9: 0.862 },
};

export type Grade = Readonly<Record<keyof typeof DELAYS, number>> & SpeedGrade;

/** Without a family, the first that has the grade. Without a grade, that of the Tang boards. */
export function gradeOf(given: { readonly family?: Family; readonly speed?: string }): Grade {
  const family = given.family ?? (Number(given.speed) > 7 ? "gw2a" : "gw1n");
  const speed = given.speed ?? (family === "gw1n" ? "6" : "8");
  const scale = SCALES[family][speed];
  const name = family.toUpperCase();
  if (!scale)
    fail(
      "bad-option",
      `for ${name}, -speed takes one of ${Object.keys(SCALES[family]).join(", ")}, not '${speed}'`,
    );
  return { ...scaled(family, scale), title: `${name} at speed grade ${speed}` };
}

function scaled(family: Family, scale: number): Omit<Grade, "title"> {
  const times = (delay: number): number => Math.round(scale * delay);
  const column = FAMILIES.indexOf(family);
  const entries = Object.entries(DELAYS).map(([name, delays]) => [name, times(delays[column])]);
  const delays: Record<keyof typeof DELAYS, number> = Object.fromEntries(entries);
  const { base, perDoubling, atBlock } = WIRES[family];
  const wire = {
    ...WIRES[family],
    base: times(base),
    perDoubling: times(perDoubling),
    atBlock: times(atBlock),
  };
  return { ...delays, wire, lut: delays.lutI2 };
}

/** Through a LUT, from each of its pins. */
export const lutDelays = ({ lutI0, lutI1, lutI2, lutI3 }: Grade): number[] => [lutI0, lutI1, lutI2, lutI3];
