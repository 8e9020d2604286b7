// Simulation models of the iCE40's RAMs and DSP block. They run the netlists that Yosys writes for these cells, and
// have not been compared with silicon. An input that is left open has the level that the device gives it.
//
// Proofs read these models with LUTSMITH_FORMAL defined. They have no time, so a model leaves it to the attribute
// x_on_collision to say that bits which one port reads while another writes them are x.

// 256 rows of 16 bits. In mode m a row holds 2**m interleaved words, and the address bits above the eighth pick
// one. Bits that are read while they are written come out as x.
module SB_RAM40_4K (
  output [15:0] RDATA,
  input RCLK, RCLKE, RE,
  input [10:0] RADDR,
  input WCLK, WCLKE, WE,
  input [10:0] WADDR,
  input [15:0] MASK, WDATA
);
  parameter WRITE_MODE = 0, READ_MODE = 0, INIT_FILE = "";
  parameter [255:0] INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0, INIT_6 = 0,
    INIT_7 = 0, INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0, INIT_C = 0, INIT_D = 0, INIT_E = 0,
    INIT_F = 0;

  localparam [4095:0] INIT = {INIT_F, INIT_E, INIT_D, INIT_C, INIT_B, INIT_A, INIT_9, INIT_8, INIT_7, INIT_6,
    INIT_5, INIT_4, INIT_3, INIT_2, INIT_1, INIT_0};
  tri0 [15:0] mask = MASK;
  (* x_on_collision *) reg [15:0] rows [0:255];
  integer first;
  initial
    if (INIT_FILE != "") $readmemh(INIT_FILE, rows);
    else for (first = 0; first < 256; first = first + 1) rows[first] = INIT[16 * first +: 16];

  // A word's bits are 2**mode pins and columns apart. These are the pins of the first bits, and the first columns.
  localparam WRITE_PIN = (1 << WRITE_MODE) - 1 >> 1, READ_PIN = (1 << READ_MODE) - 1 >> 1;
  localparam [63:0] EVERY = {16'h0101, 16'h1111, 16'h5555, 16'hffff};
  localparam [15:0] WRITE_COLUMNS = EVERY[16 * WRITE_MODE +: 16], READ_COLUMNS = EVERY[16 * READ_MODE +: 16];

  function [2:0] lane(input integer mode, input [10:0] address);
    lane = address[10:8] & (1 << mode) - 1;
  endfunction

`ifdef LUTSMITH_FORMAL
  tri1 write_clock_enable = WCLKE, read_clock_enable = RCLKE;
  tri0 write = WE, read = RE;
  wire [15:0] written = WRITE_MODE != 0 ? WRITE_COLUMNS << lane(WRITE_MODE, WADDR) : ~mask;
  wire [15:0] data = (WDATA >> WRITE_PIN & WRITE_COLUMNS) << lane(WRITE_MODE, WADDR);
  reg [15:0] latched;
  integer column;

  always @(posedge WCLK)
    for (column = 0; column < 16; column = column + 1)
      if (write && write_clock_enable && written[column]) rows[WADDR[7:0]][column] <= data[column];

  always @(posedge RCLK)
    if (read && read_clock_enable) latched <= (rows[RADDR[7:0]] >> lane(READ_MODE, RADDR) & READ_COLUMNS) << READ_PIN;
`else
  // The last write and the last read, to find a collision whichever of them runs first.
  realtime written_at = -1, read_at = -2;
  reg [7:0] written_row, read_row;
  reg [15:0] written, data, fetched, latched;
  reg [2:0] read_lane;

  task show;
    begin
      if (written_at == read_at && written_row == read_row) fetched = fetched ^ written & 16'bx;
      latched <= (fetched >> read_lane & READ_COLUMNS) << READ_PIN;
    end
  endtask

  always @(posedge WCLK)
    if (WE === 1'b1 && WCLKE !== 1'b0) begin
      written_at = $realtime;
      written_row = WADDR[7:0];
      written = WRITE_MODE != 0 ? WRITE_COLUMNS << lane(WRITE_MODE, WADDR) : ~mask;
      data = (WDATA >> WRITE_PIN & WRITE_COLUMNS) << lane(WRITE_MODE, WADDR);
      rows[written_row] = rows[written_row] & ~written | data & written;
      if (read_at == written_at) show;
    end

  always @(posedge RCLK)
    if (RE === 1'b1 && RCLKE !== 1'b0) begin
      read_at = $realtime;
      read_row = RADDR[7:0];
      read_lane = lane(READ_MODE, RADDR);
      fetched = rows[read_row];
      show;
    end
`endif

  assign RDATA = latched;
endmodule

module SB_RAM40_4KNR (
  output [15:0] RDATA,
  input RCLKN, RCLKE, RE,
  input [10:0] RADDR,
  input WCLK, WCLKE, WE,
  input [10:0] WADDR,
  input [15:0] MASK, WDATA
);
  parameter WRITE_MODE = 0, READ_MODE = 0, INIT_FILE = "";
  parameter [255:0] INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0, INIT_6 = 0,
    INIT_7 = 0, INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0, INIT_C = 0, INIT_D = 0, INIT_E = 0,
    INIT_F = 0;

  SB_RAM40_4K #(
    WRITE_MODE, READ_MODE, INIT_FILE, INIT_0, INIT_1, INIT_2, INIT_3, INIT_4, INIT_5, INIT_6, INIT_7, INIT_8,
    INIT_9, INIT_A, INIT_B, INIT_C, INIT_D, INIT_E, INIT_F
  ) ram (RDATA, !RCLKN, RCLKE, RE, RADDR, WCLK, WCLKE, WE, WADDR, MASK, WDATA);
endmodule

module SB_RAM40_4KNW (
  output [15:0] RDATA,
  input RCLK, RCLKE, RE,
  input [10:0] RADDR,
  input WCLKN, WCLKE, WE,
  input [10:0] WADDR,
  input [15:0] MASK, WDATA
);
  parameter WRITE_MODE = 0, READ_MODE = 0, INIT_FILE = "";
  parameter [255:0] INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0, INIT_6 = 0,
    INIT_7 = 0, INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0, INIT_C = 0, INIT_D = 0, INIT_E = 0,
    INIT_F = 0;

  SB_RAM40_4K #(
    WRITE_MODE, READ_MODE, INIT_FILE, INIT_0, INIT_1, INIT_2, INIT_3, INIT_4, INIT_5, INIT_6, INIT_7, INIT_8,
    INIT_9, INIT_A, INIT_B, INIT_C, INIT_D, INIT_E, INIT_F
  ) ram (RDATA, RCLK, RCLKE, RE, RADDR, !WCLKN, WCLKE, WE, WADDR, MASK, WDATA);
endmodule

module SB_RAM40_4KNRNW (
  output [15:0] RDATA,
  input RCLKN, RCLKE, RE,
  input [10:0] RADDR,
  input WCLKN, WCLKE, WE,
  input [10:0] WADDR,
  input [15:0] MASK, WDATA
);
  parameter WRITE_MODE = 0, READ_MODE = 0, INIT_FILE = "";
  parameter [255:0] INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0, INIT_6 = 0,
    INIT_7 = 0, INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0, INIT_C = 0, INIT_D = 0, INIT_E = 0,
    INIT_F = 0;

  SB_RAM40_4K #(
    WRITE_MODE, READ_MODE, INIT_FILE, INIT_0, INIT_1, INIT_2, INIT_3, INIT_4, INIT_5, INIT_6, INIT_7, INIT_8,
    INIT_9, INIT_A, INIT_B, INIT_C, INIT_D, INIT_E, INIT_F
  ) ram (RDATA, !RCLKN, RCLKE, RE, RADDR, !WCLKN, WCLKE, WE, WADDR, MASK, WDATA);
endmodule

// 16384 words of 16 bits behind one port, with a write enable for each nibble. POWEROFF is active low.
module SB_SPRAM256KA (
  input [13:0] ADDRESS,
  input [15:0] DATAIN,
  input [3:0] MASKWREN,
  input WREN, CHIPSELECT, CLOCK, STANDBY, SLEEP, POWEROFF,
  output [15:0] DATAOUT
);
  reg [15:0] words [0:16383];
  reg [15:0] latched;
  tri0 sleep = SLEEP;
  wire awake = POWEROFF && !sleep;
  wire [15:0] written = {{4{MASKWREN[3]}}, {4{MASKWREN[2]}}, {4{MASKWREN[1]}}, {4{MASKWREN[0]}}};

`ifdef LUTSMITH_FORMAL
  // No port can wipe an array, so all is x for good once the power has been off.
  reg lost = 0;
  always @(posedge CLOCK or negedge POWEROFF) if (!POWEROFF) lost <= 1;

  tri0 standby = STANDBY;
  integer column;
  always @(posedge CLOCK)
    if (!awake || standby || lost) latched <= 16'bx;
    else if (CHIPSELECT) begin
      latched <= WREN ? 16'bx : words[ADDRESS];
      for (column = 0; column < 16; column = column + 1)
        if (WREN && written[column]) words[ADDRESS][column] <= DATAIN[column];
    end
`else
  integer lost;
  always @(negedge POWEROFF) for (lost = 0; lost < 16384; lost = lost + 1) words[lost] = 16'bx;

  always @(posedge CLOCK)
    if (!awake || STANDBY === 1'b1) latched <= 16'bx;
    else if (CHIPSELECT) begin
      latched <= WREN ? 16'bx : words[ADDRESS];
      if (WREN) words[ADDRESS] = words[ADDRESS] & ~written | DATAIN & written;
    end
`endif

  assign DATAOUT = awake ? latched : 16'd0;
endmodule

// Four 8 x 8 multipliers that combine into one of 16 x 16, and two 16-bit accumulators that chain into one of 32.
module SB_MAC16 (
  input CLK, CE,
  input [15:0] C, A, B, D,
  input AHOLD, BHOLD, CHOLD, DHOLD,
  input IRSTTOP, IRSTBOT, ORSTTOP, ORSTBOT,
  input OLOADTOP, OLOADBOT, ADDSUBTOP, ADDSUBBOT, OHOLDTOP, OHOLDBOT,
  input CI, ACCUMCI, SIGNEXTIN,
  output [31:0] O,
  output CO, ACCUMCO, SIGNEXTOUT
);
  parameter [0:0] NEG_TRIGGER = 0, C_REG = 0, A_REG = 0, B_REG = 0, D_REG = 0;
  parameter [0:0] TOP_8x8_MULT_REG = 0, BOT_8x8_MULT_REG = 0;
  parameter [0:0] PIPELINE_16x16_MULT_REG1 = 0, PIPELINE_16x16_MULT_REG2 = 0;
  parameter [1:0] TOPOUTPUT_SELECT = 0, TOPADDSUB_LOWERINPUT = 0;
  parameter [0:0] TOPADDSUB_UPPERINPUT = 0;
  parameter [1:0] TOPADDSUB_CARRYSELECT = 0, BOTOUTPUT_SELECT = 0, BOTADDSUB_LOWERINPUT = 0;
  parameter [0:0] BOTADDSUB_UPPERINPUT = 0;
  parameter [1:0] BOTADDSUB_CARRYSELECT = 0;
  parameter [0:0] MODE_8x8 = 0, A_SIGNED = 0, B_SIGNED = 0;

  function high(input pin);
    high = pin === 1'bz ? 1'b0 : pin;
  endfunction

  wire clock = NEG_TRIGGER ? !CLK : CLK;
  tri1 enable = CE;
  wire [15:0] a, b, c, d;
  wire [31:0] product;

  // The bytes as signed numbers. The low bytes have a sign only in their own product, in 8 x 8 mode.
  wire signed [8:0] a_top = {A_SIGNED & a[15], a[15:8]}, b_top = {B_SIGNED & b[15], b[15:8]};
  wire signed [8:0] a_bottom = {A_SIGNED & MODE_8x8 & a[7], a[7:0]}, b_bottom = {B_SIGNED & MODE_8x8 & b[7], b[7:0]};
  wire signed [15:0] top_by_top = a_top * b_top, bottom_by_bottom = a_bottom * b_bottom;
  wire signed [23:0] a_by_b_top = $signed({1'b0, a[7:0]}) * b_top, b_by_a_top = $signed({1'b0, b[7:0]}) * a_top;

  reg [15:0] held_a, held_b, held_c, held_d, held_top, held_bottom;
  reg [23:0] held_a_by_b_top, held_b_by_a_top;
  reg [31:0] held_product;

  assign {a, b, c, d} = {A_REG ? held_a : A, B_REG ? held_b : B, C_REG ? held_c : C, D_REG ? held_d : D};
  wire [15:0] top_product = TOP_8x8_MULT_REG ? held_top : top_by_top;
  wire [15:0] bottom_product = BOT_8x8_MULT_REG ? held_bottom : bottom_by_bottom;
  wire [23:0] middle = PIPELINE_16x16_MULT_REG1 ? held_a_by_b_top + held_b_by_a_top : a_by_b_top + b_by_a_top;
  // With no register among them the four add up to the plain product, which is far easier to reason about.
  localparam IS_PLAIN = !MODE_8x8 && !TOP_8x8_MULT_REG && !BOT_8x8_MULT_REG && !PIPELINE_16x16_MULT_REG1;
  wire [31:0] plain = {{16{A_SIGNED & a[15]}}, a} * {{16{B_SIGNED & b[15]}}, b};
  wire [31:0] combined = IS_PLAIN ? plain : {top_product, bottom_product} + {middle, 8'd0};
  assign product = PIPELINE_16x16_MULT_REG2 ? held_product : combined;

  always @(posedge clock or posedge IRSTTOP)
    if (IRSTTOP) {held_a, held_c, held_top, held_a_by_b_top} <= 0;
    else if (enable) begin
      held_a <= high(AHOLD) ? held_a : A;
      held_c <= high(CHOLD) ? held_c : C;
      held_top <= top_by_top;
      if (!MODE_8x8) held_a_by_b_top <= a_by_b_top;
    end

  always @(posedge clock or posedge IRSTBOT)
    if (IRSTBOT) {held_b, held_d, held_bottom, held_b_by_a_top, held_product} <= 0;
    else if (enable) begin
      held_b <= high(BHOLD) ? held_b : B;
      held_d <= high(DHOLD) ? held_d : D;
      held_bottom <= bottom_by_bottom;
      if (!MODE_8x8) {held_b_by_a_top, held_product} <= {b_by_a_top, combined};
    end

  function [15:0] pick(input [1:0] select, input [15:0] first, second, third, fourth);
    pick = select[1] ? (select[0] ? fourth : third) : (select[0] ? second : first);
  endfunction

  // The top bit is the carry of a sum, or the borrow of a difference.
  function [16:0] add_or_subtract(input subtract, input [15:0] upper, lower, input carry);
    add_or_subtract = subtract ? {1'b0, upper} - lower - carry : {1'b0, upper} + lower + carry;
  endfunction

  reg [15:0] top_total, bottom_total;

  wire [15:0] bottom_lower = pick(BOTADDSUB_LOWERINPUT, b, bottom_product, product[15:0], {16{high(SIGNEXTIN)}});
  wire bottom_carry = pick(BOTADDSUB_CARRYSELECT, 0, 1, high(ACCUMCI), high(CI));
  wire [16:0] bottom_sum =
    add_or_subtract(high(ADDSUBBOT), BOTADDSUB_UPPERINPUT ? d : bottom_total, bottom_lower, bottom_carry);
  wire [15:0] bottom_next = high(OLOADBOT) ? d : bottom_sum[15:0];

  wire [15:0] top_lower = pick(TOPADDSUB_LOWERINPUT, a, top_product, product[31:16], {16{bottom_lower[15]}});
  wire top_carry = pick(TOPADDSUB_CARRYSELECT, 0, 1, bottom_sum[16], bottom_sum[16] ^ high(ADDSUBBOT));
  wire [16:0] top_sum = add_or_subtract(high(ADDSUBTOP), TOPADDSUB_UPPERINPUT ? c : top_total, top_lower, top_carry);
  wire [15:0] top_next = high(OLOADTOP) ? c : top_sum[15:0];

  always @(posedge clock or posedge ORSTTOP)
    if (ORSTTOP) top_total <= 0;
    else if (enable && !high(OHOLDTOP)) top_total <= top_next;

  always @(posedge clock or posedge ORSTBOT)
    if (ORSTBOT) bottom_total <= 0;
    else if (enable && !high(OHOLDBOT)) bottom_total <= bottom_next;

  assign O[31:16] = pick(TOPOUTPUT_SELECT, top_next, top_total, top_product, product[31:16]);
  assign O[15:0] = pick(BOTOUTPUT_SELECT, bottom_next, bottom_total, bottom_product, product[15:0]);
  assign {CO, ACCUMCO, SIGNEXTOUT} = {top_sum[16] ^ high(ADDSUBTOP), top_sum[16], top_lower[15]};
endmodule
