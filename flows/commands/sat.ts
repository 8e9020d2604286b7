import { type Literal, negate, TRUE } from "../../core/aig/aig.js";
import { fail } from "../../core/diagnostics/diagnostic.js";
import { describeRange } from "../../core/diagnostics/source.js";
import { writeDimacs } from "../../core/formats/dimacs.js";
import { describeCheck } from "../../core/netlist/formal.js";
import { proveByInduction } from "../../core/verify/formal/induction.js";
import { Timeline } from "../../core/verify/formal/problem.js";
import { coneOf, type Model } from "../../core/verify/formal/search.js";
import type { Frame } from "../../core/verify/formal/unrolling.js";
import { SAT_OPTIONS, type SatOptions } from "../formal/sat-options.js";
import { buildProblem, type SatProblem } from "../formal/sat-problem.js";
import type { NamedValue } from "../formal/signals.js";
import { chosenModule, flatCopy } from "../formal/subject.js";
import { modelAsVcd, modelAsWaveJson, modelTable, type Row } from "../formal/table.js";
import type { Session } from "../session.js";
import { command } from "./command.js";
import { SELECTION } from "./selected.js";

/** Success is a proof or, if nothing is claimed, a model. */
type Outcome = "success" | "failure" | "undecided";

const INDUCTION_FLAGS = [
  "tempinduct",
  "tempinduct-def",
  "tempinduct-baseonly",
  "tempinduct-inductonly",
] as const;
const INDUCTION_SETTINGS = ["maxsteps", "initsteps", "stepsize", "tempinduct-skip"] as const;

const usesInduction = (options: SatOptions): boolean => INDUCTION_FLAGS.some((name) => options[name]);

function checkOptions(options: SatOptions): void {
  const given = (...names: readonly (keyof SatOptions)[]): string[] =>
    names.filter((name) => options[name]).map((name) => `-${name}`);
  const refuse = (message: string): never => fail("bad-option", message);
  for (const rivals of [
    given("set-init-zero", "set-init-undef", "set-init-def"),
    given("verify", "falsify", "verify-no-timeout", "falsify-no-timeout"),
    given("tempinduct-baseonly", "tempinduct-inductonly"),
  ]) {
    if (rivals.length > 1) refuse(`${rivals.join(" and ")} exclude each other`);
  }
  const [stray] = usesInduction(options)
    ? given("prove-skip", "all", "max", "max_undef", "dump_cnf")
    : given(...INDUCTION_SETTINGS);
  if (stray)
    refuse(usesInduction(options) ? `${stray} cannot be used with induction` : `${stray} needs -tempinduct`);
  if (usesInduction(options) && given("prove", "prove-x", "prove-asserts").length === 0)
    refuse("-tempinduct needs something to prove");
  if (options["tempinduct-baseonly"] && !options.maxsteps) refuse("-tempinduct-baseonly needs -maxsteps");
  if (options["prove-skip"] && options["prove-skip"] >= (options.seq ?? 0))
    refuse("-prove-skip must be less than -seq");
}

/** One run of the command. Its verdicts are worded as Yosys's are, because scripts search the log for them. */
class SatRun {
  constructor(
    private readonly session: Session,
    private readonly problem: SatProblem,
    private readonly options: SatOptions,
  ) {}

  bounded(): Outcome {
    const { problem, options } = this;
    const steps = options.seq || 1;
    const timeline = Timeline.fromPowerUp(problem);
    const verdicts = Array.from({ length: steps }, () => timeline.addStep());
    const isProof = problem.claims.length > 0;
    const goal = isProof ? negate(timeline.gates.all(verdicts.slice(options["prove-skip"]))) : TRUE;
    if (options.dump_cnf) {
      const { aig } = timeline.gates;
      this.write(options.dump_cnf, writeDimacs(coneOf(aig, aig.and(timeline.assumed, goal)).cone));
    }
    const models = this.showModels(timeline, goal);
    if (models === "undecided") return models;
    if (models === 0)
      this.log(
        isProof ? "SAT proof finished - no model found: SUCCESS!" : "SAT solving finished - no model found.",
      );
    if (models === 0 && isProof) this.warnIfVacuous(timeline);
    return (models === 0) === isProof ? "success" : "failure";
  }

  inductive(): Outcome {
    const { options, problem } = this;
    const { initsteps = 0, stepsize = 1, maxsteps } = options;
    const parts = options["tempinduct-baseonly"]
      ? "base"
      : options["tempinduct-inductonly"]
        ? "step"
        : "both";
    const plan = {
      parts,
      prelude: options.seq ?? 0,
      lastSpecialStep: problem.lastSpecialStep,
      longest: maxsteps || Number.POSITIVE_INFINITY,
      skipped: options["tempinduct-skip"] ?? 0,
      triesStep: (length: number): boolean => length > initsteps && length % stepsize === 0,
      startsKnown: options["tempinduct-def"] === true,
    } as const;
    const result = proveByInduction(problem, plan, (line) => this.log(line));
    if (result.verdict === "undecided") return result.verdict;
    if (result.verdict === "refuted") {
      this.log("SAT temporal induction proof finished - model found for base case: FAIL!");
      this.show(result.timeline, result.model, plan.prelude);
      return "failure";
    }
    if (result.verdict === "exhausted" && parts !== "base") {
      this.log("Reached maximum number of time steps -> proof failed.");
      if (result.model)
        this.log("The induction step fails as follows, from a state that the design may never reach.");
      if (result.model) this.show(result.timeline, result.model, 0);
      return "failure";
    }
    const bounded = `Reached maximum number of time steps -> proved base case for ${maxsteps} steps: SUCCESS!`;
    this.log(result.verdict === "proven" ? "Induction step proven: SUCCESS!" : bounded);
    this.warnIfVacuous(result.base);
    return "success";
  }

  /** Returns how many it has shown. */
  private showModels(timeline: Timeline, goal: Literal): number | "undecided" {
    const { options, problem } = this;
    const most = options.all ? Number.POSITIVE_INFINITY : (options.max ?? 1);
    const shown = problem.shown.flatMap(({ value }) => value);
    const announcement =
      problem.claims.length > 0
        ? "SAT proof finished - model found: FAIL!"
        : "SAT solving finished - model found:";
    for (let found = 0; found < most; found++) {
      const finding = timeline.find(goal);
      if (finding === "undecided") return finding;
      if (finding === "none") {
        if (found > 0)
          this.log(`SAT solving finished - no more models found (after ${found} distinct solutions).`);
        return found;
      }
      const model = options.max_undef ? timeline.withMostUnknowns(finding, goal, shown) : finding;
      this.log(announcement);
      this.show(timeline, model, options["prove-skip"] ?? 0);
      timeline.exclude(model, shown, options.max_undef === true);
    }
    return most;
  }

  private show(timeline: Timeline, model: Model, skipped: number): void {
    const { problem, options } = this;
    const { frames } = timeline;
    const hasSteps = Boolean(options.seq) || usesInduction(options);
    const levels = (frame: Frame, signals: readonly NamedValue[]): NamedValue[] =>
      signals.map(({ name, value }) => ({ name, value: frame.levels(model, value) }));
    const rows = frames.map(
      (frame, index): Row => ({
        label: hasSteps ? `${index + 1}` : undefined,
        signals: levels(frame, problem.shown),
      }),
    );
    const start = hasSteps ? [{ label: "init", signals: levels(frames[0], problem.registers) }] : [];
    for (const line of ["", ...modelTable([...start, ...rows]), ""]) this.log(line);
    for (const [index, claim] of problem.claims.entries()) {
      const step = timeline.claims.findIndex((holds, step) => step >= skipped && !model(holds[index]));
      if (claim.kind !== "passes" || step < 0) continue;
      const { cell, origin } = claim.check;
      const place = origin.range ? ` at ${describeRange(origin.range)}` : "";
      this.log(
        `In this model, ${describeCheck(cell)}${place} fails${hasSteps ? ` in step ${step + 1}` : ""}.`,
      );
    }
    if (options.dump_vcd) this.write(options.dump_vcd, modelAsVcd(problem.cone.netlist.name, rows));
    if (options.dump_json) this.write(options.dump_json, modelAsWaveJson(rows));
  }

  private warnIfVacuous(timeline: Timeline): void {
    const { session, problem } = this;
    if (!problem.options.modelsX && problem.cone.readsUnknown)
      this.log("Each x in the design was taken for 0; -enable_undef models them.");
    if (!problem.isConstrained || timeline.find() !== "none") return;
    session.diagnostics.warn(
      "vacuous-proof",
      "what is set and assumed is contradictory, so anything can be proven",
      session.commandRange,
    );
  }

  private write(path: string, text: string): void {
    this.session.writeOutput({ text: path }, text);
  }

  private log(line: string): void {
    this.session.log.line(line);
  }
}

function enforce(outcome: Outcome, isProof: boolean, options: SatOptions): void {
  const refuse = (option: string, what: string): never =>
    fail("assertion-failed", `Called with -${option} and ${what}!`);
  if (outcome === "undecided" && (options.verify || options.falsify))
    refuse(options.verify ? "verify" : "falsify", "proof did time out");
  if (outcome === "failure" && (options.verify || options["verify-no-timeout"]))
    refuse("verify", isProof ? "proof did fail" : "found no model");
  if (outcome === "success" && (options.falsify || options["falsify-no-timeout"]))
    refuse("falsify", isProof ? "proof did succeed" : "found a model");
}

export const satCommand = command({
  name: "sat",
  summary: "Find inputs that meet constraints, or prove a claim",
  details: `A SIGNAL or VALUE is a name, a select such as a[3:0], a number, or several of those joined by commas.
The module is flattened, with primitives read by their models. Every register takes a new value in each step, whatever its clock: run clk2fflogic first if there are several.`,
  options: SAT_OPTIONS,
  operands: SELECTION,
  async run(session, { options, operands }) {
    checkOptions(options);
    const design = await session.workspace.view();
    const netlist = flatCopy(design, chosenModule(session, design, operands));
    const isInductive = usesInduction(options);
    const problem = buildProblem(session, netlist, options, isInductive || Boolean(options.seq));
    const run = new SatRun(session, problem, options);
    const outcome = isInductive ? run.inductive() : run.bounded();
    if (outcome === "undecided") session.log.line("Interrupted SAT solver: TIMEOUT!");
    enforce(outcome, problem.claims.length > 0, options);
  },
});
