// The iCE40's look-up table and carry.

// An input that is left open is low. An x on an input that does not matter leaves the output known.
module SB_LUT4 (output O, input I0, I1, I2, I3);
  parameter [15:0] LUT_INIT = 0;

  tri0 [3:0] in = {I3, I2, I1, I0};
  wire [7:0] half = in[3] ? LUT_INIT[15:8] : LUT_INIT[7:0];
  wire [3:0] quarter = in[2] ? half[7:4] : half[3:0];
  wire [1:0] pair = in[1] ? quarter[3:2] : quarter[1:0];
  assign O = in[0] ? pair[1] : pair[0];
endmodule

module SB_CARRY (output CO, input I0, I1, CI);
  assign CO = I0 & I1 | I0 & CI | I1 & CI;
endmodule
