import { Builder } from "../../netlist/builder.js";
import type { Cell } from "../../netlist/cell.js";
import { evaluate } from "../../netlist/evaluate.js";
import type { Netlist, Node } from "../../netlist/netlist.js";
import { isBoundary, operandsOf, outputWidth } from "../../netlist/operands.js";
import { isConstant, sameValue, type Value } from "../../netlist/value.js";
import { simplifyAdd, simplifyDivide, simplifyMultiply, simplifyShift } from "./arithmetic.js";
import { simplifyBitwise, simplifyNot, simplifyParity } from "./bitwise.js";
import { simplifyEqual, simplifyLess, simplifyMatch } from "./compare.js";
import { simplifyMux, simplifySelect } from "./muxes.js";

/**
 * A builder that simplifies each cell before it adds it, and never adds the same logic twice. Every rule
 * gives smaller cells than it took, so the rules may call back into it.
 */
export class Rewriter extends Builder {
  private readonly seen = new Map<number, Node[]>();

  /** A rewriter that also finds the logic which a swept netlist already has. */
  static over(netlist: Netlist): Rewriter {
    const rewriter = new Rewriter(netlist);
    for (const node of netlist.nodes()) {
      if (isMergeable(node.cell)) rewriter.bucketOf(node.cell).push(node);
    }
    return rewriter;
  }

  override emit(cell: Cell): Value {
    if (!isMergeable(cell) || outputWidth(cell) === 0) return super.emit(cell);
    const simpler = this.applyRules(cell);
    if (simpler) return simpler;
    const bucket = this.bucketOf(cell);
    const twin = findTwin(bucket, cell);
    if (twin) return twin.output;
    const node = this.netlist.add(cell, this.origin);
    bucket.push(node);
    return node.output;
  }

  /** Replaces a logic cell of the netlist if there is something simpler or a twin, and says whether it did. */
  improve(node: Node): boolean {
    if (!isMergeable(node.cell)) return false;
    this.origin = node.origin;
    let better = this.applyRules(node.cell);
    if (!better) {
      const bucket = this.bucketOf(node.cell);
      better = findTwin(bucket, node.cell)?.output;
      if (!better) bucket.push(node);
    }
    if (better) this.netlist.replaceNode(node, better);
    return better !== undefined;
  }

  private applyRules(cell: Cell): Value | undefined {
    const folded = operandsOf(cell).every(isConstant) ? evaluateRefined(cell) : undefined;
    if (folded) return folded;
    switch (cell.kind) {
      case "not":
        return simplifyNot(cell, this);
      case "and":
      case "or":
      case "xor":
        return simplifyBitwise(cell, this);
      case "parity":
        return simplifyParity(cell, this);
      case "mux":
        return simplifyMux(cell, this);
      case "select":
        return simplifySelect(cell, this);
      case "match":
        return simplifyMatch(cell, this);
      case "equal":
        return simplifyEqual(cell, this);
      case "less":
        return simplifyLess(cell, this);
      case "add":
        return simplifyAdd(cell, this);
      case "multiply":
        return simplifyMultiply(cell, this);
      case "divide":
        return simplifyDivide(cell, this);
      case "shift":
        return simplifyShift(cell, this);
      default:
        return undefined;
    }
  }

  private bucketOf(cell: Cell): Node[] {
    const key = hashOf(cell);
    let bucket = this.seen.get(key);
    if (!bucket) {
      bucket = [];
      this.seen.set(key, bucket);
    }
    return bucket;
  }
}

/** A simulator takes the `else` or `default` branch on an x, and so do the rules for the cells that choose. */
function evaluateRefined(cell: Cell): Value | undefined {
  return cell.kind === "mux" || cell.kind === "select" ? undefined : evaluate(cell);
}

/** Each pad needs a buffer of its own. */
const isMergeable = (cell: Cell): boolean => !isBoundary(cell) && cell.kind !== "tristate";

function hashOf(cell: Cell): number {
  let hash = cell.kind.charCodeAt(0);
  for (const operand of operandsOf(cell)) {
    for (let bit = 0; bit < operand.length; bit++) hash = Math.imul(hash ^ operand[bit], 0x01000193);
  }
  // Small enough for the engine to keep unboxed.
  return hash >>> 2;
}

function findTwin(bucket: readonly Node[], cell: Cell): Node | undefined {
  return bucket.find(
    (node) =>
      !node.removed && sameSettings(node.cell, cell) && sameValues(operandsOf(node.cell), operandsOf(cell)),
  );
}

function sameValues(a: readonly Value[], b: readonly Value[]): boolean {
  return a.length === b.length && a.every((value, index) => sameValue(value, b[index]));
}

/** Whether two cells are alike in all but the nets that they read. */
function sameSettings(a: Cell, b: Cell): boolean {
  switch (a.kind) {
    case "less":
      return b.kind === "less" && a.signed === b.signed;
    case "shift":
      return (
        b.kind === "shift" && a.direction === b.direction && a.stride === b.stride && a.width === b.width
      );
    case "divide":
      return b.kind === "divide" && a.result === b.result && a.rounding === b.rounding;
    case "lut":
      return b.kind === "lut" && a.table === b.table;
    case "bus":
      return b.kind === "bus" && a.resolution === b.resolution;
    case "match":
      if (b.kind !== "match" || a.patterns.length !== b.patterns.length) return false;
      return a.patterns.every((alternatives, arm) => sameValues(alternatives, b.patterns[arm]));
    default:
      return a.kind === b.kind;
  }
}
