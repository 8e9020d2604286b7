// One of each cell that the MachXO2 and Nexus flows infer, with an oscillator and some of the vendor's cells.
module top (input clk, serial, we, inout pad, output floating, output reg out);
  reg [23:0] in;
  (* no_rw_check *) reg [8:0] two_ports[0:1023];
  reg [17:0] simple[0:511], c;
  reg [8:0] a, b;
  reg [3:0] distributed[0:15];
  reg [7:0] count = 8'h0f, wide_mux;
  reg ticked = 0;
  wire slow, held, more;

`ifdef NEXUS
  OSCA #(.HF_CLK_DIV("99")) oscillator (.HFOUTEN(1'b1), .HFCLKOUT(slow));
  IFD1P3DX vendor (.CK(clk), .D(pad), .Q(held));

  reg [31:0] large_ram[0:16383], d;
  reg [17:0] narrow;
  reg [23:0] middle;
  reg [47:0] wide;
  always @(posedge clk) begin
    if (we) large_ram[in[13:0]] <= {count, in};
    else d <= large_ram[in[13:0]];
    narrow <= a * b;
    middle <= in[11:0] * c[11:0];
    wide <= in * d[23:0];
  end
  assign more = ^{narrow, middle, wide, d[31:24]};
`else
  OSCH #(.NOM_FREQ("2.08")) oscillator (.STDBY(1'b0), .OSC(slow));
  FD1S3AX vendor (.CK(clk), .D(pad), .Q(held));
  assign more = ^{a, b};
`endif

  assign pad = in[2] ? count[7] : 1'bz;
  assign floating = in[3] ? ticked : 1'bz;
  always @(negedge slow) ticked <= !ticked;

  always @(posedge clk) begin
    in <= {in[22:0], serial ^ held};
    count <= count + in[7:0] + in[8];
    if (we) two_ports[in[9:0]] <= in[23:15];
    else a <= two_ports[in[9:0]];
    if (in[0]) two_ports[in[21:12]] <= in[8:0];
    else b <= two_ports[in[21:12]];
    if (we) simple[in[8:0]] <= in[23:6];
    else c <= simple[in[19:11]];
    if (we) distributed[in[3:0]] <= in[7:4];
    case (c[2:0])
      0: wide_mux <= count;
      1: wide_mux <= a;
      2: wide_mux <= b;
      3: wide_mux <= c[10:3];
      4: wide_mux <= in[7:0];
      5: wide_mux <= in[15:8];
      6: wide_mux <= in[23:16];
      7: wide_mux <= c[17:10];
    endcase
    out <= ^{more, c, wide_mux, distributed[count[3:0]], in[23:12] < in[11:0]};
  end
endmodule
