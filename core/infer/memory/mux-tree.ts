import type { Cell, Mux, Select } from "../../netlist/cell.js";
import type { Node } from "../../netlist/netlist.js";
import { type Net, ONE, type Value, X } from "../../netlist/value.js";
import type { Readers } from "../../passes/readers.js";
import { type Glue, groupBy, remember } from "../glue.js";

/** Muxes deeper than this are ordinary logic to the search, which bounds its recursion. */
const MAX_DEPTH = 200;

export const isMux = (cell: Cell): cell is Mux | Select => cell.kind === "mux" || cell.kind === "select";

/** Both kinds of mux as a parallel one. */
export function asSelect(cell: Mux | Select): Omit<Select, "kind"> {
  return cell.kind === "select"
    ? cell
    : { selects: [cell.select], arms: [cell.ifTrue], otherwise: cell.ifFalse };
}

/** The places of `net` in `value`. */
export function placesOf(value: Value, net: Net): number[] {
  const places: number[] = [];
  for (let at = value.indexOf(net); at >= 0; at = value.indexOf(net, at + 1)) places.push(at);
  return places;
}

/** The outputs of a mux that can pass `net` on; nothing if `node` uses it in any other way. */
function passedOn(node: Node, net: Net): Net[] | undefined {
  if (!isMux(node.cell)) return undefined;
  const { selects, arms, otherwise } = asSelect(node.cell);
  if (selects.includes(net)) return undefined;
  return [...arms, otherwise].flatMap((arm) => placesOf(arm, net).map((bit) => node.output[bit]));
}

/** Where some nets go through muxes. */
export interface Reach {
  /** The nets themselves, and the outputs of the muxes that pass them on. */
  readonly nets: ReadonlySet<Net>;
  /** Every other use. One without a node is a port or a kept name. */
  readonly uses: readonly { readonly net: Net; readonly node?: Node }[];
}

export function followMuxes(readers: Readers, roots: Value): Reach {
  const depths = new Map(roots.map((net) => [net, 0]));
  const uses: { net: Net; node?: Node }[] = [];
  for (const [net, depth] of depths) {
    if (readers.isObserved(net)) uses.push({ net });
    for (const node of readers.of(net)) {
      const outputs = depth < MAX_DEPTH ? passedOn(node, net) : undefined;
      if (!outputs) uses.push({ net, node });
      for (const output of outputs ?? []) if (!depths.has(output)) depths.set(output, depth + 1);
    }
  }
  return { nets: new Set(depths.keys()), uses };
}

/** A net that is `leaf` while `when` is high. */
export interface Path {
  readonly leaf: Net;
  readonly when: Net;
}

/** A net as paths that exclude each other, and the net that it equals while none holds. */
export interface Split {
  readonly paths: readonly Path[];
  readonly rest: Net;
}

/** Takes trees of muxes apart into the paths from chosen leaves, and the rest. */
export class MuxSplitter {
  private readonly splits = new Map<Net, Split>();

  constructor(
    private readonly glue: Glue,
    private readonly leaves: ReadonlySet<Net>,
    /** The nets that `followMuxes` reaches from the leaves. */
    private readonly reached: ReadonlySet<Net>,
  ) {}

  split(net: Net): Split {
    if (this.leaves.has(net)) return { paths: [{ leaf: net, when: ONE }], rest: X };
    const node = this.reached.has(net) ? this.glue.builder.netlist.driver(net) : undefined;
    const cell = node?.cell;
    if (!node || !cell || !isMux(cell)) return { paths: [], rest: net };
    return remember(this.splits, net, () => this.splitMux(cell, net - node.output[0]));
  }

  private splitMux(cell: Mux | Select, bit: number): Split {
    const { glue } = this;
    const { selects, arms, otherwise } = asSelect(cell);
    const parts = [...arms, otherwise].map((arm) => this.split(arm[bit]));
    const paths = parts.flatMap((part, arm) =>
      part.paths.map(({ leaf, when }) => ({ leaf, when: glue.and(armCondition(glue, selects, arm), when) })),
    );
    const joined = groupBy(paths, (path) => path.leaf).map((group) => ({
      leaf: group[0].leaf,
      when: glue.any(group.map((path) => path.when)),
    }));
    return { paths: joined, rest: this.joinRests(selects, parts) };
  }

  private joinRests(selects: Value, parts: readonly Split[]): Net {
    const defined = [...parts.keys()].filter((arm) => parts[arm].rest !== X);
    const last = defined.pop();
    if (last === undefined) return X;
    const arms = defined.map((arm) => [parts[arm].rest]);
    const chosen = defined.map((arm) => selects[arm]);
    return this.glue.builder.select(chosen, arms, [parts[last].rest])[0];
  }
}

/** Whether a parallel mux passes an arm. The one after the last is `otherwise`. */
export const armCondition = (glue: Glue, selects: Value, arm: number): Net =>
  selects[arm] ?? glue.not(glue.any(selects));
