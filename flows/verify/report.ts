import { fail, type Note } from "../../core/diagnostics/diagnostic.js";
import { writeVcd } from "../../core/formats/vcd/write.js";
import type { Verdict } from "../../core/verify/compare.js";
import type { Gap } from "../../core/verify/proof/induction.js";
import type { Difference } from "../../core/verify/search/replay.js";
import type { Session } from "../session.js";

const UNPROVEN = 3;
const MOST_LISTED = 20;

const SCOPE = "the front end, which elaborates the source, is outside the proof; so is timing";

const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

export function reportVerdict(session: Session, verdict: Verdict, tracePath: string): void {
  if (verdict.kind === "different") reportDifference(session, verdict.difference, tracePath);
  else if (verdict.kind === "unproven") {
    const bounded = counted(verdict.exhaustedSteps, "step");
    leaveUnproven(session, [
      ...listed(describeGaps(verdict.gaps)),
      {
        message: `these were only simulated, for ${verdict.simulatedSteps} random steps, and bounded: no inputs show a difference in the first ${bounded}`,
      },
    ]);
  } else {
    const { outputs, registers, memories } = verdict;
    session.log.heading(
      "Proven: wherever the source defines an output, the netlist gives the same, in every cycle.",
    );
    const sizes = [
      counted(outputs, "output bit"),
      counted(registers, "register bit"),
      counted(memories, "memory in RAM", "memories in RAM"),
    ];
    session.log.line(`  ${sizes.join(", ")}; ${SCOPE}.`);
  }
}

/** For two sides that cannot be compared. Other ports are a difference, but other black boxes may do the same. */
export function reportMismatch(session: Session, mismatches: readonly string[], isDifference: boolean): void {
  if (isDifference) differ("the netlist has other ports than the source", listed(mismatches));
  leaveUnproven(session, [...listed(mismatches), { message: "so nothing was compared" }]);
}

function reportDifference(session: Session, difference: Difference, tracePath: string): never {
  const { signal, cycle, expected, actual, register, waveform } = difference;
  session.writeOutput({ text: tracePath }, writeVcd(waveform));
  return differ(`the netlist is different from the source at '${signal}' in cycle ${cycle}`, [
    {
      message: `the source gives ${expected.length}'b${expected}, and the netlist ${actual.length}'b${actual}`,
    },
    ...(register
      ? [{ message: `the first register to differ is '${register.name}', in cycle ${register.cycle}` }]
      : []),
    { message: `the trace is in ${tracePath}` },
  ]);
}

function differ(message: string, notes: readonly Note[]): never {
  return fail("netlist-differs", message, undefined, [...notes, { message: SCOPE }]);
}

function leaveUnproven(session: Session, notes: readonly Note[]): void {
  session.exitCode = UNPROVEN;
  session.diagnostics.warn(
    "not-proven",
    "no difference was found, but the netlist is not proven",
    undefined,
    [...notes, { message: SCOPE }],
  );
}

function describeGaps(gaps: readonly Gap[]): string[] {
  const bitsByLine = new Map<string, Set<string>>();
  for (const { claim, kind } of gaps) {
    const reason =
      kind === "fails" ? "might differ, in a state that may be unreachable" : "is beyond the prover's limits";
    const line = `'${claim.word}' ${reason}`;
    bitsByLine.set(line, (bitsByLine.get(line) ?? new Set<string>()).add(claim.name));
  }
  return Array.from(bitsByLine, ([line, bits]) => `${line} (${counted(bits.size, "bit")})`);
}

function listed(lines: readonly string[]): Note[] {
  const rest = lines.length > MOST_LISTED ? [`and ${lines.length - MOST_LISTED} more`] : [];
  return [...lines.slice(0, MOST_LISTED), ...rest].map((message) => ({ message }));
}
