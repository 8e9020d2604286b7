/** Two clocks, a memory, a multiplier, and one module at two places in the hierarchy. */
export const SYSTEM = `module counter #(parameter N = 8) (input clk, step, output reg [N-1:0] count);
  always @(posedge clk) count <= count + step;
endmodule
module pair(input clk, input [1:0] steps, output [11:0] count);
  for (genvar i = 0; i < 2; i = i + 1) begin : half
    counter #(6) inner(clk, steps[i], count[6*i +: 6]);
  end
endmodule
module top(input fast, slow, input [7:0] a, output reg [7:0] word, product, output [11:0] count, output odd);
  wire [7:0] address;
  reg [7:0] words[0:255];
  counter own(slow, a[2], address);
  pair two(fast, a[1:0], count);
  assign odd = ^a;
  always @(posedge slow) begin
    words[address] <= a;
    word <= words[a];
  end
  always @(posedge fast)
    product <= address[3:0] * a[3:0];
endmodule
`;

/** Markup wherever a design can put text. */
export const HOSTILE = `module \\</title><script>hacked=1</script> (input \\<img/src=x/onerror=hacked=1> , input [7:0] a, output reg [7:0] \\"><b>&amp;{{7*7}} );
  // </td></table><script>hacked=1</script>
  reg [7:0] \\<i>|{memory}\\ [0:3];
  always @(posedge \\<img/src=x/onerror=hacked=1> ) begin
    \\<i>|{memory}\\ [a[1:0]] <= a; /* </text></svg><script>hacked=1</script> */
    \\"><b>&amp;{{7*7}}  <= \\"><b>&amp;{{7*7}}  + \\<i>|{memory}\\ [a[3:2]];
  end
endmodule
`;
