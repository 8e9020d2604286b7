// A product with all its registers behind it, an enable, and a reset to a value that is not 0.
module top (input clk, rst, en, input [11:0] a, b, output reg [23:0] y = 0);
  reg [11:0] left = 3, right = 5;
  reg [23:0] first = 15, second = 6;
  always @(posedge clk) begin
    left <= a;
    right <= b;
    if (rst) {first, second} <= {24'd15, 24'd6};
    else if (en) {first, second} <= {{12'd0, left} * right, first};
    y <= second;
  end
endmodule
