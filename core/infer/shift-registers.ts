import { Builder } from "../netlist/builder.js";
import type { FlipFlop, Shift } from "../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../netlist/netlist.js";
import { describeProperty, type Properties } from "../netlist/property.js";
import { bitsFor, constant, type Net, sameValue, trimZeros, type Value, X, ZERO } from "../netlist/value.js";
import { orderLogic } from "../passes/order.js";
import { Readers } from "../passes/readers.js";
import { haveSameControls, preservedNets } from "../passes/registers/merge.js";
import { trimUnusedBits } from "../passes/trim.js";

/** One cell. At each rising edge while it is enabled, `data` enters its first stage and the others move on. */
export interface ShiftWiring {
  readonly clock: Net;
  readonly enable: Net;
  readonly data: Net;
  /** The stage that the output shows. */
  readonly address: Value;
  /** For each stage that is used. */
  readonly init: Value;
}

/** A family's LUT as a shift register. */
export interface ShiftRegisterRule {
  readonly addressBits: number;
  /** The fewest flip-flops that a cell is worth. */
  readonly fewestStages: number;
  place(builder: Builder, wiring: ShiftWiring): Net;
}

/** A register bit that a cell could hold. */
interface Stage {
  readonly node: Node<FlipFlop>;
  readonly data: Net;
  readonly output: Net;
  readonly init: Net;
}

/** A net that shows the stage `chain[address]`. */
interface Selection {
  readonly address: Value;
  readonly chain: readonly Stage[];
  /** What it shows past the last stage. */
  readonly fill: Net;
}

/** Moves chains of plain flip-flops into cells, with the muxes that pick one of their stages. It leaves the netlist swept. */
export function mapShiftRegisters(netlist: Netlist, rule: ShiftRegisterRule): void {
  if (new ChainMapper(netlist, rule).mapSelections()) {
    netlist.sweep();
    trimUnusedBits(netlist);
  }
  if (new ChainMapper(netlist, rule).mapDelays()) netlist.sweep();
}

/** Vendors' tools ignore the case of these attributes. */
const FORBIDDING = /^(shreg_extract=(no|false|0)|srl_style=registers?|iob=(true|1))$/i;

const forbidsCell = (attributes: Properties): boolean =>
  [...attributes].some(([name, value]) => FORBIDDING.test(`${name}=${describeProperty(value)}`));

class ChainMapper {
  private readonly builder: Builder;
  /** The outputs of the flip-flops that the designer wants as they are. */
  private readonly pinned: Set<Net>;
  private readonly depth: number;

  constructor(
    private readonly netlist: Netlist,
    private readonly rule: ShiftRegisterRule,
  ) {
    this.builder = new Builder(netlist);
    this.depth = 2 ** rule.addressBits;
    const marked = netlist.names.filter(({ attributes }) => forbidsCell(attributes));
    this.pinned = new Set([...preservedNets(netlist), ...marked.flatMap(({ value }) => value)]);
  }

  /** Gives each mux over a chain cells of its own. The flip-flops stay for as long as something else reads them. */
  mapSelections(): boolean {
    const selections = [...this.findMuxTrees(), ...this.findVariableSelects()].filter(
      ([, { chain }]) => chain.length > this.rule.fewestStages,
    );
    for (const [net, selection] of selections) this.netlist.replaceNet(net, this.placeSelection(selection));
    return selections.length > 0;
  }

  /** Maps the chains of which only the last stage is read. */
  mapDelays(): boolean {
    const readers = new Readers(this.netlist);
    const stages = this.netlist
      .nodesOf("flipFlop")
      .flatMap(({ output }) => output.flatMap((net) => this.stageAt(net) ?? []));
    const next = new Map<Net, Stage>();
    for (const stage of stages) {
      const before = readers.count(stage.data) === 1 ? this.stageAt(stage.data) : undefined;
      if (before && follows(stage, before)) next.set(before.output, stage);
    }
    let changed = false;
    for (const head of stages.filter((stage) => next.get(stage.data) !== stage)) {
      const chain = [head];
      for (let stage = next.get(head.output); stage; stage = next.get(stage.output)) chain.push(stage);
      // A cell's output is slow, so the stage after each stays a flip-flop, which sits beside it for nothing.
      for (let first = 0; chain.length - first > this.rule.fewestStages; first += this.depth + 1) {
        const part = chain.slice(first, Math.min(first + this.depth, chain.length - 1));
        this.builder.origin = part[0].node.origin;
        const output = this.place(part, constant(part.length - 1, bitsFor(part.length)));
        this.netlist.replaceNet(part[part.length - 1].output, output);
        changed = true;
      }
    }
    return changed;
  }

  private placeSelection({ address, chain, fill }: Selection): Net {
    const { builder, depth, rule } = this;
    builder.origin = chain[0].node.origin;
    const parts: Net[] = [];
    for (let first = 0; first < chain.length; first += depth)
      parts.push(this.place(chain.slice(first, first + depth), address.slice(0, rule.addressBits)));
    const [picked] = builder.shift("right", parts, address.slice(rule.addressBits), X, 1);
    if (fill === X || chain.length === 2 ** address.length) return picked;
    return builder.muxBit(builder.less(address, constant(chain.length, address.length), false), picked, fill);
  }

  private place(chain: readonly Stage[], address: Value): Net {
    const [{ node, data }] = chain;
    const { clock, enable } = node.cell;
    return this.rule.place(this.builder, {
      clock,
      enable,
      data,
      address,
      init: chain.map(({ init }) => init),
    });
  }

  private stageAt(output: Net): Stage | undefined {
    const node = this.netlist.driver(output);
    if (!isKind(node, "flipFlop") || this.pinned.has(output)) return undefined;
    const { data, init, fallingEdge, reset, clear, load } = node.cell;
    const lane = output - node.output[0];
    const isPlain = !fallingEdge && reset === ZERO && clear === ZERO && load === ZERO;
    return isPlain ? { node, data: data[lane], output, init: init[lane] } : undefined;
  }

  private asChain(outputs: Value): Stage[] | undefined {
    const chain: Stage[] = [];
    for (const output of outputs) {
      const [stage, before] = [this.stageAt(output), chain.at(-1)];
      if (!stage || (before && !follows(stage, before))) return undefined;
      chain.push(stage);
    }
    return chain;
  }

  /** The largest full trees of muxes over a chain, as reading an array of registers gives them. */
  private findMuxTrees(): Map<Net, Selection> {
    const trees = new Map<Net, Selection>();
    const inner: Net[] = [];
    const treeAt = (net: Net): Selection | undefined => {
      const stage = this.stageAt(net);
      return stage ? { address: [], chain: [stage], fill: X } : trees.get(net);
    };
    for (const { cell, output } of orderLogic(this.netlist).logic) {
      if (cell.kind !== "mux") continue;
      for (const [lane, net] of output.entries()) {
        const [low, high] = [treeAt(cell.ifFalse[lane]), treeAt(cell.ifTrue[lane])];
        if (!low || !high || !sameValue(low.address, high.address)) continue;
        if (!follows(high.chain[0], low.chain[low.chain.length - 1])) continue;
        trees.set(net, {
          address: [...low.address, cell.select],
          chain: [...low.chain, ...high.chain],
          fill: X,
        });
        inner.push(cell.ifFalse[lane], cell.ifTrue[lane]);
      }
    }
    for (const net of inner) trees.delete(net);
    return trees;
  }

  private findVariableSelects(): Map<Net, Selection> {
    const selects = new Map<Net, Selection>();
    for (const { cell, output, origin } of this.netlist.nodesOf("shift")) {
      if (cell.direction !== "right" || cell.width > cell.stride) continue;
      this.builder.origin = origin;
      for (const [lane, net] of output.entries()) {
        const selection = this.selectionOf(cell, lane);
        if (selection) selects.set(net, selection);
      }
    }
    return selects;
  }

  private selectionOf({ a, amount, stride, fill }: Shift, lane: number): Selection | undefined {
    const address = trimZeros(amount);
    const leaves = a.filter((_, bit) => bit % stride === lane).slice(0, 2 ** address.length);
    while (leaves.at(-1) === fill) leaves.pop();
    const chain = this.asChain(leaves);
    if (chain) return { address, chain, fill };
    // Data that moves towards bit 0 is found at the complement of the address.
    const reversed = leaves.length === 2 ** address.length ? this.asChain(leaves.toReversed()) : undefined;
    return reversed && { address: this.builder.not(address), chain: reversed, fill };
  }
}

const follows = (stage: Stage, before: Stage): boolean =>
  stage.data === before.output && haveSameControls(stage.node.cell, before.node.cell);
