import { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import type { Design } from "../../core/netlist/design.js";
import { compare } from "../../core/verify/compare.js";
import { boxMismatches, portMismatches, prepareSide } from "../../core/verify/prepare.js";
import type { PrimitiveLibrary } from "../../targets/common/primitive-library.js";
import { normalisePrimitives } from "../../targets/common/primitives.js";
import type { Target } from "../../targets/target.js";
import { execute } from "../script/execute.js";
import { statementOf } from "../script/statements.js";
import { Session } from "../session.js";
import { loadCellModels } from "./models.js";
import { reportMismatch, reportVerdict } from "./report.js";

export interface Verification {
  readonly source: Design;
  readonly netlist: Design;
  /** Absent if neither has a primitive. */
  readonly target: Target | undefined;
  readonly ignoresCollisions: boolean;
  /** Where the trace of a difference goes. */
  readonly tracePath: string;
}

/** A netlist's file as a design of its own. Without `top`, the file says which module that is. */
export async function readNetlist(
  parent: Session,
  file: SourceFile,
  top?: string,
  target?: Target,
): Promise<Design> {
  const session = new Session({ log: parent.log, onWarning: () => {} });
  await execute(session, { ...statementOf(["read_json"]), hereDocument: file });
  session.workspace.setTop(top);
  return session.workspace.settle(target?.primitives);
}

/** Beside the netlist, under a name that no waveform of the user's is likely to have. */
export const defaultTracePath = (netlistPath: string): string =>
  `${netlistPath.replace(/\.json(\.gz)?$/i, "")}.verify.vcd`;

/** Compares a netlist with its source, and gives the verdict to the session. */
export function verify(session: Session, job: Verification): void {
  const { target, ignoresCollisions } = job;
  session.activity = "verification";
  session.log.status("verify");
  const models = loadCellModels(target);
  const [source, netlist] = [job.source, job.netlist].map((design) => {
    const side = prepareSide(design, models);
    // A parameter of a PLL may be spelt in several ways, and one that nothing reads may go.
    if (target) normalisePrimitives(side, target.primitives as PrimitiveLibrary, new Diagnostics());
    return side;
  });
  const ports = portMismatches(source, netlist);
  const mismatches = ports.length > 0 ? ports : boxMismatches(source, netlist);
  if (mismatches.length > 0) reportMismatch(session, mismatches, ports.length > 0);
  else reportVerdict(session, compare({ source, netlist, ignoresCollisions }), job.tracePath);
}
