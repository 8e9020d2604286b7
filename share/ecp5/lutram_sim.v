// 16 words of 4 bits in the ECP5's LUTs, with a clocked write and an unclocked read.
module TRELLIS_DPR16X4 (
  input [3:0] DI, WAD,
  input WRE, WCK,
  input [3:0] RAD,
  output [3:0] DO
);
  parameter WCKMUX = "WCK", WREMUX = "WRE";
  parameter [63:0] INITVAL = 0;

  reg [63:0] words = INITVAL;
  wire clock = WCKMUX == "INV" ? !WCK : WCK;
  wire write = WREMUX == "INV" ? !WRE : WREMUX == "0" ? 1'b0 : WREMUX == "1" ? 1'b1 : WRE;

  always @(posedge clock) if (write) words[4 * WAD +: 4] <= DI;
  assign DO = words[4 * RAD +: 4];
endmodule
