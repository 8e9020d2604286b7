// Real designs, from the PyPI packages that requirements.txt pins.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const VENV = fileURLToPath(new URL("../../.venv", import.meta.url));

export function sitePackages() {
  const [python] = readdirSync(join(VENV, "lib"));
  return join(VENV, "lib", python, "site-packages");
}

const sourcesOf = (cpu) => join(sitePackages(), `pythondata_cpu_${cpu}`, "verilog");

/** Each has a clock called `clk`. */
export function corpus() {
  const [serv, pico, vex] = ["serv", "picorv32", "vexriscv"].map(sourcesOf);
  const servFiles = readdirSync(join(serv, "rtl")).filter((name) => /(?<!wrapper)\.v$/.test(name));
  return [
    { name: "SERV", top: "serv_rf_top", files: servFiles.map((name) => join(serv, "rtl", name)) },
    { name: "spimemio", top: "spimemio", files: [join(pico, "picosoc", "spimemio.v")] },
    { name: "PicoRV32", top: "picorv32", files: [join(pico, "picorv32.v")] },
    { name: "VexRiscv_Min", top: "VexRiscv", files: [join(vex, "VexRiscv_Min.v")] },
    { name: "VexRiscv_Lite", top: "VexRiscv", files: [join(vex, "VexRiscv_Lite.v")] },
  ];
}

/** A top module that puts a register at each port of the design, so that every path is timed, on four pins. */
export function harness(top, ports, clocks = ["clk"]) {
  const widths = { input: 0, output: 0 };
  const connections = Object.entries(ports).map(([name, { direction, bits }]) => {
    if (clocks.includes(name)) return `.${name}(clk)`;
    widths[direction] += bits.length;
    return `.${name}(${direction}s[${widths[direction] - 1} -: ${bits.length}])`;
  });
  return `module harness (input wire clk, capture, serial_in, output wire serial_out);
  reg [${widths.input - 1}:0] inputs;
  wire [${widths.output - 1}:0] outputs;
  reg [${widths.output - 1}:0] sampled, queue;
  ${top} core (${connections.sort().join(", ")});
  always @(posedge clk) begin
    inputs <= {inputs, serial_in};
    sampled <= outputs;
    queue <= capture ? sampled : queue >> 1;
  end
  assign serial_out = queue[0];
endmodule
`;
}
