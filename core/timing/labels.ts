import { bitName, nameStems } from "../formats/naming.js";
import { type Declaration, type Netlist, portWidth } from "../netlist/netlist.js";
import type { Net, Value } from "../netlist/value.js";
import { isPort, type Terminal } from "./graph.js";

interface NamedBus {
  readonly declaration: Declaration;
  readonly value: Value;
}

/** Names from the source for nets and pins. It makes its tables when first asked. */
export class Labels {
  private buses: (NamedBus | undefined)[] | undefined;
  private stems: string[] | undefined;

  constructor(private readonly netlist: Netlist) {}

  /** A net without a name of its own goes by the nearest one that it leads to, after a `~`. */
  ofNet(net: Net): string {
    const own = this.ownName(net);
    if (own !== undefined) return own;
    this.stems ??= nameStems(this.netlist);
    return `~${this.stems[this.netlist.driver(net)?.id ?? -1] ?? net}`;
  }

  /** A port's bit, an instance's name, or for an inferred register the bit that it holds. */
  ofOwner({ owner, bit }: Terminal): string {
    if (isPort(owner)) return bitName(owner, portWidth(owner), bit);
    if (owner.cell.kind === "instance" && owner.cell.name !== "") return owner.cell.name;
    return this.ofNet(owner.output.find((net) => this.ownName(net) !== undefined) ?? owner.output[0]);
  }

  private ownName(net: Net): string | undefined {
    this.buses ??= this.findBuses();
    const bus = this.buses[net];
    return bus && bitName(bus.declaration, bus.value.length, bus.value.indexOf(net));
  }

  /** An input's name wins, then the name that is declared where the net is driven, then the shortest. */
  private findBuses(): (NamedBus | undefined)[] {
    const { netlist } = this;
    const buses = new Array<NamedBus | undefined>(netlist.netLimit).fill(undefined);
    const ranks = new Float64Array(netlist.netLimit).fill(Number.POSITIVE_INFINITY);
    const offer = (declaration: Declaration, value: Value, rank: number): void => {
      const bus = { declaration, value };
      for (const net of value) {
        const isAtHome = netlist.driver(net)?.origin.scope === declaration.origin.scope;
        const own = isAtHome ? rank : rank + FOREIGN;
        if (own >= ranks[net]) continue;
        ranks[net] = own;
        buses[net] = bus;
      }
    };
    for (const port of netlist.ports) {
      offer(port, port.input, -FOREIGN);
      offer(port, port.output, 0);
    }
    for (const name of netlist.names) {
      offer(name, name.value, name.name.length + (name.name.includes("$") ? GENERATED : 0));
    }
    return buses;
  }
}

const FOREIGN = 1e4;
const GENERATED = 1e5;
