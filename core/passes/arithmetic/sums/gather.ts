import type { Mux } from "../../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../../netlist/netlist.js";
import {
  isKnown,
  isKnownNet,
  ONE,
  resize,
  sameValue,
  toBigInt,
  type Value,
  ZERO,
} from "../../../netlist/value.js";
import { defined, inverseOf } from "../../lanes.js";
import { orderLogic } from "../../order.js";
import { Readers } from "../../readers.js";
import { significantBits } from "../multiply.js";
import { fixed, type Leaf, type Linear, multipleOf, rangeOf, rangeOfLeaf, scale, total } from "./linear.js";

/** What some cells compute together. */
interface Expression {
  readonly value: Linear;
  readonly adders: number;
  readonly products: number;
}

/** The low `width` bits of `root`, which are all that anything reads, are those of `value`. */
export interface Sum extends Expression {
  readonly root: Node;
  readonly width: number;
}

/** Gathering copies a sum at each step, so a longer chain is taken in pieces. */
const MOST_LEAVES = 512;

/** The largest sums of a swept netlist whose partial results nothing else reads. */
export function gatherSums(netlist: Netlist, takesProducts: boolean): Sum[] {
  return new Gatherer(netlist, takesProducts).run();
}

class Gatherer {
  private readonly readers: Readers;
  /** Those that are not part of a larger one so far. */
  private readonly sums = new Map<Node, Sum>();
  private readonly leaves = new Map<string, Leaf>();

  constructor(
    private readonly netlist: Netlist,
    private readonly takesProducts: boolean,
  ) {
    this.readers = new Readers(netlist);
  }

  run(): Sum[] {
    const { logic, cycles } = orderLogic(this.netlist);
    const looped = new Set(cycles.flat());
    for (const root of logic) {
      const { kind } = root.cell;
      if (looped.has(root) || (kind !== "add" && kind !== "multiply" && kind !== "mux")) continue;
      const width = this.widthRead(root);
      const expression = this.expressionAt(root, width);
      if (expression) this.sums.set(root, { ...expression, root, width });
    }
    return [...this.sums.values()];
  }

  private widthRead({ output }: Node): number {
    return output.findLastIndex((net) => this.readers.count(net) > 0) + 1;
  }

  private expressionAt(node: Node, width: number): Expression | undefined {
    const { cell } = node;
    if (cell.kind === "mux") return this.countAt(node, cell, width);
    if (cell.kind === "add") {
      if (this.isCountingStep(node)) return undefined;
      const operands = [cell.a, cell.b, resize([cell.carryIn], width)];
      return addUp(operands.map((operand) => this.read(operand.slice(0, width), [node])));
    }
    if (cell.kind !== "multiply" || !this.takesProducts) return undefined;
    const [a, b] = [cell.a, cell.b].map((operand) => operand.slice(0, width).map(defined));
    const [factor, other] = isKnown(a) ? [a, b] : [b, a];
    if (!isKnown(factor)) return undefined;
    return { value: scale(this.leafOf(other), toBigInt(factor, true)), adders: 0, products: 1 };
  }

  /** `if (gate) count = count + step` adds `gate * step`. */
  private countAt(node: Node, mux: Mux, width: number): Expression | undefined {
    const adder = this.netlist.driver(mux.ifTrue[0]);
    if (!isKind(adder, "add") || !this.isCountingStep(adder)) return undefined;
    const step = adder.cell.b.map((level) => (level === ONE ? mux.select : ZERO));
    return addUp([this.read(mux.ifFalse.slice(0, width), [node, adder]), this.read(resize(step, width), [])]);
  }

  private isCountingStep(adder: Node): boolean {
    const { cell, output } = adder;
    const mux = this.readers.soleReader(output[0]);
    if (cell.kind !== "add" || !isKnown(cell.b) || cell.carryIn !== ZERO || !isKind(mux, "mux")) return false;
    const { ifTrue, ifFalse } = mux.cell;
    // The adder may be narrower than the count, if it cannot wrap.
    const isWhole = output.length >= ifTrue.length || (cell.a.at(-1) === ZERO && cell.b.at(-1) === ZERO);
    return (
      isWhole &&
      sameValue(resize(output, ifTrue.length), ifTrue) &&
      sameValue(resize(cell.a, ifFalse.length), ifFalse) &&
      output.every((net, bit) => this.readers.count(net) <= (bit < ifTrue.length ? 1 : 0))
    );
  }

  /** An operand of `owners`, but for a multiple of 2 to the power of its width. */
  private read(operand: Value, owners: readonly Node[]): Expression {
    const value = operand.map(defined);
    const upright = value.map((net) => (isKnownNet(net) ? net ^ 1 : (inverseOf(this.netlist, net) ?? net)));
    if (isKnown(value) || upright.some((net, bit) => net === value[bit]))
      return this.readUpright(value, owners);
    const inverters = new Set(value.flatMap((net) => this.netlist.driver(net) ?? []));
    const isPrivate = [...inverters].every((inverter) => this.isReadOnlyBy(inverter, owners));
    const inner = this.readUpright(upright, isPrivate ? [...inverters] : []);
    return { ...inner, value: total([scale(inner.value, -1n), fixed(-1n)]) };
  }

  private readUpright(value: Value, owners: readonly Node[]): Expression {
    const place = value.findIndex((net) => net !== ZERO);
    const driver = place < 0 ? undefined : this.netlist.driver(value[place]);
    const inner = driver && this.sums.get(driver);
    const isOpen = inner && inner.value.weights.size < MOST_LEAVES && this.isReadOnlyBy(inner.root, owners);
    const seen = isOpen ? valueShown(inner, value.slice(place)) : undefined;
    if (!inner || !seen || readsTwice(owners[0], value[place])) {
      return { value: this.leafOf(value), adders: 0, products: 0 };
    }
    this.sums.delete(inner.root);
    return { ...inner, value: place === 0 ? seen : scale(seen, 1n << BigInt(place)) };
  }

  private isReadOnlyBy({ output }: Node, owners: readonly Node[]): boolean {
    const { readers } = this;
    return output.every(
      (net) => !readers.isObserved(net) && readers.of(net).every((reader) => owners.includes(reader)),
    );
  }

  private leafOf(value: Value): Linear {
    if (isKnown(value)) return fixed(toBigInt(value, value.length > 1));
    const place = value.findIndex((net) => net !== ZERO);
    const found = significantBits(value.slice(place));
    const key = `${found.signed} ${found.bits}`;
    const leaf = this.leaves.get(key) ?? found;
    this.leaves.set(key, leaf);
    return multipleOf(leaf, 1n << BigInt(place));
  }
}

function addUp(parts: readonly Expression[]): Expression {
  return {
    value: total(parts.map(({ value }) => value)),
    adders: parts.reduce((count, { adders }) => count + adders, 1),
    products: parts.reduce((count, { products }) => count + products, 0),
  };
}

/** `x + 4 * x` needs `x` itself, whatever that is the sum of. */
function readsTwice({ cell }: Node, net: number): boolean {
  return cell.kind === "add" && cell.a.includes(net) && cell.b.includes(net);
}

/** What `bits` hold, if they are the low bits of the sum, or all of it with an extension, where it cannot wrap. */
function valueShown({ root, width, value }: Sum, bits: Value): Linear | undefined {
  const output = root.output.slice(0, width);
  if (bits.length <= width) return sameValue(output.slice(0, bits.length), bits) ? value : undefined;
  const signed = bits[width] !== ZERO;
  if (!sameValue(resize(output, bits.length, signed), bits)) return undefined;
  const [range, room] = [rangeOf(value), rangeOfLeaf({ bits: output, signed })];
  return range.least >= room.least && range.most <= room.most ? value : undefined;
}
