import type { Net } from "../netlist/value.js";
import { type Arc, isPort, type Source, type TimingGraph } from "./graph.js";

const OPEN = 1;
const DONE = 2;

/**
 * The arcs to ignore so that no loop is left. The search runs forwards from where paths start, so each cut arc
 * leads back to a net that is reached anyway, and no endpoint is lost.
 */
export function findLoopArcs(graph: TimingGraph): Set<Arc> {
  const loopArcs = new Set<Arc>();
  const states = new Uint8Array(graph.netlist.netLimit);
  const stack: { readonly net: Net; readonly arcs: Arc[] }[] = [];
  const enter = (net: Net): void => {
    states[net] = OPEN;
    // An order that does not depend on when each cell was read.
    const arcs = graph.sinksOf(net).flatMap((sink) => sink.arcs);
    stack.push({ net, arcs: arcs.sort((a, b) => a.to.net - b.to.net) });
  };
  const sources = [...graph.nets].sort((a, b) => a - b).flatMap((net) => graph.sources[net] ?? []);
  const startsPaths = ({ clocking, owner }: Source): boolean => clocking !== undefined || isPort(owner);
  for (const root of [...sources.filter(startsPaths), ...sources]) {
    if (!states[root.net]) enter(root.net);
    while (stack.length > 0) {
      const { net, arcs } = stack[stack.length - 1];
      const arc = arcs.pop();
      if (!arc) {
        states[net] = DONE;
        stack.pop();
      } else if (states[arc.to.net] === OPEN) loopArcs.add(arc);
      else if (!states[arc.to.net]) enter(arc.to.net);
    }
  }
  return loopArcs;
}
