// Structs, arrays, casts, queries, methods and bit counting.
package shapes_pkg;
  typedef enum logic [1:0] {A, B = A + 2, C} kind_e;
  typedef struct packed { kind_e kind; logic signed [3:0] x; logic [1:0][2:0] pair; } item_t;
  typedef struct packed { int unsigned count; logic [0:2][3:0] list; item_t item; } record_t;
  localparam record_t DEFAULTS = '{count: 5, list: '{1, 2, 3}, item: '{kind: C, default: '1}};
  localparam int PRIMES [2][3] = '{'{2, 3, 5}, '{7, 11, 13}};
  localparam string NAME = "fast";
  function automatic item_t make(input logic [3:0] x, input kind_e kind = B);
    make = '0;
    make.x = x;
    make.kind = kind;
  endfunction
  typedef logic [7:0] row_t [4];
  function automatic row_t squares(int first);
    row_t result;
    foreach (result[i]) result[i] = 8'((first + i) ** 2);
    return result;
  endfunction
endpackage
typedef logic [5:0] unit_t;
module top import shapes_pkg::*; (
  input logic clk, rst, input logic [11:0] d, input logic [1:0] i,
  output logic [31:0] sum, queries, casts, counts, stepped, walked, output logic [11:0] stored, made,
  output logic [7:0] square, effects, sliced, chosen, output unit_t unit
);
  record_t r;
  item_t items [4];
  localparam row_t SQUARES = squares(3);
  logic [3:0] now [4], other [2:1];
  always_comb begin
    r = DEFAULTS;
    r.item = d;
    if (i < 3) r.list[i] = d[3:0];
    r.item.pair[i[0]][1] = 1'b0;
    sum = r.count + r.list[0] + r.list[2] * 16 + r.item + PRIMES[i[0]][i[1] + 1];
    sum += 32'(r.item.x);
  end
  assign queries = {4'($bits(item_t)), 4'($size(PRIMES, 2)), 4'($left(other)), 4'($high(now)), 4'($dimensions(items)), 4'($right(r.item.pair)), 4'($size(d)), d[3:0]};
  assign casts = {8'(signed'(d[3:0])), 8'(unsigned'(r.item.x)), 4'(d[2:0] + d[5:3]), byte'(d) >>> 2, $bits(i)'(d), kind_e'(i)};
  assign counts = {8'($countones(d)), $onehot(d[3:0]), $onehot0(d[3:0]), 8'($countbits(d, 1'b0)), NAME == "fast", NAME != "slow"};
  kind_e kind;
  always_ff @(posedge clk)
    if (rst) begin
      kind <= A;
      items <= '{default: make(4'd3)};
    end else begin
      unique case (i) 0: kind <= kind.next(); 1: kind <= kind.prev(); 2: kind <= kind.next(2); default: ; endcase
      priority if (d[0]) items[i].x <= d[7:4]; else if (d[1]) items[i] <= make(.x(d[11:8])); else items[0:1] <= items[2:3];
    end
  assign stepped = kind + 4 * kind.num();
  assign stored = items[d[3:2]];
  assign made = item_t'{kind: kind, x: -d[3:0], pair: {2{d[2:0]}}};
  assign square = SQUARES[i];
  assign now = '{d[3:0], d[7:4], d[11:8], {i, i}};
  assign other = now[1:2];
  assign sliced = {other[2], other[1]};
  always_comb begin
    automatic int k = 0;
    logic [1:0][2:0][1:0] cube;
    cube = d;
    walked = 0;
    foreach (cube[a, b]) walked = walked * 3 + cube[a][b] + b;
    effects = 0;
    do begin effects += d[k]; k += 2; end while (k < 12);
    for (int p = 0; p < 6; p++) if (d[p] != d[11 - p]) effects++;
    unique0 casez (d[2:0]) 3'b1??: chosen = 1; 3'b01?: chosen = 2; default: chosen = d[7:0]; endcase
  end
  assign unit = {6{d[0]}} ^ unit_t'(d);
endmodule
