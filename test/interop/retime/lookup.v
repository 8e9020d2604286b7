// A RAM, a sum and a clamp in one cycle, and an idle cycle after them.
module top (input clk, write, input [7:0] address, input [15:0] data, output reg [15:0] y = 0);
  reg [15:0] words [0:255];
  integer i;
  initial for (i = 0; i < 256; i = i + 1) words[i] = i * 259;

  reg [7:0] at = 0;
  reg [15:0] given = 0, word = 0, clamped = 7;
  reg writes = 0;
  wire [17:0] sum = word + (word >> 3) + given;
  always @(posedge clk) begin
    {writes, at, given} <= {write, address, data};
    if (writes) words[at] <= given;
    else word <= words[at];
    clamped <= sum > 50000 ? 50000 : sum;
    y <= clamped;
  end
endmodule
