import type { Netlist, Node } from "../netlist/netlist.js";
import { isBoundary, operandsOf } from "../netlist/operands.js";

export interface LogicOrder {
  /** The logic cells, each after those that it reads unless they share a cycle. */
  readonly logic: Node[];
  /** The groups of cells that feed each other: the strongly connected components. */
  readonly cycles: Node[][];
}

interface Frame {
  readonly node: Node;
  readonly sources: Node[];
  next: number;
}

/** The logic cells that a cell reads. One may be listed more than once. */
export function logicSources(netlist: Netlist, node: Node): Node[] {
  const sources: Node[] = [];
  let last: Node | undefined;
  for (const operand of operandsOf(node.cell)) {
    for (let bit = 0; bit < operand.length; bit++) {
      const driver = netlist.driver(operand[bit]);
      if (driver === undefined || driver === last) continue;
      last = driver;
      if (!isBoundary(driver.cell)) sources.push(driver);
    }
  }
  return sources;
}

/** Orders the logic of a swept netlist, by Tarjan's algorithm with a stack of its own. */
export function orderLogic(netlist: Netlist): LogicOrder {
  const DONE = 0x7fffffff;
  const entered = new Int32Array(netlist.nodeLimit);
  const lowest = new Int32Array(netlist.nodeLimit);
  const order: LogicOrder = { logic: [], cycles: [] };
  const open: Node[] = [];
  const frames: Frame[] = [];
  let clock = 0;

  const enter = (node: Node): void => {
    entered[node.id] = ++clock;
    lowest[node.id] = clock;
    open.push(node);
    frames.push({ node, sources: logicSources(netlist, node), next: 0 });
  };
  const closeComponent = ({ node, sources }: Frame): void => {
    const component = open.splice(open.lastIndexOf(node)).reverse();
    for (const member of component) {
      lowest[member.id] = DONE;
      order.logic.push(member);
    }
    if (component.length > 1 || sources.includes(node)) order.cycles.push(component);
  };

  for (const root of netlist.nodes()) {
    if (entered[root.id] === 0 && !isBoundary(root.cell)) enter(root);
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      const id = frame.node.id;
      const source = frame.sources[frame.next];
      if (source === undefined) {
        frames.pop();
        if (lowest[id] === entered[id]) closeComponent(frame);
      } else if (entered[source.id] === 0) {
        enter(source);
      } else {
        lowest[id] = Math.min(lowest[id], lowest[source.id]);
        frame.next++;
      }
    }
  }
  return order;
}
