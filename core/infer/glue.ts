import type { Builder } from "../netlist/builder.js";
import type { FlipFlop } from "../netlist/cell.js";
import { plainFlipFlop } from "../netlist/operands.js";
import { isKnownNet, type Net, ONE, resize, type Value, X, ZERO } from "../netlist/value.js";

/** The edge that a register or a port acts on. */
export interface Clocking {
  readonly clock: Net;
  readonly fallingEdge: boolean;
}

export const sameClocking = (a: Clocking, b: Clocking): boolean =>
  a.clock === b.clock && a.fallingEdge === b.fallingEdge;

export const distinct = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

/** The items that share a key, in the order in which the keys first appear. */
export function groupBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item, index: number) => unknown,
): Item[][] {
  const groups = new Map<unknown, Item[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  });
  return [...groups.values()];
}

/** Above any net's number, so that two nets make one exact key. */
const NET_SPAN = 2 ** 26;

/**
 * Builds control logic in which equal requests give the same net, so that inference can compare conditions by
 * identity. What it builds for a mapping that is not chosen has no reader, and goes in the next sweep.
 */
export class Glue {
  private readonly inverses = new Map<Net, Net>();
  private readonly products = new Map<number, Net>();
  private readonly sums = new Map<number, Net>();
  private readonly others = new Map<string, Net>();

  constructor(readonly builder: Builder) {}

  not(a: Net): Net {
    return remember(this.inverses, a, () => this.builder.notBit(a));
  }

  and(a: Net, b: Net): Net {
    return remember(this.products, pairKey(a, b), () => this.builder.andBits(a, b));
  }

  or(a: Net, b: Net): Net {
    return remember(this.sums, pairKey(a, b), () => this.builder.orBits(a, b));
  }

  all(nets: Value): Net {
    return distinct(nets).reduce((all, net) => this.and(all, net), ONE);
  }

  any(nets: Value): Net {
    return distinct(nets).reduce((any, net) => this.or(any, net), ZERO);
  }

  /** A mux that is left out where an arm is undefined. */
  choose(select: Net, ifTrue: Net, ifFalse: Net): Net {
    if (ifTrue === X || ifFalse === X) return ifTrue === X ? ifFalse : ifTrue;
    const key = `mux ${select} ${ifTrue} ${ifFalse}`;
    return remember(this.others, key, () => this.builder.muxBit(select, ifTrue, ifFalse));
  }

  /** `choose` for unsigned numbers of any widths. */
  chooseNumber(select: Net, ifTrue: Value, ifFalse: Value): Value {
    const width = Math.max(ifTrue.length, ifFalse.length);
    return resize(ifTrue, width).map((net, bit) => this.choose(select, net, ifFalse[bit] ?? ZERO));
  }

  /** Whether two unsigned numbers of any widths are equal. */
  equal(a: Value, b: Value): Net {
    const left: Net[] = [];
    const right: Net[] = [];
    for (let bit = 0; bit < Math.max(a.length, b.length); bit++) {
      const [one, other] = [a[bit] ?? ZERO, b[bit] ?? ZERO];
      if (one === other) continue;
      if (isKnownNet(one) && isKnownNet(other)) return ZERO;
      left.push(Math.max(one, other));
      right.push(Math.min(one, other));
    }
    if (left.length === 0) return ONE;
    return remember(this.others, `equal ${left} ${right}`, () => this.builder.equal(left, right));
  }

  /** `data` as it was at the last enabled edge. A constant that `init` allows needs no register. */
  delay(data: Net, { clock, fallingEdge }: Clocking, enable: Net = ONE, init: Net = X): Net {
    if (data === X || (isKnownNet(data) && (init === X || init === data))) return data === X ? init : data;
    return this.flipFlop({ ...plainFlipFlop([data], clock), fallingEdge, enable, init: [init] });
  }

  /** The output of a register of one bit. */
  flipFlop(cell: FlipFlop): Net {
    return remember(this.others, Object.values(cell).join(" "), () => this.builder.emit(cell)[0]);
  }

  /** What one bit of a register, now `output`, will hold after the next edge, if no asynchronous control acts. */
  nextState(cell: FlipFlop, bit: number, output: Net): Net {
    const { builder } = this;
    const reset = (net: Net): Net => builder.muxBit(cell.reset, cell.resetValue[bit], net);
    const hold = (net: Net): Net => builder.muxBit(cell.enable, net, output);
    const next = (): Net =>
      cell.resetOverEnable ? reset(hold(cell.data[bit])) : hold(reset(cell.data[bit]));
    return remember(this.others, `next ${output}`, next);
  }
}

const pairKey = (a: Net, b: Net): number => Math.min(a, b) * NET_SPAN + Math.max(a, b);

/** The entry for `key`, which `make` supplies the first time. */
export function remember<Key, Entry>(table: Map<Key, Entry>, key: Key, make: () => Entry): Entry {
  let entry = table.get(key);
  if (entry === undefined) {
    entry = make();
    table.set(key, entry);
  }
  return entry;
}
