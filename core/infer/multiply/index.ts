import { Builder } from "../../netlist/builder.js";
import type { Netlist, NodeOf } from "../../netlist/netlist.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { repeat, resize, type Value, X, ZERO } from "../../netlist/value.js";
import { significantBits } from "../../passes/arithmetic/multiply.js";
import { Readers } from "../../passes/readers.js";
import { type Decision, type Reporter, reportProduct } from "../decision.js";
import { distinct, Glue, groupBy } from "../glue.js";
import { isSupported, operandsOf, wireInputs } from "./inputs.js";
import { type Extension, Neighbours, type Register } from "./neighbours.js";
import type { DspRule, DspWiring, Stage } from "./rule.js";
import { Terms } from "./terms.js";
import { cutIntoTiles, productCostInLogic, type Term, type Tile } from "./tiles.js";

export type { DspRule } from "./rule.js";

export interface MultiplierOptions {
  readonly report: Reporter;
}

/** What follows the multiplier inside the blocks, and the nets of the design that they then drive. */
interface Tail extends Omit<DspWiring, "a" | "b"> {
  readonly result: Value;
  /** The outputs of all the cells that it takes over. */
  readonly absorbed: readonly Value[];
}

/**
 * Puts the products of a swept netlist in DSP blocks, with the registers and adders around them. Products and
 * parts of products that are cheaper as logic stay `multiply` cells. It leaves the netlist swept.
 */
export function mapMultipliers(netlist: Netlist, rule: DspRule, { report }: MultiplierOptions): void {
  const products = netlist
    .nodesOf("multiply")
    .map((node) => ({ node, tiles: cutIntoTiles(node.cell, rule) }));
  const inBlocks = products.filter(({ tiles }) => tiles.length > 0);
  if (inBlocks.length === 0) return;
  const builder = new Builder(netlist);
  const neighbours = new Neighbours(new Glue(builder), new Readers(netlist), rule);
  // A register between two multipliers goes to the first, so all tails are claimed before any input.
  const mappers = inBlocks.map(({ node, tiles }) => {
    builder.origin = node.origin;
    return new ProductMapper(builder, neighbours, rule, node, tiles);
  });
  for (const mapper of mappers) reportProduct(report, mapper.build());
  netlist.sweep();
}

class ProductMapper {
  private readonly tail: Tail;
  private readonly wirings: DspWiring[] = [];

  constructor(
    private readonly builder: Builder,
    private readonly neighbours: Neighbours,
    private readonly rule: DspRule,
    private readonly node: NodeOf<"multiply">,
    private readonly tiles: readonly Tile[],
  ) {
    const tails = tiles.length === 1 ? this.tailsOfOneBlock() : this.tailsOfTiles();
    const bare: Tail = { pipeline: [], result: node.output, absorbed: [] };
    this.tail = tails.find((tail) => isSupported(rule, { ...tail, ...operandsOf(rule, tiles[0]) })) ?? bare;
    for (const value of this.tail.absorbed) neighbours.claim(value);
  }

  /** Replaces the product, and says what it became. */
  build(): Decision {
    const { builder, node, tail, tiles } = this;
    builder.origin = node.origin;
    const value =
      tiles.length === 1
        ? resize(this.place(tiles[0], tail), tail.result.length, this.extension() === "sign")
        : this.sumOfTiles();
    for (const [bit, net] of tail.result.entries())
      if (net !== X) builder.netlist.replaceNet(net, value[bit]);
    builder.netlist.remove(node);
    return this.describe();
  }

  private registersAfterProduct(count: number): Register[] {
    const chain: Register[] = [];
    for (let value = this.node.output; chain.length < count; value = chain[chain.length - 1].output) {
      const register = this.neighbours.registerAfter(value);
      if (!register) break;
      chain.push(register);
    }
    return chain;
  }

  /** The choices, from the one that absorbs the most. */
  private tailsOfOneBlock(): Tail[] {
    const chain = this.registersAfterProduct(this.rule.pipelineStages + 1);
    const tails: Tail[] = [];
    for (let stages = Math.min(chain.length, this.rule.pipelineStages); stages >= 0; stages--) {
      const registers = chain.slice(0, stages);
      const piped: Tail = {
        pipeline: registers.map(({ stage }) => stage),
        result: registers.at(-1)?.output ?? this.node.output,
        absorbed: registers.map(({ output }) => output),
      };
      tails.push(...this.tailsWithAdder(piped), ...withOutput(piped, chain[stages]));
    }
    return tails;
  }

  private tailsWithAdder(piped: Tail): Tail[] {
    const adder = this.rule.hasAdder && this.neighbours.adderAfter(piped.result, this.extension());
    if (!adder) return [];
    const summed = {
      ...piped,
      sum: adder.sum,
      result: adder.output,
      absorbed: [...piped.absorbed, adder.output],
    };
    if (adder.accumulator) return withOutput(summed, adder.accumulator);
    return [...withOutput(summed, this.neighbours.registerAfter(adder.output)), summed];
  }

  /** The tiles are summed after their registers, so one register stays behind to end that path. */
  private tailsOfTiles(): Tail[] {
    const [first, second] = this.registersAfterProduct(2);
    if (!second) return [];
    const registered = { result: first.output, absorbed: [first.output] };
    return [
      this.rule.hasAdder
        ? { ...registered, pipeline: [first.stage] }
        : { ...registered, pipeline: [], output: first.stage },
    ];
  }

  private extension(): Extension {
    const [{ a, b }] = this.tiles;
    if (this.node.output.length < a.bits.length + b.bits.length) return "none";
    return a.signed || b.signed ? "sign" : "zero";
  }

  /** Places one block, with as much of what feeds it as it supports. */
  private place(tile: Tile, tail: Omit<DspWiring, "a" | "b">): Value {
    const wiring = wireInputs(this.neighbours, this.rule, tile, tail);
    this.wirings.push(wiring);
    return this.rule.place(this.builder, wiring);
  }

  private sumOfTiles(): Value {
    const terms = new Terms(this.node.output.length);
    for (const tile of this.tiles)
      terms.add(tile.inBlock ? this.tileInBlock(tile, terms) : this.tileInLogic(tile));
    return terms.total(this.builder);
  }

  private tileInBlock(tile: Tile, terms: Terms): Term {
    const { hasAdder, outputWidth } = this.rule;
    const { a, b, place, width } = tile;
    const taken = hasAdder ? terms.takeAddend(tile, outputWidth) : undefined;
    if (!taken)
      return { bits: this.place(tile, this.tail).slice(0, width), signed: a.signed || b.signed, place };
    const addend = { value: resize(taken.addend.bits, outputWidth, taken.addend.signed), signed: false };
    const sum = this.place(tile, { ...this.tail, sum: { subtract: false, addend } });
    return { bits: sum.slice(0, Math.max(width, taken.addend.bits.length) + 2), signed: taken.signed, place };
  }

  private tileInLogic({ a, b, place, width }: Tile): Term {
    const product = this.builder.multiply(resize(a.bits, width, a.signed), resize(b.bits, width, b.signed));
    const stage = this.tail.output ?? this.tail.pipeline[0];
    return { bits: stage ? this.register(product, stage) : product, signed: a.signed || b.signed, place };
  }

  private register(data: Value, stage: Stage): Value {
    const zero = repeat(ZERO, data.length);
    return this.builder.emit({
      ...plainFlipFlop(data, stage.clock),
      ...stage,
      resetValue: zero,
      clearValue: zero,
      init: zero,
    });
  }

  private describe(): Decision {
    const { node, wirings, tail } = this;
    const [a, b] = [node.cell.a, node.cell.b].map((operand) => significantBits(operand).bits.length);
    const parts = wirings.flatMap((wiring) => [
      ...(wiring.a.stage || wiring.b.stage ? ["input registers"] : []),
      ...(wiring.preAdder ? ["pre-adder"] : []),
      ...(tail.pipeline.length > 0 ? ["pipeline registers"] : []),
      ...(tail.sum ? [tail.sum.addend ? "adder" : "accumulator"] : []),
      ...(tail.output ? ["output register"] : []),
    ]);
    const extras = parts.length > 0 ? `, with ${distinct(parts).join(", ")}` : "";
    const cells = groupBy(
      wirings.map((wiring) => this.rule.cellFor?.(wiring) ?? this.rule.cell),
      (cell) => cell,
    );
    const inLogic = Math.round(productCostInLogic(node.cell));
    return {
      kind: "multiplier",
      subject: `multiplier ${a}x${b}`,
      outcome: cells.map((same) => `${same.length} ${same[0]}`).join(", ") + extras,
      reason: `a block is worth about ${this.rule.cost} LUTs, and logic would take ${inLogic}`,
      origin: node.origin,
    };
  }
}

function withOutput(tail: Tail, register: Register | undefined): Tail[] {
  if (!register) return [];
  return [
    {
      ...tail,
      output: register.stage,
      result: register.output,
      absorbed: [...tail.absorbed, register.output],
    },
  ];
}
