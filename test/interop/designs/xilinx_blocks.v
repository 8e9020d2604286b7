// Something for each kind of cell that synth_xilinx maps to.
module top (
    input clk, rst, en,
    input [2:0] choice,
    input [15:0] a, b,
    output reg [15:0] y,
    output delayed
);
  reg [15:0] large_ram[0:1023], small_ram[0:31], word;
  reg [15:0] count, total, p, q;
  reg [19:0] line = 20'h5a5a5;
  reg [31:0] product;
  initial large_ram[5] = 16'hbeef;

  always @(posedge clk) begin
    if (en) large_ram[a[9:0]] <= b;
    word <= large_ram[b[9:0]];
    if (en) small_ram[a[4:0]] <= b;
    if (en) line <= {line, a[0]};
    count <= rst ? 16'h8001 : count + 1'b1;
    {p, q} <= {a, b};
    product <= p * q;
  end
  assign delayed = line[19];

  always @(negedge clk, posedge rst)
    if (rst) total <= 16'h00ff;
    else total <= total - count;

  always @*
    case (choice)
      0: y = word;
      1: y = small_ram[b[4:0]];
      2: y = count;
      3: y = product[15:0];
      4: y = product[31:16];
      5: y = a;
      6: y = b;
      7: y = total;
    endcase
endmodule
