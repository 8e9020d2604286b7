import type { Builder } from "../../core/netlist/builder.js";
import type { Add, Less } from "../../core/netlist/cell.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import {
  isConstant,
  isConstantNet,
  type Net,
  ONE,
  resize,
  type Value,
  ZERO,
} from "../../core/netlist/value.js";
import { compareBySubtraction } from "../../core/passes/arithmetic/adders.js";
import { defined, inverseOf } from "../../core/passes/lanes.js";
import { Readers } from "../../core/passes/readers.js";
import { Rewriter } from "../../core/passes/simplify/rewriter.js";
import { isGateLogic } from "../../core/passes/to-aig.js";
import { trimUnusedBits } from "../../core/passes/trim.js";

const CELL_BITS = 4;

/** Narrower ones are no larger in plain LUTs, where they also merge with the logic around them. */
const FEWEST_BITS = 5;
const FEWEST_BITS_WITH_CONSTANT = 17;
const FEWEST_COMPARED_BITS = 12;

/** One bit of a chain. It passes the carry on while `propagate` is high, and else gives `generate`. */
interface Link {
  readonly propagate: Net;
  readonly generate: Net;
}

/**
 * Turns adders and comparisons into chains of `CARRY4`. What feeds a chain is left as logic, so the mapper
 * merges it with the gates and muxes before the operands.
 */
export function mapCarries(netlist: Netlist): void {
  compareBySubtraction(netlist, () => false);
  const readers = new Readers(netlist);
  const builder = Rewriter.over(netlist);
  const comparisons = new Map<string, Net>();
  for (const node of netlist.nodes()) {
    const { cell } = node;
    builder.origin = node.origin;
    if (cell.kind === "add" && cell.a.length >= (hasConstant(cell) ? FEWEST_BITS_WITH_CONSTANT : FEWEST_BITS))
      netlist.replaceNode(node, buildSum(builder, readers, cell));
    if (cell.kind === "less" && cell.a.length >= FEWEST_COMPARED_BITS && !hasConstant(cell))
      netlist.replaceNode(node, [compare(builder, cell, comparisons)]);
  }
  netlist.sweep();
  trimUnusedBits(netlist);
}

const hasConstant = ({ a, b }: Add | Less): boolean => isConstant(a) || isConstant(b);

function buildSum(builder: Builder, readers: Readers, { a, b, carryIn }: Add): Value {
  const effort = (net: Net): number => effortToSupply(builder.netlist, readers, net);
  // A bit that does not propagate has equal operands, so either gives the carry.
  const links = builder
    .xor(a, b)
    .map((propagate, bit) => ({ propagate, generate: effort(b[bit]) < effort(a[bit]) ? b[bit] : a[bit] }));
  const top = links[links.length - 1];
  // Neither the carry out of the top bit nor a cell for that bit alone is needed.
  if (links.length % CELL_BITS !== 1)
    return placeChain(builder, links.with(-1, { ...top, generate: ZERO }), carryIn).sums;
  const { sums, carryOut } = placeChain(builder, links.slice(0, -1), carryIn);
  return [...sums, builder.xorBits(carryOut, top.propagate)];
}

const EFFORT = { constant: 0, wire: 1, sharedLut: 2, inverter: 3, ownLut: 4 };

/** Ranks the nets by what it takes to have them beside the LUT that reads them. */
function effortToSupply(netlist: Netlist, readers: Readers, net: Net): number {
  if (isConstantNet(net)) return EFFORT.constant;
  const source = inverseOf(netlist, net) ?? net;
  const driver = netlist.driver(source);
  const isFromCell = !driver || !isGateLogic(driver) || driver.cell.kind === "add";
  if (isFromCell) return source === net ? EFFORT.wire : EFFORT.inverter;
  return source === net && readers.count(net) > 1 ? EFFORT.sharedLut : EFFORT.ownLut;
}

/** The signed and the unsigned comparison of two numbers share a chain, which `built` remembers. */
function compare(builder: Builder, { a, b, signed }: Less, built: Map<string, Net>): Net {
  const key = `${a} ${b}`;
  const isLess = built.get(key) ?? buildComparison(builder, a, b);
  built.set(key, isLess);
  const top = a.length - 1;
  return signed ? builder.xorBits(isLess, builder.xorBits(a[top], b[top])) : isLess;
}

/** Two bits to a link: both of its functions read the same four signals, so they share a LUT site. */
function buildComparison(builder: Builder, a: Value, b: Value): Net {
  const top = a.length - 1;
  const differs = builder.xor(a, b);
  const links: Link[] = [];
  for (let low = 0; low <= top; low += 2) {
    const high = Math.min(low + 1, top);
    links.push({
      propagate: builder.notBit(builder.orBits(differs[low], differs[high])),
      generate: builder.muxBit(differs[high], b[high], b[low]),
    });
  }
  // nextpnr takes a carry out only at the end of a cell, so the last one is filled up with links that pass it on.
  while (links.length % CELL_BITS !== 0) links.push({ propagate: ONE, generate: ZERO });
  return placeChain(builder, links, ZERO).carryOut;
}

function placeChain(builder: Builder, links: readonly Link[], carryIn: Net): { sums: Value; carryOut: Net } {
  const sums: Net[] = [];
  let carry = defined(carryIn);
  for (let first = 0; first < links.length; first += CELL_BITS) {
    const own = links.slice(first, first + CELL_BITS);
    const pins = (input: keyof Link): Value =>
      resize(
        own.map((link) => defined(link[input])),
        CELL_BITS,
      );
    const [CYINIT, CI] = first === 0 ? [[carry], [ZERO]] : [[ZERO], [carry]];
    const { O, CO } = builder.primitive("CARRY4", {
      inputs: { CI, CYINIT, DI: pins("generate"), S: pins("propagate") },
      outputs: { O: CELL_BITS, CO: CELL_BITS },
    });
    sums.push(...O.slice(0, own.length));
    carry = CO[CELL_BITS - 1];
  }
  return { sums, carryOut: carry };
}
