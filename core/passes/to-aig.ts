import { Aig, FALSE, type Literal, NO_LITERAL, negate, TRUE } from "../aig/aig.js";
import type { FlipFlop } from "../netlist/cell.js";
import type { Netlist, Node } from "../netlist/netlist.js";
import { isBoundary } from "../netlist/operands.js";
import { isConstantNet, type Net, ONE, X, ZERO } from "../netlist/value.js";
import { expand } from "./gates/expand.js";
import type { Gates } from "./gates/gates.js";
import { isUndefinedNet } from "./lanes.js";
import { logicSources } from "./order.js";

const OPAQUE_KINDS: ReadonlySet<string> = new Set(["multiply", "divide", "memoryRead", "bus", "tristate"]);

/** Whether `expand` turns the cell into gates. */
export const isGateLogic = ({ cell }: Node): boolean => !isBoundary(cell) && !OPAQUE_KINDS.has(cell.kind);

/**
 * The logic of a swept netlist as an AIG, built on demand. Every other cell's output becomes an input, as
 * does a net that closes a cycle. An x is refined to a level or, for a proof, left free as a new input.
 */
export class LogicAig {
  readonly aig = new Aig();
  /** The net behind each of the AIG's inputs; `X` for a free one. */
  readonly inputNets: Net[] = [];
  /** For each AND node, the cell that first needed it. */
  readonly owners: Node[] = [];
  readonly gates: Gates;
  private readonly literals: Int32Array;
  private readonly isVisited: Uint8Array;

  constructor(
    private readonly netlist: Netlist,
    private readonly undefinedNets: "refined" | "free" = "refined",
  ) {
    const { aig } = this;
    this.literals = new Int32Array(netlist.netLimit).fill(NO_LITERAL);
    this.isVisited = new Uint8Array(netlist.nodeLimit);
    this.gates = {
      not: negate,
      and: (a, b) => aig.and(a, b),
      or: (a, b) => aig.or(a, b),
      xor: (a, b) => aig.xor(a, b),
      mux: (select, ifTrue, ifFalse) => aig.mux(select, ifTrue, ifFalse),
    };
  }

  literalOf(net: Net): Literal {
    const driver = this.netlist.driver(net);
    if (driver && !this.isVisited[driver.id] && isGateLogic(driver)) this.expandCone(driver);
    return this.knownLiteral(net);
  }

  /** What a register bit holds after a clock edge, but for its asynchronous controls. */
  nextState(cell: FlipFlop, lane: number, held: Literal): Literal {
    const mux = (select: Net, ifTrue: Literal, ifFalse: Literal): Literal =>
      this.aig.mux(this.literalOf(select), ifTrue, ifFalse);
    const withReset = (value: Literal): Literal =>
      cell.reset === ZERO ? value : mux(cell.reset, this.literalOf(cell.resetValue[lane]), value);
    const data = this.literalOf(cell.data[lane]);
    return cell.resetOverEnable
      ? withReset(mux(cell.enable, data, held))
      : mux(cell.enable, withReset(data), held);
  }

  private readonly knownLiteral = (net: Net): Literal => {
    if (this.undefinedNets === "free" && isUndefinedNet(net)) {
      this.inputNets.push(X);
      return this.aig.addInput();
    }
    if (isConstantNet(net)) return net === ONE ? TRUE : FALSE;
    if (this.literals[net] === NO_LITERAL) {
      this.literals[net] = this.aig.addInput();
      this.inputNets.push(net);
    }
    return this.literals[net];
  };

  private expandCone(root: Node): void {
    const stack: { readonly node: Node; readonly sources: Node[] }[] = [];
    const enter = (node: Node): void => {
      this.isVisited[node.id] = 1;
      stack.push({ node, sources: logicSources(this.netlist, node).reverse() });
    };
    enter(root);
    while (stack.length > 0) {
      const { node, sources } = stack[stack.length - 1];
      const source = sources.pop();
      if (source) {
        if (!this.isVisited[source.id] && isGateLogic(source)) enter(source);
        continue;
      }
      stack.pop();
      const literals =
        expand(this.gates, node.cell, this.knownLiteral, this.undefinedNets === "refined") ?? [];
      for (let bit = 0; bit < literals.length; bit++) this.literals[node.output[bit]] = literals[bit];
      while (this.owners.length < this.aig.nodeCount) this.owners.push(node);
    }
  }
}
