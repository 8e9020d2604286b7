// PicoRV32 with a multiplier and RAM. Its program shows the top bits of a random sequence on the LEDs.
module soc #(
    // 1 for a multiplier of one product, which takes DSP blocks, and 0 for one that shifts and adds.
    parameter FAST_MULTIPLIER = 1,
    parameter WORDS = 1024
) (
    input  wire       clk,
    output reg  [3:0] leds = 0
);
  reg [5:0] age = 0;
  wire is_running = &age;
  always @(posedge clk) if (!is_running) age <= age + 1'b1;

  wire valid;
  wire [3:0] strobes;
  wire [31:0] address, write_data;
  reg ready = 0;
  reg [31:0] read_data;

  picorv32 #(
      .ENABLE_FAST_MUL(FAST_MULTIPLIER),
      .ENABLE_MUL(!FAST_MULTIPLIER),
      .ENABLE_COUNTERS(0)
  ) cpu (
      .clk(clk),
      .resetn(is_running),
      .mem_valid(valid),
      .mem_ready(ready),
      .mem_addr(address),
      .mem_wdata(write_data),
      .mem_wstrb(strobes),
      .mem_rdata(read_data),
      .pcpi_wr(1'b0),
      .pcpi_rd(32'b0),
      .pcpi_wait(1'b0),
      .pcpi_ready(1'b0),
      .irq(32'b0)
  );

  reg [31:0] ram[0:WORDS-1];
  initial begin
    ram[0] = 32'h00100093;  //       li   x1, 1
    ram[1] = 32'h38d00113;  //       li   x2, 909
    ram[2] = 32'h022080b3;  // next: mul  x1, x1, x2
    ram[3] = 32'hfe102e23;  //       sw   x1, -4(x0)
    ram[4] = 32'h001001b7;  //       lui  x3, 0x100
    ram[5] = 32'hfff18193;  // wait: addi x3, x3, -1
    ram[6] = 32'hfe019ee3;  //       bnez x3, wait
    ram[7] = 32'hfedff06f;  //       j    next
  end

  wire [$clog2(WORDS)-1:0] word = address[2+:$clog2(WORDS)];
  wire is_leds = address[31];
  integer lane;
  always @(posedge clk) begin
    ready <= valid && !ready;
    if (valid && !ready) begin
      if (strobes == 0) read_data <= ram[word];
      else if (is_leds) leds <= write_data[31:28];
      else for (lane = 0; lane < 4; lane = lane + 1) if (strobes[lane]) ram[word][8*lane+:8] <= write_data[8*lane+:8];
    end
  end
endmodule
