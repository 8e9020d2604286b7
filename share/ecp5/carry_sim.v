// Two bits of a carry chain.
module CCU2C (input CIN, A0, B0, C0, D0, A1, B1, C1, D1, output S0, S1, COUT);
  parameter [15:0] INIT0 = 0, INIT1 = 0;
  parameter [23:0] INJECT1_0 = "YES", INJECT1_1 = "YES";

  wire middle;
  lutsmith_ecp5_carry #(INIT0, INJECT1_0 == "YES") low (CIN, A0, B0, C0, D0, S0, middle);
  lutsmith_ecp5_carry #(INIT1, INJECT1_1 == "YES") high (middle, A1, B1, C1, D1, S1, COUT);
endmodule

// The whole table says whether the carry passes, and its first four bits what is generated otherwise.
module lutsmith_ecp5_carry (input carry_in, a, b, c, d, output sum, carry_out);
  parameter [15:0] INIT = 0;
  parameter [0:0] INJECTS = 1;

  wire passes, generates;
  LUT4 #(INIT) whole (a, b, c, d, passes);
  LUT2 #(INJECTS ? 4'b0 : INIT[3:0]) corner (a, b, generates);
  assign sum = INJECTS ? passes : passes ^ carry_in;
  assign carry_out = passes ? carry_in : generates;
endmodule
