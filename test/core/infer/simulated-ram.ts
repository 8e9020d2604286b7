// Stands in for a family's cells with word-level ones that do what a rule's table promises, and no more.
import type { BlockWiring, MemoryRule, MemoryTable, PortWiring } from "../../../core/infer/memory/rule.js";
import type { Builder } from "../../../core/netlist/builder.js";
import { plainFlipFlop } from "../../../core/netlist/operands.js";
import { constant, repeat, type Value, X, ZERO } from "../../../core/netlist/value.js";

export interface SimulatedRule extends MemoryRule {
  /** The cells placed so far. */
  readonly placed: BlockWiring[];
}

export function simulatedRule(table: MemoryTable): SimulatedRule {
  const placed = [];
  const place = (builder: Builder, block: BlockWiring) => {
    placed.push(block);
    return simulate(builder, table, block);
  };
  return { table, automatic: true, placed, place };
}

/** A port as an access to a word of the widest shape. */
function widen(builder: Builder, { widths, laneWidths }: MemoryTable, port: PortWiring) {
  const shape = widths.indexOf(port.width);
  const steps = widths.length - 1 - shape;
  let data = port.data;
  let mask: Value = data.map((_, bit) =>
    builder.andBits(port.write, port.lanes[Math.floor(bit / laneWidths[shape])]),
  );
  for (let step = 0; step < steps; step++) {
    const [none, spare] = [mask.length, widths[shape + step + 1] - 2 * mask.length].map((width) =>
      repeat(ZERO, width),
    );
    data = [...data, ...data, ...spare];
    mask = builder.mux(port.address[step], [...none, ...mask, ...spare], [...mask, ...none, ...spare]);
  }
  const narrow = (word: Value) => {
    let part = word;
    for (let step = steps - 1; step >= 0; step--) {
      const width = widths[shape + step];
      part = builder.mux(port.address[step], part.slice(width, 2 * width), part.slice(0, width));
    }
    return part;
  };
  return {
    clock: port.clock,
    fallingEdge: port.fallingEdge,
    address: port.address.slice(steps),
    data,
    mask,
    narrow,
  };
}

function simulate(builder: Builder, table: MemoryTable, { ports, contents }: BlockWiring): Value[] {
  const width = table.widths.at(-1);
  const wide = ports.map((port) => widen(builder, table, port));
  const writers = wide.filter((_, index) => ports[index].write !== ZERO);
  const sameEdge = (a, b) => a.clock === b.clock && a.fallingEdge === b.fallingEdge;
  const spoil = (word: Value, own) =>
    writers
      .filter((other) => other !== own && sameEdge(other, own))
      .reduce((bits, other) => {
        const sameWord = builder.equal(own.address, other.address);
        return bits.map((net, bit) => builder.muxBit(builder.andBits(sameWord, other.mask[bit]), X, net));
      }, word);
  const [memory] = builder.emit({
    kind: "memory",
    name: table.cell,
    width,
    depth: contents.length / width,
    init: table.hasInitialContents ? contents : undefined,
    writes: writers.map((port) => ({ ...port, data: spoil(port.data, port), overrides: [] })),
    attributes: new Map(),
  });
  return ports.map((port, index) => {
    const { address, data, mask, narrow } = wide[index];
    const stored = builder.emit({ kind: "memoryRead", memory, address, width });
    if (table.ports[index].read !== "clocked") return narrow(stored);
    const old = table.crossCollision === "old" ? stored : spoil(stored, wide[index]);
    const whileWriting =
      {
        old,
        new: old.map((net, bit) => builder.muxBit(mask[bit], data[bit], net)),
      }[port.writeMode] ?? repeat(X, width);
    return builder.emit({
      ...plainFlipFlop(narrow(builder.mux(port.write, whileWriting, old)), port.clock),
      fallingEdge: port.fallingEdge,
      enable:
        port.writeMode === "hold" ? builder.andBits(port.enable, builder.notBit(port.write)) : port.enable,
      // The promise is only for a reset that comes with the enable, and with no write.
      reset: table.hasOutputReset && port.write === ZERO ? port.reset : ZERO,
      resetValue: constant(0, port.width),
      resetOverEnable: false,
      init: table.powerUpOutput === "zero" ? constant(0, port.width) : repeat(X, port.width),
    });
  });
}
