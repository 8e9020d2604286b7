// VexRiscv on few enough pins for any package: its inputs are shifted in, and its outputs folded together.
module top (input clk, reset, serial, output reg out);
  reg [69:0] in;
  wire [29:0] fetch_address, data_address;
  wire [31:0] data;
  wire [3:0] lanes;
  wire fetch, access, write;

  always @(posedge clk) begin
    in  <= {in[68:0], serial};
    out <= ^{fetch_address, data_address, data, lanes, fetch, access, write};
  end

  VexRiscv core (
      .clk(clk), .reset(reset), .externalResetVector(32'd0), .externalInterruptArray({30'd0, in[69:68]}),
      .timerInterrupt(in[67]), .softwareInterrupt(in[66]),
      .iBusWishbone_STB(fetch), .iBusWishbone_ADR(fetch_address), .iBusWishbone_ACK(in[65]),
      .iBusWishbone_DAT_MISO(in[63:32]), .iBusWishbone_ERR(1'b0),
      .dBusWishbone_STB(access), .dBusWishbone_WE(write), .dBusWishbone_SEL(lanes), .dBusWishbone_ADR(data_address),
      .dBusWishbone_DAT_MOSI(data), .dBusWishbone_ACK(in[64]), .dBusWishbone_DAT_MISO(in[31:0]),
      .dBusWishbone_ERR(1'b0)
  );
endmodule
