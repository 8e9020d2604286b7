// Memories as registers. Unlike synthesis, this keeps every x, and gives each word a name.
import { fail } from "../../diagnostics/diagnostic.js";
import { groupBy } from "../../infer/glue.js";
import { Builder } from "../../netlist/builder.js";
import type { Memory, WritePort } from "../../netlist/cell.js";
import { declare, type Netlist, type NodeOf } from "../../netlist/netlist.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { bitsFor, constant, type Net, repeat, resize, type Value, X, ZERO } from "../../netlist/value.js";
import { pick } from "../../passes/lanes.js";

const MOST_BITS = 1 << 19;

/** Builds the storage of one word, and returns the word as a read sees it. */
export type WordBuilder = (index: number, init: Value) => Value;

export function replaceMemory(builder: Builder, node: NodeOf<"memory">, buildWord: WordBuilder): void {
  const { netlist } = builder;
  const { name, width, depth, init, writes } = node.cell;
  if (width * depth > MOST_BITS) {
    const message = `the memory '${name}' has ${width * depth} bits, and a proof can hold ${MOST_BITS}`;
    fail("limit-exceeded", message, node.origin.range);
  }
  const words = Array.from({ length: depth }, (_, index) => {
    const initial = init ? [...init.subarray(index * width, (index + 1) * width)] : repeat(X, width);
    if (writes.length === 0) return initial;
    const value = buildWord(index, initial);
    netlist.names.push({ ...declare(`${name}[${index}]`, node.origin), value });
    return value;
  });
  const contents = words.flat();
  for (const read of netlist.nodesOf("memoryRead")) {
    if (read.cell.memory !== node.output[0]) continue;
    netlist.replaceNode(read, builder.shift("right", contents, read.cell.address, X, width, width));
  }
  netlist.remove(node);
}

/** What the ports make of the word at `index`, if all of them see an edge. A later port wins. */
export function afterWrites(
  builder: Builder,
  ports: readonly WritePort[],
  index: number,
  word: Value,
): Value {
  const result: Net[] = [...word];
  for (const { address, data, mask } of ports) {
    const width = Math.max(address.length, bitsFor(index + 1));
    const isHit = builder.equal(resize(address, width), constant(index, width));
    for (const lanes of groupBy([...mask.keys()], (lane) => mask[lane])) {
      const writes = builder.andBits(isHit, mask[lanes[0]]);
      if (writes === ZERO) continue;
      const written = builder.mux(writes, pick(data, lanes), pick(result, lanes));
      for (const [place, lane] of lanes.entries()) result[lane] = written[place];
    }
  }
  return result;
}

export function hasOneClock({ writes }: Memory): boolean {
  return writes.every(
    ({ clock, fallingEdge }) => clock === writes[0].clock && fallingEdge === writes[0].fallingEdge,
  );
}

/** Each word becomes a register on the clock of the first port, as if all ports shared it. */
export function memoryToRegisters(netlist: Netlist, node: NodeOf<"memory">): void {
  const builder = new Builder(netlist, node.origin);
  const { writes } = node.cell;
  replaceMemory(builder, node, (index, init) => {
    const word = netlist.placeholder(init.length);
    const [{ clock, fallingEdge }] = writes;
    const data = afterWrites(builder, writes, index, word);
    netlist.replace(word, builder.emit({ ...plainFlipFlop(data, clock), fallingEdge, init }));
    return word;
  });
}
