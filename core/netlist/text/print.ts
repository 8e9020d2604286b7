import { type Declaration, type Name, type Netlist, type Node, type Port, portWidth } from "../netlist.js";
import { operandsOf } from "../operands.js";
import { runsOf } from "../runs.js";
import { isConstantNet, type Net, ONE, sameValue, type Value, X } from "../value.js";
import { type Printer, properties } from "./fields.js";
import { cellSyntax, declarationSyntax } from "./grammar.js";
import { spellConstant } from "./literals.js";
import { spellName } from "./tokens.js";

export interface PrintOptions {
  /** Whether to print the source's names. Without them, netlists of one structure give the same text. */
  readonly names?: boolean;
}

/** The text form. Cells come in the order in which the ports need them, whatever order they were added in. */
export function printNetlist(netlist: Netlist, { names = true }: PrintOptions = {}): string {
  return new NetlistPrinter(netlist, names ? netlist.names : []).print();
}

/** One line: a cell, a port or a name, or a cell together with what is exactly its output. */
interface Statement {
  readonly keyword?: "input" | "inout" | "output" | "name";
  readonly declaration?: Declaration;
  readonly node?: Node;
  readonly value: Value;
}

class NetlistPrinter implements Printer {
  width = 0;
  private readonly statements: Statement[] = [];
  private readonly visited = new Set<Node>();
  private readonly labels = new Map<Node, string>();
  private readonly takenLabels = new Set<string>();
  private readonly nameOfCell = new Map<Node, Name>();
  private nextLabel = 1;

  constructor(
    private readonly netlist: Netlist,
    private readonly names: readonly Name[],
  ) {}

  print(): string {
    const { netlist } = this;
    this.chooseLabels();
    for (const port of netlist.ports) this.addPort(port);
    for (const node of netlist.nodes()) this.addCone(node);
    const inlined = new Set(this.nameOfCell.values());
    for (const name of this.names) {
      if (!inlined.has(name)) this.statements.push({ keyword: "name", declaration: name, value: name.value });
    }
    const lines = this.statements.map((statement) => this.spell(statement));
    const attributes = netlist.attributes.size > 0 ? ` ${properties.print(netlist.attributes, this)}` : "";
    if (netlist.name !== "top" || attributes) lines.unshift(`module ${spellName(netlist.name)}${attributes}`);
    return lines.map((line) => `${line}\n`).join("");
  }

  value(value: Value): string {
    const nets = value
      .map(this.netlist.resolve)
      .map((net) => (isConstantNet(net) || this.driverOf(net) ? net : X));
    const runs = runsOf(nets.length, (bit) => this.continues(nets[bit - 1], nets[bit]));
    const parts = runs.map(({ low, high }) => this.run(nets.slice(low, high)));
    return parts.length === 1 ? parts[0] : `{${parts.reverse().join(", ")}}`;
  }

  private driverOf(net: Net): Node | undefined {
    const driver = this.netlist.driver(this.netlist.resolve(net));
    return driver?.removed ? undefined : driver;
  }

  private continues(previous: Net, net: Net): boolean {
    if (isConstantNet(previous)) return isConstantNet(net);
    return net === previous + 1 && this.driverOf(net) === this.driverOf(previous);
  }

  private run(nets: Value): string {
    const driver = this.driverOf(nets[0]);
    if (!driver) return nets.length === 1 && nets[0] <= ONE ? `${nets[0]}` : spellConstant(nets);
    const label = spellName(this.labels.get(driver) ?? "");
    if (nets.length === driver.output.length) return label;
    const low = nets[0] - driver.output[0];
    return nets.length === 1 ? `${label}[${low}]` : `${label}[${low + nets.length - 1}:${low}]`;
  }

  /** The cell whose output is exactly `value`. */
  private wholeDriver(value: Value): Node | undefined {
    const driver = value.length > 0 ? this.driverOf(value[0]) : undefined;
    return driver && sameValue(driver.output, value.map(this.netlist.resolve)) ? driver : undefined;
  }

  private chooseLabels(): void {
    for (const port of this.netlist.ports) {
      this.takenLabels.add(port.name);
      const input = this.wholeDriver(port.input);
      if (input) this.labels.set(input, port.name);
    }
    for (const name of this.names) {
      const driver = this.wholeDriver(name.value);
      if (driver && !this.labels.has(driver) && !this.takenLabels.has(name.name)) {
        this.labels.set(driver, name.name);
        this.nameOfCell.set(driver, name);
      }
      this.takenLabels.add(name.name);
    }
  }

  private addPort(port: Port): void {
    const { direction, output } = port;
    if (direction !== "output")
      this.statements.push({ keyword: direction, declaration: port, value: port.input });
    if (direction === "input") return;
    const driver = direction === "output" ? this.wholeDriver(output) : undefined;
    const node = driver && !this.labels.has(driver) ? driver : undefined;
    if (node) this.labels.set(node, port.name);
    for (const net of output) this.addCone(this.driverOf(net));
    if (node) this.statements.pop();
    if (portWidth(port) === output.length) {
      this.statements.push({ keyword: "output", declaration: port, node, value: output });
    }
  }

  /** Adds the cells that `root` depends on, and then `root`. */
  private addCone(root: Node | undefined): void {
    const stack: { node: Node; inputs: Net[] }[] = [];
    const enter = (node: Node | undefined): void => {
      if (!node || node.cell.kind === "input" || this.visited.has(node)) return;
      this.visited.add(node);
      stack.push({ node, inputs: operandsOf(node.cell).flat().reverse() });
    };
    enter(root);
    while (stack.length > 0) {
      const { node, inputs } = stack[stack.length - 1];
      const input = inputs.pop();
      if (input !== undefined) {
        enter(this.driverOf(input));
        continue;
      }
      stack.pop();
      if (!this.labels.has(node)) this.labels.set(node, this.freshLabel());
      const declaration = this.nameOfCell.get(node);
      this.statements.push({ keyword: declaration && "name", declaration, node, value: node.output });
    }
  }

  private freshLabel(): string {
    while (this.takenLabels.has(`%${this.nextLabel}`)) this.nextLabel++;
    return `%${this.nextLabel++}`;
  }

  private spell({ keyword, declaration, node, value }: Statement): string {
    this.width = value.length;
    const label = declaration?.name ?? (node && this.labels.get(node)) ?? "";
    const words = [keyword, `${spellName(label)}:${value.length}`];
    if (declaration) words.push(declarationSyntax().print(declaration, this));
    if (node) words.push("=", node.cell.kind, cellSyntax(node.cell.kind)?.print(node.cell, this));
    else if (keyword === "output" || keyword === "name") words.push("=", this.value(value));
    return words.filter(Boolean).join(" ");
  }
}
