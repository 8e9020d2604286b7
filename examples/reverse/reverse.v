// Type a line at 115200 baud, and it comes back reversed. The line waits on a stack in block RAM.
module reverse #(
    parameter CYCLES_PER_BIT = 12_000_000 / 115_200
) (
    input  wire clk,
    input  wire rx,
    output wire tx
);
  localparam RETURN = 8'h0d;

  reg [7:0] stack[0:511];
  reg [8:0] depth = 0;
  reg [7:0] popped;
  reg replying = 0, start = 0;

  wire [7:0] received;
  wire valid, ready;
  wire push = !replying && valid && received != RETURN && !(&depth);
  wire pop = replying && ready && !start && depth != 0;
  wire [8:0] below = depth - 1'b1;

  uart_rx #(CYCLES_PER_BIT) receiver (.clk(clk), .rx(rx), .data(received), .valid(valid));
  uart_tx #(CYCLES_PER_BIT) transmitter (.clk(clk), .data(popped), .start(start), .ready(ready), .tx(tx));

  always @(posedge clk) begin
    start <= pop;
    if (push) begin
      stack[depth] <= received;
      depth <= depth + 1'b1;
    end
    if (pop) begin
      popped <= stack[below];
      depth  <= below;
    end
    if (valid && received == RETURN) replying <= 1;
    else if (depth == 0) replying <= 0;
  end
endmodule
