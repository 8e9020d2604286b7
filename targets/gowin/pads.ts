import type { Instance, Pin } from "../../core/netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../core/netlist/netlist.js";
import { NO_PROPERTIES } from "../../core/netlist/property.js";
import { type Net, Z, ZERO } from "../../core/netlist/value.js";
import { type BufferRule, bufferStage } from "../common/buffers.js";
import type { Stage } from "../target.js";

const BUFFERS: BufferRule = {
  input: ["IBUF", "I"],
  output: ["OBUF", "O"],
  tristate: ["TBUF", "O"],
  bidirectional: ["IOBUF", "IO"],
  pins: { data: "I", sense: "O", floats: "OEN" },
};

const TWO_WAY_CELLS = ["TLVDS_IOBUF", "ELVDS_IOBUF", "I3C_IOBUF", "MIPI_IBUF"];

/** nextpnr wants a plain buffer even on the pads of a differential or other special cell, and merges the two. */
export function gowinPadStage(everyPort: boolean): Stage {
  const stage = bufferStage(BUFFERS, everyPort);
  return {
    ...stage,
    run(netlist, context) {
      if (context.isTop && everyPort) bufferTwoWayCells(netlist);
      return stage.run(netlist, context);
    },
  };
}

/** Such a cell must reach its buffer by the pin `I` alone. */
function bufferTwoWayCells(netlist: Netlist): void {
  for (const port of netlist.ports.filter(({ direction }) => direction === "inout")) {
    port.output = port.output.map((driven, bit) => {
      const node = netlist.driver(driven);
      if (!isKind(node, "instance") || !TWO_WAY_CELLS.includes(node.cell.type)) return driven;
      detach(node, port.input[bit]);
      return netlist.add(drivingBuffer(port.input[bit], driven), port.origin).output[0];
    });
  }
}

function detach(node: Node<Instance>, pad: Net): void {
  const isOnPad = ({ direction, input }: Pin): boolean => direction === "inout" && input[0] === pad;
  node.cell = {
    ...node.cell,
    pins: node.cell.pins.map((pin) => (isOnPad(pin) ? { ...pin, input: [Z] } : pin)),
  };
}

function drivingBuffer(pad: Net, data: Net): Instance {
  const pins: Pin[] = [
    { name: "IO", direction: "inout", width: 1, input: [pad] },
    { name: "I", direction: "input", width: 1, input: [data] },
    { name: "OEN", direction: "input", width: 1, input: [ZERO] },
  ];
  return {
    kind: "instance",
    type: "IOBUF",
    name: "",
    parameters: NO_PROPERTIES,
    attributes: NO_PROPERTIES,
    pins,
  };
}
