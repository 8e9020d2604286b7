// Two bits of a carry chain. An operand that is left open is low.
module CCU2D (input CIN, A0, B0, C0, D0, A1, B1, C1, D1, output S0, S1, COUT);
  parameter [15:0] INIT0 = 0, INIT1 = 0;
  parameter [23:0] INJECT1_0 = "YES", INJECT1_1 = "YES";

  tri0 [3:0] in0 = {D0, C0, B0, A0}, in1 = {D1, C1, B1, A1};
  wire middle;
  lutsmith_machxo2_carry #(INIT0, INJECT1_0 == "YES") low (CIN, in0, S0, middle);
  lutsmith_machxo2_carry #(INIT1, INJECT1_1 == "YES") high (middle, in1, S1, COUT);
endmodule

// The whole table says whether the carry passes, and the inverse of its last four bits what is generated otherwise.
module lutsmith_machxo2_carry (input carry_in, input [3:0] in, output sum, carry_out);
  parameter [15:0] INIT = 0;
  parameter [0:0] INJECTS = 1;

  wire passes, generates;
  LUT4 #(INIT) whole (in[0], in[1], in[2], in[3], passes);
  LUT2 #(INJECTS ? 4'b0 : ~INIT[15:12]) corner (in[0], in[1], generates);
  assign sum = INJECTS ? passes : passes ^ carry_in;
  assign carry_out = passes ? carry_in : generates;
endmodule
