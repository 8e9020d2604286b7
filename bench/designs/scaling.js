// How time and memory grow with the design: rings of PicoRV32 cores for ECP5, of 8,000 and of 80,000 LUTs.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { corpus } from "./corpus.js";
import { countCells, FAMILIES } from "./families.js";
import { ROOT } from "./run.js";
import { table } from "./tables.js";
import { usageOfLutsmith } from "./tools.js";
import { topModule } from "./trial.js";

const CORE_COUNTS = [5, 50];

/** Each core reads what the one before it writes. They start at different addresses, and so share no module. */
const ring = (
  cores,
) => `module ring (input wire clk, resetn, ready, input wire [31:0] first, output wire [31:0] last);
  wire [31:0] data [0:${cores}];
  wire valid [0:${cores}];
  assign {valid[0], data[0], last} = {ready, first, data[${cores}]};
  for (genvar i = 0; i < ${cores}; i = i + 1) begin : node
    wire [31:0] address, written;
    wire [3:0] strobes;
    reg [31:0] bus;
    picorv32 #(.PROGADDR_RESET(4 * i)) core (
      .clk(clk), .resetn(resetn), .mem_valid(valid[i + 1]), .mem_ready(valid[i]), .mem_addr(address),
      .mem_wdata(written), .mem_wstrb(strobes), .mem_rdata(data[i]),
      .pcpi_wr(1'b0), .pcpi_rd(32'b0), .pcpi_wait(1'b0), .pcpi_ready(1'b0), .irq(32'b0));
    always @(posedge clk) bus <= ^strobes ? written : address;
    assign data[i + 1] = bus;
  end
endmodule
`;

async function measure(cores) {
  const family = FAMILIES.find(({ name }) => name === "ecp5");
  const { files } = corpus().find(({ top }) => top === "picorv32");
  const folder = join(ROOT, "build", "bench", `ring${cores}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "ring.v"), ring(cores));
  const script = `${family.flow} -top ring -json out.json`;
  const usage = await usageOfLutsmith(["-qq", "-p", script, "ring.v", ...files], folder);
  return { ...usage, ...countCells(family, topModule(join(folder, "out.json"), "ring").cells) };
}

export async function measureScaling() {
  const rows = [];
  for (const cores of CORE_COUNTS) {
    const { sites, wall, cpu, megabytes } = await measure(cores);
    rows.push([`${cores}`, `${sites}`, wall.toFixed(1), cpu.toFixed(1), megabytes.toFixed(0)]);
  }
  console.log(table(["Cores", "LUT sites", "Wall s", "CPU s", "Peak MB"], rows));
}
