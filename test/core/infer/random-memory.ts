// Seeded memories as Verilog, with what a plain tiling of each would take.
import { Random } from "../../support/random.js";

type ReadKind =
  "readFirst" | "writeFirst" | "noChange" | "registeredAddress" | "ownBypass" | "throughLogic" | "unclocked";

interface Port {
  /** An event, such as `posedge clk`. */
  readonly edge: string;
  /** The number of the address input. */
  readonly address: number;
  /** It reaches `2 ** ratio` words. */
  readonly ratio: number;
}

interface WritePort extends Port {
  readonly laneWidth: number;
}

interface ReadPort extends Port {
  readonly kind: ReadKind;
  readonly hasEnable: boolean;
  readonly reset: "none" | "sync" | "syncWhenEnabled" | "async";
  readonly hasInit: boolean;
}

export interface MemorySpec {
  readonly width: number;
  readonly depth: number;
  readonly addressBits: number;
  readonly contents: "none" | "some" | "all";
  readonly writes: readonly WritePort[];
  /** Whether the writes are the branches of one `if`. */
  readonly exclusive: boolean;
  readonly reads: readonly ReadPort[];
}

const ADDRESSES = 3;
const CONTROLS = 24;
const bitsFor = (count: number) => Math.ceil(Math.log2(count));

export interface Limits {
  readonly depths: readonly number[];
  readonly widths: readonly number[];
  /** The events that ports may have beside the first, `posedge clk`. `slow` is `clk` halved. */
  readonly otherEdges: readonly string[];
}

export function randomMemory(seed: number, { depths, widths, otherEdges }: Limits): MemorySpec {
  const random = new Random(seed);
  const [width, depth] = [random.pick(widths), random.pick(depths)];
  const edges = random.chance(0.7) ? ["posedge clk"] : ["posedge clk", random.pick(otherEdges)];
  const ratios = random.chance(0.75) ? [0] : [0, 1, 2];
  const port = (): Port => ({
    edge: random.pick(edges),
    address: random.below(ADDRESSES),
    ratio: random.pick(ratios),
  });
  const exclusive = random.chance(0.4);
  const first = port();
  const writes = Array.from({ length: random.pick([0, 1, 1, 1, 1, 1, 2, 2, 2]) }, () => ({
    ...port(),
    ...(exclusive && { edge: first.edge }),
    laneWidth: random.pick([width, width, 8, 5]),
  }));
  const reads = Array.from({ length: random.pick([1, 1, 2, 2, 3]) }, (): ReadPort => {
    const partner = random.pick(writes);
    const own = partner && random.chance(0.5) ? partner : port();
    const kinds: ReadKind[] = ["readFirst", "readFirst"];
    if (writes.every(({ edge }) => edge === own.edge)) kinds.push("registeredAddress");
    if (writes[0]?.edge === own.edge) kinds.push("writeFirst", "noChange", "ownBypass");
    return {
      ...own,
      kind: random.chance(0.1) ? random.pick(["unclocked", "throughLogic"] as const) : random.pick(kinds),
      hasEnable: random.chance(0.5),
      reset: random.pick(["none", "none", "none", "sync", "syncWhenEnabled", "async"]),
      hasInit: random.chance(0.4),
    };
  });
  const contents = writes.length === 0 ? "all" : random.pick(["none", "some", "all", "all"] as const);
  return {
    width,
    depth,
    addressBits: bitsFor(depth) + Number(random.chance(0.2)),
    contents,
    writes,
    exclusive,
    reads,
  };
}

const words = ({ ratio }: Port) => [...Array(1 << ratio).keys()];

function addressOf({ addressBits }: MemorySpec, { address, ratio }: Port, word: number, bus = `a${address}`) {
  return ratio === 0 ? bus : `{${bus}[${addressBits - 1}:${ratio}], ${ratio}'d${word}}`;
}

/** Each lane of each word of a write port. */
function lanesOf(spec: MemorySpec, index: number) {
  const port = spec.writes[index];
  const isLaned = port.laneWidth < spec.width;
  const isOn = spec.exclusive && index > 0 ? `c[${index}] && !c[0]` : `c[${index}]`;
  return words(port).flatMap((word) =>
    Array.from({ length: Math.ceil(spec.width / port.laneWidth) }, (_, lane) => {
      const [low, high] = [lane * port.laneWidth, Math.min(spec.width, (lane + 1) * port.laneWidth) - 1];
      return {
        condition: isLaned ? `${isOn} && c[${16 + ((lane + word + 3 * index) % 8)}]` : isOn,
        address: addressOf(spec, port, word),
        low,
        high,
        data: `d${index}[${word * spec.width + high}:${word * spec.width + low}]`,
      };
    }),
  );
}

function writeBlocks(spec: MemorySpec): string[] {
  return [...new Set(spec.writes.map(({ edge }) => edge))].flatMap((edge) => [
    `always @(${edge}) begin`,
    ...spec.writes
      .flatMap((port, index) => (port.edge === edge ? lanesOf(spec, index) : []))
      .map(
        (lane) => `  if (${lane.condition}) mem[${lane.address}][${lane.high}:${lane.low}] <= ${lane.data};`,
      ),
    "end",
  ]);
}

/** A register with the port's enable, reset and initial value. */
function register(port: ReadPort, index: number, name: string, width: number, next: string, isOn = "1") {
  const constant = (salt: number) =>
    `${width}'d${BigInt.asUintN(width, BigInt((index + width) % 3) * 0x9e3779b97f4a7c15n * BigInt(salt))}`;
  const enable = `${port.hasEnable ? `c[${4 + index}]` : "1"} && ${isOn}`;
  const reset = `if (c[${8 + index}] && c[${12 + index}]) ${name} <= ${constant(3)}; else`;
  const body = {
    none: `@(${port.edge}) if (${enable})`,
    sync: `@(${port.edge}) ${reset} if (${enable})`,
    syncWhenEnabled: `@(${port.edge}) if (${enable}) ${reset}`,
    async: `@(${port.edge} or posedge rst) if (rst) ${name} <= ${constant(5)}; else if (${enable})`,
  }[port.reset];
  return [
    `reg [${width - 1}:0] ${name}${port.hasInit ? ` = ${constant(7)}` : ""};`,
    `always ${body} ${name} <= ${next};`,
  ];
}

function readBlock(spec: MemorySpec, index: number): string[] {
  const port = spec.reads[index];
  const width = spec.width << port.ratio;
  const fetch = (bus?: string) =>
    `{${words(port)
      .map((word) => `mem[${addressOf(spec, port, word, bus)}]`)
      .reverse()}}`;
  const held = `r${index}`;
  const shown = (value: string) => `assign q${index} = ${value};`;
  if (port.kind === "unclocked") return [shown(fetch())];
  if (port.kind === "registeredAddress") {
    return [...register(port, index, held, spec.addressBits, `a${port.address}`), shown(fetch(held))];
  }
  if (port.kind === "throughLogic") {
    return [...register(port, index, held, width, `${fetch()} + c`), shown(held)];
  }
  if (port.kind === "readFirst" || port.kind === "noChange") {
    return [
      ...register(port, index, held, width, fetch(), port.kind === "noChange" ? "!c[0]" : "1"),
      shown(held),
    ];
  }
  const hits = words(port).flatMap((word) =>
    lanesOf(spec, 0).map((lane) => ({
      ...lane,
      condition: `${lane.condition} && ${lane.address} == ${addressOf(spec, port, word)}`,
      bits: `[${word * spec.width + lane.high}:${word * spec.width + lane.low}]`,
    })),
  );
  const patched = (base: string, patches: string[]) => [
    `reg [${width - 1}:0] p${index};`,
    `wire [${width - 1}:0] b${index} = ${base};`,
    `always @* begin p${index} = b${index};`,
    ...patches,
    "end",
  ];
  if (port.kind === "writeFirst") {
    const patches = hits.map((hit) => `  if (${hit.condition}) p${index}${hit.bits} = ${hit.data};`);
    return [...patched(fetch(), patches), ...register(port, index, held, width, `p${index}`), shown(held)];
  }
  const plain: ReadPort = { ...port, reset: "none" };
  const patches = hits.map(
    (hit, at) => `  if (h${index}[${at}]) p${index}${hit.bits} = ${hit.data.replace("d0", `w${index}`)};`,
  );
  return [
    ...register(plain, index, held, width, fetch()),
    ...register(
      { ...plain, hasInit: false },
      index,
      `h${index}`,
      hits.length,
      `{${hits.map((hit) => hit.condition).reverse()}}`,
    ),
    ...register(plain, index, `w${index}`, spec.width << spec.writes[0].ratio, "d0"),
    ...patched(held, patches),
    shown(`p${index}`),
  ];
}

export function toVerilog(spec: MemorySpec, attributes = ""): string {
  const { width, depth, addressBits, contents, writes, reads } = spec;
  const addresses = [...Array(ADDRESSES).keys()];
  const ports = [
    `input clk, rst, input [1:0] roam, input [${CONTROLS - 1}:0] c`,
    ...addresses.map((index) => `input [${addressBits - 1}:0] x${index}`),
    ...writes.map(({ ratio }, index) => `input [${(width << ratio) - 1}:0] d${index}`),
    ...reads.map(({ ratio }, index) => `output [${(width << ratio) - 1}:0] q${index}`),
  ];
  // Mostly a few addresses are in use, so that reads meet writes.
  const few = 1 | (1 << (bitsFor(depth) - 1));
  const lines = [
    `${attributes} reg [${width - 1}:0] mem [0:${depth - 1}];`,
    ...addresses.map(
      (index) => `wire [${addressBits - 1}:0] a${index} = &roam ? x${index} : x${index} & ${few};`,
    ),
    "reg slow = 0;",
    "always @(negedge clk) slow <= !slow;",
    "integer i;",
    `initial for (i = 0; i < ${{ none: 0, some: depth >> 1, all: depth }[contents]}; i = i + 1)`,
    "  mem[i] = (i * i + 64'd12345) * 64'h9e3779b97f4a7c15 >> 20;",
    ...writeBlocks(spec),
    ...reads.flatMap((_, index) => readBlock(spec, index)),
  ];
  return `module top(\n  ${ports.join(",\n  ")}\n);\n  ${lines.join("\n  ")}\nendmodule\n`;
}

/** A cell's shapes as width, bits under one write enable, and depth. */
export type Shapes = readonly (readonly [width: number, laneWidth: number, depth: number])[];

/** Whether one copy of a simple dual-port RAM for each read can hold it, whatever else might. */
export function isSimple({ writes, reads, exclusive }: MemorySpec): boolean {
  const onOneEdge = [...writes, ...reads].every(({ edge }) => edge === reads[0].edge);
  const hasOneWrite = writes.length <= 1 || exclusive;
  const hasOneWidth = [...writes, ...reads].every(({ ratio }) => ratio === 0);
  return onOneEdge && hasOneWrite && hasOneWidth && reads.every(({ kind }) => kind !== "unclocked");
}

/** The cells of those copies, with each lane of each write tiled apart in its best shape. */
export function plainTiling({ width, depth, writes, reads }: MemorySpec, shapes: Shapes): number {
  const cuts = [...Array(width + 1).keys()].filter(
    (bit) => bit % width === 0 || writes.some(({ laneWidth }) => bit % laneWidth === 0),
  );
  const cellsIn = ([cellWidth, laneWidth, cellDepth]) => {
    const lanes = cuts.slice(1).reduce((sum, cut, at) => sum + Math.ceil((cut - cuts[at]) / laneWidth), 0);
    return Math.ceil(lanes / (cellWidth / laneWidth)) * Math.ceil(depth / cellDepth);
  };
  return reads.length * Math.min(...shapes.map(cellsIn));
}
