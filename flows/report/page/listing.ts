// The source, with each line's cost.
import type { SourceFile } from "../../../core/diagnostics/source.js";
import type { Counts } from "../../statistics.js";
import { addAll, type SourceLine } from "../costs.js";
import type { Links } from "./links.js";

/** Of a longer file, which is likely a netlist, only the surroundings of lines that matter are shown. */
const MOST_LINES = 12_000;
const CONTEXT = 2;
const LONGEST_LINE = 500;
const HEAT_LEVELS = 4;

export interface Listing {
  readonly path: string;
  /** The resources that the file has any of. */
  readonly columns: readonly { readonly name: string; readonly total: number }[];
  readonly rows: readonly Row[];
}

interface Row {
  readonly line: number;
  readonly text: string;
  readonly amounts: readonly (number | "")[];
  /** From 0 to `HEAT_LEVELS`, by its share of the costliest line's amount. */
  readonly heat: number;
  /** Only on a line that something links to. */
  readonly id: string | undefined;
  readonly followsGap: boolean;
}

/** Call it last, once all links have been made. */
export function listFiles(
  files: readonly SourceFile[],
  charged: readonly SourceLine[],
  used: readonly string[],
  links: Links,
): Listing[] {
  const costsByFile = new Map(files.map(({ path }) => [path, new Map<number, Counts>()]));
  for (const { file, line, cost } of charged) costsByFile.get(file.path)?.set(line, cost);
  const most = charged.reduce((highest, { cost }) => Math.max(highest, cost.get(used[0]) ?? 0), 1);
  return files.map((file) => {
    const costs = costsByFile.get(file.path) ?? new Map<number, Counts>();
    const totals: Counts = new Map();
    for (const cost of costs.values()) addAll(totals, cost);
    const columns = used
      .filter((name) => totals.has(name))
      .map((name) => ({ name, total: totals.get(name) ?? 0 }));
    const linked = links.linesIn(file.path);
    const rows = shownLines(file, [...costs.keys(), ...linked]).map((line, at, lines): Row => {
      const cost = costs.get(line);
      return {
        line,
        text: shorten(file.lineText(line)),
        amounts: columns.map(({ name }) => cost?.get(name) ?? ""),
        heat: Math.ceil(HEAT_LEVELS * Math.sqrt((cost?.get(used[0]) ?? 0) / most)),
        id: linked.has(line) ? links.to({ file: file.path, line })?.id : undefined,
        followsGap: line > (lines[at - 1] ?? 0) + 1,
      };
    });
    return { path: file.path, columns, rows };
  });
}

const shorten = (text: string): string =>
  text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text;

function shownLines(file: SourceFile, wanted: readonly number[]): number[] {
  const count = file.positionOf(Math.max(0, file.text.length - 1)).line;
  const isShown = new Uint8Array(count + 1).fill(count <= MOST_LINES ? 1 : 0);
  for (const line of wanted) isShown.fill(1, Math.max(1, line - CONTEXT), line + CONTEXT + 1);
  return [...isShown.keys()].filter((line) => line > 0 && isShown[line]);
}
