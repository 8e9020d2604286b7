// What the packer of nextpnr-himbaechel's `xilinx` architecture takes, and takes without changing its meaning.
// No build of it is packaged, so these rules, read from its source, stand in for it.
import type { JsonBit, JsonCell, JsonModule } from "../../../bitstream-json/format.js";

const PACKED =
  /^(LUT[1-6]|INV|MUXF[78]|CARRY4|FD[RSCP]E(_1)?|SRL16E|SRLC32E|RAM(32|64)M|RAM(32|64|128)X1D|RAM(64|128|256)X1S|RAMB(18|36)E1|DSP48E1|[IO]BUF|OBUFT|IOBUF|BUFG)$/;
const PAD_PINS = { IBUF: "I", OBUF: "O", OBUFT: "O", IOBUF: "IO" };
const CLOCK_PINS = ["C", "CLK", "WCLK", "CLKARDCLK", "CLKBWRCLK"];
const DSP_REGISTERS = "A B C D AD M P ALUMODE CARRYIN CARRYINSEL INMODE OPMODE".split(" ");

interface End {
  readonly cell: JsonCell;
  readonly pin: string;
  readonly bit: number;
}

class Wiring {
  private readonly drivers = new Map<JsonBit, End>();
  private readonly loads = new Map<JsonBit, End[]>();

  constructor({ cells }: JsonModule) {
    for (const cell of Object.values(cells)) {
      for (const [pin, nets] of Object.entries(cell.connections)) {
        for (const [bit, net] of nets.entries()) {
          if (cell.port_directions[pin] === "output") this.drivers.set(net, { cell, pin, bit });
          else this.loads.set(net, [...this.loadsOf(net), { cell, pin, bit }]);
        }
      }
    }
  }

  driverOf = (net: JsonBit) => this.drivers.get(net);
  loadsOf = (net: JsonBit) => (typeof net === "number" && this.loads.get(net)) || [];
  isFrom = (net: JsonBit, type: RegExp) => type.test(this.driverOf(net)?.cell.type ?? "");
  isRead = (nets: JsonBit[] = []) => nets.some((net) => this.loadsOf(net).length > 0);
}

const isSet = (bits = "") => bits.includes("1");
const numberIn = (bits = "0") => Number.parseInt(bits, 2);

/** Each rule's cells, its wording, and whether a cell keeps it. */
const RULES: [RegExp, string, (cell: JsonCell, wiring: Wiring) => boolean][] = [
  [/./, "is of a type that is packed", ({ type }) => PACKED.test(type)],
  [
    /./,
    "has no undefined input",
    ({ connections }) => !Object.values(connections).some((nets) => nets.includes("x") || nets.includes("z")),
  ],
  [
    /^LUT\d$/,
    "has every input, and a row of INIT for each of their values",
    ({ type, parameters, connections }) =>
      parameters.INIT?.length === 2 ** type[3] && Object.keys(connections).length === Number(type[3]) + 1,
  ],
  [/^MUXF7/, "joins two LUTs of its own", (cell, wiring) => joinsItsOwn(cell, wiring, /^LUT/)],
  [/^MUXF8/, "joins two MUXF7 of its own", (cell, wiring) => joinsItsOwn(cell, wiring, /^MUXF7/)],
  [
    /^CARRY4/,
    "takes CYINIT, or else the last carry of a cell that gives it to no other",
    ({ connections: { CI, CYINIT } }, wiring) => {
      const { cell, pin, bit } = wiring.driverOf(CI[0]) ?? {};
      const continues = cell?.type === "CARRY4" && pin === "CO" && bit === 3;
      return CI[0] === "0" || (continues && CYINIT[0] === "0" && wiring.loadsOf(CI[0]).length === 1);
    },
  ],
  [
    /^CARRY4/,
    "gives no carry from its middle",
    ({ connections }, wiring) => !wiring.isRead(connections.CO?.slice(0, 3)),
  ],
  [/^FD/, "states its initial value", ({ parameters }) => /^[01]$/.test(parameters.INIT)],
  [
    /^(FD|SRL|RAM\d)/,
    "inverts no pin by a parameter",
    ({ parameters }) => !Object.entries(parameters).some(([name, bits]) => /^IS_/.test(name) && isSet(bits)),
  ],
  [/^SRLC32E/, "leaves Q31 open", ({ connections }, wiring) => !wiring.isRead(connections.Q31)],
  [/^RAM(32|64)M/, "starts cleared", ({ parameters }) => !Object.values(parameters).some(isSet)],
  [/^RAMB/, "has widths that its mode has", hasLegalWidths],
  [
    /^RAMB/,
    "starts and resets its outputs to 0",
    ({ parameters }) => !["INIT_A", "INIT_B", "SRVAL_A", "SRVAL_B"].some((name) => isSet(parameters[name])),
  ],
  [
    /^RAMB36/,
    "has the top address pins high, as it is in no cascade",
    ({ connections }) => connections.ADDRARDADDR[15] === "1" && connections.ADDRBWRADDR[15] === "1",
  ],
  [
    /^DSP48E1/,
    "states which registers it has",
    ({ parameters }) => DSP_REGISTERS.every((name) => `${name}REG` in parameters),
  ],
  [/^(FD|SRL|RAM|DSP)/, "has its clock from a BUFG", hasBufferedClocks],
];

function joinsItsOwn({ connections: { I0, I1 } }: JsonCell, wiring: Wiring, type: RegExp): boolean {
  return [...I0, ...I1].every((net) => wiring.isFrom(net, type) && wiring.loadsOf(net).length === 1);
}

function hasLegalWidths({ type, parameters }: JsonCell): boolean {
  const widest = type === "RAMB18E1" ? 18 : 36;
  const names = ["READ_WIDTH_A", "WRITE_WIDTH_B", "READ_WIDTH_B", "WRITE_WIDTH_A"];
  const widths = names.map((name) => numberIn(parameters[name]));
  const upTo = (most: number) => (width: number) =>
    [0, 1, 2, 4, 9, 18, 36, 72].includes(width) && width <= most;
  if (parameters.RAM_MODE !== "SDP") return widths.every(upTo(widest));
  return widths.every(upTo(2 * widest)) && widths[1] === 2 * widest && widths[2] === 0 && widths[3] === 0;
}

/** A cell that cannot invert its clock has an inverter after the buffer. */
function hasBufferedClocks({ type, connections }: JsonCell, wiring: Wiring): boolean {
  const isBuffered = (net: JsonBit): boolean =>
    typeof net === "string" ||
    wiring.isFrom(net, /^BUFG/) ||
    (wiring.isFrom(net, /^LUT1/) && isBuffered(wiring.driverOf(net).cell.connections.I0[0]));
  const pins = type === "DSP48E1" ? ["CLK"] : CLOCK_PINS;
  return pins.flatMap((pin) => connections[pin] ?? []).every(isBuffered);
}

function portFaults({ ports }: JsonModule, wiring: Wiring): string[] {
  const bits = Object.values(ports).flatMap((port) => port.bits);
  const hasOwnBuffer = (net: JsonBit): boolean => {
    const ends = [...wiring.loadsOf(net), wiring.driverOf(net) ?? []].flat();
    const isOnPad = ends.length === 1 && PAD_PINS[ends[0].cell.type] === ends[0].pin;
    return isOnPad && bits.indexOf(net) === bits.lastIndexOf(net);
  };
  return Object.entries(ports)
    .filter(([, port]) => !port.bits.every(hasOwnBuffer))
    .map(([name]) => `port ${name} is on the pad of one buffer, and on nothing else`);
}

/** The rules that a flat netlist breaks, each once. */
export function brokenRules(module: JsonModule): string[] {
  const wiring = new Wiring(module);
  const faults = Object.values(module.cells).flatMap((cell) =>
    RULES.filter(([types, , holds]) => types.test(cell.type) && !holds(cell, wiring)).map(
      ([, wording]) => `${cell.type} ${wording}`,
    ),
  );
  return [...new Set([...portFaults(module, wiring), ...faults])];
}
