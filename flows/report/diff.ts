// What changed between two reports.
import { win32 } from "node:path";
import { remember } from "../../core/infer/glue.js";
import { addCount, type Counts } from "../statistics.js";
import { section } from "./columns.js";
import type { Amounts, LineCost, Report } from "./format.js";

/** A figure in both reports. One that a report lacks is absent. */
export interface Change {
  readonly name: string;
  readonly before: number | undefined;
  readonly after: number | undefined;
}

/** How the cost of an instance or a line has grown. */
interface Growth {
  readonly label: string;
  readonly text: string;
  readonly amounts: Counts;
}

const MOST_ROWS = 10;

function pairUp(
  before: ReadonlyMap<string, number>,
  after: ReadonlyMap<string, number>,
  missing?: number,
): Change[] {
  return Array.from(new Set([...after.keys(), ...before.keys()]), (name) => ({
    name,
    before: before.get(name) ?? missing,
    after: after.get(name) ?? missing,
  }));
}

export function resourceChanges(before: Report, after: Report): Change[] {
  const totals = ({ resources }: Report): Counts => new Map(Object.entries(resources.total));
  return pairUp(totals(before), totals(after), 0);
}

export function fmaxChanges(before: Report, after: Report): Change[] {
  const speeds = ({ clocks }: Report): Counts =>
    new Map(
      Object.entries(clocks).flatMap(([name, { fmaxMHz }]) =>
        fmaxMHz === undefined ? [] : [[name, fmaxMHz]],
      ),
    );
  return pairUp(speeds(before), speeds(after));
}

export function describeDifference(before: Report, after: Report): string[] {
  const resources = resourceChanges(before, after).filter((change) => change.before || change.after);
  const [modules, lines] = [moduleGrowth(before, after), lineGrowth(before, after)];
  const names = resources
    .map(({ name }) => name)
    .filter((name) => [...modules, ...lines].some(({ amounts }) => amounts.get(name)));
  const cells = ({ amounts }: Growth): string[] => names.map((name) => signed(amounts.get(name) ?? 0, 0));
  const head = ["before", "after", "change", ""];
  return [
    ...section(
      ["Resource", ...head],
      resources.map((change) => rowOf(change, 0)),
    ),
    ...section(
      ["Fmax in MHz", ...head],
      fmaxChanges(before, after).map((change) => rowOf(change, 2)),
    ),
    ...section(
      ["Instance, without those in it", ...names],
      modules.map((growth) => [growth.label, ...cells(growth)]),
    ),
    ...section(
      ["Line", ...names, ""],
      lines.map((growth) => [growth.label, ...cells(growth), growth.text]),
      true,
    ),
  ];
}

const signed = (value: number, digits: number): string =>
  value === 0 ? "0" : `${value > 0 ? "+" : ""}${value.toFixed(digits)}`;

function rowOf({ name, before, after }: Change, digits: number): string[] {
  const figures = [before, after].map((value) => value?.toFixed(digits) ?? "-");
  if (before === undefined || after === undefined)
    return [name, ...figures, after === undefined ? "gone" : "new", ""];
  const share = before === 0 || before === after ? "" : `${signed((100 * (after - before)) / before, 1)}%`;
  return [name, ...figures, signed(after - before, digits), share];
}

function moduleGrowth(before: Report, after: Report): Growth[] {
  const entries = ({ top, resources }: Report): Entry[] =>
    Object.entries(resources.byModule).map(([path, { own }]) => ({
      key: path.slice(top.length),
      label: path,
      text: "",
      cost: own,
    }));
  return largestGrowth(entries(before), entries(after));
}

/** Lines are matched by their text and their file's last name, so they may move, and so may the project. */
function lineGrowth(before: Report, after: Report): Growth[] {
  const entryOf = ({ file, line, text, cost }: LineCost, remark: string): Entry => ({
    key: `${win32.basename(file)}\n${text}`,
    label: `${file}:${line}${remark}`,
    text,
    cost,
  });
  return largestGrowth(
    before.resources.byLine.map((line) => entryOf(line, " (before)")),
    after.resources.byLine.map((line) => entryOf(line, "")),
  );
}

interface Entry {
  readonly key: string;
  readonly label: string;
  readonly text: string;
  readonly cost: Amounts;
}

function largestGrowth(before: readonly Entry[], after: readonly Entry[]): Growth[] {
  const growths = new Map<string, Growth>();
  const enter = ({ key, label, text, cost }: Entry, sign: number): void => {
    const { amounts } = remember(growths, key, () => ({ label, text, amounts: new Map() }));
    for (const [name, amount] of Object.entries(cost)) addCount(amounts, name, sign * amount);
  };
  for (const entry of after) enter(entry, 1);
  for (const entry of before) enter(entry, -1);
  const sizeOf = ({ amounts }: Growth): number =>
    [...amounts.values()].reduce((sum, amount) => sum + Math.abs(amount), 0);
  const changed = [...growths.values()].filter((growth) => sizeOf(growth) > 0);
  return changed.sort((a, b) => sizeOf(b) - sizeOf(a)).slice(0, MOST_ROWS);
}
