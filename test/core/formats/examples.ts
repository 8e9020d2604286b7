// Netlists with the cells and names that `randomNetlist` lacks.

export const STORAGE = `
  input clk:1, a:4, b:4, c:4
  output both:4 = flipFlop a clk fallingEdge enable=c[0] reset=c[1] resetValue=4'h5 clear=c[2] clearValue=4'h3 load=c[3] loadData=4'hc init=4'h9
  output loaded:4 = flipFlop a clk load=c[3] loadData=4'h6
  output held:4 = latch late clk init=4'h2
  late:4 = flipFlop b clk fallingEdge init=4'h7
  ram:1 = memory ram 4 3 init=12'h5a3 writes=[clk a[1:0] b {c[1], c[1], c[0], c[0]}, clk a[3:2] c {b[0], b[0], 2'b01} overrides=[0]]
  output word:4 = memoryRead ram b[1:0]
  output other:4 = memoryRead ram c[2:0]
  output table:1 = lut {a, b[1:0]} 64'h8f31c0de0000ff17
  output never:1 = lut a[1:0] 4'h0
  output always:1 = lut a[1:0] 4'hf
  output all:1 = bus all c resolution=and
  output cut:4 = opaque a`;

export const ODD_NAMES = `
  input "a.b":2 offset=3 upto signed, "$x":1, wire:1, "q\\"#=\\\\":1, "7":1, "größe":1 offset=-2
  name "n 1":2 = not "a.b"
  name n9:1 = xor "$x" wire
  name "y[0]":1 = less "a.b" {"7", "größe"}
  output y:4 = {"y[0]", n9, "n 1"}
  output Y:1 = and "q\\"#=\\\\" n9`;
