// Less common but legal SystemVerilog.
package outer_pkg;
  parameter int N = 3;
  typedef enum {OFF, ON = 5, AUTO} mode_e;
  typedef struct packed signed { logic [2:0] high; logic low; } number_t;
  localparam logic [3:0] KEY = 4'hb;
endpackage
module stage #(int W = 4, type T = logic [W-1:0], logic [0:1][5:0] TAPS = '{1, 2}, localparam int L = $bits(T) - 1) (
  input T a, output T y [2], output logic top_bit
);
  for (genvar k = 0; k < 2; ++k) assign y[k] = a + TAPS[k];
  assign top_bit = a[L];
endmodule : stage
module top (
  input logic clk, rst, input logic [15:0] d, input logic [1:0] i,
  output logic [15:0] packed_bytes, unpacked, reduced, picked, widened, lanes, output logic [7:0] modes, tally, memory_q, found,
  output logic [3:0] staged, flags
);
  import outer_pkg::mode_e, outer_pkg::number_t, outer_pkg::KEY;
  logic [7:0] bytes [2];
  logic [3:0] nibbles [0:3], copy [3:0];
  assign bytes = '{d[7:0], d[15:8]};
  assign packed_bytes = {bytes[0], bytes[1]};
  always_comb begin
    foreach (nibbles[k]) nibbles[k] = d[4 * k +: 4];
    copy = nibbles;
    unpacked = {copy[3], copy[2], copy[1], copy[0]};
    reduced = 0;
    for (int k = $low(copy); k <= $high(copy); k++) reduced += 16'(copy[k]) << k;
  end
  number_t n, pair [2];
  assign n = d[3:0];
  assign pair[0] = '{high: d[6:4], low: ~d[7]}, pair[1].high = d[10:8], pair[1].low = d[11];
  assign widened = 16'(n) + 16'(pair[i[0]].high) + (i[1] ? pair[0] : pair[1]);
  localparam logic [3:0][3:0] TABLE = {4'h1, KEY, 4'h7, 4'hd};
  assign picked = {TABLE[i], TABLE[2][i], {d, ~d}[7:1], KEY};
  mode_e mode;
  always_ff @(posedge clk) mode <= rst ? outer_pkg::OFF : d[0] ? outer_pkg::ON : mode_e'(outer_pkg::AUTO - d[1]);
  assign modes = mode[7:0] + 8'(mode inside {outer_pkg::ON, outer_pkg::OFF});
  logic [5:0] outs [2];
  stage #(.W(6), .TAPS({6'd9, 6'd33})) u (.a(d[5:0]), .y(outs), .top_bit(flags[0]));
  assign staged = outs[0][3:0] ^ outs[1][5:2];
  assign flags[3:1] = {d[3:0] !== '1, d[15:12] inside {[4'd3:4'd5], KEY}, n < 0};
  task automatic bump(inout logic [7:0] value, input int amount = 1);
    if (amount == 0) return;
    value += 8'(amount);
  endtask
  always_ff @(posedge clk) begin : count
    logic [7:0] next;
    next = rst ? '0 : tally;
    bump(next);
    bump(.value(next), .amount(int'(i)));
    tally <= next;
  end : count
  typedef struct packed { logic [3:0] tag, data; } line_t;
  line_t lines [4];
  always_ff @(posedge clk) begin
    if (rst) lines <= '{default: '0};
    else if (d[8]) lines[i].tag <= d[3:0];
    else lines[i].data[d[10:9]] <= d[0];
    memory_q <= rst ? '0 : lines[d[12:11]];
  end
  function automatic logic [7:0] search(input logic [3:0] list [4], input logic [3:0] key);
    int k = 0;
    while (k < 4) begin
      case (list[k])
        key: return 8'(k);
        4'hf: break;
        default: ;
      endcase
      k++;
    end
    return 8'(k) | 8'h80;
  endfunction
  assign found = search(nibbles, {i, i});
  logic [1:0][1:0][3:0] grid;
  always_comb begin
    grid = '{default: '0};
    grid[i[0]] = '{d[3:0], d[7:4]};
    grid[i[1]][d[0]] |= KEY;
    lanes = grid;
  end
endmodule
