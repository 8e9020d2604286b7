// The power operator with every mix of sign and constancy, reals, and the mathematical functions.
module top (
  input [3:0] a, input signed [2:0] s, input signed [3:0] e, input [1:0] k,
  output [15:0] square, two_to, three_to, both, output signed [7:0] negative, of_minus_one, of_minus_two,
  output [31:0] rounded, truncated, logs, sine, mixed, compared, wide_power, log_of_signal, scaled
);
  parameter real F = 12.5e6;
  parameter BAUD = 115200, HALF = 0.5;
  parameter integer DIVISOR = F / BAUD;
  parameter [7:0] BYTE = -2.5;
  parameter time LONG = 1e12;
  localparam real PI = 2.0 * $asin(1.0);
  localparam QUOTIENT = 7 / 2 * 1.0 + 7 / 2.0;
  function real twice(input real r);
    twice = 2 * r;
  endfunction
  function integer bits_for(input integer n);
    for (bits_for = 0; n > 0; bits_for = bits_for + 1) n = n >> 1;
  endfunction
  localparam integer TWICE = twice(1.3) * 10;
  reg signed [11:0] wave [0:15];
  integer i;
  real angle;
  initial for (i = 0; i < 16; i = i + 1) begin
    angle = 2 * PI * i / 16;
    wave[i] = 2047 * $sin(angle);
  end
  wire [bits_for(300) - 1:0] sized = {a, a, a};
  assign square = a ** 2 + (s ** 3);
  assign two_to = 2 ** a + 4 ** k;
  assign three_to = 3 ** a;
  assign both = a ** k;
  assign negative = s ** e;
  assign of_minus_one = (-1) ** e;
  assign of_minus_two = (-2) ** k + 0 ** 0 + 2 ** -1;
  assign rounded = DIVISOR + BYTE + TWICE + LONG[39:8] + a;
  assign truncated = $rtoi(-3.7) + $rtoi(QUOTIENT * 10) + $rtoi($itor(5) / 2) + a;
  assign logs = {$clog2(0), $clog2(1)} + $clog2(1025) * 64 + $clog2(64'h1_0000_0001) * 4096 + $clog2(-1) + sized;
  assign sine = wave[a];
  assign mixed = $rtoi($pow(2, 10) + $sqrt(16) + $floor(-1.5) + $ceil(1.2) + $ln($exp(3.5)) + $log10(1000.5) + 2.0 ** -1) + a;
  assign compared = {HALF < 1, HALF == 0.5, !HALF, HALF && 1, F > BAUD, HALF ? a : 4'd0};
  assign wide_power = (10 ** 20) % 64'd1000003 + a;
  assign log_of_signal = $clog2({a, k});
  assign scaled = a * $rtoi(HALF * 8);
endmodule
