import type { WritePort } from "../../netlist/cell.js";
import {
  bitsFor,
  constant,
  isAll,
  isConstantNet,
  type Net,
  ONE,
  repeat,
  resize,
  sameValue,
  type Value,
  X,
  ZERO,
} from "../../netlist/value.js";
import { type Glue, sameClocking } from "../glue.js";
import { type Context, isWriting, type Write } from "./model.js";
import { findNeighbours, mergeGreedily, type Neighbours } from "./neighbours.js";

/** The memory's assignments as ports: those to the same or neighbouring words are one port. */
export function findWrites(context: Context): Write[] {
  const { memory, glue } = context;
  const confined = memory.writes.map((port) => confine(context, port));
  const unordered = confined.map((write, index) => {
    const winners = confined.filter((_, later) => memory.writes[later].overrides.includes(index));
    return winners.reduce((loser, winner) => giveWay(context, loser, winner), write);
  });
  const active = unordered.filter((write) => !isAll(write.mask, ZERO));
  const groups = findNeighbours(active, memory.depth, (write) => `${write.clock} ${write.fallingEdge}`);
  return groups.map((group) => joinNeighbours(glue, group));
}

/** Makes one port of those that never write at the same edge. */
export function mergeExclusiveWrites({ glue, prover }: Context, writes: readonly Write[]): Write[] {
  return mergeGreedily(writes, (earlier, later) => {
    const select = isWriting(glue, later);
    if (!sameClocking(earlier, later) || prover.possible(isWriting(glue, earlier), select)) return undefined;
    const ratio = Math.max(earlier.ratio, later.ratio);
    const [one, other] = [earlier, later].map((write) => widen(glue, write, ratio));
    return {
      ...overlay(glue, one, other, select),
      address: glue.chooseNumber(select, other.address, one.address),
    };
  });
}

/** A RAM wraps an address that is too large, so such a write is masked. */
function confine(context: Context, port: WritePort): Write {
  const { glue, prover, memory } = context;
  const addressBits = bitsFor(memory.depth);
  const inRange = glue.equal(port.address.slice(addressBits), []);
  const confined = (net: Net): Net =>
    prover.possible(net, glue.not(inRange)) ? glue.and(net, inRange) : net;
  return {
    clock: port.clock,
    fallingEdge: port.fallingEdge,
    address: resize(port.address, addressBits),
    ratio: 0,
    data: port.data,
    mask: findLanes(context, port.mask).map(confined),
    range: port.range ?? memory.origin.range,
  };
}

/** The mask with one net for neighbouring bits that are always equal, as those of `word[8 * lane +: 8]` are. */
function findLanes({ glue, prover }: Context, mask: Value): Value {
  const lanes: Net[] = [];
  const implies = (a: Net, b: Net): boolean => !prover.possible(a, glue.not(b));
  for (const net of mask) {
    const previous = lanes.at(-1) ?? net;
    if (isConstantNet(net)) lanes.push(net === ONE ? ONE : ZERO);
    else lanes.push(net === previous || (implies(net, previous) && implies(previous, net)) ? previous : net);
  }
  return lanes;
}

/** Masks the bits that `winner` writes too. Ports with one address keep their order until they are joined. */
function giveWay({ glue, prover }: Context, loser: Write, winner: Write): Write {
  if (!sameClocking(loser, winner) || sameValue(loser.address, winner.address)) return loser;
  const sameWord = glue.equal(loser.address, winner.address);
  const mask = loser.mask.map((net, column) => {
    const beaten = glue.and(sameWord, winner.mask[column]);
    return prover.possible(net, beaten) ? glue.and(net, glue.not(beaten)) : net;
  });
  return { ...loser, mask };
}

function joinNeighbours(glue: Glue, { ratio, members }: Neighbours<Write>): Write {
  return members
    .map(({ port }) => widen(glue, port, ratio))
    .reduce((all, write) => overlay(glue, all, write));
}

/** The same write through a port of more words. */
function widen(glue: Glue, write: Write, ratio: number): Write {
  const extraBits = ratio - write.ratio;
  const low = write.address.slice(0, extraBits);
  const hits = Array.from({ length: 1 << extraBits }, (_, part) =>
    glue.equal(low, constant(part, extraBits)),
  );
  return {
    ...write,
    ratio,
    address: write.address.slice(extraBits),
    data: hits.flatMap((hit) => (hit === ZERO ? repeat(X, write.data.length) : write.data)),
    mask: hits.flatMap((hit) => write.mask.map((net) => glue.and(net, hit))),
  };
}

/** Both ports' data and masks at the earlier's address. The later wins where it writes, or while `select` is high. */
function overlay(glue: Glue, earlier: Write, later: Write, select?: Net): Write {
  const written = (write: Write, column: number): Net =>
    write.mask[column] === ZERO ? X : write.data[column];
  return {
    ...earlier,
    data: later.mask.map((net, column) =>
      glue.choose(select ?? net, written(later, column), written(earlier, column)),
    ),
    mask: later.mask.map((net, column) => glue.or(net, earlier.mask[column])),
  };
}
