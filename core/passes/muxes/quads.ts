// A six-input LUT chooses among four signals by two encoded selects, so a wide mux is a tree of those.
import type { Builder } from "../../netlist/builder.js";
import { bitsFor, type Net, repeat, type Value } from "../../netlist/value.js";
import { anyOf, indexBit, type MuxRule, type Rest, type Source } from "./rule.js";

const QUAD = 4;

/** A family's dedicated muxes, which join such LUTs for nothing. */
export interface JoinedQuads {
  /** A power of two. */
  readonly mostInputs: number;
  /** One bit of a mux of at least eight inputs. */
  build(builder: Builder, inputs: Value, selects: Value): Net;
}

export function quadRule(joined?: JoinedQuads): MuxRule {
  const most = joined?.mostInputs ?? QUAD;
  return {
    lutInputs: 6,
    // A LUT that is not full leaves inputs for other logic.
    luts: (sources) =>
      groupSizes(sources, most).reduce((sum, size) => sum + (size < QUAD ? size / 3.5 : size / QUAD), 0),
    levels: (sources) => Math.ceil(Math.log2(sources) / Math.log2(most)) + (sources >= 2 * QUAD ? 0.5 : 0),
    build: (builder, sources, rest) => buildTree(builder, withRest(builder, sources, rest), joined),
  };
}

/** The sizes of the muxes, in turn. Each takes the first sources of a queue, and its output joins the end. */
function groupSizes(sources: number, most: number): number[] {
  const sizes: number[] = [];
  for (let left = sources; left > 1; left -= sizes[sizes.length - 1] - 1)
    sizes.push(left < QUAD ? left : Math.min(most, 2 ** Math.floor(Math.log2(left))));
  return sizes;
}

function withRest(builder: Builder, sources: readonly Source[], rest: Rest): readonly Source[] {
  if (!rest.matters) return sources;
  const [{ data, origin }] = sources;
  const condition = builder.notBit(anyOf(builder, sources));
  return [...sources, { data: repeat(rest.high, data.length), condition, origin }];
}

function buildTree(builder: Builder, sources: readonly Source[], joined?: JoinedQuads): Value {
  const queue = [...sources];
  for (const size of groupSizes(sources.length, joined?.mostInputs ?? QUAD)) {
    const group = queue.splice(0, size);
    const { origin } = group[0];
    builder.origin = origin;
    const selects = Array.from({ length: bitsFor(size) }, (_, bit) => indexBit(builder, group, bit));
    const buses = group.map(({ data }) => data);
    const inputsOf = (bit: number): Value => buses.map((bus) => bus[bit]);
    const data =
      joined && size > QUAD
        ? buses[0].map((_, bit) => joined.build(builder, inputsOf(bit), selects))
        : choose(builder, buses, selects);
    queue.push({ data, condition: anyOf(builder, group), origin });
  }
  return queue[0].data;
}

function choose(builder: Builder, buses: readonly Value[], selects: Value): Value {
  if (buses.length === 1) return buses[0];
  const top = bitsFor(buses.length) - 1;
  const [low, high] = [buses.slice(0, 2 ** top), buses.slice(2 ** top)];
  return builder.mux(selects[top], choose(builder, high, selects), choose(builder, low, selects));
}
