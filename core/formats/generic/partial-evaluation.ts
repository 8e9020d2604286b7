import { evaluate } from "../../netlist/evaluate.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isBoundary, mapInputs, operandsOf } from "../../netlist/operands.js";
import { isConstantNet, isKnownNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { visitBottomUp } from "../bottom-up.js";

/** What is known of a netlist's logic when some nets are assumed to hold a level, and the rest may hold any. */
export class PartialEvaluation {
  private readonly seen = new Set<Node>();
  private readonly outputs = new Map<Node, Value | undefined>();

  constructor(
    private readonly netlist: Netlist,
    private readonly assumptions: ReadonlyMap<Net, Net> = new Map(),
  ) {}

  /** `ZERO`, `ONE`, or `X` if it is not known. */
  readonly level = (net: Net): Net => {
    const driver = this.logicDriver(net);
    if (driver) visitBottomUp(driver, this.seen, this.fanin, this.evaluate);
    return this.levelSoFar(net);
  };

  /** The net that reaches `start` through the muxes whose choice is known. */
  follow(start: Net): Net {
    const passed = new Set<Net>();
    let net = this.netlist.resolve(start);
    for (let next = this.choice(net); next !== undefined && !passed.has(net); next = this.choice(net)) {
      passed.add(net);
      net = this.netlist.resolve(next);
    }
    return net;
  }

  private choice(net: Net): Net | undefined {
    const driver = this.netlist.driver(net);
    const bit = net - (driver?.output[0] ?? 0);
    if (driver?.cell.kind === "mux") {
      const select = this.level(driver.cell.select);
      return isKnownNet(select)
        ? (select === ONE ? driver.cell.ifTrue : driver.cell.ifFalse)[bit]
        : undefined;
    }
    if (driver?.cell.kind !== "select") return undefined;
    const selects = driver.cell.selects.map(this.level);
    if (selects.every((select) => select === ZERO)) return driver.cell.otherwise[bit];
    return driver.cell.arms[selects.indexOf(ONE)]?.[bit];
  }

  private logicDriver(given: Net): Node | undefined {
    const net = this.netlist.resolve(given);
    const driver = this.assumptions.has(net) ? undefined : this.netlist.driver(net);
    return driver && !isBoundary(driver.cell) ? driver : undefined;
  }

  private readonly fanin = (node: Node): Node[] =>
    operandsOf(node.cell).flatMap((value) => value.flatMap((net) => this.logicDriver(net) ?? []));

  private readonly evaluate = (node: Node): void => {
    this.outputs.set(node, evaluate(mapInputs(node.cell, this.levelSoFar)));
  };

  private readonly levelSoFar = (given: Net): Net => {
    const net = this.netlist.resolve(given);
    const driver = this.logicDriver(net);
    const level = driver ? this.outputs.get(driver)?.[net - driver.output[0]] : this.assumptions.get(net);
    const found = isConstantNet(net) ? net : (level ?? X);
    return isKnownNet(found) ? found : X;
  };
}
