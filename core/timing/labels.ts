import { bitName, bitNames, nameStems } from "../formats/naming.js";
import { type Netlist, portWidth } from "../netlist/netlist.js";
import type { Net } from "../netlist/value.js";
import { isPort, type Terminal } from "./graph.js";

/** Names from the source for nets and pins. It makes its tables when first asked. */
export class Labels {
  private names: ((net: Net) => string | undefined) | undefined;
  private stems: string[] | undefined;

  constructor(private readonly netlist: Netlist) {}

  /** A net without a name of its own goes by the signal that it helps to compute, after a `~`. */
  ofNet(net: Net): string {
    const own = this.ownName(net);
    if (own !== undefined) return own;
    const driver = this.netlist.driver(net);
    if (driver?.origin.signal) return `~${driver.origin.signal}`;
    this.stems ??= nameStems(this.netlist);
    return `~${driver ? this.stems[driver.id] : net}`;
  }

  /** A port's bit, an instance's name, or for an inferred register the bit that it holds. */
  ofOwner({ owner, bit }: Terminal): string {
    if (isPort(owner)) return bitName(owner, portWidth(owner), bit);
    if (owner.cell.kind === "instance" && owner.cell.name !== "") return owner.cell.name;
    return this.ofNet(owner.output.find((net) => this.ownName(net) !== undefined) ?? owner.output[0]);
  }

  private ownName(net: Net): string | undefined {
    const isInput = this.netlist.driver(net)?.cell.kind === "input";
    const port = isInput ? this.netlist.ports.find(({ input }) => input.includes(net)) : undefined;
    if (port) return bitName(port, port.input.length, port.input.indexOf(net));
    this.names ??= bitNames(this.netlist);
    return this.names(net);
  }
}
