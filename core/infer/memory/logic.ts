import type { WritePort } from "../../netlist/cell.js";
import { plainFlipFlop } from "../../netlist/operands.js";
import { bitsFor, constant, isKnown, type Net, toBigInt, type Value, X, ZERO } from "../../netlist/value.js";
import { wordTree } from "../../netlist/word-tree.js";
import { type Clocking, type Glue, groupBy } from "../glue.js";
import { type Contents, initialWord } from "./model.js";

type Access = Pick<WritePort, "clock" | "fallingEdge" | "address" | "data" | "mask">;

/** One port's write to one word. */
interface WordWrite extends Clocking {
  readonly data: Value;
  readonly enables: Value;
}

/** The words of a memory as registers, each built when it is first read. Later writes win over earlier ones. */
export class RegisterFile {
  private readonly words = new Map<number, Value>();
  private readonly addressed: Access[];
  private readonly fixed = new Map<number, Access[]>();

  constructor(
    private readonly glue: Glue,
    private readonly contents: Contents,
    private readonly writes: readonly Access[],
  ) {
    this.addressed = writes.filter((write) => !isKnown(write.address));
    const fixed = writes.filter((write) => isKnown(write.address));
    const indexOf = (write: Access): number => Number(toBigInt(write.address));
    for (const group of groupBy(fixed, indexOf)) this.fixed.set(indexOf(group[0]), group);
  }

  /** The word at `address`, through a tree of muxes. */
  read(address: Value): Value {
    const { depth, width } = this.contents;
    const word = wordTree(this.glue.builder, address, depth, (index) => this.word(index));
    return word ?? new Array<Net>(width).fill(X);
  }

  private word(index: number): Value {
    const word = this.words.get(index) ?? this.buildWord(index);
    this.words.set(index, word);
    return word;
  }

  private buildWord(index: number): Value {
    const init = initialWord(this.contents, index);
    const domains = groupBy(this.writesTo(index), (write) => write.clock * 2 + Number(write.fallingEdge));
    if (domains.length === 1) return this.register(domains[0], init);
    const zeroFilled = init.map((net) => (net === X ? ZERO : net));
    return domains.length === 0 ? zeroFilled : this.registerOnSeveralClocks(domains, zeroFilled);
  }

  private writesTo(index: number): WordWrite[] {
    const fixed = this.fixed.get(index);
    const mayHit = (write: Access): boolean => fixed?.includes(write) || !isKnown(write.address);
    const writes: WordWrite[] = [];
    for (const write of fixed ? this.writes.filter(mayHit) : this.addressed) {
      const hit = this.decode(write.address, index);
      if (hit !== ZERO) writes.push({ ...write, enables: write.mask.map((net) => this.glue.and(net, hit)) });
    }
    return writes;
  }

  /** The halves of the address are decoded apart, so that many words share each half's gates. */
  private decode(address: Value, index: number): Net {
    if (bitsFor(index + 1) > address.length) return ZERO;
    const wanted = constant(index, address.length);
    const split = bitsFor(this.contents.depth) >> 1;
    const low = this.glue.equal(address.slice(0, split), wanted.slice(0, split));
    return this.glue.and(low, this.glue.equal(address.slice(split), wanted.slice(split)));
  }

  /** One register for each lane of bits whose enables agree. */
  private register(writes: readonly WordWrite[], init: Value): Value {
    const { builder } = this.glue;
    const { clock, fallingEdge } = writes[0];
    const word = init.map((net) => (net === X ? ZERO : net));
    const enablesOf = (column: number): Value => writes.map((write) => write.enables[column]);
    for (const lane of groupBy([...init.keys()], (column) => enablesOf(column).join())) {
      const inLane = (value: Value): Value => lane.map((column) => value[column]);
      const [first, ...later] = writes.filter((write) => write.enables[lane[0]] !== ZERO);
      if (!first) continue;
      let data = inLane(first.data);
      for (const write of later) data = builder.mux(write.enables[lane[0]], inLane(write.data), data);
      const enable = this.glue.any(enablesOf(lane[0]));
      const output = builder.emit({ ...plainFlipFlop(data, clock), fallingEdge, enable, init: inLane(init) });
      for (const [bit, column] of lane.entries()) word[column] = output[bit];
    }
    return word;
  }

  /**
   * The word is the exclusive or of one register per clock, and a write cancels the other registers (LaForest
   * et al., "Multi-Ported Memories for FPGAs via XOR").
   */
  private registerOnSeveralClocks(domains: readonly WordWrite[][], init: Value): Value {
    const { builder } = this.glue;
    const shares = domains.map(() => builder.netlist.placeholder(init.length));
    const combine = (values: readonly Value[]): Value =>
      values.reduce((sum, value) => builder.xor(sum, value));
    domains.forEach((writes, domain) => {
      const others = shares.toSpliced(domain, 1);
      const encoded = writes.map((write) => ({ ...write, data: combine([write.data, ...others]) }));
      builder.netlist.replace(
        shares[domain],
        this.register(encoded, domain === 0 ? init : init.map(() => ZERO)),
      );
    });
    return combine(shares);
  }
}
