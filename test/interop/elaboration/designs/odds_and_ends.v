// Less common but legal ways to declare and write things.
module sub (clk, a, y, z);
  parameter W = 2, INIT = {W{1'b1}};
  parameter integer SHIFT = 1.6;
  input clk;
  input [W-1:0] a;
  wire signed [W-1:0] a;
  output [W+3:0] y;
  output reg [W-1:0] z = INIT;
  assign y = a >>> SHIFT;
  always begin @(posedge clk); z <= z + a; end
  specify (a *> y) = 1; endspecify
endmodule
module top (
  input clk, input [7:0] d, input [0:0] one, input [2:0] i,
  output [7:0] y, output [3:0] z, output integer count, output time stamp, output [7:0] \odd.name ,
  output reg [7:0] swapped, concatenated, descending, rom_q, signed_word, output [15:0] text, output [7:0] bit_of_integer
);
  localparam [8*3:1] WORD = "abc";
  localparam signed [3:0] NEGATIVE = -3;
  localparam [-1:-8] LOW = 8'h96;
  sub #(4) u (clk, d[3:0], y, z);
  initial begin count = -2; stamp = 0; swapped = 8'h1e; end
  always @(posedge clk) begin
    count <= count + NEGATIVE + $signed(d);
    stamp <= {stamp, d} ^ one[0];
    {swapped[3:0], swapped[7:4]} <= swapped + i;
  end
  assign \odd.name = LOW[-1 - i] + LOW[-2:-5] + NEGATIVE[3:1];
  assign text = WORD[8 * i[0] + 1 +: 16];
  assign bit_of_integer = count[31 -: 8] + count[i];
  reg carry;
  reg [3:0] lanes [1:0];
  always @* begin
    {carry, lanes[0], lanes[1][3:1]} = d + i;
    lanes[1][0] = carry;
    concatenated = {lanes[one], lanes[!one]};
  end
  genvar g;
  generate for (g = 128; g > 0; g = g / 2) begin : bits
    always @* descending[$clog2(g)] = d > g;
  end endgenerate
  function [7:0] rom(input [2:0] address);
    case (address) 0, 7: rom = 8'h11; 3'd1 + 3'd1: rom = d; i: rom = 8'h33; default: rom = {2{1'b1, address}}; endcase
  endfunction
  always @(d or i) rom_q = rom(d[2:0]);
  reg signed [3:0] numbers [0:3];
  integer integers [0:1];
  initial begin numbers[0] = -1; numbers[1] = 7; numbers[2] = -8; numbers[3] = 2; integers[0] = -9; integers[1] = 9; end
  always @* signed_word = (numbers[i[1:0]] >>> 1) + integers[i[2]] / 4;
endmodule
