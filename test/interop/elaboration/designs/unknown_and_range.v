// x and z in literals, comparisons and labels; reads and writes outside a range.
module top (
  input clk, input [3:0] a, i, input signed [3:0] s, input [39:0] far,
  output [7:0] masked, identity, edges, below, output [39:0] filled, output reg [3:0] label, branch,
  output reg [7:0] small_q, negative_q, far_q, grid_q, output reg [11:4] window, output reg [2:9] rising, sparse
);
  localparam [3:0] P = 4'b1x0z;
  wire [39:0] unknown = 'bx;
  assign masked = {a & 4'b00xx & 4'b1100, a | 4'b11zz | 4'b0011};
  assign identity = {P === 4'b1x0z, P !== 4'b1x0x, a === 4'b10x0, a !== 4'bzzzz, P == 4'b0000, 1'bx ? 2'b10 : 2'b11, a[0]};
  assign filled = unknown & 40'h0 | a;
  wire [7:0] byte_ = {a, i};
  assign edges = byte_[9:2] & 8'h3f;
  assign below = {byte_[s +: 4], byte_[s -: 4]};
  always @* begin
    case (a)
      4'b000x, 4'bzzzz: label = 1;
      4'b0001: label = 2;
      5'b10010: label = 3;
      -1: label = 4;
      default: label = i;
    endcase
    if (1'bx) branch = 0; else branch = a;
    case (P) 4'b1x0x: branch[0] = 0; 4'b1x0z: branch[1] = 0; endcase
    casez (s) -4'sd2: branch[2] = 0; -3: branch[3] = 1; endcase
  end
  reg [7:0] five [0:4];
  reg [7:0] offset [9:3];
  reg [7:0] eight [0:7];
  reg [7:0] grid [0:2][1:3];
  integer k;
  initial begin
    for (k = 0; k < 10; k = k + 1) begin five[k] = k; offset[k] = k; eight[k] = k; grid[k / 3][k % 3 + 1] = k; end
    {window, rising, sparse} = 0;
  end
  always @(posedge clk) begin
    five[i] <= byte_;
    offset[s] <= byte_;
    offset[i + 1][a] <= s[0];
    eight[far & 40'h00_4000_0007] <= byte_;
    grid[i[1:0]][i[3:2]] <= byte_;
    small_q <= five[a];
    negative_q <= offset[a];
    far_q <= eight[a[2:0]];
    grid_q <= grid[a[1:0]][a[3:2]];
    window[s + 6 +: 3] <= a;
    rising[i -: 3] <= a;
    sparse[3 * i[1:0] + 1 +: 2] <= a;
    sparse[12 - 5 * s] <= a[3];
  end
endmodule
