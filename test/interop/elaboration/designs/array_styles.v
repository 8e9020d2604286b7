// Arrays as temporaries, shift registers, wires and memories with blocking writes; vectors driven in parts.
module top (
  input clk, we, input [1:0] i, j, input [7:0] d,
  output reg [7:0] scratch_q, tap, counted, forwarded, sorted, parts, last_wins, latched, output [7:0] wired, fixed,
  output reg [3:0] complete, default_first, nonblocking
);
  integer k, m;
  reg [7:0] scratch [0:3];
  always @* begin
    for (k = 0; k < 4; k = k + 1) scratch[k] = d + k;
    scratch[i] = ~scratch[j];
    scratch[j][i +: 2] = 2'b01;
    scratch_q = scratch[d[1:0]];
  end
  reg [7:0] line [0:7];
  always @(posedge clk) begin
    line[0] <= d;
    for (m = 1; m < 8; m = m + 1) if (we) line[m] <= line[m - 1];
    tap <= line[{i, j[0]}];
  end
  reg [7:0] bins [3:0];
  initial begin bins[0] = 0; bins[1] = 1; bins[2] = 2; bins[3] = 3; end
  always @(posedge clk) begin
    bins[i] = bins[i] + 1;
    if (we) bins[j][3:0] = bins[j][7:4] ^ d;
    counted <= bins[d[1:0]];
    forwarded <= bins[2];
  end
  assign fixed = bins[1];
  always @(posedge clk) begin : sort
    reg [1:0] items [0:3];
    reg [1:0] t;
    integer p, q;
    for (p = 0; p < 4; p = p + 1) items[p] = d[2 * p +: 2];
    for (p = 0; p < 3; p = p + 1)
      for (q = 0; q < 3 - p; q = q + 1)
        if (items[q] > items[q + 1]) begin t = items[q]; items[q] = items[q + 1]; items[q + 1] = t; end
    sorted <= {items[0], items[1], items[2], items[3]};
  end
  wire [3:0] nets [1:2][0:1];
  assign nets[1][0] = d[3:0], nets[1][1] = d[7:4], nets[2][0][1:0] = i, nets[2][0][3:2] = j, nets[2][1] = 9;
  assign wired = {nets[i[0] + 1][j[0]], nets[2][i[1]]};
  always @(posedge clk) parts[{2'b00, i[0]}] <= d[0];
  always @(negedge clk) parts[3:2] <= parts[1:0];
  always @(d) parts[7:4] = ~d[3:0];
  reg [7:0] both [0:3];
  always @(posedge clk) begin
    both[i] <= d;
    if (we) both[0] <= ~d;
    both[j][7] <= 1'b1;
    last_wins <= both[d[3:2]];
  end
  always @* if (clk) latched[3:0] = tap[3:0];
  always @(clk or tap) begin latched[7:6] = tap[1:0]; if (!clk) latched[5:4] <= tap[5:4]; end
  always @* begin
    if (i == 0) complete = d[3:0];
    else if (i == 1) complete = d[7:4];
    else if (i[1]) complete = j;
    default_first = 0;
    for (k = 0; k < i + j; k = k + 1) default_first = default_first + d[k];
  end
  always @* begin
    nonblocking <= 0;
    if (we) nonblocking[i] <= 1;
  end
endmodule
