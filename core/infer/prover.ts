import { Aig, FALSE, type Literal, negate, TRUE } from "../aig/aig.js";
import { Prover as AigProver } from "../aig/prover.js";
import { isKind, type Node } from "../netlist/netlist.js";
import { forEachInput, isBoundary, mapInputs } from "../netlist/operands.js";
import { isConstantNet, isKnownNet, type Net, ZERO } from "../netlist/value.js";
import { expand } from "../passes/gates/expand.js";
import type { Gates } from "../passes/gates/gates.js";
import { type Clocking, type Glue, remember, sameClocking } from "./glue.js";

const LIMITS = { conflicts: 2000, coneSize: 3000 };
/** A wider sum is data, not control, and would only slow the solver. */
const WIDEST_SUM = 20;

/** The logic of one clock cycle as an AIG, built as far as the questions reach. */
class Frame {
  private readonly literals = new Map<Net, Literal>();
  private readonly gates: Gates;

  constructor(
    private readonly glue: Glue,
    private readonly aig: Aig,
    /** The value of a net at which logic ends. */
    private readonly leaf: (net: Net) => Literal,
  ) {
    this.gates = {
      not: negate,
      and: (a, b) => aig.and(a, b),
      or: (a, b) => aig.or(a, b),
      xor: (a, b) => aig.xor(a, b),
      mux: (select, ifTrue, ifFalse) => aig.mux(select, ifTrue, ifFalse),
    };
  }

  literalOf(root: Net): Literal {
    const pending = [root];
    for (let net = pending.at(-1); net !== undefined; net = pending.at(-1)) {
      const node = this.literals.has(net) ? undefined : this.logicDriver(net);
      const waiting = pending.length;
      if (node) {
        forEachInput(
          node.cell,
          (input) => !this.literals.has(input) && this.logicDriver(input) && pending.push(input),
        );
      }
      if (pending.length > waiting) continue;
      if (node) this.expandNode(node);
      pending.pop();
    }
    return this.known(root);
  }

  private logicDriver(net: Net): Node | undefined {
    const node = this.glue.builder.netlist.driver(net);
    if (!node || isBoundary(node.cell)) return undefined;
    const { kind } = node.cell;
    const isData = kind === "multiply" || kind === "divide" || kind === "memoryRead";
    return isData || (kind === "add" && node.output.length > WIDEST_SUM) ? undefined : node;
  }

  private known(net: Net): Literal {
    if (isConstantNet(net)) return isKnownNet(net) ? net : this.aig.addInput();
    return remember(this.literals, net, () => this.leaf(net));
  }

  /** A later pass may give an x either level, so each becomes an unknown of its own. */
  private expandNode({ cell, output }: Node): void {
    const { netlist } = this.glue.builder;
    const defined = mapInputs(cell, (net) =>
      isConstantNet(net) && !isKnownNet(net) ? netlist.placeholder(1)[0] : net,
    );
    const signals = expand(this.gates, defined, (net) => this.known(net));
    for (const [bit, net] of output.entries()) this.literals.set(net, signals?.[bit] ?? this.aig.addInput());
  }
}

/** Answers whether conditions can hold together, for any state of the registers. When unsure, it says they can. */
export class Prover {
  private readonly aig = new Aig();
  private readonly solver = new AigProver(this.aig, LIMITS);
  private readonly answers = new Map<Literal, boolean>();
  private readonly now: Frame;
  private readonly nextFrames = new Map<number, Frame>();

  constructor(private readonly glue: Glue) {
    this.now = new Frame(glue, this.aig, () => this.aig.addInput());
  }

  possible(...conditions: Net[]): boolean {
    if (conditions.includes(ZERO)) return false;
    return this.satisfiable(
      conditions.reduce((all, net) => this.aig.and(all, this.now.literalOf(net)), TRUE),
    );
  }

  /** Whether `before` can hold at an edge, and `after` at some time before the next. */
  possibleNext(before: Net, clocking: Clocking, after: Net): boolean {
    const makeFrame = (): Frame => new Frame(this.glue, this.aig, (net) => this.afterEdge(net, clocking));
    const next = remember(this.nextFrames, clocking.clock * 2 + Number(clocking.fallingEdge), makeFrame);
    return this.satisfiable(this.aig.and(this.now.literalOf(before), next.literalOf(after)));
  }

  private afterEdge(net: Net, clocking: Clocking): Literal {
    const { aig, now } = this;
    const node = this.glue.builder.netlist.driver(net);
    if (!isKind(node, "flipFlop") || !sameClocking(node.cell, clocking) || node.cell.load !== ZERO)
      return aig.addInput();
    const { cell } = node;
    const bit = net - node.output[0];
    const stored = now.literalOf(this.glue.nextState(cell, bit, net));
    return cell.clear === ZERO
      ? stored
      : aig.mux(aig.addInput(), now.literalOf(cell.clearValue[bit]), stored);
  }

  private satisfiable(literal: Literal): boolean {
    return remember(
      this.answers,
      literal,
      () => literal !== FALSE && this.solver.findDifference(literal, FALSE) !== "unsatisfiable",
    );
  }
}
