// Port expressions, generate case, hierarchical names, parameter types, tristates and pulls.
module halves (.low(w[3:0]), .high(w[7:4]), {x, y}, , .sum(s), z[1:0]);
  input [7:0] w;
  input x, y;
  output [4:0] s;
  output [1:0] z;
  assign s = w[3:0] + w[7:4];
  assign z = {y, x};
endmodule
module typed (a, y);
  parameter PLAIN = 4'd3;
  parameter signed SIGNED = 4'd3;
  parameter [5:0] RANGED = 0;
  parameter signed [5:0] BOTH = 0;
  parameter NAME = "none";
  localparam W = 8;
  input [W-1:0] a;
  output [4*W-1:0] y;
  reg signed [4*W-1:0] y;
  wire [7:0] inner = ~a;
  function [7:0] swap; input [7:0] v; swap = {v[3:0], v[7:4]}; endfunction
  generate case (NAME)
    "none": always @* y = a;
    "sum", "total": always @* y = PLAIN + SIGNED + BOTH + $signed(a);
    default: if (RANGED > 60) always @* y = {PLAIN, RANGED, a}; else always @* y = 0;
  endcase endgenerate
endmodule
module middle (input [7:0] a);
  typed leaf (a + 8'd1, );
endmodule
module driver (input en, input [1:0] d, inout [1:0] pad, output [1:0] seen);
  assign pad = en ? d : 2'bzz;
  assign seen = pad;
endmodule
module top (
  input clk, input [7:0] a, input [1:0] s,
  output [4:0] sum, output [1:0] z, bus_seen, pulled, gated, output [31:0] y0, y1, y2,
  output [7:0] probed, deep, called, in_block, unnamed, output reg [7:0] by_task
);
  halves h (a[3:0], a[7:4], s, , sum, z);
  typed t0 (a, y0);
  typed #(-4'sd2, 4'hf, 0, 8'hfe, "sum") t1 (a, y1);
  typed #(.NAME("other"), .RANGED(-1), .PLAIN(12'h123), .BOTH()) t2 (a, y2);
  middle m (a);
  assign probed = t0.inner + t2.RANGED;
  assign deep = top.m.leaf.inner;
  assign called = t1.swap(a);
  always @(posedge clk) begin : b
    reg [7:0] kept;
    kept <= a;
  end
  assign in_block = b.kept;
  generate if (1) begin : g
    reg [7:0] r;
    always @* r = a ^ s;
  end endgenerate
  assign #1 unnamed = g.r;
  task remember(input write, input [7:0] v, output [7:0] o);
    reg [7:0] last;
    begin if (write) last = v; o = last; end
  endtask
  always @(posedge clk) remember(s[0], a, by_task);
  wire [1:0] bus;
  driver d0 (s[0], a[1:0], bus, bus_seen), d1 (!s[0], a[3:2], bus, );
  tri1 up;
  wire down;
  pulldown (down);
  bufif1 (up, a[0], s[0]);
  notif0 (down, a[1], s[1]);
  assign pulled = {up, down};
  nand gates [1:0] (gated, a[1:0], s[0]);
endmodule
