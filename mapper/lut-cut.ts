import { inversionMask, type Literal } from "../core/aig/aig.js";
import { copyTable, swapVariables } from "../core/aig/truth-table.js";
import { LutGraph } from "./lut-graph.js";

/** Reads one LUT after another as a cut of the gates that it was turned into. */
export class LutCut {
  /** Nodes, in rising order. */
  readonly leaves: number[] = [];
  /** The function of the LUT's node, which starts at word 0. */
  readonly table: Int32Array;
  /** Its node 0 holds the LUT while inverted and repeated leaves are folded away. */
  private readonly scratch: LutGraph;
  private readonly pins: Int32Array;

  constructor(
    private readonly luts: LutGraph,
    private readonly literals: ArrayLike<Literal>,
  ) {
    this.scratch = new LutGraph(luts.lutSize);
    this.table = this.scratch.tables;
    this.pins = new Int32Array(luts.lutSize);
  }

  read(lut: number): void {
    const { luts, literals, scratch, pins, table } = this;
    const { words } = luts;
    for (let pin = 0; pin < luts.sizes[lut]; pin++) pins[pin] = literals[luts.faninOf(lut, pin)];
    scratch.setFunction(0, pins, luts.sizes[lut], luts.tables, lut * words);
    copyTable(table, 0, table, 0, words, inversionMask(literals[lut]));
    this.leaves.length = 0;
    for (let pin = 0; pin < scratch.sizes[0]; pin++) this.insert(scratch.faninOf(0, pin));
  }

  private insert(leaf: number): void {
    const { leaves } = this;
    let place = leaves.length;
    for (; place > 0 && leaves[place - 1] > leaf; place--) {
      leaves[place] = leaves[place - 1];
      swapVariables(this.table, 0, this.luts.words, place - 1, place);
    }
    leaves[place] = leaf;
  }
}
