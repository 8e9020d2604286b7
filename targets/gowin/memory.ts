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
import { type Net, ONE, resize, type Value, X, ZERO } from "../../core/netlist/value.js";
import { GOWIN_LUTS } from "./lut.js";

const ADDRESS_PINS = 14;
const INIT_ROWS = 64;
const BLOCK_COST = 160;

/** Each block RAM comes as one cell for bytes of 8 bits, and one for bytes of 9. */
type Byte = 8 | 9;

interface BlockKind {
  readonly cells: Readonly<Record<Byte, string>>;
  /** The bytes of the widest word. */
  readonly bytes: number;
  ports(byte: Byte): PortRule[];
  place(builder: Builder, cell: Cell, ports: readonly PortWiring[]): Value[];
}

/** One block's type, the width of its data pins, and the parameters that every kind has. */
interface Cell {
  readonly type: string;
  readonly width: number;
  readonly parameters: Readonly<Record<string, Property>>;
}

/** From the most versatile to the simplest, which wins if all else is equal. */
const BLOCK_KINDS: readonly BlockKind[] = [
  {
    cells: { 8: "DPB", 9: "DPX9B" },
    bytes: 2,
    // Most parts cannot read before they write in this mode.
    ports: () => [readAndWrite("hold", "new"), readAndWrite("hold", "new")],
    place: placeDualPort,
  },
  {
    cells: { 8: "SP", 9: "SPX9" },
    bytes: 4,
    ports: () => [readAndWrite("hold", "new", "old")],
    place: placeSinglePort,
  },
  {
    cells: { 8: "SDPB", 9: "SDPX9B" },
    bytes: 4,
    // nextpnr lays out the bytes of a write by the width of the read. They agree if the write has but one.
    ports: (byte) => [
      byte === 8 ? { write: true, widths: [1, 2, 4, 8] } : { write: true },
      { read: "clocked" },
    ],
    place: placeSemiDualPort,
  },
  { cells: { 8: "pROM", 9: "pROMX9" }, bytes: 4, ports: () => [{ read: "clocked" }], place: placeRom },
];

/** It takes all eight LUTs of a tile, whatever its width. */
const LUT_RAM: MemoryTable = {
  cell: "RAM16SDP4",
  style: "distributed",
  cost: 8,
  widths: [4],
  laneWidths: [4],
  addressBits: 4,
  ports: [{ write: true }, { read: "unclocked" }],
  commonClock: true,
  crossCollision: "undefined",
  hasInitialContents: true,
  powerUpOutput: "undefined",
};

/** The flags say which kinds may be chosen unasked: `ram_style` reaches both regardless. */
export function gowinMemoryRules(allowed: { blockRam: boolean; lutRam: boolean }): MemoryRule[] {
  const blocks = BLOCK_KINDS.flatMap((kind, rank) =>
    ([8, 9] as const).map(
      (byte): MemoryRule => ({
        table: blockTable(kind, byte, BLOCK_COST - rank),
        automatic: allowed.blockRam,
        place: (builder, { ports, contents }) => kind.place(builder, cellOf(kind, byte, contents), ports),
      }),
    ),
  );
  return [...blocks, { table: LUT_RAM, automatic: allowed.lutRam, place: placeLutRam }];
}

function readAndWrite(...writeModes: WriteMode[]): PortRule {
  return { write: true, read: "clocked", writeModes };
}

/** The widths that a port can have, in a cell whose widest word has so many bits. */
export function widthsUpTo(widest: number): number[] {
  return (widest % 9 === 0 ? [9, 18, 36] : [1, 2, 4, 8, 16, 32]).filter((width) => width <= widest);
}

function blockTable(kind: BlockKind, byte: Byte, cost: number): MemoryTable {
  const widths = widthsUpTo(kind.bytes * byte);
  return {
    cell: kind.cells[byte],
    style: "block",
    cost,
    widths,
    laneWidths: widths.map((width) => Math.min(width, byte)),
    addressBits: byte === 8 ? ADDRESS_PINS : ADDRESS_PINS - 3,
    ports: kind.ports(byte),
    commonClock: false,
    crossCollision: "undefined",
    hasInitialContents: true,
    powerUpOutput: "zero",
    hasOutputReset: true,
  };
}

function cellOf(kind: BlockKind, byte: Byte, contents: Uint8Array): Cell {
  const parameters: Record<string, Property> = { RESET_MODE: textProperty("SYNC") };
  const rowWidth = contents.length / INIT_ROWS;
  for (let row = 0; row < INIT_ROWS; row++) {
    const name = `INIT_RAM_${row.toString(16).toUpperCase().padStart(2, "0")}`;
    parameters[name] = bitsProperty([...contents.subarray(row * rowWidth, (row + 1) * rowWidth)]);
  }
  return { type: kind.cells[byte], width: kind.bytes * byte, parameters };
}

const WRITE_MODES: Readonly<Record<WriteMode, number>> = { hold: 0, undefined: 0, new: 1, old: 2 };
const UNREGISTERED = integerProperty(0, 1);
const BLOCK_0 = [ZERO, ZERO, ZERO];

const writeModeOf = (port: PortWiring): Property => integerProperty(WRITE_MODES[port.writeMode ?? "hold"], 2);

/** No RAM can invert its clock. */
function clockOf(builder: Builder, { clock, fallingEdge }: PortWiring): Value {
  return [fallingEdge ? builder.notBit(clock) : clock];
}

/** The address is aligned to the top pin. The low pins of a port with several lanes are their write enables. */
function addressOf(builder: Builder, { address, lanes, write }: PortWiring): Value {
  const enableOf = (lane: Net): Net => {
    if (lane === write || lane === X) return ONE;
    // Apicula writes every lane if all their enables are constants, so a 0 has to come from a LUT.
    return lane === ZERO ? GOWIN_LUTS.lut(builder, [], 0n) : lane;
  };
  const enables = lanes.length > 1 && write !== ZERO ? lanes.map(enableOf) : [];
  return [...resize(enables, ADDRESS_PINS - address.length), ...address];
}

/** The pins of any port. Those of a cell with two ports end in their side. */
function portInputs(builder: Builder, port: PortWiring, side = ""): Record<string, Value> {
  return {
    [`CLK${side}`]: clockOf(builder, port),
    [`CE${side}`]: [port.enable],
    [`RESET${side}`]: [port.reset],
    [`AD${side}`]: addressOf(builder, port),
  };
}

function readAndWriteInputs(
  builder: Builder,
  cell: Cell,
  port: PortWiring,
  side = "",
): Record<string, Value> {
  return {
    ...portInputs(builder, port, side),
    [`OCE${side}`]: [ONE],
    [`BLKSEL${side}`]: BLOCK_0,
    [`WRE${side}`]: [port.write !== ZERO && port.write === port.enable ? ONE : port.write],
    [`DI${side}`]: resize(port.data, cell.width),
  };
}

function shapeOfTwoPorts(a: PortWiring, b: PortWiring): Record<string, Property> {
  return {
    BIT_WIDTH_0: integerProperty(a.width),
    BIT_WIDTH_1: integerProperty(b.width),
    BLK_SEL_0: bitsProperty(BLOCK_0),
    BLK_SEL_1: bitsProperty(BLOCK_0),
  };
}

function placeDualPort(builder: Builder, cell: Cell, [a, b]: readonly PortWiring[]): Value[] {
  const { DOA, DOB } = builder.primitive(cell.type, {
    parameters: {
      READ_MODE0: UNREGISTERED,
      READ_MODE1: UNREGISTERED,
      WRITE_MODE0: writeModeOf(a),
      WRITE_MODE1: writeModeOf(b),
      ...shapeOfTwoPorts(a, b),
      ...cell.parameters,
    },
    inputs: { ...readAndWriteInputs(builder, cell, a, "A"), ...readAndWriteInputs(builder, cell, b, "B") },
    outputs: { DOA: cell.width, DOB: cell.width },
  });
  return [DOA, DOB];
}

function placeSinglePort(builder: Builder, cell: Cell, [port]: readonly PortWiring[]): Value[] {
  const { DO } = builder.primitive(cell.type, {
    parameters: {
      READ_MODE: UNREGISTERED,
      WRITE_MODE: writeModeOf(port),
      BIT_WIDTH: integerProperty(port.width),
      BLK_SEL: bitsProperty(BLOCK_0),
      ...cell.parameters,
    },
    inputs: readAndWriteInputs(builder, cell, port),
    outputs: { DO: cell.width },
  });
  return [DO];
}

function placeSemiDualPort(builder: Builder, cell: Cell, [write, read]: readonly PortWiring[]): Value[] {
  const { DO } = builder.primitive(cell.type, {
    parameters: { READ_MODE: UNREGISTERED, ...shapeOfTwoPorts(write, read), ...cell.parameters },
    inputs: {
      // Port A writes whenever it is enabled.
      ...portInputs(builder, { ...write, enable: write.write }, "A"),
      ...portInputs(builder, read, "B"),
      OCE: [ONE],
      BLKSELA: BLOCK_0,
      BLKSELB: BLOCK_0,
      DI: resize(write.data, cell.width),
    },
    outputs: { DO: cell.width },
  });
  return [[], DO];
}

function placeRom(builder: Builder, cell: Cell, [port]: readonly PortWiring[]): Value[] {
  const { DO } = builder.primitive(cell.type, {
    parameters: { READ_MODE: UNREGISTERED, BIT_WIDTH: integerProperty(port.width), ...cell.parameters },
    inputs: { ...portInputs(builder, port), OCE: [ONE] },
    outputs: { DO: cell.width },
  });
  return [DO];
}

function placeLutRam(builder: Builder, { ports: [write, read], contents }: BlockWiring): Value[] {
  const columns = Array.from({ length: read.width }, (_, column): [string, Property] => [
    `INIT_${column}`,
    bitsProperty([...contents.filter((_bit, index) => index % read.width === column)]),
  ]);
  const { DO } = builder.primitive(LUT_RAM.cell, {
    parameters: Object.fromEntries(columns),
    inputs: {
      CLK: clockOf(builder, write),
      WRE: [write.write],
      WAD: write.address,
      DI: write.data,
      RAD: read.address,
    },
    outputs: { DO: read.width },
  });
  return [[], DO];
}
