import { Builder } from "../../core/netlist/builder.js";
import type { Add } from "../../core/netlist/cell.js";
import type { Netlist, Node } from "../../core/netlist/netlist.js";
import { integerProperty } from "../../core/netlist/property.js";
import { isConstant, type Net, ONE, ZERO } from "../../core/netlist/value.js";
import { compareBySubtraction } from "../../core/passes/arithmetic/adders.js";
import { areOpposite, commonNet, inverseOf } from "../../core/passes/lanes.js";
import { Rewriter } from "../../core/passes/simplify/rewriter.js";
import { trimUnusedBits } from "../../core/passes/trim.js";

/** Narrower adders are no larger in plain LUTs, as nextpnr puts one more cell at the head of each chain. */
const FEWEST_BITS = 4;
const FEWEST_BITS_WITH_CONSTANT = 7;
const FEWEST_COMPARED_BITS = 8;

/** The one mode that nextpnr and Apicula are sure to get right. */
export const ADD_OR_SUBTRACT = 2;

/** The second operand of an `ALU`: `net` while `adds` is high, and else its inverse. */
interface Addend {
  readonly net: Net;
  readonly adds: Net;
}

/** Turns adders into chains of `ALU`, which take in the inverter before one operand, even a switched one. */
export function mapCarries(netlist: Netlist): void {
  compareBySubtraction(netlist, ({ cell }) => cell.a.length >= FEWEST_COMPARED_BITS);
  const builder = Rewriter.over(netlist);
  for (const node of netlist.nodesOf("add")) {
    const { a, b } = node.cell;
    builder.origin = node.origin;
    if (a.length >= (isConstant(a) || isConstant(b) ? FEWEST_BITS_WITH_CONSTANT : FEWEST_BITS))
      buildChain(builder, node);
  }
  netlist.sweep();
  trimUnusedBits(netlist);
}

function buildChain(builder: Builder, node: Node<Add>): void {
  const { a, b, carryIn } = node.cell;
  const parameters = { ALU_MODE: integerProperty(ADD_OR_SUBTRACT) };
  const cells = new Builder(builder.netlist, node.origin);
  let carry = carryIn;
  const sums = a.map((left, bit) => {
    const [plain, { net, adds }] = operandsOf(builder, left, b[bit]);
    const inputs = { I0: [plain], I1: [net], I3: [adds], CIN: [carry] };
    const { SUM, COUT } = cells.primitive("ALU", { parameters, inputs, outputs: { SUM: 1, COUT: 1 } });
    [carry] = COUT;
    return SUM[0];
  });
  builder.netlist.replaceNode(node, sums);
}

function operandsOf(builder: Builder, left: Net, right: Net): [Net, Addend] {
  const invertedRight = throughInverter(builder, right);
  if (invertedRight) return [left, invertedRight];
  const invertedLeft = throughInverter(builder, left);
  return invertedLeft ? [right, invertedLeft] : [left, { net: right, adds: ONE }];
}

function throughInverter(builder: Builder, net: Net): Addend | undefined {
  const { netlist } = builder;
  const inverse = inverseOf(netlist, net);
  if (inverse !== undefined) return { net: inverse, adds: ZERO };
  const driver = netlist.driver(net);
  if (!driver) return undefined;
  const { cell } = driver;
  const lane = net - driver.output[0];
  if (cell.kind === "mux" && areOpposite(netlist, cell.ifTrue[lane], cell.ifFalse[lane])) {
    const invertsWhileHigh = inverseOf(netlist, cell.ifTrue[lane]) === cell.ifFalse[lane];
    return invertsWhileHigh
      ? { net: cell.ifFalse[lane], adds: builder.notBit(cell.select) }
      : { net: cell.ifTrue[lane], adds: cell.select };
  }
  if (cell.kind !== "xor" || cell.a.length === 1) return undefined;
  // The control needs an inverter, which pays only if the whole word shares it.
  const [data, control] = commonNet(cell.b) === undefined ? [cell.b, cell.a] : [cell.a, cell.b];
  return commonNet(control) === undefined
    ? undefined
    : { net: data[lane], adds: builder.notBit(control[lane]) };
}
