import type { Builder } from "../../netlist/builder.js";
import type { FlipFlop } from "../../netlist/cell.js";
import { isKind, type Netlist } from "../../netlist/netlist.js";
import { isKnownNet, type Net, ONE, ZERO } from "../../netlist/value.js";
import { Readers } from "../readers.js";
import { Rewriter } from "../simplify/rewriter.js";
import { bitsOf, LoadCounts, regroup } from "./bits.js";

/** One way to read a register bit's data as `reset ? level : data`. */
interface Reset {
  readonly reset: Net;
  readonly level: Net;
  readonly data: Net;
}

/**
 * Moves the muxes that load a constant into the synchronous reset of the register behind them. Conditions
 * after the first need logic to join them, so they are taken only when `fewestLoads` bits share it.
 */
export function recoverResets(netlist: Netlist, fewestLoads: number): void {
  const readers = new Readers(netlist);
  const builder = Rewriter.over(netlist);
  const loads = new LoadCounts();
  const registers = netlist.nodesOf("flipFlop").filter((node) => node.cell.reset === ZERO);
  const choices = registers.map((node) => {
    builder.origin = node.origin;
    return node.cell.data.map((data) => findResets(builder, readers, data));
  });
  for (const { reset } of choices.flat(2)) loads.add(reset);
  // Block RAM can only take a read register that follows it directly.
  const pays = ({ reset, data }: Reset, index: number): boolean =>
    index === 0 || loads.of(reset) >= fewestLoads || isKind(netlist.driver(data), "memoryRead");
  for (const [index, node] of registers.entries()) {
    if (choices[index].every((resets) => resets.length === 0)) continue;
    const bits = bitsOf(node).map((bit, lane) => withReset(bit, choices[index][lane].findLast(pays)));
    regroup(netlist, node, bits);
  }
  netlist.sweep();
}

/** The resets that take in one more mux each, from the outermost. */
function findResets(builder: Builder, readers: Readers, start: Net): Reset[] {
  const resets: Reset[] = [];
  for (let net = start; readers.count(net) === 1; net = resets[resets.length - 1].data) {
    const driver = builder.netlist.driver(net);
    if (!isKind(driver, "mux")) break;
    const lane = net - driver.output[0];
    const { select, ifTrue, ifFalse } = driver.cell;
    const onHigh = isKnownNet(ifTrue[lane]);
    const [level, data] = onHigh ? [ifTrue[lane], ifFalse[lane]] : [ifFalse[lane], ifTrue[lane]];
    const outer = resets.at(-1);
    if (!isKnownNet(level) || (outer && outer.level !== level)) break;
    const condition = onHigh ? select : builder.notBit(select);
    resets.push({ reset: builder.orBits(outer?.reset ?? ZERO, condition), level, data });
  }
  return resets;
}

function withReset(bit: FlipFlop, found: Reset | undefined): FlipFlop {
  if (!found) return bit;
  const { reset, level, data } = found;
  return { ...bit, data: [data], reset, resetValue: [level], resetOverEnable: bit.enable === ONE };
}
