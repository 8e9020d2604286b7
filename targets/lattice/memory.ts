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
import { type Net, ONE, repeat, type Value, X, ZERO } from "../../core/netlist/value.js";
import { gatherOutputs, scalarInputs, scalarOutputs } from "./scalar-pins.js";

const INIT_LAYOUT: InitLayout = { bits: 288, word: 18, field: 20 };

/** A block RAM of the ECP5 or the MachXO2. */
export interface BlockRam {
  readonly cell: string;
  readonly cost: number;
  readonly addressPins: number;
  /** Of one port. A write of twice as many bits takes the pins of both. */
  readonly dataPins: number;
  /** Whether parameters can make a port act at the falling edge. */
  readonly invertsClocks: boolean;
  /** The widths at which such a double word can be read, if not all. */
  readonly doubleReadWidths?: readonly number[];
  /** Whether a word of one byte has a write enable on the lowest address pin, as wider words do. */
  readonly masksSingleByte?: boolean;
  /** For the widths whose data do not go in on the lowest pins, the pin of each bit. */
  readonly writePins?: Readonly<Record<number, readonly number[]>>;
}

/** The kinds of RAM that may be chosen unasked: `ram_style` reaches all regardless. */
export interface AllowedRams {
  readonly blockRam: boolean;
  readonly lutRam: boolean;
}

const READ_WRITE_PORT: PortRule = { write: true, read: "clocked", writeModes: ["hold", "old", "new"] };

/** The shapes of a block RAM up to a width, and what else all of Lattice's have in common. */
export function blockShapes(mostBits: number): Omit<MemoryTable, "cell" | "cost" | "addressBits" | "ports"> {
  const widths = [1, 2, 4, 9, 18, 36].filter((width) => width <= mostBits);
  return {
    style: "block",
    widths,
    laneWidths: widths.map((width) => Math.min(width, 9)),
    commonClock: false,
    crossCollision: "undefined",
    hasInitialContents: true,
    powerUpOutput: "zero",
    hasOutputReset: true,
  };
}

export const LUT_RAM: MemoryTable = {
  cell: "TRELLIS_DPR16X4",
  style: "distributed",
  cost: 6,
  widths: [4],
  laneWidths: [4],
  addressBits: 4,
  ports: [{ write: true }, { read: "unclocked" }],
  commonClock: true,
  crossCollision: "undefined",
  hasInitialContents: true,
  powerUpOutput: "undefined",
};

export function trellisMemoryRules(ram: BlockRam, allowed: AllowedRams): MemoryRule[] {
  const { cell, cost, addressPins: addressBits, dataPins, doubleReadWidths } = ram;
  const doubleWrite: PortRule = { write: true, widths: [2 * dataPins] };
  const doubleRead: PortRule = { read: "clocked", ...(doubleReadWidths && { widths: doubleReadWidths }) };
  const tables: MemoryTable[] = [
    { cell, cost, addressBits, ...blockShapes(dataPins), ports: [READ_WRITE_PORT, READ_WRITE_PORT] },
    { cell, cost, addressBits, ...blockShapes(2 * dataPins), ports: [doubleWrite, doubleRead] },
  ];
  const place: MemoryRule["place"] = (builder, block) => placeBlockRam(builder, ram, block);
  return [
    ...tables.map((table) => ({ table, automatic: allowed.blockRam, place })),
    { table: LUT_RAM, automatic: allowed.lutRam, place: placeLutRam },
  ];
}

const WRITE_MODES: Readonly<Record<WriteMode, string>> = {
  hold: "NORMAL",
  undefined: "NORMAL",
  old: "READBEFOREWRITE",
  new: "WRITETHROUGH",
};

function portParameters(ram: BlockRam, side: string, port: PortWiring): Record<string, Property> {
  return {
    [`DATA_WIDTH_${side}`]: integerProperty(port.width),
    [`REGMODE_${side}`]: textProperty("NOREG"),
    [`WRITEMODE_${side}`]: textProperty(WRITE_MODES[port.writeMode ?? "hold"]),
    [`CSDECODE_${side}`]: textProperty("0b000"),
    ...(ram.invertsClocks && { [`CLK${side}MUX`]: textProperty(port.fallingEdge ? "INV" : `CLK${side}`) }),
  };
}

/** The address is aligned to the top pin. The low pins of a port with several lanes are their write enables. */
export function addressPinsOf(port: PortWiring, pins: number, spareLevel: Net): Net[] {
  const low = repeat(spareLevel, pins - port.address.length);
  if (port.lanes.length > 1 && port.write !== ZERO) {
    for (const [pin, lane] of port.lanes.entries()) low[pin] = lane === port.write || lane === X ? ONE : lane;
  }
  return [...low, ...port.address];
}

/** The write enable of a port, which counts only while the port is enabled. */
export const writePinOf = ({ write, enable }: PortWiring): Net =>
  write !== ZERO && write === enable ? ONE : write;

/** A clock whose rising edge is the one at which the port acts. */
export const risingClockOf = (builder: Builder, { clock, fallingEdge }: PortWiring): Net =>
  fallingEdge ? builder.notBit(clock) : clock;

function portInputs(
  builder: Builder,
  ram: BlockRam,
  side: string,
  port: PortWiring,
  data: Value,
): Record<string, Value> {
  const address = addressPinsOf(port, ram.addressPins, ZERO);
  if (ram.masksSingleByte && port.width === 9) address[0] = ONE;
  return {
    [`CLK${side}`]: [ram.invertsClocks ? port.clock : risingClockOf(builder, port)],
    [`CE${side}`]: [port.enable],
    [`OCE${side}`]: [ONE],
    [`WE${side}`]: [writePinOf(port)],
    [`RST${side}`]: [port.reset],
    ...scalarInputs(`CS${side}`, 3, []),
    ...scalarInputs(`AD${side}`, ram.addressPins, address),
    ...scalarInputs(`DI${side}`, ram.dataPins, data),
  };
}

function dataPinsOf({ writePins, dataPins }: BlockRam, { width, data }: PortWiring): Value {
  const pins = writePins?.[width];
  return pins ? Array.from({ length: dataPins }, (_, pin) => data[pins.indexOf(pin)] ?? X) : data;
}

/** How contents are cut into `INITVAL` parameters: each has `bits` of them, `word` to a padded `field`. */
export interface InitLayout {
  readonly bits: number;
  readonly word: number;
  readonly field: number;
}

export function initParameters(
  contents: Uint8Array,
  { bits, word, field }: InitLayout,
): Record<string, Property> {
  const parameters: Record<string, Property> = {};
  for (let index = 0; index < contents.length / bits; index++) {
    const fields = repeat(ZERO, (bits / word) * field);
    for (let bit = 0; bit < bits; bit++)
      fields[Math.floor(bit / word) * field + (bit % word)] = contents[index * bits + bit];
    parameters[`INITVAL_${index.toString(16).toUpperCase().padStart(2, "0")}`] = bitsProperty(fields);
  }
  return parameters;
}

function placeBlockRam(builder: Builder, ram: BlockRam, { ports: [a, b], contents }: BlockWiring): Value[] {
  const { dataPins } = ram;
  const outputs = builder.primitive(ram.cell, {
    parameters: {
      ...portParameters(ram, "A", a),
      ...portParameters(ram, "B", b),
      RESETMODE: textProperty("SYNC"),
      ASYNC_RESET_RELEASE: textProperty("SYNC"),
      GSR: textProperty("DISABLED"),
      ...initParameters(contents, INIT_LAYOUT),
    },
    inputs: {
      ...portInputs(builder, ram, "A", a, dataPinsOf(ram, a)),
      ...portInputs(builder, ram, "B", b, a.width > dataPins ? a.data.slice(dataPins) : dataPinsOf(ram, b)),
    },
    outputs: { ...scalarOutputs("DOA", dataPins), ...scalarOutputs("DOB", dataPins) },
  });
  const [fromA, fromB] = ["DOA", "DOB"].map((bus) => gatherOutputs(bus, dataPins, outputs));
  return [fromA, b.width > dataPins ? [...fromA, ...fromB] : fromB];
}

function placeLutRam(builder: Builder, { ports: [write, read], contents }: BlockWiring): Value[] {
  const { DO } = builder.primitive(LUT_RAM.cell, {
    parameters: {
      INITVAL: bitsProperty([...contents]),
      WCKMUX: textProperty(write.fallingEdge ? "INV" : "WCK"),
      WREMUX: textProperty("WRE"),
    },
    inputs: {
      WCK: [write.clock],
      WRE: [write.write],
      WAD: write.address,
      DI: write.data.map((net) => (net === X ? ZERO : net)),
      RAD: read.address,
    },
    outputs: { DO: read.width },
  });
  return [[], DO];
}
