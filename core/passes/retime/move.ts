import type { FlipFlop } from "../../netlist/cell.js";
import type { Netlist, Node, Origin } from "../../netlist/netlist.js";
import { mapInputs } from "../../netlist/operands.js";
import { type Net, type Value, X, ZERO } from "../../netlist/value.js";
import { controlsOf, type Edge, type RetimingGraph, type Vertex } from "./graph.js";
import type { Lags, Ranks } from "./lags.js";
import { hasReset, type Levels, type MovedLevels } from "./levels.js";

/**
 * Rebuilds each vertex that has a lag. A net is only ever replaced by one that carries the same signal in the same
 * cycle, so everything else, names included, can stay as it is. What no longer exists becomes x.
 */
export class RegisterMover {
  /** For each old output of moved logic: the new one, and then the registers that have crossed it forward. */
  private readonly rows = new Map<Net, Net[]>();
  private readonly registers = new Map<string, Net>();

  constructor(
    private readonly netlist: Netlist,
    private readonly ranks: Ranks,
    private readonly lags: Lags,
    private readonly levels: MovedLevels,
  ) {}

  run({ vertices }: RetimingGraph): void {
    const { netlist, lags } = this;
    const moved = vertices.filter(({ id }) => lags[id] !== 0);
    const copies = moved.map((vertex) => this.copy(vertex));
    for (const [index, vertex] of moved.entries()) {
      const inputs = new Map(vertex.inputs.map((edge) => [edge.net, this.endOf(edge)]));
      copies[index].cell = mapInputs(copies[index].cell, (net) => inputs.get(net) ?? net);
    }
    for (const [index, vertex] of moved.entries()) this.replace(vertex, copies[index].output);
    netlist.sweep();
  }

  private copy({ id, logic }: Vertex): Node {
    const { cell, output, origin } = logic as Node;
    const copy = this.netlist.add(cell, origin);
    for (const [bit, net] of output.entries()) {
      const row = [copy.output[bit]];
      for (let rank = -this.lags[id] - 1; rank >= 0; rank--)
        row.push(
          this.register(
            row[row.length - 1],
            this.ranks.forward[id][rank],
            this.levels.after(net, rank),
            origin,
          ),
        );
      this.rows.set(net, row);
    }
    return copy;
  }

  /** The net that has the edge's source as it was `age` cycles ago, or as it will be if that is negative. */
  private tap({ from, source, registers }: Edge, age: number): Net {
    const fromRow = this.rows.get(source)?.[age - this.lags[from.id]];
    return fromRow ?? (age === 0 ? source : registers[age - 1].output);
  }

  /** What the edge's reader must now read. */
  private endOf(edge: Edge): Net {
    const { from, to, registers } = edge;
    const age = registers.length + this.lags[to.id];
    const existing = Math.min(age, Math.max(registers.length, this.lags[from.id]));
    let net = this.tap(edge, existing);
    for (let rank = existing - registers.length; rank < this.lags[to.id]; rank++)
      net = this.register(
        net,
        this.ranks.backward[to.id][rank],
        this.levels.before(edge, rank),
        (to.logic as Node).origin,
      );
    return net;
  }

  private replace({ id, logic, outputs }: Vertex, fresh: Value): void {
    const { netlist } = this;
    const node = logic as Node;
    const lag = this.lags[id];
    if (lag < 0)
      netlist.replace(
        node.output,
        node.output.map((net) => this.rows.get(net)?.[-lag] ?? X),
      );
    for (const { registers, source } of lag > 0 ? outputs : []) {
      const crossed = registers[lag - 1]?.output;
      if (crossed !== undefined && netlist.resolve(crossed) === crossed)
        netlist.replaceNet(crossed, fresh[source - node.output[0]]);
    }
    netlist.remove(node);
  }

  private register(data: Net, model: FlipFlop, levels: Levels, origin: Origin): Net {
    const reset = hasReset(model) ? levels.reset : X;
    const key = `${data} ${levels.init} ${reset} ${controlsOf(model)}`;
    const cell: FlipFlop = {
      ...model,
      data: [data],
      init: [levels.init],
      resetValue: [model.reset === ZERO ? X : reset],
      clearValue: [model.clear === ZERO ? X : reset],
      loadData: [X],
    };
    if (!this.registers.has(key)) this.registers.set(key, this.netlist.add(cell, origin).output[0]);
    return this.registers.get(key) as Net;
  }
}
