import { type Literal, literalOf, negate } from "../../core/aig/aig.js";
import { type Cube, literalsOf } from "../../core/aig/cubes.js";
import type { SmallFunction } from "../../core/aig/functions.js";
import { bitAt, lowestBit } from "../../core/aig/truth-table.js";
import { Solver, type Verdict } from "../../core/sat/solver.js";
import { MAX_LUT_SIZE } from "../library.js";
import type { Editor } from "./editor.js";
import { type Window, WORDS } from "./window.js";

const CONFLICT_LIMIT = 100;

/** Checks what a window's patterns suggest. A slot's variable has its number. */
export class WindowProver {
  /** How many counterexamples this window has had. */
  counterexamples = 0;
  private readonly solver = new Solver();
  private isLoaded = false;
  private readonly clause = new Int32Array(MAX_LUT_SIZE + 1);
  private readonly pins = new Int32Array(MAX_LUT_SIZE);
  /** Per slot: its literal when the pivot is inverted. */
  private readonly twins: Literal[] = [];

  constructor(
    private readonly editor: Editor,
    private readonly window: Window,
  ) {}

  /** Call it when the window has moved. */
  reset(): void {
    this.isLoaded = false;
    this.counterexamples = 0;
  }

  /** Looks for a pattern that matters in which `candidate` of the slots differs from the pivot, and adds it. */
  refute(candidate: SmallFunction, slots: readonly number[]): Verdict {
    if (!this.isLoaded) this.load();
    const pivot = 2 * this.window.pivotSlot;
    const literals = slots.map(literalOf);
    for (let inversion = 0; inversion < 2; inversion++) {
      for (const cube of candidate.cover(inversion)) {
        const assumptions = literalsOf(cube, literals);
        assumptions.push(negate(pivot) ^ inversion);
        const verdict = this.solver.solve(assumptions, CONFLICT_LIMIT);
        if (verdict === "satisfiable") this.addPattern();
        if (verdict !== "unsatisfiable") return verdict;
      }
    }
    return "unsatisfiable";
  }

  private addPattern(): void {
    this.window.simulateAround(this.counterexamples++ % WORDS, (slot) => this.solver.holds(2 * slot));
  }

  private load(): void {
    const { solver, window, twins } = this;
    this.isLoaded = true;
    solver.reset();
    for (let slot = 0; slot < window.nodes.length; slot++) {
      solver.prefer(2 * solver.addVariable() + 1 - bitAt(window.rows, slot * WORDS, 0));
      twins[slot] = 2 * slot;
      if (!window.isLeaf[slot]) this.define(slot, 2 * slot, false);
    }
    if (window.rootSlots.length === 0) return;
    twins[window.pivotSlot] = negate(2 * window.pivotSlot);
    for (const slot of window.readerSlots) {
      twins[slot] = 2 * solver.addVariable();
      this.define(slot, twins[slot], true);
    }
    solver.addClause(Int32Array.from(window.rootSlots, (slot) => this.difference(2 * slot, twins[slot])));
  }

  /** A literal that holds only if two others differ. */
  private difference(a: Literal, b: Literal): Literal {
    const differs = 2 * this.solver.addVariable();
    this.solver.addClause(Int32Array.of(negate(differs), a, b));
    this.solver.addClause(Int32Array.of(negate(differs), negate(a), negate(b)));
    return differs;
  }

  private define(slot: number, output: Literal, isTwin: boolean): void {
    const { editor, window, pins } = this;
    const node = window.nodes[slot];
    const lut = editor.functionOf(node);
    for (let pin = 0; pin < lut.variables; pin++) {
      const faninSlot = window.slotOf(editor.faninOf(node, pin));
      pins[pin] = isTwin ? this.twins[faninSlot] : 2 * faninSlot;
    }
    this.addImplications(lut.cover(0), output);
    this.addImplications(lut.cover(1), negate(output));
  }

  private addImplications(cubes: readonly Cube[], implied: Literal): void {
    const { clause, pins } = this;
    for (let index = 0; index < cubes.length; index++) {
      let size = 0;
      clause[size++] = implied;
      for (let rest = cubes[index]; rest !== 0; rest &= rest - 1) {
        const bit = lowestBit(rest);
        clause[size++] = negate(pins[bit >> 1]) ^ (bit & 1);
      }
      this.solver.addClause(clause, size);
    }
  }
}
