// Loops that end on a signal, disable of a task and of an outer block, and constant functions.
module top (input clk, input [7:0] d, input [2:0] n, output reg [3:0] zeros, pair, steps, output reg [7:0] shifted, q, output [31:0] table_);
  integer i, j;
  reg [7:0] t;
  reg [7:0] words [0:7];
  task early(input [7:0] v, output [3:0] r);
    begin
      r = 1;
      if (v[0]) disable early;
      r = 2;
      case (v[2:1]) 0: disable early; 1: r = 3; default: ; endcase
      r = r + 4;
    end
  endtask
  function [31:0] crc(input integer seed);
    reg [7:0] lanes [0:3];
    integer k;
    begin
      for (k = 0; k < 4; k = k + 1) lanes[k] = seed * (k + 1);
      crc = {lanes[0], lanes[1], lanes[2], lanes[3]};
      repeat (5) crc = crc[0] ? crc >> 1 ^ 32'hedb88320 : crc >> 1;
    end
  endfunction
  localparam [31:0] C = crc(77);
  assign table_ = C ^ crc(d);
  always @* begin
    zeros = 0;
    t = d;
    while (t != 0 && !t[0]) begin t = t >> 1; zeros = zeros + 1; end
    shifted = d;
    repeat (n) shifted = {shifted[6:0], shifted[7]};
    pair = 15;
    begin : outer
      for (i = 0; i < 4; i = i + 1) begin : row
        for (j = 0; j < 4; j = j + 1) begin
          if (!d[i]) disable row;
          if (d[4 + j]) begin pair = 4 * i + j; if (n[0] || j > 1) disable outer; end
        end
        pair = pair ^ 1;
      end
    end
    early(d, steps);
  end
  always @(posedge clk) begin : store
    q <= words[d[2:0]];
    if (d[7]) disable store;
    begin : skip
      if (d[6]) disable skip;
      words[n] <= d;
    end
    if (d[5]) words[~n] <= ~d;
  end
endmodule
