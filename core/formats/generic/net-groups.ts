import type { Net } from "../../netlist/value.js";

/** Nets that are shorted together: a union-find forest. The lowest net, so a constant if any, leads each group. */
export class NetGroups {
  private readonly parents: Int32Array;

  constructor(netLimit: number) {
    this.parents = new Int32Array(netLimit);
    for (let net = 0; net < netLimit; net++) this.parents[net] = net;
  }

  join(a: Net, b: Net): void {
    const first = this.leader(a);
    const second = this.leader(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  readonly leader = (net: Net): Net => {
    const parents = this.parents;
    let current = net;
    while (parents[current] !== current) {
      parents[current] = parents[parents[current]];
      current = parents[current];
    }
    return current;
  };
}
