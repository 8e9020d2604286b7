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
import { ONE, repeat, type Value, X, ZERO } from "../../core/netlist/value.js";
import { gatherOutputs, scalarInputs, scalarOutputs } from "./scalar-pins.js";

const ADDRESS_PINS = 14;
const DATA_PINS = 18;
/** An `INITVAL` parameter has a field of 20 bits for each of 16 words. */
const INIT_FIELD = 20;
const INIT_WORDS = 16;

const READ_WRITE_PORT: PortRule = { write: true, read: "clocked", writeModes: ["hold", "old", "new"] };

const TRUE_DUAL_PORT: MemoryTable = {
  cell: "DP16KD",
  style: "block",
  cost: 190,
  widths: [1, 2, 4, 9, 18],
  laneWidths: [1, 2, 4, 9, 9],
  addressBits: ADDRESS_PINS,
  ports: [READ_WRITE_PORT, READ_WRITE_PORT],
  commonClock: false,
  crossCollision: "undefined",
  hasInitialContents: true,
  powerUpOutput: "zero",
};

/** With both ports' data pins, port A writes 36 bits and port B reads up to 36. */
const SIMPLE_DUAL_PORT: MemoryTable = {
  ...TRUE_DUAL_PORT,
  widths: [1, 2, 4, 9, 18, 36],
  laneWidths: [1, 2, 4, 9, 9, 9],
  ports: [{ write: true, widths: [36] }, { read: "clocked" }],
};

const LUT_RAM: MemoryTable = {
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

/** The flags say which kinds may be chosen unasked: `ram_style` reaches both regardless. */
export function ecp5MemoryRules(allowed: { blockRam: boolean; lutRam: boolean }): MemoryRule[] {
  return [
    { table: TRUE_DUAL_PORT, automatic: allowed.blockRam, place: placeBlockRam },
    { table: SIMPLE_DUAL_PORT, automatic: allowed.blockRam, place: placeBlockRam },
    { table: LUT_RAM, automatic: allowed.lutRam, place: placeLutRam },
  ];
}

const WRITE_MODES: Readonly<Record<WriteMode, string>> = {
  hold: "NORMAL",
  undefined: "NORMAL",
  old: "READBEFOREWRITE",
  new: "WRITETHROUGH",
};

function portParameters(side: string, port: PortWiring): Record<string, Property> {
  return {
    [`DATA_WIDTH_${side}`]: integerProperty(port.width),
    [`REGMODE_${side}`]: textProperty("NOREG"),
    [`WRITEMODE_${side}`]: textProperty(WRITE_MODES[port.writeMode ?? "hold"]),
    [`CSDECODE_${side}`]: textProperty("0b000"),
    [`CLK${side}MUX`]: textProperty(port.fallingEdge ? "INV" : `CLK${side}`),
  };
}

/** The address is aligned to the top pin. The low pins of a port with several lanes are their write enables. */
function portInputs(side: string, port: PortWiring, data: Value): Record<string, Value> {
  const low = repeat(ZERO, ADDRESS_PINS - port.address.length);
  if (port.lanes.length > 1 && port.write !== ZERO) {
    for (const [pin, lane] of port.lanes.entries()) low[pin] = lane === port.write || lane === X ? ONE : lane;
  }
  return {
    [`CLK${side}`]: [port.clock],
    [`CE${side}`]: [port.enable],
    [`OCE${side}`]: [ONE],
    [`WE${side}`]: [port.write !== ZERO && port.write === port.enable ? ONE : port.write],
    [`RST${side}`]: [ZERO],
    ...scalarInputs(`CS${side}`, 3, []),
    ...scalarInputs(`AD${side}`, ADDRESS_PINS, [...low, ...port.address]),
    ...scalarInputs(`DI${side}`, DATA_PINS, data),
  };
}

function initParameters(contents: Uint8Array): Record<string, Property> {
  const parameters: Record<string, Property> = {};
  for (let index = 0; index < contents.length / (INIT_WORDS * DATA_PINS); index++) {
    const bits = repeat(ZERO, INIT_WORDS * INIT_FIELD);
    for (let bit = 0; bit < INIT_WORDS * DATA_PINS; bit++) {
      bits[Math.floor(bit / DATA_PINS) * INIT_FIELD + (bit % DATA_PINS)] =
        contents[index * INIT_WORDS * DATA_PINS + bit];
    }
    parameters[`INITVAL_${index.toString(16).toUpperCase().padStart(2, "0")}`] = bitsProperty(bits);
  }
  return parameters;
}

function placeBlockRam(builder: Builder, { ports: [a, b], contents }: BlockWiring): Value[] {
  const outputs = builder.primitive(TRUE_DUAL_PORT.cell, {
    parameters: {
      ...portParameters("A", a),
      ...portParameters("B", b),
      RESETMODE: textProperty("SYNC"),
      ASYNC_RESET_RELEASE: textProperty("SYNC"),
      GSR: textProperty("DISABLED"),
      ...initParameters(contents),
    },
    inputs: {
      ...portInputs("A", a, a.data),
      ...portInputs("B", b, a.width > DATA_PINS ? a.data.slice(DATA_PINS) : b.data),
    },
    outputs: { ...scalarOutputs("DOA", DATA_PINS), ...scalarOutputs("DOB", DATA_PINS) },
  });
  const [fromA, fromB] = ["DOA", "DOB"].map((bus) => gatherOutputs(bus, DATA_PINS, outputs));
  return [fromA, b.width > DATA_PINS ? [...fromA, ...fromB] : fromB];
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
