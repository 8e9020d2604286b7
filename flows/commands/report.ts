import { fail } from "../../core/diagnostics/diagnostic.js";
import { checkReportNames, writeReports } from "../report/write.js";
import { command, repeated, valuesOf, wordsOf } from "./command.js";
import { PART_OPTION } from "./synth-family.js";

export const reportCommand = command({
  name: "report",
  summary: "Report what the design costs and how fast it is, or compare two reports",
  details:
    "A file whose name ends in .html gets a page, and one that ends in .json gets data. Without a file, a summary is printed.",
  options: {
    o: repeated("FILE", "Write to this file. On the program's command line, other files are inputs."),
    part: PART_OPTION,
    diff: repeated("BEFORE.json AFTER.json", "Show what changed between two reports."),
    "max-growth": repeated("[RESOURCE=]N[%]", "With -diff, fail if a resource, or any, grows by more."),
    "max-fmax-drop": repeated("[CLOCK=]MHZ[%]", "With -diff, fail if a clock, or any, slows by more."),
  },
  operands: "[FILE...]",
  async run(session, { options, operands }) {
    const files = [...wordsOf(options.o), ...operands];
    const limits = { growth: valuesOf(options["max-growth"]), fmaxDrop: valuesOf(options["max-fmax-drop"]) };
    if (options.diff) {
      if (files.length > 0 || options.part)
        fail("bad-option", "report -diff takes two reports and limits, and nothing else");
      const { compareReports } = await import("../report/compare.js");
      for (const paths of options.diff) compareReports(session, paths, limits);
      return;
    }
    if (limits.growth.length + limits.fmaxDrop.length > 0) fail("bad-option", "a limit needs -diff");
    checkReportNames(files);
    if (files.length > 0) return writeReports(session, files, options.part);
    const { report } = await (await import("../report/survey.js")).surveyDesign(session, options.part);
    for (const line of (await import("../report/summary.js")).summarise(report)) session.log.line(line);
  },
});
