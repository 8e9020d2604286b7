import type { Netlist } from "../../core/netlist/netlist.js";
import { pinOutputs } from "../../core/netlist/operands.js";
import type { Property } from "../../core/netlist/property.js";
import { isConstantNet, type Net } from "../../core/netlist/value.js";
import { type BufferRule, bufferStage } from "../common/buffers.js";
import { expandWords } from "../common/primitive-library.js";
import type { Stage } from "../target.js";

const BUFFERS: BufferRule = {
  input: ["IB", "I"],
  output: ["OB", "O"],
  tristate: ["OBZ", "O"],
  bidirectional: ["BB", "B"],
  pins: { data: "I", sense: "O", floats: "T" },
  otherPads: {
    SEIO33: ["IOPAD"],
    SEIO18: ["IOPAD"],
    DIFFIO18: ["IOPAD"],
    BB_I3C_A: ["IOPAD"],
    DPHY: /* @__PURE__ */ expandWords("CK{P,N} D{P,N}{0..3}"),
  },
};

export function nexusPadStage(everyPort: boolean): Stage {
  const stage = bufferStage(BUFFERS, everyPort);
  return {
    ...stage,
    async run(netlist, context) {
      await stage.run(netlist, context);
      if (context.isTop) copyLocations(netlist);
    },
  };
}

/** nextpnr reads `LOC` on the buffer only. */
function copyLocations(netlist: Netlist): void {
  const locations = new Map<Net, Property>();
  for (const { attributes, input, output } of netlist.ports) {
    const location = attributes.get("LOC");
    if (location)
      for (const net of [...input, ...output]) if (!isConstantNet(net)) locations.set(net, location);
  }
  const padPins = new Map([BUFFERS.input, BUFFERS.output, BUFFERS.tristate, BUFFERS.bidirectional]);
  for (const node of netlist.nodesOf("instance")) {
    const { type, pins, attributes } = node.cell;
    const index = pins.findIndex(({ name }) => name === padPins.get(type));
    if (index < 0) continue;
    const location =
      locations.get(pins[index].input[0]) ?? locations.get(pinOutputs(node.cell, node.output)[index][0]);
    if (location) node.cell = { ...node.cell, attributes: new Map([["LOC", location], ...attributes]) };
  }
}
