import type { WritePort } from "../../netlist/cell.js";
import {
  bitsFor,
  constant,
  isKnown,
  isKnownNet,
  type Net,
  sameValue,
  type Value,
  X,
} from "../../netlist/value.js";
import type { Step } from "../evaluation/selection.js";
import { AddressMap } from "./address-map.js";
import type { ArrayUse, PendingWrite } from "./array-use.js";
import type { Circuit } from "./circuit.js";
import { indexText } from "./names.js";

/**
 * Makes the memory of an array. A dimension that only constants index parts it into banks, each a memory of its
 * own: `ram[lane][address]`, written in every lane at once, then needs one port in each and not many in one.
 */
export function buildMemory(circuit: Circuit, array: ArrayUse): void {
  const { logic, netlist } = circuit;
  const { signal, reads, writes } = array;
  const width = signal.wordWidth;
  const banks = new Banks(circuit, array);
  for (const { steps, data, origin } of reads) {
    logic.origin = origin;
    const memory = banks.memoryAt(banks.baseOf(steps));
    netlist.replace(data, logic.emit({ kind: "memoryRead", memory, address: banks.addressOf(steps), width }));
  }
  circuit.locate(signal.variable.range);
  for (const [start, { wires }] of signal.words) {
    const { addresses } = banks;
    const number = addresses.addressAt(start);
    const address = constant(number, bitsFor(addresses.depth));
    const word =
      writes.length === 0
        ? wires.map((_, bit) => signal.init?.[start + bit] ?? X)
        : logic.emit({
            kind: "memoryRead",
            memory: banks.memoryAt(start - addresses.offsetAt(number)),
            address,
            width,
          });
    netlist.replace(wires, word);
  }
  if (signal.init || writes.length > 0) return;
  circuit.diagnostics.warn("undriven", `nothing writes to '${signal.name}'`, signal.variable.range);
}

/** A bank is known by its base: the offset of its rightmost word in the array's value. */
class Banks {
  readonly addresses: AddressMap;
  /** For each dimension, whether a signal ever indexes it. */
  private readonly moves: readonly boolean[];
  private readonly memories = new Map<number, Net>();

  constructor(
    private readonly circuit: Circuit,
    private readonly array: ArrayUse,
  ) {
    const { dimensions } = array.addresses;
    const accesses = [...array.reads, ...array.writes];
    this.moves = dimensions.map((_, place) => accesses.some(({ steps }) => steps[place].kind === "moving"));
    this.addresses = new AddressMap(dimensions.filter((_, place) => this.moves[place]));
  }

  baseOf(steps: readonly Step[]): number {
    return steps.reduce(
      (base, step, place) => base + (step.kind === "fixed" && !this.moves[place] ? step.offset : 0),
      0,
    );
  }

  addressOf(steps: readonly Step[]): Value {
    return this.addresses.address(
      this.circuit.logic,
      steps.filter((_, place) => this.moves[place]),
    );
  }

  memoryAt(base: number): Net {
    const memory = this.memories.get(base) ?? this.create(base);
    this.memories.set(base, memory);
    return memory;
  }

  private create(base: number): Net {
    const { signal, addresses: all } = this.array;
    const { attributes, wordWidth: width } = signal;
    const indices = all.dimensions.map((dimension, place) =>
      this.moves[place] ? "" : indexText(dimension, base),
    );
    const name = signal.name + indices.join("");
    const contents = signal.init && this.addresses.arrange(signal.init, width, base);
    const init = contents?.some(isKnownNet) ? contents : undefined;
    const writes = this.portsOf(this.array.writes.filter(({ steps }) => this.baseOf(steps) === base));
    const origin = { range: signal.variable.range, scope: "" };
    const { depth } = this.addresses;
    return this.circuit.netlist.add({ kind: "memory", name, width, depth, init, writes, attributes }, origin)
      .output[0];
  }

  /** A write wins against the earlier ones of its own block. */
  private portsOf(writes: readonly PendingWrite[]): WritePort[] {
    const addresses = writes.map(({ steps }) => this.addressOf(steps));
    const isApart = (a: Value, b: Value): boolean => isKnown(a) && isKnown(b) && !sameValue(a, b);
    return writes.map(({ block, data, mask, range }, port) => {
      const address = addresses[port];
      const earlier = [...Array(port).keys()];
      const overrides = earlier.filter(
        (other) => writes[other].block === block && !isApart(address, addresses[other]),
      );
      return { clock: block.clock, fallingEdge: block.fallingEdge, address, data, mask, overrides, range };
    });
  }
}
