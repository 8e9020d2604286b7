// One of each hard block that the ECP5 flow infers, a PLL, and the cells at the pads.
module top (input clk_in, input serial, input we, inout pad, (* LOC = "K1" *) output ddr, output reg out);
  wire clk;
  (* ICP_CURRENT = "12", LPF_RESISTOR = "8" *)
  EHXPLLL #(.CLKI_DIV(1), .CLKFB_DIV(1), .CLKOP_DIV(24), .CLKOP_ENABLE("ENABLED"), .FEEDBK_PATH("CLKOP"))
    pll (.CLKI(clk_in), .CLKFB(clk), .CLKOP(clk), .RST(1'b0), .STDBY(1'b0));

  reg [47:0] in;
  reg [17:0] block[0:1023], a, b;
  reg [35:0] wide[0:511], c, product;
  reg [3:0] distributed[0:15];
  reg [15:0] count = 16'h00ff;
  wire held;

  FD1S3AX vendor (.CK(clk), .D(pad), .Q(held));
  ODDRX1F both_edges (.SCLK(clk), .RST(1'b0), .D0(in[0]), .D1(in[1]), .Q(ddr));
  assign pad = in[2] ? count[15] : 1'bz;

  always @(posedge clk) begin
    in <= {in[46:0], serial ^ held};
    count <= count + in[15:0];
    if (we) block[in[9:0]] <= in[47:30];
    else a <= block[in[9:0]];
    b <= block[in[19:10]];
    if (we) wide[in[8:0]] <= in[47:12];
    c <= wide[count[8:0]];
    if (we) distributed[in[3:0]] <= in[7:4];
    product <= a * b;
    out <= ^product ^ c[in[4:0]] ^ ^c[35:32] ^ ^distributed[count[3:0]];
  end
endmodule
