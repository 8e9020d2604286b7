// The pads and the clock buffer of the ECP5 and the MachXO2.

// The pad floats while T is high. An open T is low.
module TRELLIS_IO (inout B, input I, T, output O);
  parameter [47:0] DIR = "INPUT";

  tri0 floats = T;
  generate
    if (DIR != "INPUT") assign B = floats ? 1'bz : I;
  endgenerate
  assign O = DIR == "OUTPUT" ? 1'bx : B;
endmodule

module ILVDS (input A, AN, output Z);
  assign Z = A;
endmodule

module OLVDS (input A, output Z, ZN);
  assign {Z, ZN} = {A, !A};
endmodule

module OBCO (input I, output OT, OC);
  assign {OT, OC} = {I, !I};
endmodule

module OB (input I, output O);
  assign O = I;
endmodule

// The enable is taken while the clock is low, so that no pulse is cut short. An open enable is high.
module DCCA (input CLKI, CE, output CLKO);
  tri1 enable = CE;
  reg enabled = 1'b1;
  /* verilator lint_off LATCH */
  always @* if (!CLKI) enabled = enable;
  /* verilator lint_on LATCH */
  assign CLKO = CLKI && enabled;
endmodule
