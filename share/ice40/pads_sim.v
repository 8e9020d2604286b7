// The iCE40's pads and clock buffers.

// PIN_TYPE[1:0] chooses the input path, [3:2] the output's data, and [5:4] when the output drives.
module SB_IO (
  inout PACKAGE_PIN,
  input LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
  output D_IN_0, D_IN_1
);
  parameter [5:0] PIN_TYPE = 0;
  parameter [0:0] PULLUP = 0, NEG_TRIGGER = 0;
  parameter IO_STANDARD = "SB_LVCMOS";

  wire drives, level;
  lutsmith_ice40_pad #(PIN_TYPE, NEG_TRIGGER) pad (
    PACKAGE_PIN, LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    D_IN_0, D_IN_1, drives, level
  );
  generate
    if (PIN_TYPE[5:4] != 0) assign PACKAGE_PIN = drives ? level : 1'bz;
    if (PULLUP) pullup (PACKAGE_PIN);
  endgenerate
endmodule

module SB_GB_IO (
  inout PACKAGE_PIN,
  output GLOBAL_BUFFER_OUTPUT,
  input LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
  output D_IN_0, D_IN_1
);
  parameter [5:0] PIN_TYPE = 0;
  parameter [0:0] PULLUP = 0, NEG_TRIGGER = 0;
  parameter IO_STANDARD = "SB_LVCMOS";

  SB_IO #(PIN_TYPE, PULLUP, NEG_TRIGGER, IO_STANDARD) io (
    PACKAGE_PIN, LATCH_INPUT_VALUE, CLOCK_ENABLE, INPUT_CLK, OUTPUT_CLK, OUTPUT_ENABLE, D_OUT_0, D_OUT_1,
    D_IN_0, D_IN_1
  );
  assign GLOBAL_BUFFER_OUTPUT = PACKAGE_PIN;
endmodule

// Open drain: it can only pull the pin low.
module SB_IO_OD (
  inout PACKAGEPIN,
  input LATCHINPUTVALUE, CLOCKENABLE, INPUTCLK, OUTPUTCLK, OUTPUTENABLE, DOUT1, DOUT0,
  output DIN1, DIN0
);
  parameter [5:0] PIN_TYPE = 0;
  parameter [0:0] NEG_TRIGGER = 0;

  wire drives, level;
  lutsmith_ice40_pad #(PIN_TYPE, NEG_TRIGGER) pad (
    PACKAGEPIN, LATCHINPUTVALUE, CLOCKENABLE, INPUTCLK, OUTPUTCLK, OUTPUTENABLE, DOUT0, DOUT1,
    DIN0, DIN1, drives, level
  );
  assign PACKAGEPIN = drives && !level ? 1'b0 : 1'bz;
endmodule

// The registers and muxes that every kind of pad has.
module lutsmith_ice40_pad (
  input pin, freeze, clock_enable, input_clock, output_clock, output_enable, out_first, out_second,
  output reg in_first, in_second,
  output drives, level
);
  parameter [5:0] PIN_TYPE = 0;
  parameter [0:0] NEG_TRIGGER = 0;

  tri1 enabled = clock_enable;
  wire in_clock = input_clock ^ NEG_TRIGGER, out_clock = output_clock ^ NEG_TRIGGER;

  // The second edge of a cycle acts if the enable was high at the first.
  reg sampled, in_cycle_enabled;
  always @(posedge in_clock) begin
    in_cycle_enabled <= enabled;
    if (enabled) sampled <= pin;
  end
  always @(negedge in_clock) if (in_cycle_enabled) in_second <= pin;

  tri0 is_frozen = PIN_TYPE[1] ? freeze : 1'b0;
  /* verilator lint_off LATCH */
  always @* if (!is_frozen) in_first = PIN_TYPE[0] ? pin : sampled;
  /* verilator lint_on LATCH */

  // The phase changes together with the registers, so that a double-rate output shows no stale bit.
  reg first, second, registered_enable, out_cycle_enabled, is_first_half;
  always @(posedge out_clock) begin
    out_cycle_enabled <= enabled;
    if (enabled) {first, registered_enable} <= {out_first, output_enable};
  end
  always @(negedge out_clock) if (out_cycle_enabled) second <= out_second;
  always @(out_clock) is_first_half <= out_clock;

  wire [3:0] levels = {!first, out_first, first, is_first_half ? first : second};
  wire [3:0] enables = {registered_enable, output_enable, 2'b10};
  assign level = levels[PIN_TYPE[3:2]];
  assign drives = enables[PIN_TYPE[5:4]];
endmodule

module SB_GB (input USER_SIGNAL_TO_GLOBAL_BUFFER, output GLOBAL_BUFFER_OUTPUT);
  assign GLOBAL_BUFFER_OUTPUT = USER_SIGNAL_TO_GLOBAL_BUFFER;
endmodule
