import { writeJson } from "../../bitstream-json/write.js";
import { SourceFile } from "../../core/diagnostics/source.js";
import type { Design } from "../../core/netlist/design.js";
import type { Target } from "../../targets/target.js";
import type { FlowVerification } from "../commands/verify.js";
import type { Session } from "../session.js";
import { familyOf } from "./models.js";
import { defaultTracePath, readNetlist, verify } from "./verify.js";

/** Verifies the result of a flow. It goes through JSON, so that the writer is checked too. */
export async function verifyFlow(
  session: Session,
  source: Design,
  target: Target | undefined,
  { netlistPath, tracePath, ignoresCollisions }: FlowVerification,
): Promise<void> {
  const start = performance.now();
  const result = await session.workspace.settle();
  const path = netlistPath ?? `${result.top}.json`;
  const family = target ?? familyOf(source);
  const netlist = await readNetlist(
    session,
    new SourceFile(path, writeJson(result).toString()),
    result.top,
    family,
  );
  verify(session, {
    source,
    netlist,
    target: family,
    ignoresCollisions,
    tracePath: tracePath ?? defaultTracePath(path),
  });
  session.log.heading(
    `  ${"verify".padEnd(34)} ${((performance.now() - start) / 1000).toFixed(2).padStart(7)} s`,
  );
}
