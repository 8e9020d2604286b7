// 16 words of 4 bits in LUTs, with a clocked write and an unclocked read.
module TRELLIS_DPR16X4 (
  input [3:0] DI, WAD,
  input WRE, WCK,
  input [3:0] RAD,
  output [3:0] DO
);
  parameter WCKMUX = "WCK", WREMUX = "WRE";
  parameter [63:0] INITVAL = 0;

  reg [3:0] words [0:15];
  integer word;
  initial for (word = 0; word < 16; word = word + 1) words[word] = INITVAL[4 * word +: 4];

  wire clock = WCKMUX == "INV" ? !WCK : WCK;
  wire write = WREMUX == "INV" ? !WRE : WREMUX == "0" ? 1'b0 : WREMUX == "1" ? 1'b1 : WRE;

  always @(posedge clock) if (write) words[WAD] <= DI;
  assign DO = words[RAD];
endmodule
