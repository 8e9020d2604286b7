import type { Editor } from "./editor.js";
import type { Experience } from "./experience.js";
import { SupportFinder } from "./support.js";
import { Window, type WindowLimits } from "./window.js";
import { WindowProver } from "./window-prover.js";

/** A fanin is worth replacing if the pivot bears this much of its cost. */
const LEAST_BURDEN = 0.3;
const MAX_NEW_FANINS = 3;

/**
 * Gives the pivot other fanins from its window, so that LUTs lose their last reader (Mishchenko et al.,
 * "Scalable Don't-Care-Based Logic Optimization and Resynthesis"). Patterns pick the fanins, and SAT checks them.
 */
export class Resubstituter {
  private readonly window: Window;
  private readonly finder: SupportFinder;
  private readonly prover: WindowProver;

  constructor(
    private readonly editor: Editor,
    private readonly limits: WindowLimits,
    private readonly experience: Experience,
  ) {
    this.window = new Window(editor, limits);
    this.finder = new SupportFinder(this.window, editor.graph.lutSize);
    this.prover = new WindowProver(editor, this.window);
  }

  improvePivot(): boolean {
    const { editor } = this;
    const fanins = editor.faninsOf(editor.pivot).sort((a, b) => this.burdenOf(b, 0) - this.burdenOf(a, 0));
    if (fanins.length === 0 || this.burdenOf(fanins[0], 0) < LEAST_BURDEN) return false;
    return this.experience.tryIfPromising(editor, () => this.replaceSome(fanins));
  }

  private replaceSome(fanins: readonly number[]): boolean {
    this.window.open();
    this.prover.reset();
    for (const fanin of fanins) if (this.doWithout(fanins, fanin, fanin)) return true;
    // A LUT that would vanish is worth changing a second fanin for.
    for (let pin = 0; pin < fanins.length && this.isOwned(fanins[pin]); pin++) {
      for (let other = pin + 1; other < fanins.length; other++) {
        if (this.doWithout(fanins, fanins[pin], fanins[other])) return true;
      }
    }
    return false;
  }

  /** The share of a node's cost that falls on each reader, once it has `added` more. */
  private burdenOf(node: number, added: number): number {
    const { editor } = this;
    return editor.graph.costOf(node, editor.library) / (editor.readers[node] + added);
  }

  /** Whether a node is a LUT that only the pivot reads. */
  private isOwned(node: number): boolean {
    return this.editor.readers[node] === 1 && this.editor.graph.sizes[node] > 1;
  }

  /** Drops a fanin for good, and frees the place of a `second`, which may be the same. */
  private doWithout(fanins: readonly number[], dropped: number, second: number): boolean {
    const { editor, window, finder, prover } = this;
    const kept: number[] = [];
    for (const fanin of fanins) if (fanin !== dropped && fanin !== second) kept.push(window.slotOf(fanin));
    const size = Math.max(fanins.length, editor.library.ordinarySize);
    const isWorthOne = this.burdenOf(dropped, 0) >= LEAST_BURDEN;
    const room = this.isOwned(dropped) ? Math.min(size - kept.length, MAX_NEW_FANINS) : Number(isWorthOne);
    const candidates =
      room === 0 ? [] : this.candidatesFor(dropped, editor.deadline - editor.library.delays[size]);
    while (prover.counterexamples < this.limits.counterexamples && finder.find(kept, candidates, room)) {
      const table = finder.guessTable(editor.graph.words);
      const verdict = prover.refute(editor.catalogue.find(table, 0, finder.chosen.length), finder.chosen);
      if (verdict === "undecided") return false;
      if (verdict === "satisfiable") continue;
      const newFanins = finder.chosen.map((slot) => window.nodes[slot]);
      if (editor.arrivalWith(newFanins) > editor.deadline) return false;
      editor.replacePivot(newFanins, table);
      return true;
    }
    return false;
  }

  /** Where the dropped LUT lives on, only a lighter burden is a step towards losing it. */
  private candidatesFor(dropped: number, latestArrival: number): number[] {
    const { editor, window } = this;
    const heaviest = this.isOwned(dropped) ? Number.POSITIVE_INFINITY : this.burdenOf(dropped, 0);
    const candidates: number[] = [];
    for (const slot of window.divisors) {
      const node = window.nodes[slot];
      if (node === dropped || editor.arrivals[node] > latestArrival) continue;
      if (this.burdenOf(node, 1) < heaviest) candidates.push(slot);
    }
    return candidates;
  }
}
