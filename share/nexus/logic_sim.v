// The look-up tables and carry chain of Nexus. An input that is left open is high.

// A table is "0x" and four digits, or else a number. An x on an input that does not matter leaves the output known.
module lutsmith_nexus_table (input [3:0] in, output whole, low_half);
  parameter [47:0] INIT = 0;

  function [3:0] digit(input [7:0] character);
    digit = character == "x" ? 4'd0 : character[3:0] + (character[6] ? 4'd9 : 4'd0);
  endfunction

  localparam [15:0] TABLE = INIT[47:16] == 0 ? INIT[15:0]
    : {digit(INIT[31:24]), digit(INIT[23:16]), digit(INIT[15:8]), digit(INIT[7:0])};

  wire [7:0] half = in[3] ? TABLE[15:8] : TABLE[7:0];
  wire [3:0] quarter = in[2] ? half[7:4] : half[3:0], low_quarter = in[2] ? TABLE[7:4] : TABLE[3:0];
  wire [1:0] pair = in[1] ? quarter[3:2] : quarter[1:0], low_pair = in[1] ? low_quarter[3:2] : low_quarter[1:0];
  assign whole = in[0] ? pair[1] : pair[0];
  assign low_half = in[0] ? low_pair[1] : low_pair[0];
endmodule

module LUT4 (input A, B, C, D, output Z);
  parameter INIT = "0x0000";

  tri1 [3:0] in = {D, C, B, A};
  lutsmith_nexus_table #(INIT) lut (.in(in), .whole(Z), .low_half());
endmodule

module WIDEFN9 (input A0, B0, C0, D0, A1, B1, C1, D1, SEL, output Z);
  parameter INIT0 = "0x0000", INIT1 = "0x0000";

  tri1 select = SEL;
  wire low, high;
  LUT4 #(INIT0) lut0 (A0, B0, C0, D0, low);
  LUT4 #(INIT1) lut1 (A1, B1, C1, D1, high);
  assign Z = select ? high : low;
endmodule

module INV (input A, output Z);
  assign Z = !A;
endmodule

module VLO (output Z);
  assign Z = 1'b0;
endmodule

module VHI (output Z);
  assign Z = 1'b1;
endmodule

// Two bits of a carry chain. A whole table says whether the carry passes, and its low half what is generated otherwise.
module CCU2 (input CIN, A1, B1, C1, D1, A0, B0, C0, D0, output S1, S0, COUT);
  parameter [23:0] INJECT = "YES";
  parameter INIT0 = "0x0000", INIT1 = "0x1111";

  localparam [0:0] ADDS = INJECT != "YES";
  tri1 [3:0] in0 = {D0, C0, B0, A0}, in1 = {D1, C1, B1, A1};
  wire passes0, passes1, generates0, generates1;
  lutsmith_nexus_table #(INIT0) lut0 (in0, passes0, generates0);
  lutsmith_nexus_table #(INIT1) lut1 (in1, passes1, generates1);

  wire middle = passes0 ? CIN : ADDS && generates0;
  assign COUT = passes1 ? middle : ADDS && generates1;
  assign S0 = ADDS ? passes0 ^ CIN : passes0;
  assign S1 = ADDS ? passes1 ^ middle : passes1;
endmodule
