import { toJsonNetlist } from "../bitstream-json/write.js";
import { type Diagnostic, fail } from "../core/diagnostics/diagnostic.js";
import { renderDiagnosticJson } from "../core/diagnostics/render.js";
import { decodeSource } from "../core/files/read.js";
import { type Property, textProperty } from "../core/netlist/property.js";
import { TARGETS } from "../targets/registry.js";
import { defineMacro } from "./commands/read-verilog.js";
import { OUTPUT_OPTIONS } from "./commands/synth-family.js";
import { describeFailure } from "./failure.js";
import { Log } from "./log.js";
import { readerOf } from "./project.js";
import type * as Public from "./public.js";
import { execute } from "./script/execute.js";
import { parseLiteral } from "./script/literals.js";
import { statementOf } from "./script/statements.js";
import { Session } from "./session.js";
import { countLeafCells, countResources, sortedCounts } from "./statistics.js";
import { mainModule } from "./workspace/modules.js";

export const synthesize: typeof Public.synthesize = async (request) => {
  const diagnostics: Public.Diagnostic[] = [];
  const collect = (diagnostic: Diagnostic): void =>
    void diagnostics.push(JSON.parse(renderDiagnosticJson(diagnostic)));
  let log = "";
  const append = (text: string | Uint8Array): void => {
    log += text;
  };
  const session = new Session({
    log: new Log({ out: append, err: append }),
    threads: request?.threads,
    onWarning: collect,
  });
  try {
    const outcome = await run(session, request);
    return { ok: true, ...outcome, diagnostics, log };
  } catch (error) {
    describeFailure(error, session.activity).forEach(collect);
    return { ok: false, diagnostics, log };
  }
};

async function run(
  session: Session,
  request: Public.SynthesisRequest,
): Promise<{ top: string; netlist: Public.Netlist; statistics: Public.Statistics }> {
  const target = TARGETS.find(({ name }) => name === request?.family);
  if (!target) fail("bad-option", `family must be one of ${TARGETS.map(({ name }) => name).join(", ")}`);
  if (!Number.isInteger(session.threads) || session.threads < 1) {
    fail("bad-option", "threads must be a whole number of 1 or more");
  }
  await readSources(session, request);
  const options = request.top === undefined ? request.options : { ...request.options, top: request.top };
  await execute(session, statementOf([`synth_${target.name}`, ...spellOptions(options)]));
  const design = await session.workspace.view();
  const top = mainModule(design);
  const cells = countLeafCells(design, top);
  const statistics = {
    cells: Object.fromEntries(sortedCounts(cells)),
    resources: Object.fromEntries(countResources(cells, target.resources)),
  };
  return { top: top.name, netlist: toJsonNetlist(design), statistics };
}

async function readSources(session: Session, request: Public.SynthesisRequest): Promise<void> {
  const { workspace } = session;
  if (!Array.isArray(request.sources)) fail("bad-argument", "sources must be an array");
  workspace.sources.includeFolders.push(...(request.includeFolders ?? []));
  for (const [name, value] of Object.entries(request.defines ?? {}))
    defineMacro(workspace.sources, `${name}=${value}`);
  for (const source of request.sources) {
    if (typeof source !== "string" && (typeof source?.name !== "string" || typeof source.text !== "string")) {
      fail("bad-argument", "a source must be a path, or an object with a name and a text");
    }
    const file =
      typeof source === "string" ? session.readSource(source) : decodeSource(source.name, source.text);
    const reader = readerOf(file.path);
    if (!["read_verilog", "read_rtlil", "read_json"].includes(reader)) {
      fail("unknown-format", `'${file.path}' is not Verilog, SystemVerilog, RTLIL or JSON`);
    }
    await execute(session, { ...statementOf([reader]), hereDocument: file });
  }
  for (const [name, value] of Object.entries(request.parameters ?? {}))
    workspace.setTopParameter(name, toProperty(value));
}

function toProperty(value: number | bigint | string | boolean): Property {
  if (typeof value === "string") return textProperty(value);
  return parseLiteral(typeof value === "boolean" ? `1'b${Number(value)}` : String(value));
}

function spellOptions(options: Public.SynthesisRequest["options"] = {}): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (name in OUTPUT_OPTIONS || name === "run" || name === "report")
      fail("bad-option", `synthesize does not take the option '${name}'`);
    if (value === false || value === undefined) return [];
    return value === true ? [`-${name}`] : [`-${name}`, String(value)];
  });
}
