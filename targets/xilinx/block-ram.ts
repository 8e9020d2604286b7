import { distinct, sameClocking } from "../../core/infer/glue.js";
import type {
  BlockWiring,
  MemoryRule,
  MemoryTable,
  PortRule,
  PortWiring,
  WriteMode,
} from "../../core/infer/memory/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { bitsProperty, integerProperty, type Property, textProperty } from "../../core/netlist/property.js";
import { type Net, ONE, repeat, resize, type Value, X, ZERO } from "../../core/netlist/value.js";

/** Eight data bits and a parity bit, which has pins and initial values of its own. */
const BYTE = 9;
const INIT_BITS = 256;

interface Block {
  readonly cell: string;
  readonly cost: number;
  /** Of one port's data pins. */
  readonly bytes: number;
  readonly addressBits: number;
}

/** A half is worth 16 slices. The whole wins a tie with two halves. */
const HALF: Block = { cell: "RAMB18E1", cost: 192, bytes: 2, addressBits: 14 };
const WHOLE: Block = { cell: "RAMB36E1", cost: 383, bytes: 4, addressBits: 15 };

const WRITE_MODES: Readonly<Record<WriteMode, string>> = {
  hold: "NO_CHANGE",
  undefined: "NO_CHANGE",
  old: "READ_FIRST",
  new: "WRITE_FIRST",
};

/** The flag says whether they may be chosen unasked: `ram_style` reaches them regardless. */
export function blockRamRules(automatic: boolean): MemoryRule[] {
  return [HALF, WHOLE].flatMap((block) => {
    const widest = BYTE * block.bytes;
    const dualPort = (writeModes: WriteMode[], crossCollision: MemoryTable["crossCollision"]): MemoryRule => {
      const port: PortRule = { write: true, read: "clocked", writeModes };
      const table = tableOf(block, widest, [port, port], crossCollision);
      return {
        table,
        automatic,
        place: (builder, wiring) => placeDualPort(builder, block, wiring, writeModes[0]),
      };
    };
    const wide: MemoryRule = {
      table: tableOf(block, 2 * widest, [{ write: true, widths: [2 * widest] }, { read: "clocked" }], "old"),
      automatic,
      place: (builder, wiring) => placeWide(builder, block, wiring),
    };
    // Only a port that reads first lets the other one read the old word.
    return [dualPort(["hold", "old", "new"], "undefined"), dualPort(["old"], "old"), wide];
  });
}

function tableOf(
  { cell, cost, addressBits }: Block,
  widest: number,
  ports: readonly PortRule[],
  crossCollision: MemoryTable["crossCollision"],
): MemoryTable {
  const widths = [1, 2, 4, 9, 18, 36, 72].filter((width) => width <= widest);
  return {
    cell,
    style: "block",
    cost,
    widths,
    laneWidths: widths.map((width) => Math.min(width, BYTE)),
    addressBits,
    ports,
    commonClock: false,
    crossCollision,
    hasInitialContents: true,
    powerUpOutput: "zero",
    hasOutputReset: true,
  };
}

/** How the pins of port A or B are set. */
interface Side {
  readonly port: PortWiring;
  readonly enable: Net;
  readonly readWidth: number;
  readonly writeWidth: number;
  readonly writeMode: WriteMode;
  readonly data: Value;
  readonly lanes: Value;
}

/** `usualMode` is for the ports that ask for none: it still settles what the other port reads. */
function placeDualPort(
  builder: Builder,
  block: Block,
  { ports, contents }: BlockWiring,
  usualMode: WriteMode,
): Value[] {
  const sides = ports.map((port): Side => {
    const lanes = lanesOf(port);
    return {
      port,
      enable: enableOf(builder, port, lanes),
      readWidth: port.width,
      writeWidth: port.width,
      writeMode: port.writeMode ?? usualMode,
      data: port.data,
      // A port of fewer bytes than it has enables takes them on all, in turn.
      lanes: Array.from({ length: block.bytes }, (_, pin) => lanes[pin % lanes.length]),
    };
  });
  return placeBlock(builder, block, "TDP", sides, contents);
}

/** With both ports' data pins, port B writes and port A reads words of twice the width. */
function placeWide(builder: Builder, block: Block, { ports: [write, read], contents }: BlockWiring): Value[] {
  const half = BYTE * block.bytes;
  // The mode settles only what a read gives that meets a write. The vendor advises this one between two clocks.
  const writeMode = sameClocking(write, read) ? "old" : "new";
  const reading = { port: read, enable: read.enable, readWidth: read.width, writeWidth: 0, lanes: [] };
  const writing = { port: write, enable: write.enable, readWidth: 0, writeWidth: write.width };
  const sides: Side[] = [
    { ...reading, writeMode, data: write.data.slice(0, half) },
    { ...writing, writeMode, data: write.data.slice(half), lanes: lanesOf(write) },
  ];
  return [[], placeBlock(builder, block, "SDP", sides, contents).flat()];
}

/** A lane that holds nothing is never written. */
const lanesOf = ({ lanes }: PortWiring): Value => lanes.map((lane) => (lane === X ? ZERO : lane));

/** A cell reads unless one of its own lanes is written, so to hold it must rest while only other cells write. */
function enableOf(builder: Builder, { enable, write, writeMode }: PortWiring, lanes: Value): Net {
  if (writeMode !== "hold" || lanes.includes(write)) return enable;
  return builder.muxBit(write, builder.any(distinct(lanes)), enable);
}

function placeBlock(
  builder: Builder,
  block: Block,
  mode: "TDP" | "SDP",
  [a, b]: readonly Side[],
  contents: Uint8Array,
): Value[] {
  const { cell, bytes } = block;
  const [dataA, dataB] = [a, b].map(({ data }) => splitParity(resize(data, BYTE * bytes)));
  const { DOADO, DOBDO, DOPADOP, DOPBDOP } = builder.primitive(cell, {
    parameters: {
      RAM_MODE: textProperty(mode),
      SIM_DEVICE: textProperty("7SERIES"),
      ...sideParameters("A", "CLKARDCLK", a),
      ...sideParameters("B", "CLKBWRCLK", b),
      ...initParameters(contents),
    },
    inputs: {
      CLKARDCLK: [a.port.clock],
      CLKBWRCLK: [b.port.clock],
      ENARDEN: [a.enable],
      ENBWREN: [b.enable],
      RSTRAMARSTRAM: [a.port.reset],
      RSTRAMB: [b.port.reset],
      ADDRARDADDR: addressPins(block, a.port.address),
      ADDRBWRADDR: addressPins(block, b.port.address),
      WEA: resize(a.lanes, bytes),
      WEBWE: resize(b.lanes, 2 * bytes),
      DIADI: dataA.data,
      DIBDI: dataB.data,
      DIPADIP: dataA.parity,
      DIPBDIP: dataB.parity,
      ...Object.fromEntries(IDLE_PINS.map((pin) => [pin, [ZERO]])),
    },
    outputs: { DOADO: 8 * bytes, DOBDO: 8 * bytes, DOPADOP: bytes, DOPBDOP: bytes },
  });
  return [joinParity(DOADO, DOPADOP), joinParity(DOBDO, DOPBDOP)];
}

const IDLE_PINS = ["REGCEAREGCE", "REGCEB", "RSTREGARSTREG", "RSTREGB"];

function sideParameters(name: string, clockPin: string, side: Side): Record<string, Property> {
  return {
    [`READ_WIDTH_${name}`]: integerProperty(side.readWidth),
    [`WRITE_WIDTH_${name}`]: integerProperty(side.writeWidth),
    [`WRITE_MODE_${name}`]: textProperty(WRITE_MODES[side.writeMode]),
    [`DO${name}_REG`]: integerProperty(0),
    [`IS_${clockPin}_INVERTED`]: integerProperty(Number(side.port.fallingEdge), 1),
  };
}

/** The address is aligned to the top. Above it, a whole block has a pin that only a cascade uses. */
function addressPins(block: Block, address: Value): Value {
  const aligned = [...repeat(ZERO, block.addressBits - address.length), ...address];
  return block === WHOLE ? [...aligned, ONE] : aligned;
}

function splitParity(bytes: Value): { readonly data: Value; readonly parity: Value } {
  const isParity = (_: Net, bit: number): boolean => bit % BYTE === BYTE - 1;
  return { data: bytes.filter((net, bit) => !isParity(net, bit)), parity: bytes.filter(isParity) };
}

const joinParity = (data: Value, parity: Value): Value =>
  parity.flatMap((net, byte) => [...data.slice(8 * byte, 8 * byte + 8), net]);

/** Rows of zeros are left out, as that is their default everywhere. */
function initParameters(contents: Uint8Array): Record<string, Property> {
  if (!contents.includes(ONE)) return {};
  const { data, parity } = splitParity([...contents]);
  const parameters: Record<string, Property> = {};
  for (const [name, bits] of Object.entries({ INIT: data, INITP: parity })) {
    for (let row = 0; row < bits.length / INIT_BITS; row++) {
      const value = bits.slice(row * INIT_BITS, (row + 1) * INIT_BITS);
      const digits = row.toString(16).toUpperCase().padStart(2, "0");
      if (value.includes(ONE)) parameters[`${name}_${digits}`] = bitsProperty(value);
    }
  }
  return parameters;
}
