import { fail } from "../../core/diagnostics/diagnostic.js";
import type { Word } from "../script/statements.js";
import type { Session } from "../session.js";

/** Call it before the work, so that a mistake costs no synthesis run. */
export function checkReportNames(files: readonly Word[]): void {
  const stranger = files.find(({ text }) => !/\.(json|html?)"?$/i.test(text));
  if (stranger)
    fail(
      "unknown-format",
      `a report's name must end in .json or .html, unlike '${stranger.text}'`,
      stranger.range,
    );
}

export async function writeReports(
  session: Session,
  files: readonly Word[],
  partName?: string,
): Promise<void> {
  if (files.length === 0) return;
  const survey = await (await import("./survey.js")).surveyDesign(session, partName);
  for (const file of files) {
    const text = /\.json"?$/i.test(file.text)
      ? `${JSON.stringify(survey.report, null, 2)}\n`
      : (await import("./page/render.js")).renderPage(survey);
    session.writeOutput(file, text);
  }
}
