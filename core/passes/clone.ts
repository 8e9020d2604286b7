import type { Design } from "../netlist/design.js";
import { Netlist } from "../netlist/netlist.js";
import { mapInputs } from "../netlist/operands.js";
import { isConstantNet, type Net, repeat, X } from "../netlist/value.js";

/** A copy that can be edited without touching the original. */
export function cloneNetlist(original: Netlist): Netlist {
  const copy = new Netlist(original.name);
  copy.attributes = original.attributes;
  copy.origin = original.origin;
  copy.keepsNames = original.keepsNames;
  const images = repeat(X, original.netLimit);
  const translate = (given: Net): Net => {
    const net = original.resolve(given);
    return isConstantNet(net) ? net : images[net];
  };
  for (const { cell, origin, output } of original.nodes()) {
    for (const [bit, net] of copy.add(cell, origin).output.entries()) images[output[bit]] = net;
  }
  for (const node of copy.nodes()) node.cell = mapInputs(node.cell, translate);
  copy.ports = original.ports.map((port) => ({
    ...port,
    input: port.input.map(translate),
    output: port.output.map(translate),
  }));
  copy.names = original.names.map((name) => ({ ...name, value: name.value.map(translate) }));
  return copy;
}

export function cloneDesign({ modules, top }: Design): Design {
  return { modules: new Map(Array.from(modules, ([name, module]) => [name, cloneNetlist(module)])), top };
}
