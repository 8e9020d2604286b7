// Two drivers share an inner bus, which reaches a pad through a submodule and is read back from it.
module driver (input en, input [3:0] d, inout [3:0] bus, output [3:0] seen);
  assign bus  = en ? d : 4'bz;
  assign seen = bus;
endmodule

module top (input [1:0] who, input [3:0] a, b, inout [3:0] pad, output [3:0] echo, output open_drain, unused);
  wire [3:0] inner, seen;
  driver first (who == 1, a, inner, );
  driver second (who == 2, b, inner, );
  driver outer (^who, inner, pad, seen);
  assign echo = ^who ? ~seen : 4'h0;
  assign open_drain = a[0] ? 1'bz : 1'b0;
endmodule
