import { hashPair } from "../../core/aig/aig.js";
import type { Editor } from "./editor.js";

/** How many more failures a situation is allowed once it has led to a gain. */
const CREDIT = 8;
/** A situation that was given up is tried again at this many meetings, at twice as many, and so on. */
const FIRST_RETRY = 8;
/** Reader counts from this one up are alike, and so are more levels of slack than the next. */
const MANY_READERS = 4;
const AMPLE_LEVELS = 2;

/**
 * Remembers where a search has failed. The bits of a bus and the cells of an array repeat one situation many
 * times, and a later pass meets most LUTs unchanged, so what has failed once nearly always fails again.
 */
export class Experience {
  /** By situation: how often it was met since it last led to a gain. */
  private readonly meetings = new Map<number, number>();

  /** A situation is given up after `tries` failures in a row. */
  constructor(private readonly tries: number) {}

  /** Runs a search at the editor's pivot, unless that is likely to be in vain. Returns whether it gained. */
  tryIfPromising(editor: Editor, search: () => boolean): boolean {
    const situation = situationOf(editor);
    const met = this.meetings.get(situation) ?? 0;
    const isRetryDue = met >= FIRST_RETRY && (met & (met - 1)) === 0;
    const hasGained = (met < this.tries || isRetryDue) && search();
    this.meetings.set(situation, hasGained ? -CREDIT : met + 1);
    return hasGained;
  }
}

/** A hash of the functions of the pivot and its fanins, of how they are read, and of the time to spare. */
function situationOf(editor: Editor): number {
  const { pivot, graph, library } = editor;
  const slack = editor.deadline - editor.arrivals[pivot];
  const levels = Math.min(Math.floor(slack / library.delays[library.ordinarySize]), AMPLE_LEVELS);
  let hash = hashPair(hashOf(editor, pivot), levels);
  for (let pin = 0; pin < graph.sizes[pivot]; pin++) {
    hash = hashPair(hash, hashOf(editor, editor.faninOf(pivot, pin)));
  }
  // Small keys are stored without boxing.
  return hash >> 2;
}

function hashOf({ graph, readers }: Editor, node: number): number {
  const { tables, words } = graph;
  let hash = hashPair(graph.sizes[node], Math.min(readers[node], MANY_READERS));
  for (let at = node * words; at < (node + 1) * words; at++) hash = hashPair(hash, tables[at]);
  return hash;
}
