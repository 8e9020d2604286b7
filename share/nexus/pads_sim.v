// The I/O buffers of Nexus. A pad floats while T is high.

module IB (input I, output O);
  assign O = I;
endmodule

module OB (input I, output O);
  assign O = I;
endmodule

module OBZ (input I, T, output O);
  assign O = T ? 1'bz : I;
endmodule

module BB (input T, I, output O, inout B);
  assign B = T ? 1'bz : I;
  assign O = B;
endmodule
