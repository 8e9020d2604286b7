// Interfaces with parameters, ports, types, logic, functions and modports, passed down through modules.
interface stream_if #(parameter int W = 4, parameter type T = logic [W-1:0]) (input logic clk, rst);
  T data;
  logic valid, ready;
  logic [3:0] count;
  wire fire = valid && ready;
  always_ff @(posedge clk) count <= rst ? '0 : count + 4'(fire);
  function automatic T doubled();
    return data << 1;
  endfunction
  modport source (output data, valid, input ready, clk);
  modport sink (input data, valid, fire, clk, rst, output ready, import doubled);
endinterface
module producer (stream_if.source out, input logic [7:0] d, input logic go);
  assign out.data = d[$bits(out.data)-1:0];
  assign out.valid = go;
endmodule
module consumer #(parameter int START = 1) (stream_if.sink in, input logic stall, output logic [7:0] total);
  assign in.ready = !stall;
  always_ff @(posedge in.clk)
    if (in.rst) total <= 8'(START);
    else if (in.fire) total <= total + 8'(in.doubled());
endmodule
module wrapper (stream_if bus, input logic stall, output logic [7:0] total);
  consumer #(3) inner (.in(bus), .*);
endmodule
module top (input logic clk, rst, go, stall, input logic [7:0] d, output logic [7:0] a, b, counts);
  stream_if narrow (.*);
  stream_if #(.W(6)) wide (clk, rst);
  producer p0 (narrow, d, go);
  producer p1 (.out(wide.source), .d(~d), .go);
  consumer c (narrow.sink, stall, a);
  wrapper w (wide, d[0], b);
  assign counts = {narrow.count, wide.count};
endmodule
