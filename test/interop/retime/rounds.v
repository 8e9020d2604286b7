// Rounds of a cipher, without any adder, and with all their registers before them.
module top (input clk, rst_n, input [15:0] a, output reg [15:0] y = 0);
  function [15:0] round(input [15:0] x);
    round = {x[6:0], x[15:7]} ^ (~{x[0], x[15:1]} & {x[2:0], x[15:3]}) ^ x;
  endfunction

  reg [15:0] sampled = 0, steady = 0, first = 16'hbeef, second = 16'h1234;
  always @(posedge clk) {sampled, steady} <= {a, sampled};
  always @(posedge clk or negedge rst_n)
    if (!rst_n) {first, second} <= 32'hbeef_1234;
    else {first, second} <= {steady, first};
  always @(posedge clk) y <= round(round(round(round(round(round(second))))));
endmodule
