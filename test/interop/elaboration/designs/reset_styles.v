// Asynchronous resets written in unusual ways.
module top (
  input clk, rst_n, en, input [3:0] d, input [2:0] c,
  output reg [3:0] compared, swapped, trailing, untouched, conditional, through_wire, either, partly, by_case,
  output reg [3:0] mixed, in_task, looped, blocking, of_bus, loaded, from_memory, held
);
  wire rst = ~rst_n;
  reg pulse = 0;
  reg [3:0] value = 0;
  always @(negedge clk or posedge rst) pulse <= !rst && &c;
  wire [1:0] resets = {rst_n, 1'b0};
  always @(negedge rst_n, posedge clk) if (rst_n == 1'b0) compared <= 4'h3; else compared <= compared + d;
  always @(posedge clk or negedge rst_n) if (rst_n) swapped <= swapped ^ d; else swapped <= 4'h5;
  always @(posedge clk or posedge rst) begin
    trailing <= trailing + d;
    if (rst) trailing <= 4'h9;
  end
  always @(posedge clk or posedge rst)
    if (rst) partly[1:0] <= 2'b01;
    else begin partly <= d; untouched <= d; end
  always @(posedge clk or negedge rst_n) conditional <= !rst_n ? 4'h7 : conditional - d;
  always @(posedge clk or posedge rst) begin : named
    begin if (!rst_n) through_wire <= 4'hc; else if (en) through_wire <= d; end
  end
  always @(posedge clk or posedge rst or posedge pulse) if (rst || pulse) either <= 4'h6; else either <= either + 1;
  always @(posedge clk or posedge rst) case (rst) 1'b1: by_case <= 4'h1; default: by_case <= ~by_case ^ d; endcase
  always @(posedge clk or posedge rst) if (rst | c[0]) mixed <= 4'ha; else mixed <= mixed + d;
  task clear; in_task <= 4'hd; endtask
  always @(posedge clk or negedge rst_n) if (~rst_n) clear; else in_task <= d;
  integer i;
  always @(posedge clk or posedge rst)
    if (rst !== 1'b0) for (i = 0; i < 4; i = i + 1) looped[i] <= i[0];
    else for (i = 0; i < 4; i = i + 1) looped[i] <= looped[3 - i] ^ d[i];
  always @(posedge clk or posedge rst) if (rst) blocking = 4'h2; else begin blocking = blocking + d; blocking = blocking << 1; end
  always @(posedge clk or negedge resets[1]) if (!resets[1]) of_bus <= 4'hb; else of_bus <= #1 d;
  always @(posedge clk) if (!pulse) value <= d;
  always @(posedge clk or posedge pulse) if (pulse) loaded <= value; else loaded <= ~d;
  reg [3:0] words [0:7];
  reg [3:0] cleared [0:3];
  always @(posedge clk or posedge rst)
    if (rst) begin
      from_memory <= 0;
      for (i = 0; i < 4; i = i + 1) cleared[i] <= i;
    end else begin
      words[c] <= d;
      cleared[d[1:0]] <= d;
      from_memory <= words[d[2:0]] + cleared[c[1:0]];
    end
  always @(posedge clk or posedge rst or posedge pulse) if (rst) held <= held; else if (pulse) held <= 4'h4; else held <= d;
endmodule
