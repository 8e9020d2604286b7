import type { FlipFlop } from "../../netlist/cell.js";
import { isKind, type Node, type NodeOf } from "../../netlist/netlist.js";
import { forEachInput, isBoundary, mapInputs, plainFlipFlop } from "../../netlist/operands.js";
import { isConstantNet, isKnown, type Net, ONE, toBigInt, type Value, X, ZERO } from "../../netlist/value.js";
import { type Glue, remember, sameClocking } from "../glue.js";
import type { RegisterFile } from "./logic.js";
import { type Context, initialWord, type Lookup, type Read, type Sink } from "./model.js";

/** The most cells between the registers and the address. They are copied, and their delay moves a cycle earlier. */
const MAX_CELLS = 24;

/** An address that follows from registers of one clock and nothing else. */
export interface AddressCone {
  readonly registers: readonly NodeOf<"flipFlop">[];
  /** The registers' inputs that the address depends on. */
  readonly inputs: Value;
}

/** The registers behind a read's address, if the read can happen at their edge instead. */
export function findAddressCone({ glue, memory }: Context, address: Value): AddressCone | undefined {
  const { netlist } = glue.builder;
  const nets = new Set(address);
  const cells = new Set<Node>();
  const registers = new Set<NodeOf<"flipFlop">>();
  const inputs: Net[] = [];
  for (const net of nets) {
    if (isConstantNet(net)) continue;
    const node = netlist.driver(net);
    if (isKind(node, "flipFlop")) {
      registers.add(node);
      inputs.push(node.cell.data[net - node.output[0]]);
    } else if (!node || isBoundary(node.cell) || cells.add(node).size > MAX_CELLS) return undefined;
    else forEachInput(node.cell, (input) => nets.add(input));
  }
  const [first] = registers;
  const fits = ({ cell }: NodeOf<"flipFlop">): boolean =>
    sameClocking(cell, first.cell) && cell.load === ZERO && cell.clear === first.cell.clear;
  if (!first || ![...registers].every(fits)) return undefined;
  // A write on another edge would show at once in the design, but not in the RAM.
  if (!memory.writes.every((port) => sameClocking(port, first.cell))) return undefined;
  return { registers: [...registers], inputs };
}

/** The address with something else in place of each register bit. */
function substitute(
  glue: Glue,
  address: Value,
  instead: (cell: FlipFlop, bit: number, net: Net) => Net,
): Value {
  const copies = new Map<Node, Value>();
  const copy = (net: Net): Net => {
    const node = glue.builder.netlist.driver(net);
    if (!node) return net;
    const bit = net - node.output[0];
    if (node.cell.kind === "flipFlop") return instead(node.cell, bit, net);
    return remember(copies, node, () => glue.builder.emit(mapInputs(node.cell, copy)))[bit];
  };
  return address.map(copy);
}

/**
 * Reads at the edge, from the address that the registers are about to take. An asynchronous clear moves the
 * address between edges, so the word that it points at then is kept in `shadow` as well.
 */
export function absorbAddressRegisters(
  { glue, memory, readers }: Context,
  { node, address }: Lookup,
  cone: AddressCone,
  shadow: RegisterFile,
): Read {
  const { clock, fallingEdge, clear } = cone.registers[0].cell;
  const register = { ...plainFlipFlop([X], clock), fallingEdge };
  const firstAddress = substitute(glue, address, (cell, bit) => cell.init[bit]);
  const firstWord = initialWord(
    memory,
    isKnown(firstAddress) ? Number(toBigInt(firstAddress)) : memory.depth,
  );
  const clearedAddress = substitute(glue, address, (cell, bit) => cell.clearValue[bit]);
  const clearedWord =
    clear === ZERO ? undefined : shadow.read(clearedAddress.map((net) => (net === ONE ? ONE : ZERO)));
  const isCleared = (): Net =>
    glue.flipFlop({ ...register, data: [ZERO], clear, clearValue: [ONE], init: [ZERO] });
  const sinkOf = (column: number): Sink => ({
    output: node.output[column],
    register: { ...register, init: [firstWord[column]] },
    tapCount: 1,
    override: clearedWord && { select: isCleared(), value: clearedWord[column] },
  });
  const columns = [...node.output.keys()].filter((column) => readers.count(node.output[column]) > 0);
  return {
    address: substitute(glue, address, (cell, bit, net) => glue.nextState(cell, bit, net)),
    ratio: 0,
    range: node.origin.range,
    taps: columns.map((column) => ({ column, sink: sinkOf(column), when: ONE })),
    clocking: { clock, fallingEdge },
    enable: ONE,
    transparent: true,
  };
}
