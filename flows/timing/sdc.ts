// The commands of Synopsys Design Constraints, as procedures for the Tcl interpreter.
import { fail } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import {
  type ClockConstraint,
  evenWaveform,
  type Objects,
  type PathRule,
  type Waveform,
} from "../../core/timing/constraints.js";
import type { Session } from "../session.js";
import { listOf, runDialect } from "../tcl/interpreter.js";
import { SdcCall, type SdcSyntax } from "./sdc-call.js";
import { OBJECT_COMMANDS } from "./sdc-objects.js";

interface SdcCommand extends SdcSyntax {
  run(call: SdcCall, session: Session): string | undefined;
}

/** These bear on hold times, on the pads' electrics, or on placement. */
const IGNORED =
  /^set_(min_delay|clock_latency|clock_transition|propagated_clock|input_jitter|system_jitter|input_transition|load|drive|driving_cell|max_fanout|max_transition|max_skew|bus_skew|operating_conditions|property|location_assignment)$|^derive_clock_uncertainty$|^ldc_/;

export function readSdc(session: Session, file: SourceFile): Promise<void> {
  return runDialect(session, file, {
    names: Object.keys(COMMANDS),
    run(name, values) {
      if (Object.hasOwn(COMMANDS, name.text)) {
        const command = COMMANDS[name.text];
        return command.run(new SdcCall(name, values, command), session) ?? "";
      }
      if (!IGNORED.test(name.text)) return undefined;
      session.diagnostics.warn("ignored-constraint", `${name.text} has no effect on synthesis`, name.range);
      return "";
    },
  });
}

function waveformOf(call: SdcCall): Waveform {
  const period = call.time(call.required("period"), "positive");
  const given = call.value("waveform");
  if (!given) return evenWaveform(period);
  const [rise, fall, ...more] = listOf(given.text).map((text) => call.time({ ...given, text }));
  if (fall === undefined || more.length > 0 || fall <= rise || fall - rise >= period) {
    fail(
      "bad-constraint",
      "-waveform takes the times of one rise and one fall, less than a period apart",
      given.range,
    );
  }
  return { period, rise, fall };
}

function addClock(call: SdcCall, { constraints }: Session, waveform: ClockConstraint["waveform"]): undefined {
  const name = call.value("name")?.text;
  const sources = call.objects(call.operands);
  if (name === undefined && sources.length === 0) fail("bad-constraint", "a clock needs a source or a -name");
  constraints.clocks.push({ name, sources, waveform, isRelated: true, range: call.range });
}

const createClock: SdcCommand = {
  values: "name period waveform comment",
  operands: [0, 1],
  run: (call, session) => addClock(call, session, waveformOf(call)),
};

const createGeneratedClock: SdcCommand = {
  values: "name source divide_by multiply_by comment",
  flags: "combinational",
  operands: [1, 1],
  run(call, session) {
    const [multiplier, divider] = ["multiply_by", "divide_by"].map((name) => call.value(name));
    const ratio = (multiplier ? call.count(multiplier) : 1) / (divider ? call.count(divider) : 1);
    return addClock(call, session, { master: call.objects([call.required("source")]), ratio });
  },
};

/** Only the latest time of a signal matters to setup, so `-min` alone sets nothing. */
function portDelay(direction: "input" | "output"): SdcCommand {
  return {
    values: "clock",
    flags: "max min rise fall clock_fall add_delay source_latency_included network_latency_included",
    operands: [2, 2],
    run(call, { constraints }) {
      const [time, ports] = call.operands;
      const [clock, ...others] = call.objects([call.required("clock")]);
      if (others.length > 0) fail("bad-constraint", "-clock takes one clock");
      const delay = call.time(time);
      if (call.has("min") && !call.has("max")) return;
      const isAdded = call.has("add_delay") || call.has("rise") !== call.has("fall");
      const falling = call.has("clock_fall");
      constraints.portDelays.push({
        direction,
        ports: call.objects([ports]),
        clock,
        falling,
        delay,
        isAdded,
      });
    },
  };
}

function exception(flags: string, operands: number, ruleOf: (call: SdcCall) => PathRule): SdcCommand {
  return {
    values: "from through to comment",
    flags,
    operands: [operands, operands],
    run(call, { constraints }) {
      const end = (name: string): Objects | undefined =>
        call.has(name) ? call.objects(call.values(name)) : undefined;
      const through = call.values("through").map((value) => call.objects([value]));
      const paths = { from: end("from"), through, to: end("to") };
      if (!paths.from && !paths.to && through.length === 0) {
        fail("bad-constraint", `${call.name} needs -from, -through or -to`);
      }
      if (call.has("hold") && !call.has("setup")) return;
      constraints.exceptions.push({ ...paths, rule: ruleOf(call), range: call.range });
    },
  };
}

const setClockGroups: SdcCommand = {
  values: "group name comment",
  flags: "asynchronous exclusive logically_exclusive physically_exclusive",
  operands: [0, 0],
  run(call, { constraints }) {
    call.required("group");
    constraints.clockGroups.push(call.values("group").map((group) => call.objects([group])));
  },
};

const setClockUncertainty: SdcCommand = {
  flags: "setup hold",
  operands: [2, 2],
  run(call, { constraints }) {
    const [time, clocks] = call.operands;
    if (call.has("hold") && !call.has("setup")) return;
    constraints.uncertainties.push({ clocks: call.objects([clocks]), time: call.time(time) });
  },
};

/** A command that may only confirm what holds anyway. */
function nanosecondsOnly(option: string, others: string): SdcCommand {
  return {
    values: `${option} ${others}`,
    operands: [0, 0],
    run(call) {
      const unit = call.value(option);
      if (unit && !/^(1(\.0*)?)?ns$/.test(unit.text))
        fail("bad-constraint", "times must be in ns", unit.range);
    },
  };
}

const COMMANDS: Readonly<Record<string, SdcCommand>> = {
  create_clock: createClock,
  create_generated_clock: createGeneratedClock,
  set_input_delay: portDelay("input"),
  set_output_delay: portDelay("output"),
  set_false_path: exception("setup hold", 0, () => ({ kind: "false" })),
  set_max_delay: exception("datapath_only ignore_clock_latency", 1, (call) => ({
    kind: "maxDelay",
    delay: call.time(call.operands[0]),
  })),
  set_multicycle_path: exception("setup hold start end", 1, (call) => ({
    kind: "multicycle",
    cycles: call.count(call.operands[0]),
    countsLaunches: call.has("start"),
  })),
  set_clock_groups: setClockGroups,
  set_clock_uncertainty: setClockUncertainty,
  set_units: nanosecondsOnly("time", "capacitance resistance voltage current power"),
  set_time_format: nanosecondsOnly("unit", "decimal_places"),
  current_design: { operands: [0, 1], run: () => undefined },
  derive_pll_clocks: { operands: [0, 0], run: () => undefined },
  ...OBJECT_COMMANDS,
};
