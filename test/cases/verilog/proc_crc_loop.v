// A CRC, a scrambler and a Gray decoder, each written as a loop over its bits, and a check of the next CRC.
module top (
  input clk, rst, en, input [23:0] d,
  output reg [31:0] crc, output reg [23:0] scrambled, binary, output reg ok
);
  reg [31:0] next;
  reg [6:0] state, shifted;
  reg [23:0] mixed, decoded;
  integer i;
  always @* begin
    next = crc;
    shifted = state;
    for (i = 0; i < 24; i = i + 1) begin
      next = next[0] ^ d[i] ? (next >> 1) ^ 32'hedb88320 : next >> 1;
      mixed[i] = ~(d[i] ^ shifted[3] ^ shifted[6]);
      shifted = {shifted[5:0], mixed[i]};
    end
    decoded = d;
    for (i = 22; i >= 0; i = i - 1) decoded[i] = decoded[i + 1] ^ d[i];
  end
  always @(posedge clk) begin
    if (rst) {crc, state} <= {32'hffffffff, 7'h2a};
    else if (en) {crc, state} <= {next, shifted};
    {scrambled, binary, ok} <= {mixed, decoded, next[5:0] == 6'h23};
  end
endmodule
