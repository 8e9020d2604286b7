import type { BlockWiring, MemoryRule, MemoryTable, PortWiring } from "../../core/infer/memory/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { bitsProperty, integerProperty, type Property } from "../../core/netlist/property.js";
import { type Net, ONE, repeat, resize, type Value, X, ZERO } from "../../core/netlist/value.js";

const ROW_WIDTH = 16;
const INIT_BITS = 256;

const BLOCK_RAM: MemoryTable = {
  cell: "SB_RAM40_4K",
  style: "block",
  cost: 100,
  widths: [2, 4, 8, 16],
  laneWidths: [2, 4, 8, 1],
  addressBits: 11,
  ports: [{ write: true }, { read: "clocked" }],
  commonClock: false,
  crossCollision: "undefined",
  hasInitialContents: true,
  powerUpOutput: "undefined",
};

const SINGLE_PORT_RAM: MemoryTable = {
  cell: "SB_SPRAM256KA",
  style: "huge",
  cost: 1600,
  widths: [16],
  laneWidths: [4],
  addressBits: 14,
  ports: [{ write: true, read: "clocked", writeModes: ["undefined"] }],
  commonClock: true,
  crossCollision: "undefined",
  hasInitialContents: false,
  powerUpOutput: "undefined",
};

/** The flags say which kinds may be chosen unasked: `ram_style` reaches both regardless. */
export function ice40MemoryRules(allowed: { blockRam: boolean; spram: boolean }): MemoryRule[] {
  return [
    { table: BLOCK_RAM, automatic: allowed.blockRam, place: placeBlockRam },
    { table: SINGLE_PORT_RAM, automatic: allowed.spram, place: placeSinglePortRam },
  ];
}

const tiedOff = (value: Value): Value => value.map((net) => (net === X ? ZERO : net));
const modeOf = (port: PortWiring): number => Math.log2(ROW_WIDTH / port.width);

/** A 4-bit number read backwards. The cell interleaves narrow words, so this is the column of a row's bit. */
const columnOf = (bit: number): number => ((bit & 1) << 3) | ((bit & 2) << 1) | ((bit & 4) >> 1) | (bit >> 3);

/** The data pin of a bit of a word. In each mode, it is at this offset among the columns that it serves. */
const pinOf = (port: PortWiring, bit: number): number => columnOf(bit) + [0, 0, 1, 3][modeOf(port)];

function onDataPins(port: PortWiring, value: Value): Value {
  const pins = repeat(ZERO, ROW_WIDTH);
  for (const [bit, net] of tiedOff(value).entries()) pins[pinOf(port, bit)] = net;
  return pins;
}

/** The row's number comes first, and the bits that pick a word within the row above it. */
function onAddressPins(port: PortWiring): Value {
  const withinRow = port.address.slice(0, modeOf(port)).reverse();
  return resize([...port.address.slice(modeOf(port)), ...withinRow], BLOCK_RAM.addressBits);
}

function initParameters(contents: Uint8Array): Record<string, Property> {
  const parameters: Record<string, Property> = {};
  for (let first = 0; first < contents.length; first += INIT_BITS) {
    const bitAt = (bit: number): Net => contents[first + (bit & ~15) + columnOf(bit & 15)];
    const name = `INIT_${(first / INIT_BITS).toString(16).toUpperCase()}`;
    parameters[name] = bitsProperty(Array.from({ length: INIT_BITS }, (_, bit) => bitAt(bit)));
  }
  return parameters;
}

function placeBlockRam(builder: Builder, { ports: [write, read], contents }: BlockWiring): Value[] {
  const [readEdge, writeEdge] = [read, write].map((port) => (port.fallingEdge ? "N" : ""));
  const keep = write.lanes.map((lane) => (lane === write.write || lane === X ? ZERO : builder.notBit(lane)));
  const { RDATA } = builder.primitive(`SB_RAM40_4K${readEdge && "NR"}${writeEdge && "NW"}`, {
    parameters: {
      READ_MODE: integerProperty(modeOf(read)),
      WRITE_MODE: integerProperty(modeOf(write)),
      ...initParameters(contents),
    },
    inputs: {
      [`RCLK${readEdge}`]: [read.clock],
      RCLKE: [read.enable],
      RE: [ONE],
      RADDR: onAddressPins(read),
      [`WCLK${writeEdge}`]: [write.clock],
      WCLKE: [write.write],
      WE: [write.write === ZERO ? ZERO : ONE],
      WADDR: onAddressPins(write),
      MASK: onDataPins(write, keep),
      WDATA: onDataPins(write, write.data),
    },
    outputs: { RDATA: ROW_WIDTH },
  });
  return [[], Array.from({ length: read.width }, (_, bit) => RDATA[pinOf(read, bit)])];
}

function placeSinglePortRam(builder: Builder, { ports: [port] }: BlockWiring): Value[] {
  const { DATAOUT } = builder.primitive(SINGLE_PORT_RAM.cell, {
    inputs: {
      CLOCK: [port.fallingEdge ? builder.notBit(port.clock) : port.clock],
      CHIPSELECT: [port.enable],
      WREN: [port.write],
      MASKWREN: port.lanes.map((lane) => (lane === port.write || lane === X ? ONE : lane)),
      ADDRESS: port.address,
      DATAIN: tiedOff(port.data),
      STANDBY: [ZERO],
      SLEEP: [ZERO],
      POWEROFF: [ONE],
    },
    outputs: { DATAOUT: ROW_WIDTH },
  });
  return [DATAOUT];
}
