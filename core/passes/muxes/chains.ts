// Two data inputs in every four-input LUT, after Metzgen and Nancekievill, "Multiplexer Restructuring for
// FPGA Implementation Cost Reduction". A stage that is not chosen passes a constant, which the next stage
// uses as its own select. We extend their 4:1 mux to longer chains, and to heads of dedicated muxes.
import type { Builder } from "../../netlist/builder.js";
import { type Net, ONE, repeat, type Value, ZERO } from "../../netlist/value.js";
import { anyOf, indexBit, type MuxRule, type Rest, type Source } from "./rule.js";

/** The controls of a head. While `isIdle`, it gives the level of `selects[0]` in place of a source. */
export interface HeadControls {
  readonly selects: Value;
  readonly isIdle: Net;
}

/** A family's dedicated muxes, which join LUTs for nothing. */
export interface WideMuxRule {
  /** A power of two. */
  readonly mostInputs: number;
  /** One bit of a head of at least four inputs. */
  build(builder: Builder, inputs: Value, controls: HeadControls): Net;
}

const MOST_STAGES = 2;

export function chainRule(wide?: WideMuxRule): MuxRule {
  return {
    lutInputs: 4,
    luts: (sources) => chainLuts(sources, wide),
    levels: (sources) => chainLevels(sources, wide),
    build: (builder, sources, rest) => buildChains(builder, sources, rest, wide),
  };
}

/** The sizes of the chains whose outputs are joined by OR. */
function chainSizes(sources: number, mostInHead: number): number[] {
  if (sources <= headSize(sources, mostInHead) + 2 * MOST_STAGES) return [sources];
  const size = Math.max(headSize(sources, mostInHead), 4);
  return Array.from({ length: Math.ceil(sources / size) }, (_, chain) =>
    Math.min(size, sources - chain * size),
  );
}

const headSize = (sources: number, most: number): number => Math.min(most, 1 << (31 - Math.clz32(sources)));

/** An odd source leaves a spare input, which other logic may use. */
function chainLuts(sources: number, wide: WideMuxRule | undefined): number {
  const chains = chainSizes(sources, wide?.mostInputs ?? 2).length;
  return sources / 2 + (sources % 2) * 0.3 + Math.ceil((chains - 1) / 3);
}

function chainLevels(sources: number, wide: WideMuxRule | undefined): number {
  const most = wide?.mostInputs ?? 2;
  const sizes = chainSizes(sources, most);
  const head = headSize(sizes[0], most);
  return (
    1 + Math.log2(head / 2) / 4 + Math.ceil((sizes[0] - head) / 2) + Math.ceil(Math.log2(sizes.length) / 2)
  );
}

function buildChains(builder: Builder, sources: readonly Source[], rest: Rest, wide?: WideMuxRule): Value {
  const sizes = chainSizes(sources.length, wide?.mostInputs ?? 2);
  const outputs = sizes.map((size, chain) => {
    const own = sources.slice(chain * sizes[0], chain * sizes[0] + size);
    const ownRest = sizes.length === 1 ? rest : { high: chain === 0 ? rest.high : ZERO, matters: true };
    return buildChain(builder, own, ownRest, wide);
  });
  return outputs.reduce((sum, output) => builder.or(sum, output));
}

function buildChain(builder: Builder, sources: readonly Source[], rest: Rest, wide?: WideMuxRule): Value {
  const width = sources[0].data.length;
  builder.origin = sources[0].origin;
  if (sources.length === 1) {
    return builder.mux(
      rest.matters ? anyOf(builder, sources) : ONE,
      sources[0].data,
      repeat(rest.high, width),
    );
  }
  const head = sources.slice(0, headSize(sources.length, wide?.mostInputs ?? 2));
  const tail = sources.slice(head.length);
  const selects = Array.from({ length: Math.log2(head.length) }, (_, bit) => indexBit(builder, head, bit));
  selects[0] = builder.any([selects[0], indexBit(builder, tail, 0), rest.high]);
  const isIdle = rest.matters || tail.length > 1 ? builder.notBit(anyOf(builder, head)) : ZERO;
  let output = buildHead(builder, head, { selects, isIdle }, wide);
  for (let first = 0; first < tail.length; first += 2) {
    const pair = tail.slice(first, first + 2);
    builder.origin = pair[0].origin;
    const [even, odd] = pair.map(({ data }) => data);
    const chosen = odd ? output.map((previous, bit) => builder.muxBit(previous, odd[bit], even[bit])) : even;
    output = builder.mux(anyOf(builder, pair), chosen, output);
  }
  return output;
}

function buildHead(
  builder: Builder,
  head: readonly Source[],
  controls: HeadControls,
  wide?: WideMuxRule,
): Value {
  const [even, odd] = head.map(({ data }) => data);
  if (wide && head.length > 2) {
    const inputsOf = (bit: number): Value => head.map(({ data }) => data[bit]);
    return even.map((_, bit) => wide.build(builder, inputsOf(bit), controls));
  }
  const [high, low] = [ONE, ZERO].map((level) => repeat(level, even.length));
  const { selects, isIdle } = controls;
  return builder.mux(selects[0], builder.mux(isIdle, high, odd), builder.mux(isIdle, low, even));
}
