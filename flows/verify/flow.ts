import { writeJson } from "../../bitstream-json/write.js";
import { SourceFile } from "../../core/diagnostics/source.js";
import type { Design } from "../../core/netlist/design.js";
import type { OptionValues } from "../../core/options.js";
import type { Target } from "../../targets/target.js";
import type { Session } from "../session.js";
import { defaultTracePath, readNetlist, verify } from "./verify.js";

/** Verifies the result of a family's flow. It goes through JSON, so that the writer is checked too. */
export async function verifyFlow(
  session: Session,
  source: Design,
  target: Target,
  options: OptionValues,
): Promise<void> {
  const start = performance.now();
  const result = await session.workspace.settle();
  const path = typeof options.json === "string" && options.json !== "-" ? options.json : `${result.top}.json`;
  const netlist = await readNetlist(
    session,
    new SourceFile(path, writeJson(result).toString()),
    result.top,
    target,
  );
  const tracePath = typeof options.vcd === "string" ? options.vcd : defaultTracePath(path);
  verify(session, { source, netlist, target, ignoresCollisions: options["no-rw-check"] === true, tracePath });
  session.log.heading(
    `  ${"verify".padEnd(34)} ${((performance.now() - start) / 1000).toFixed(2).padStart(7)} s`,
  );
}
