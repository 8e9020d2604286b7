// User-defined primitives: a gate, a latch, a flip-flop with a clear, and one that toggles.
primitive choose (y, s, a, b);
  output y; input s, a, b;
  table 0 1 ? : 1; 0 0 ? : 0; 1 ? 1 : 1; 1 ? 0 : 0; x 1 1 : 1; x 0 0 : 0; endtable
endprimitive
primitive hold (output reg q, input g, input d);
  table 1 0 : ? : 0; 1 1 : ? : 1; 0 ? : ? : -; endtable
endprimitive
primitive store (q, c, d, r);
  output q; reg q; input c, d, r;
  table
    (01) 0 0 : ? : 0;  r 1 0 : ? : 1;  p 1 0 : 1 : 1;  n ? 0 : ? : -;
    ? * 0 : ? : -;  ? ? 1 : ? : 0;  ? ? (?0) : ? : -;
  endtable
endprimitive
primitive toggle (q, c, t);
  output q; reg q; input c, t;
  initial q = 1'b1;
  table r 1 : 0 : 1; r 1 : 1 : 0; r 0 : ? : -; (?0) ? : ? : -; ? (??) : ? : -; endtable
endprimitive
module top (input clk, rst, input [2:0] a, output [1:0] chosen, output held, stored, toggled);
  choose #1 (chosen[0], a[0], a[1], a[2]), named (chosen[1], a[1], a[2], a[0]);
  hold h (held, clk, stored);
  store s (stored, clk, a[0], rst);
  toggle t (toggled, clk, a[1]);
endmodule
