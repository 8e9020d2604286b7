// An asynchronous reset moves a read's address between edges, which a block RAM cannot follow. So the netlist keeps
// the word at that address in flip-flops too, and a proof has to know which.
import { FALSE, TRUE } from "../../aig/aig.js";
import { remember } from "../../infer/glue.js";
import { evaluate } from "../../netlist/evaluate.js";
import { isKind, type Netlist, type Node, type NodeOf } from "../../netlist/netlist.js";
import { isBoundary, mapInputs } from "../../netlist/operands.js";
import { isKnown, type Net, toBigInt, type Value, X, ZERO } from "../../netlist/value.js";
import { initialBit, type Store } from "../machine/machine.js";
import type { Product, Shadow } from "../machine/product.js";
import type { Word } from "../machine/words.js";
import { Classes, termFinder } from "./classes.js";
import { AnyState } from "./starts.js";

/** How many cells may lie in a row between the registers and an address. */
const MOST_LEVELS = 32;

/** Guesses the flip-flops that repeat words of these memories of the source. */
export function findShadows(product: Product, memories: readonly Store[]): Shadow[] {
  const words = memories.flatMap((store) =>
    addressesInReset(product.sides.source.netlist, store).map((address) => ({
      memory: store.name,
      address,
      levels: product.readWord(store, address).slice(0, store.width),
    })),
  );
  if (words.length === 0) return [];
  const classes = new Classes(product, {
    facts: words.flatMap(({ levels }) => levels),
    governed: new Set(),
    isVoid: FALSE,
    start: (aig) => new InitialWords(aig, "defined"),
  });
  classes.settle();
  const termOf = termFinder(product, classes);
  return words.map(({ memory, address, levels }) => ({ memory, address, terms: levels.map(termOf) }));
}

/** The addresses that the reads of a memory have while every asynchronous reset is active. */
function addressesInReset(netlist: Netlist, { name, depth }: Store): number[] {
  const outputs = new Map<Node, Value>();
  const levelOf = (net: Net, levels: number): Net => {
    const node = netlist.driver(net);
    if (!node) return net;
    const lane = net - node.output[0];
    if (isKind(node, "flipFlop")) return node.cell.clear === ZERO ? X : node.cell.clearValue[lane];
    if (isBoundary(node.cell) || levels === MOST_LEVELS) return X;
    const withLevels = (): Value =>
      evaluate(mapInputs(node.cell, (input) => levelOf(input, levels + 1))) ?? [];
    return remember(outputs, node, withLevels)[lane] ?? X;
  };
  const addresses = netlist
    .nodesOf("memoryRead")
    .filter(({ cell }) => (netlist.driver(cell.memory) as NodeOf<"memory">).cell.name === name)
    .filter(({ cell }) => !isKnown(cell.address))
    .map(({ cell }) => cell.address.map((net) => levelOf(net, 0)))
    .filter(isKnown)
    .map((address) => Number(toBigInt(address)));
  return [...new Set(addresses)].filter((address) => address < depth);
}

/** Any state in which the words at constant addresses are as at power-up, and so agree with their classes. */
class InitialWords extends AnyState {
  override word(store: Store, address: Word): Word {
    if (!address.every((bit) => bit === FALSE || bit === TRUE)) return super.word(store, address);
    const index = address.reduce((sum, bit, at) => sum + bit * 2 ** at, 0);
    return Array.from({ length: store.columns }, (_, column) => initialBit(store, index, column) ?? FALSE);
  }
}
