import type {
  BlockWiring,
  MemoryRule,
  MemoryTable,
  PortRule,
  PortWiring,
} from "../../core/infer/memory/rule.js";
import type { ShiftRegisterRule } from "../../core/infer/shift-registers.js";
import type { Builder } from "../../core/netlist/builder.js";
import { bitsProperty } from "../../core/netlist/property.js";
import { repeat, resize, type Value, ZERO } from "../../core/netlist/value.js";
import { defined } from "../../core/passes/lanes.js";
import { LUT_INPUTS, numberedPins } from "./lut.js";

/** A LUT, and the two flip-flops beside it. */
const LUT_COST = 3;
const LUT_NAMES = [..."ABCD"];

const BOTH: PortRule = { write: true, read: "unclocked" };
const READ: PortRule = { read: "unclocked" };

/** A way to use the four LUTs of a slice. The first port writes all of them, and addresses the last. */
interface Arrangement {
  readonly ports: readonly PortRule[];
  /** For each LUT, the port that reads it and the part of the word that it holds. */
  readonly luts: readonly (readonly [port: number, part: number])[];
}

const ARRANGEMENTS: readonly Arrangement[] = [
  {
    ports: [{ write: true }, READ],
    luts: [
      [1, 0],
      [1, 1],
      [1, 2],
      [0, 0],
    ],
  },
  {
    ports: [BOTH],
    luts: [
      [0, 0],
      [0, 1],
      [0, 2],
      [0, 3],
    ],
  },
  {
    ports: [BOTH, READ, READ, READ],
    luts: [
      [1, 0],
      [2, 0],
      [3, 0],
      [0, 0],
    ],
  },
];

/** The cells that are one bit wide. `RAM32X1D` is no smaller than `RAM64X1D`. */
const COLUMNS = [
  { cell: "RAM64X1D", addressBits: 6, ports: [BOTH, READ], hasBuses: false },
  { cell: "RAM128X1D", addressBits: 7, ports: [BOTH, READ], hasBuses: true },
  { cell: "RAM128X1S", addressBits: 7, ports: [BOTH], hasBuses: false },
  { cell: "RAM256X1S", addressBits: 8, ports: [BOTH], hasBuses: true },
];

type Shape = Pick<MemoryTable, "cell" | "addressBits" | "ports">;

/** The flag says whether they may be chosen unasked: `ram_style` reaches them regardless. */
export function lutRamRules(automatic: boolean): MemoryRule[] {
  const slices = [5, 6].flatMap((addressBits) =>
    ARRANGEMENTS.map(({ ports, luts }): MemoryRule => {
      const shape = { cell: `RAM${2 ** addressBits}M`, addressBits, ports };
      const width = bitsPerLut(shape) * new Set(luts.map(([, part]) => part)).size;
      // nextpnr drops the initial contents of these two.
      const table: MemoryTable = { ...tableOf(shape, width, luts.length), hasInitialContents: "zeros" };
      return { table, automatic, place: (builder, block) => placeSlice(builder, shape, luts, block) };
    }),
  );
  const columns = COLUMNS.map((column): MemoryRule => {
    const table = tableOf(column, 1, column.ports.length / bitsPerLut(column));
    return { table, automatic, place: (builder, block) => placeColumn(builder, column, block) };
  });
  return [...slices, ...columns];
}

const bitsPerLut = ({ addressBits }: Shape): number => 2 ** (LUT_INPUTS - addressBits);

function tableOf({ cell, addressBits, ports }: Shape, width: number, luts: number): MemoryTable {
  return {
    cell,
    style: "distributed",
    cost: LUT_COST * luts,
    widths: [width],
    laneWidths: [width],
    addressBits,
    ports,
    commonClock: true,
    crossCollision: "undefined",
    hasInitialContents: true,
    powerUpOutput: "undefined",
  };
}

/** nextpnr ignores `IS_WCLK_INVERTED`, so a falling edge takes an inverter. */
function writeControls(builder: Builder, { clock, fallingEdge, write }: PortWiring): Record<string, Value> {
  return { WCLK: [fallingEdge ? builder.notBit(clock) : clock], WE: [write] };
}

function placeSlice(
  builder: Builder,
  shape: Shape,
  luts: Arrangement["luts"],
  { ports }: BlockWiring,
): Value[] {
  const bits = bitsPerLut(shape);
  const pins = luts.flatMap(([port, part], lut) => [
    [`ADDR${LUT_NAMES[lut]}`, ports[port].address],
    [`DI${LUT_NAMES[lut]}`, ports[0].data.slice(part * bits, (part + 1) * bits)],
  ]);
  const outputs = builder.primitive(shape.cell, {
    parameters: Object.fromEntries(LUT_NAMES.map((name) => [`INIT_${name}`, bitsProperty(repeat(ZERO, 64))])),
    inputs: { ...writeControls(builder, ports[0]), ...Object.fromEntries(pins) },
    outputs: Object.fromEntries(LUT_NAMES.map((name) => [`DO${name}`, bits])),
  });
  return ports.map((_, reader) =>
    luts.flatMap(([port], lut) => (port === reader ? outputs[`DO${LUT_NAMES[lut]}`] : [])),
  );
}

function placeColumn(
  builder: Builder,
  { cell, hasBuses }: (typeof COLUMNS)[number],
  { ports: [own, other], contents }: BlockWiring,
): Value[] {
  const addressPins = (name: string, { address }: PortWiring): Record<string, Value> =>
    hasBuses ? { [name]: address } : numberedPins(name, address);
  const outputs = builder.primitive(cell, {
    parameters: { INIT: bitsProperty([...contents]) },
    inputs: {
      ...writeControls(builder, own),
      ...addressPins("A", own),
      ...(other && addressPins("DPRA", other)),
      D: own.data,
    },
    outputs: other ? { SPO: 1, DPO: 1 } : { O: 1 },
  });
  return Object.values(outputs);
}

/** nextpnr takes neither the cascade output `Q31` nor an inverted clock. */
export const SHIFT_REGISTERS: ShiftRegisterRule = {
  addressBits: 5,
  fewestStages: 3,
  place(builder, { clock, enable, data, address, init }) {
    const isShort = init.length <= 16;
    const tap = resize(address, isShort ? 4 : 5);
    return builder.primitive(isShort ? "SRL16E" : "SRLC32E", {
      parameters: { INIT: bitsProperty(resize(init.map(defined), 2 ** tap.length)) },
      inputs: { CLK: [clock], CE: [enable], D: [data], ...(isShort ? numberedPins("A", tap) : { A: tap }) },
      outputs: { Q: 1 },
    }).Q[0];
  },
};
