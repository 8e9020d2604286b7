// The look-up tables, wide muxes and flip-flop of the ECP5 and the MachXO2.

// An input that is left open is high. An x on an input that does not matter leaves the output known.
module LUT4 (input A, B, C, D, output Z);
  parameter [15:0] INIT = 0;

  tri1 [3:0] in = {D, C, B, A};
  wire [7:0] half = in[3] ? INIT[15:8] : INIT[7:0];
  wire [3:0] quarter = in[2] ? half[7:4] : half[3:0];
  wire [1:0] pair = in[1] ? quarter[3:2] : quarter[1:0];
  assign Z = in[0] ? pair[1] : pair[0];
endmodule

module LUT2 (input A, B, output Z);
  parameter [3:0] INIT = 0;

  LUT4 #({12'b0, INIT}) lut (A, B, 1'b0, 1'b0, Z);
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

module PFUMX (input ALUT, BLUT, C0, output Z);
  assign Z = C0 ? ALUT : BLUT;
endmodule

module L6MUX21 (input D0, D1, SD, output Z);
  assign Z = SD ? D1 : D0;
endmodule

// It powers up at the level that LSR gives it, and LSR wins over the enable.
module TRELLIS_FF (input CLK, LSR, CE, DI, M, output reg Q);
  parameter [95:0] GSR = "ENABLED", CEMUX = "1", CLKMUX = "CLK", LSRMUX = "LSR";
  parameter [95:0] SRMODE = "LSR_OVER_CE", REGSET = "RESET", LSRMODE = "LSR";

  tri1 ce = CE;
  tri0 lsr = LSR;
  wire enable = CEMUX == "1" || CEMUX != "0" && ce ^ (CEMUX == "INV");
  wire forced = lsr ^ (LSRMUX == "INV");
  wire forced_level = LSRMODE == "PRLD" ? M : REGSET == "SET";
  wire forced_now = SRMODE == "ASYNC" && forced;

  initial Q = REGSET == "SET";
  generate
    if (CLKMUX == "INV") begin : falling
      always @(negedge CLK, posedge forced_now)
        if (forced_now) Q <= forced_level;
        else Q <= forced ? forced_level : enable ? DI : Q;
    end else begin : rising
      always @(posedge CLK, posedge forced_now)
        if (forced_now) Q <= forced_level;
        else Q <= forced ? forced_level : enable ? DI : Q;
    end
  endgenerate
endmodule
