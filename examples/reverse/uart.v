// A serial receiver and transmitter: 8 data bits, no parity, one stop bit.
module uart_rx #(
    parameter CYCLES_PER_BIT = 104
) (
    input  wire       clk,
    input  wire       rx,
    output reg  [7:0] data,
    output reg        valid = 0
);
  reg [1:0] synchroniser = 2'b11;
  reg [3:0] bits_left = 0;
  reg [$clog2(CYCLES_PER_BIT * 3 / 2)-1:0] timer = 0;
  wire line = synchroniser[1];

  always @(posedge clk) begin
    synchroniser <= {synchroniser[0], rx};
    valid <= 0;
    if (timer != 0) timer <= timer - 1'b1;
    else if (bits_left == 1) begin
      valid <= line;  // the stop bit
      bits_left <= 0;
    end else if (bits_left != 0) begin
      data <= {line, data[7:1]};
      bits_left <= bits_left - 1'b1;
      timer <= CYCLES_PER_BIT - 1;
    end else if (!line) begin
      // From the edge of the start bit to the middle of the first data bit.
      bits_left <= 9;
      timer <= CYCLES_PER_BIT * 3 / 2 - 1;
    end
  end
endmodule

module uart_tx #(
    parameter CYCLES_PER_BIT = 104
) (
    input  wire       clk,
    input  wire [7:0] data,
    input  wire       start,
    output wire       ready,
    output wire       tx
);
  reg [8:0] frame = ~0;
  reg [3:0] bits_left = 0;
  reg [$clog2(CYCLES_PER_BIT)-1:0] timer = 0;

  assign ready = bits_left == 0;
  assign tx = frame[0];

  always @(posedge clk)
    if (ready) begin
      if (start) {frame, bits_left} <= {data, 1'b0, 4'd10};
      timer <= CYCLES_PER_BIT - 1;
    end else if (timer != 0) timer <= timer - 1'b1;
    else begin
      frame <= {1'b1, frame[8:1]};
      bits_left <= bits_left - 1'b1;
      timer <= CYCLES_PER_BIT - 1;
    end
endmodule
