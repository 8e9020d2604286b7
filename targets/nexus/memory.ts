import type {
  BlockWiring,
  MemoryRule,
  MemoryTable,
  PortRule,
  PortWiring,
} from "../../core/infer/memory/rule.js";
import type { Builder } from "../../core/netlist/builder.js";
import { bitsProperty, type Property } from "../../core/netlist/property.js";
import { type Net, ONE, repeat, resize, type Value, X, ZERO } from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import {
  type AllowedRams,
  addressPinsOf,
  blockShapes,
  type InitLayout,
  initParameters,
  LUT_RAM,
  risingClockOf,
  writePinOf,
} from "../lattice/memory.js";
import { textParameters } from "../lattice/primitives.js";

const ADDRESS_PINS = 14;
const BLOCK_COST = 190;

const BLOCK_INIT: InitLayout = { bits: 288, word: 9, field: 10 };
const LARGE_INIT: InitLayout = { bits: 4096, word: 32, field: 40 };

/** Only the select lines `111` match the code that nextpnr assumes. */
const SELECTED = [ONE, ONE, ONE];

const READ_WRITE_PORT: PortRule = { write: true, read: "clocked", writeModes: ["hold"] };

export function nexusMemoryRules(allowed: AllowedRams, largeRam: boolean): MemoryRule[] {
  const block = { cost: BLOCK_COST, addressBits: ADDRESS_PINS };
  const simple: MemoryTable = {
    ...block,
    ...blockShapes(36),
    cell: "PDP16K",
    ports: [{ write: true }, { read: "clocked" }],
  };
  // It is the fastest of the three, and wins a tie.
  const oneClock: MemoryTable = {
    ...simple,
    cell: "PDPSC16K",
    cost: BLOCK_COST - 1,
    commonClock: true,
    crossCollision: "old",
  };
  const dual: MemoryTable = {
    ...block,
    ...blockShapes(18),
    cell: "DP16K",
    ports: [READ_WRITE_PORT, READ_WRITE_PORT],
  };
  const simpleRule = (table: MemoryTable): MemoryRule => ({
    table,
    automatic: allowed.blockRam,
    place: (builder, wiring) => placeSimpleRam(builder, table, wiring),
  });
  return [
    simpleRule(oneClock),
    simpleRule(simple),
    { table: dual, automatic: allowed.blockRam, place: placeDualPortRam },
    { table: LARGE_RAM, automatic: allowed.blockRam && largeRam, place: placeLargeRam },
    { table: { ...LUT_RAM, cell: "DPR16X4" }, automatic: allowed.lutRam, place: placeLutRam },
  ];
}

const LARGE_RAM: MemoryTable = {
  cell: "DPSC512K",
  style: "huge",
  cost: 16 * BLOCK_COST,
  widths: [32],
  laneWidths: [8],
  addressBits: ADDRESS_PINS,
  ports: [READ_WRITE_PORT, READ_WRITE_PORT],
  commonClock: true,
  crossCollision: "old",
  hasInitialContents: true,
  powerUpOutput: "zero",
};

const dataOf = ({ data }: PortWiring, pins: number): Value => resize(data.map(defined), pins);

/** The clock of a cell that has one. A port that is never enabled has none. */
function commonClockOf(builder: Builder, [first, second]: readonly PortWiring[]): Net {
  return risingClockOf(builder, first.enable === ZERO ? second : first);
}

function placeSimpleRam(builder: Builder, table: MemoryTable, { ports, contents }: BlockWiring): Value[] {
  const [write, read] = ports;
  const clocks: Record<string, Value> = table.commonClock
    ? { CLK: [commonClockOf(builder, ports)] }
    : { CLKW: [risingClockOf(builder, write)], CLKR: [risingClockOf(builder, read)] };
  const { DO } = builder.primitive(table.cell, {
    parameters: {
      ...textParameters({
        DATA_WIDTH_W: `X${write.width}`,
        DATA_WIDTH_R: `X${read.width}`,
        OUTREG: "BYPASSED",
        RESETMODE: "SYNC",
        ASYNC_RST_RELEASE: "SYNC",
        CSDECODE_W: "111",
        CSDECODE_R: "111",
        ECC: "DISABLED",
        GSR: "DISABLED",
      }),
      ...initParameters(contents, BLOCK_INIT),
    },
    inputs: {
      ...clocks,
      CEW: [write.write],
      CSW: SELECTED,
      ADW: addressPinsOf(write, ADDRESS_PINS, ONE),
      DI: dataOf(write, 36),
      CER: [read.enable],
      CSR: SELECTED,
      ADR: addressPinsOf(read, ADDRESS_PINS, ONE),
      RST: [read.reset],
    },
    outputs: { DO: 36 },
  });
  return [[], DO];
}

/** Gathers something of the ports A and B. */
function ofBothSides<Entry>(
  ports: readonly PortWiring[],
  ofSide: (side: string, port: PortWiring) => Record<string, Entry>,
): Record<string, Entry> {
  return { ...ofSide("A", ports[0]), ...ofSide("B", ports[1]) };
}

function placeDualPortRam(builder: Builder, { ports, contents }: BlockWiring): Value[] {
  const portParameters = (side: string, { width }: PortWiring): Record<string, Property> =>
    textParameters({
      [`DATA_WIDTH_${side}`]: `X${width}`,
      [`OUTREG_${side}`]: "BYPASSED",
      [`RESETMODE_${side}`]: "SYNC",
      [`ASYNC_RST_RELEASE_${side}`]: "SYNC",
      [`CSDECODE_${side}`]: "111",
    });
  const { DOA, DOB } = builder.primitive("DP16K", {
    parameters: {
      ...ofBothSides(ports, portParameters),
      ...textParameters({ GSR: "DISABLED" }),
      ...initParameters(contents, BLOCK_INIT),
    },
    inputs: ofBothSides(ports, (side, port) => ({
      [`CLK${side}`]: [risingClockOf(builder, port)],
      [`CE${side}`]: [port.enable],
      [`WE${side}`]: [writePinOf(port)],
      [`CS${side}`]: SELECTED,
      [`RST${side}`]: [port.reset],
      [`AD${side}`]: addressPinsOf(port, ADDRESS_PINS, ONE),
      [`DI${side}`]: dataOf(port, 18),
    })),
    outputs: { DOA: 18, DOB: 18 },
  });
  return [DOA, DOB];
}

function placeLargeRam(builder: Builder, { ports, contents }: BlockWiring): Value[] {
  const sparedBytes = ({ lanes, write }: PortWiring): Value =>
    write === ZERO
      ? repeat(ONE, 4)
      : lanes.map((lane) => (lane === write || lane === X ? ZERO : builder.notBit(lane)));
  const { DOA, DOB } = builder.primitive(LARGE_RAM.cell, {
    parameters: {
      ...textParameters({
        OUTREG_A: "NO_REG",
        OUTREG_B: "NO_REG",
        ECC_BYTE_SEL: "BYTE_EN",
        RESETMODE: "SYNC",
        ASYNC_RESET_RELEASE: "SYNC",
        GSR: "DISABLED",
      }),
      ...initParameters(contents, LARGE_INIT),
    },
    inputs: {
      CLK: [commonClockOf(builder, ports)],
      ...ofBothSides(ports, (side, port) => ({
        [`CE${side}`]: [port.enable],
        [`WE${side}`]: [writePinOf(port)],
        [`CS${side}`]: [ONE],
        [`RST${side}`]: [ZERO],
        [`BEN${side}_N`]: sparedBytes(port),
        [`AD${side}`]: port.address,
        [`DI${side}`]: dataOf(port, 32),
      })),
    },
    outputs: { DOA: 32, DOB: 32 },
  });
  return [DOA, DOB];
}

function placeLutRam(builder: Builder, { ports: [write, read], contents }: BlockWiring): Value[] {
  const { DO } = builder.primitive("DPR16X4", {
    parameters: { INITVAL: bitsProperty([...contents]) },
    inputs: {
      WCK: [risingClockOf(builder, write)],
      WRE: [write.write],
      WAD: write.address,
      DI: dataOf(write, 4),
      RAD: read.address,
    },
    outputs: { DO: read.width },
  });
  return [[], DO];
}
