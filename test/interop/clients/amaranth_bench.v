// The stimulus of amaranth_design.py's own bench.
module bench;
  reg clk = 0, slow_clk = 0;
  reg [2:0] step = 0;
  wire [7:0] total;
  integer cycle;
  top dut(.clk(clk), .rst(1'b0), .slow_clk(slow_clk), .slow_rst(1'b0), .step(step), .total(total));
  initial for (cycle = 0; cycle < 600; cycle = cycle + 1) begin
    #1 step = cycle / 5 % 8;
    #1 clk = 1;
    #1 clk = 0;
    #1 slow_clk = cycle % 3 == 0;
    #1 slow_clk = 0;
    #1 $display("= %b", total);
  end
endmodule
