// Seeded products as Verilog, with registers and adders around them.
import { Random } from "../../support/random.js";

export function randomProduct(seed: number): string {
  const random = new Random(seed);
  const widths = [0, 1].map(() => random.pick([5, 8, 12, 16, 16, 16, 17, 18, 24, 33]));
  const fullWidth = widths[0] + widths[1];
  const width = random.pick([fullWidth, fullWidth, fullWidth + 3, 32, Math.max(...widths)]);
  const edge = random.chance(0.9) ? "posedge clk" : "negedge clk";
  const controls = () => ({
    enable: random.pick(["1", "1", "c[0]", "c[1]"]),
    reset: random.pick(["none", "none", "none", "sync", "whenEnabled", "async"]),
    resetValue: random.pick([0, 0, 0, 0, 5]),
    init: random.pick(["", "", "", " = 0", " = 0", " = 3"]),
  });
  const usual = controls();
  const lines: string[] = [];
  const register = (name: string, bits: number, next: string, overrides = {}) => {
    const { enable, reset, resetValue, init } = {
      ...(random.chance(0.8) ? usual : controls()),
      ...overrides,
    };
    const toReset = `if (rst) ${name} <= ${resetValue}; else`;
    const body = {
      none: `@(${edge}) if (${enable})`,
      sync: `@(${edge}) ${toReset} if (${enable})`,
      whenEnabled: `@(${edge}) if (${enable}) ${toReset}`,
      async: `@(${edge} or posedge rst) ${toReset} if (${enable})`,
    }[reset];
    lines.push(`reg [${bits - 1}:0] ${name}${init};`, `always ${body} ${name} <= ${next};`);
    return name;
  };
  const operands = ["a", "b"].map((input, side) => {
    const name = random.chance(0.6) ? register(`${input}_held`, widths[side], input) : input;
    return random.chance(0.5) ? `$signed(${name})` : `$signed({1'b0, ${name}})`;
  });
  if (random.chance(0.1)) operands[1] = random.pick(["-19'sd77777", "16'sh5a5b", "12'sd10"]);
  lines.push(`wire [${width - 1}:0] product = ${operands.join(" * ")};`);
  let value = "product";
  const stages = random.pick([0, 0, 1, 1, 2, 3]);
  for (let stage = 0; stage < stages; stage++) value = register(`stage${stage}`, width, value);
  const operator = random.pick(["+", "+", "-"]);
  const ending = random.pick(["plain", "plain", "sum", "heldSum", "accumulate", "loadAndAccumulate"]);
  const addend = () => (random.chance(0.4) ? register("z_held", width, "z") : "z");
  if (ending === "sum") value = `${addend()} ${operator} ${value}`;
  if (ending === "heldSum") value = register("total", width, `${addend()} ${operator} ${value}`);
  if (ending === "accumulate")
    value = register("total", width, `total ${operator} ${value}`, { reset: random.pick(["sync", "async"]) });
  if (ending === "loadAndAccumulate")
    value = register("total", width, `c[2] ? z : total ${operator} ${value}`);
  const inputs = `input [${widths[0] - 1}:0] a, input [${widths[1] - 1}:0] b, input [${width - 1}:0] z`;
  return `module top(input clk, rst, input [2:0] c, ${inputs}, output [${width - 1}:0] y);
  ${lines.join("\n  ")}
  wire [${width - 1}:0] result = ${value};
  assign y = result >> ${random.pick([0, 0, 0, 4])};
endmodule
`;
}
