// One of each cell that the Gowin flow infers, with a PLL, an oscillator and the cells at the pads.
module top (input clk_in, serial, we, inout pad, output ddr, pair_p, pair_n, floating, output reg out);
  wire clk, slow, rising, falling;
  rPLL #(.FCLKIN("27"), .IDIV_SEL(2), .FBDIV_SEL(3), .ODIV_SEL(16), .DEVICE("GW1N-9C"))
    pll (.CLKIN(clk_in), .CLKFB(1'b0), .RESET(1'b0), .RESET_P(1'b0), .FBDSEL(6'b0), .IDSEL(6'b0), .ODSEL(6'b0),
         .DUTYDA(4'b0), .PSDA(4'b0), .FDLY(4'b0), .CLKOUT(clk));
  OSC #(.FREQ_DIV(100), .DEVICE("GW1N-9C")) oscillator (.OSCOUT(slow));

  reg [23:0] in;
  (* no_rw_check *) reg [8:0] two_ports[0:2047];
  reg [8:0] a, b, simple[0:2047], c;
  reg [7:0] one_port[0:2047], d;
  reg [15:0] rom[0:511], e;
  reg [3:0] distributed[0:15];
  reg [17:0] narrow;
  reg [23:0] wide;
  reg [47:0] widest;
  reg [7:0] count = 8'h0f;
  reg latched, ticked = 0;
  wire [3:0] scratch;
  wire chosen, sum;
  integer word;
  initial for (word = 0; word < 512; word = word + 1) rom[word] = word * word * word >> 5;

  IDDR from_both_edges (.CLK(clk), .D(serial), .Q0(rising), .Q1(falling));
  ODDR on_both_edges (.CLK(clk), .D0(in[0]), .D1(in[1]), .TX(1'b0), .Q0(ddr));
  TLVDS_OBUF pair (.I(ticked), .O(pair_p), .OB(pair_n));
  assign pad = in[2] ? count[7] : 1'bz;
  assign floating = in[3] ? count[6] : 1'bz;

  // nextpnr takes none of these as they are.
  RAM16S4 one_address (.CLK(clk), .WRE(we), .AD(in[3:0]), .DI(in[7:4]), .DO(scratch));
  LUT6 #(64'h9ac5_01f7_6e83_d42b) six (chosen, in[0], in[1], in[2], in[3], in[4], in[5]);
  ALU #(.ALU_MODE(5)) at_most (.I0(in[6]), .I1(in[7]), .CIN(in[8]), .COUT(sum));

  always @(negedge slow) ticked <= !ticked;
  always @* if (in[9]) latched = in[10];

  always @(posedge clk) begin
    in <= {in[22:0], rising ^ falling ^ pad};
    count <= count + in[7:0];
    if (we) two_ports[in[10:0]] <= in[23:15];
    else a <= two_ports[in[10:0]];
    if (in[0]) two_ports[in[21:11]] <= in[8:0];
    else b <= two_ports[in[21:11]];
    if (we) simple[in[10:0]] <= in[23:15];
    else c <= simple[in[21:11]];
    if (we) one_port[in[10:0]] <= in[23:16];
    d <= one_port[in[10:0]];
    e <= rom[in[8:0]];
    if (we) distributed[in[3:0]] <= in[7:4];
    narrow <= a * b;
    wide <= in[11:0] * {c, d[2:0]};
    widest <= wide * in;
    out <= ^{narrow, widest[47:40], d, e, scratch, chosen, sum, latched, distributed[count[3:0]]};
  end
endmodule
