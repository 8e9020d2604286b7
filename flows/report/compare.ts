// `report -diff`.
import { Ajv } from "ajv";
import { keysOfPointer, locateKeys, placeOf } from "../../bitstream-json/locate.js";
import { parseJson } from "../../bitstream-json/read.js";
import { fail, InputError } from "../../core/diagnostics/diagnostic.js";
import { Verbosity } from "../log.js";
import { pathOf, type Session } from "../session.js";
import { describeDifference, fmaxChanges, resourceChanges } from "./diff.js";
import { FORMAT, FORMAT_VERSION, type Report } from "./format.js";
import schema from "./schema.json" with { type: "json" };
import { FMAX_DROP, findBreaches, GROWTH } from "./thresholds.js";

export interface Limits {
  readonly growth: readonly string[];
  readonly fmaxDrop: readonly string[];
}

/** Prints what changed, and then fails if a limit is passed. */
export function compareReports(session: Session, paths: readonly string[], limits: Limits): void {
  const [before, after] = paths.map((path) => readReport(session, pathOf(path)));
  if (before.family !== after.family) {
    const [first, second] = [before, after].map(({ family }) => family ?? "no family");
    fail(
      "invalid-report",
      `'${paths[0]}' is for ${first} and '${paths[1]}' for ${second}, so they count different things`,
    );
  }
  const [breach, ...further] = [
    ...findBreaches(GROWTH, limits.growth, resourceChanges(before, after)),
    ...findBreaches(FMAX_DROP, limits.fmaxDrop, fmaxChanges(before, after)),
  ];
  session.log.write(describeDifference(before, after).join("\n"), Verbosity.errors);
  if (breach) throw new InputError(breach, ...further);
}

function readReport(session: Session, path: string): Report {
  const file = session.readSource(path);
  const data = parseJson(file);
  const { format, version }: { format?: unknown; version?: unknown } = Object(data);
  if (format !== FORMAT)
    fail("invalid-report", `'${path}' is not a report; a flow's -report option writes one`);
  if (version !== FORMAT_VERSION) {
    fail(
      "invalid-report",
      `'${path}' is a report of version ${version}, and this lutsmith reads version ${FORMAT_VERSION}`,
    );
  }
  const fits = new Ajv({ validateSchema: false }).compile<Report>(schema);
  if (fits(data)) return data;
  const [{ instancePath, message }] = fits.errors ?? [];
  const keys = keysOfPointer(instancePath);
  return fail(
    "invalid-report",
    `${keys.join(".") || "the report"} ${message}`,
    placeOf(locateKeys(file), ...keys).range,
  );
}
