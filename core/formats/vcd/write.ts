import type { Trace, Waveform } from "./waveform.js";

const FIRST_PRINTABLE = 33;
const PRINTABLE_COUNT = 94;

/** A waveform as a value change dump (IEEE 1364-2005, clause 18). It has no date, so that runs can be compared. */
export function writeVcd({ timescale, traces, endTime }: Waveform): string {
  const lines = ["$version lutsmith $end", `$timescale ${timescale} $end`];
  declareScope([...traces.entries()], 0, lines);
  lines.push("$enddefinitions $end");
  const changesAt = new Map<number, string[]>([[endTime, []]]);
  for (const [index, { width, changes }] of traces.entries()) {
    const code = codeOf(index);
    for (const { time, digits } of changes) {
      const texts = changesAt.get(time) ?? [];
      texts.push(width === 1 ? `${digits}${code}` : `b${digits} ${code}`);
      changesAt.set(time, texts);
    }
  }
  for (const [time, texts] of [...changesAt].sort(([a], [b]) => a - b)) {
    lines.push([`#${time}`, ...texts].join("\n"));
  }
  return `${lines.join("\n")}\n`;
}

/** Declares traces whose paths agree in their first `depth` names. Each comes with its index. */
function declareScope(members: readonly [number, Trace][], depth: number, lines: string[]): void {
  const scopes = new Map<string, [number, Trace][]>();
  for (const [index, trace] of members) {
    const name = trace.path[depth].replace(/\s/g, "_");
    if (trace.path.length === depth + 1) lines.push(`$var wire ${trace.width} ${codeOf(index)} ${name} $end`);
    else if (scopes.has(name)) scopes.get(name)?.push([index, trace]);
    else scopes.set(name, [[index, trace]]);
  }
  for (const [name, inner] of scopes) {
    lines.push(`$scope module ${name} $end`);
    declareScope(inner, depth + 1, lines);
    lines.push("$upscope $end");
  }
}

/** The short name by which a dump refers to its variable of this number. */
function codeOf(index: number): string {
  const digit = String.fromCharCode(FIRST_PRINTABLE + (index % PRINTABLE_COUNT));
  return index < PRINTABLE_COUNT ? digit : digit + codeOf(Math.floor(index / PRINTABLE_COUNT) - 1);
}
