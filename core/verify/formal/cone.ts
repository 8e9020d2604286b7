import { fail } from "../../diagnostics/diagnostic.js";
import type { Cell } from "../../netlist/cell.js";
import { formalTypeOf } from "../../netlist/formal.js";
import { isKind, type Netlist, type Node, type NodeOf } from "../../netlist/netlist.js";
import { isBoundary, operandsOf } from "../../netlist/operands.js";
import { type Value, X } from "../../netlist/value.js";

/** What a register's next value depends on. Its clock is no part of that: it has an edge in every step. */
function nextStateInputs(cell: Cell): Value {
  return cell.kind === "flipFlop" ? [...cell.data, cell.enable, cell.reset] : [];
}

/** What a cell's output depends on within a step. */
function presentInputs(cell: Cell): Value {
  const isLogic = !isBoundary(cell) || formalTypeOf(cell) === "$eqx" || formalTypeOf(cell) === "$equiv";
  return isLogic ? operandsOf(cell).flat() : [];
}

/** The cells of a lowered netlist that some values depend on, in any number of steps. */
export class Cone {
  /** Each after those that it reads within a step. The whole cone of one root comes before the next root's. */
  readonly order: Node[] = [];
  readonly registers: NodeOf<"flipFlop">[] = [];
  /** Whether an x is among what the cells read. */
  readsUnknown = false;
  private readonly isEntered: Uint8Array;

  constructor(
    readonly netlist: Netlist,
    roots: readonly Value[],
  ) {
    this.isEntered = new Uint8Array(netlist.nodeLimit);
    let followed = 0;
    for (const root of roots) {
      this.add(root);
      while (followed < this.registers.length) this.add(nextStateInputs(this.registers[followed++].cell));
    }
  }

  has(node: Node | undefined): boolean {
    return node !== undefined && this.isEntered[node.id] === 1;
  }

  /** The instances whose outputs nothing explains. */
  blackBoxes(): NodeOf<"instance">[] {
    return this.order.filter(
      (node): node is NodeOf<"instance"> => isKind(node, "instance") && !formalTypeOf(node.cell),
    );
  }

  private add(value: Value): void {
    const stack: { readonly node?: Node; readonly inputs: Value; next: number }[] = [
      { inputs: value, next: 0 },
    ];
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      if (top.next === top.inputs.length) {
        stack.pop();
        if (top.node) this.order.push(top.node);
        continue;
      }
      const net = top.inputs[top.next++];
      const node = this.netlist.driver(net);
      this.readsUnknown ||= net === X;
      if (!node || this.isEntered[node.id]) continue;
      this.isEntered[node.id] = 1;
      if (node.cell.kind === "opaque")
        fail("logic-loop", "a proof cannot pass through a logic loop", node.origin.range);
      if (isKind(node, "flipFlop")) this.registers.push(node);
      stack.push({ node, inputs: presentInputs(node.cell), next: 0 });
    }
  }
}
