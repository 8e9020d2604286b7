// Simulation models of the ECP5's block RAM and multiplier. They agree with the netlists that Yosys writes for
// these cells, and have not been compared with silicon.
//
// Proofs read these models with LUTSMITH_FORMAL defined. They have no time, so a model leaves it to the attribute
// x_on_collision to say that bits which one port reads while another writes them are x.

// 18 kbit of RAM with two ports. Bits that one port reads or writes while the other writes them become x.
module DP16KD (
  input DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6, DIA5, DIA4, DIA3,
    DIA2, DIA1, DIA0,
  input ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1, ADA0,
  input CEA, OCEA, CLKA, WEA, RSTA, CSA2, CSA1, CSA0,
  output DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5, DOA4, DOA3,
    DOA2, DOA1, DOA0,
  input DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10, DIB9, DIB8, DIB7, DIB6, DIB5, DIB4, DIB3,
    DIB2, DIB1, DIB0,
  input ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1, ADB0,
  input CEB, OCEB, CLKB, WEB, RSTB, CSB2, CSB1, CSB0,
  output DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5, DOB4, DOB3,
    DOB2, DOB1, DOB0
);
  parameter DATA_WIDTH_A = 18, DATA_WIDTH_B = 18;
  parameter REGMODE_A = "NOREG", REGMODE_B = "NOREG";
  parameter WRITEMODE_A = "NORMAL", WRITEMODE_B = "NORMAL";
  parameter CSDECODE_A = "0b000", CSDECODE_B = "0b000";
  parameter CLKAMUX = "CLKA", CEAMUX = "CEA", OCEAMUX = "OCEA", WEAMUX = "WEA", RSTAMUX = "RSTA";
  parameter CLKBMUX = "CLKB", CEBMUX = "CEB", OCEBMUX = "OCEB", WEBMUX = "WEB", RSTBMUX = "RSTB";
  parameter RESETMODE = "SYNC", ASYNC_RESET_RELEASE = "SYNC";
  parameter GSR = "ENABLED", INIT_DATA = "STATIC", WID = 0;
  parameter INITVAL_00 = 0, INITVAL_01 = 0, INITVAL_02 = 0, INITVAL_03 = 0, INITVAL_04 = 0, INITVAL_05 = 0,
    INITVAL_06 = 0, INITVAL_07 = 0, INITVAL_08 = 0, INITVAL_09 = 0, INITVAL_0A = 0, INITVAL_0B = 0,
    INITVAL_0C = 0, INITVAL_0D = 0, INITVAL_0E = 0, INITVAL_0F = 0, INITVAL_10 = 0, INITVAL_11 = 0,
    INITVAL_12 = 0, INITVAL_13 = 0, INITVAL_14 = 0, INITVAL_15 = 0, INITVAL_16 = 0, INITVAL_17 = 0,
    INITVAL_18 = 0, INITVAL_19 = 0, INITVAL_1A = 0, INITVAL_1B = 0, INITVAL_1C = 0, INITVAL_1D = 0,
    INITVAL_1E = 0, INITVAL_1F = 0, INITVAL_20 = 0, INITVAL_21 = 0, INITVAL_22 = 0, INITVAL_23 = 0,
    INITVAL_24 = 0, INITVAL_25 = 0, INITVAL_26 = 0, INITVAL_27 = 0, INITVAL_28 = 0, INITVAL_29 = 0,
    INITVAL_2A = 0, INITVAL_2B = 0, INITVAL_2C = 0, INITVAL_2D = 0, INITVAL_2E = 0, INITVAL_2F = 0,
    INITVAL_30 = 0, INITVAL_31 = 0, INITVAL_32 = 0, INITVAL_33 = 0, INITVAL_34 = 0, INITVAL_35 = 0,
    INITVAL_36 = 0, INITVAL_37 = 0, INITVAL_38 = 0, INITVAL_39 = 0, INITVAL_3A = 0, INITVAL_3B = 0,
    INITVAL_3C = 0, INITVAL_3D = 0, INITVAL_3E = 0, INITVAL_3F = 0;

  // The storage is 512 rows of four 9-bit bytes.
  (* x_on_collision *) reg [35:0] rows [0:511];

  // A value is 320 bits, or the text "0x" and 80 digits. It has 16 fields of 20 bits, each with half a row.
  task load(input integer index, input [655:0] value);
    integer at;
    reg [7:0] digit;
    reg [319:0] fields;
    begin
      fields = value[319:0];
      if (value[655:640] == "0x")
        for (at = 0; at < 80; at = at + 1) begin
          digit = value[8 * at +: 8];
          fields[4 * at +: 4] = digit[3:0] + (digit > "9" ? 4'd9 : 4'd0);
        end
      for (at = 0; at < 8; at = at + 1) rows[8 * index + at] = {fields[40 * at + 20 +: 18], fields[40 * at +: 18]};
    end
  endtask

  initial begin
    load('h00, INITVAL_00); load('h01, INITVAL_01); load('h02, INITVAL_02); load('h03, INITVAL_03);
    load('h04, INITVAL_04); load('h05, INITVAL_05); load('h06, INITVAL_06); load('h07, INITVAL_07);
    load('h08, INITVAL_08); load('h09, INITVAL_09); load('h0A, INITVAL_0A); load('h0B, INITVAL_0B);
    load('h0C, INITVAL_0C); load('h0D, INITVAL_0D); load('h0E, INITVAL_0E); load('h0F, INITVAL_0F);
    load('h10, INITVAL_10); load('h11, INITVAL_11); load('h12, INITVAL_12); load('h13, INITVAL_13);
    load('h14, INITVAL_14); load('h15, INITVAL_15); load('h16, INITVAL_16); load('h17, INITVAL_17);
    load('h18, INITVAL_18); load('h19, INITVAL_19); load('h1A, INITVAL_1A); load('h1B, INITVAL_1B);
    load('h1C, INITVAL_1C); load('h1D, INITVAL_1D); load('h1E, INITVAL_1E); load('h1F, INITVAL_1F);
    load('h20, INITVAL_20); load('h21, INITVAL_21); load('h22, INITVAL_22); load('h23, INITVAL_23);
    load('h24, INITVAL_24); load('h25, INITVAL_25); load('h26, INITVAL_26); load('h27, INITVAL_27);
    load('h28, INITVAL_28); load('h29, INITVAL_29); load('h2A, INITVAL_2A); load('h2B, INITVAL_2B);
    load('h2C, INITVAL_2C); load('h2D, INITVAL_2D); load('h2E, INITVAL_2E); load('h2F, INITVAL_2F);
    load('h30, INITVAL_30); load('h31, INITVAL_31); load('h32, INITVAL_32); load('h33, INITVAL_33);
    load('h34, INITVAL_34); load('h35, INITVAL_35); load('h36, INITVAL_36); load('h37, INITVAL_37);
    load('h38, INITVAL_38); load('h39, INITVAL_39); load('h3A, INITVAL_3A); load('h3B, INITVAL_3B);
    load('h3C, INITVAL_3C); load('h3D, INITVAL_3D); load('h3E, INITVAL_3E); load('h3F, INITVAL_3F);
  end

  function through(input [63:0] mux, input pin);
    through = mux == "INV" ? !pin : mux == "0" ? 1'b0 : mux == "1" ? 1'b1 : pin;
  endfunction

  // Where in its row a word starts. Words of fewer than 9 bits skip the ninth bit of each byte.
  function [5:0] offset(input integer width, input [13:0] address);
    reg [4:0] aligned;
    begin
      aligned = address[4:0] & ~((width >= 9 ? width / 9 * 8 : width) - 1);
      offset = 9 * aligned[4:3] + aligned[2:0];
    end
  endfunction

  wire [17:0] data_a = {DIA17, DIA16, DIA15, DIA14, DIA13, DIA12, DIA11, DIA10, DIA9, DIA8, DIA7, DIA6, DIA5,
    DIA4, DIA3, DIA2, DIA1, DIA0};
  wire [17:0] data_b = {DIB17, DIB16, DIB15, DIB14, DIB13, DIB12, DIB11, DIB10, DIB9, DIB8, DIB7, DIB6, DIB5,
    DIB4, DIB3, DIB2, DIB1, DIB0};
  wire [13:0] address_a = {ADA13, ADA12, ADA11, ADA10, ADA9, ADA8, ADA7, ADA6, ADA5, ADA4, ADA3, ADA2, ADA1,
    ADA0};
  wire [13:0] address_b = {ADB13, ADB12, ADB11, ADB10, ADB9, ADB8, ADB7, ADB6, ADB5, ADB4, ADB3, ADB2, ADB1,
    ADB0};
  wire [1:0] clock = {through(CLKBMUX, CLKB), through(CLKAMUX, CLKA)};
  wire [1:0] enable = {through(CEBMUX, CEB), through(CEAMUX, CEA)};
  wire [1:0] output_enable = {through(OCEBMUX, OCEB), through(OCEAMUX, OCEA)};
  wire [1:0] write = {through(WEBMUX, WEB), through(WEAMUX, WEA)};
  wire [1:0] reset = {through(RSTBMUX, RSTB), through(RSTAMUX, RSTA)};
  // The characters 0 and 1 differ in their lowest bit.
  wire [1:0] selected = {
    {CSB2, CSB1, CSB0} == {CSDECODE_B[16], CSDECODE_B[8], CSDECODE_B[0]},
    {CSA2, CSA1, CSA0} == {CSDECODE_A[16], CSDECODE_A[8], CSDECODE_A[0]}
  };

  genvar side;
  generate
    for (side = 0; side < 2; side = side + 1) begin : port
      localparam integer WIDTH = side ? DATA_WIDTH_B : DATA_WIDTH_A;
      localparam [127:0] WRITE_MODE = side ? WRITEMODE_B : WRITEMODE_A;
      localparam [127:0] REGISTER_MODE = side ? REGMODE_B : REGMODE_A;
      localparam [35:0] WORD = (37'd1 << WIDTH) - 1;
      localparam [35:0] OTHER_WORD = (37'd1 << (side ? DATA_WIDTH_A : DATA_WIDTH_B)) - 1;

      wire [13:0] address = side ? address_b : address_a;
      wire [35:0] data = side ? data_b : {data_b, data_a};
      wire [35:0] lanes = {{9{address[3]}}, {9{address[2]}}, {9{address[1]}}, {9{address[0]}}};
      wire clear = RESETMODE == "ASYNC" && reset[side];

`ifdef LUTSMITH_FORMAL
      wire active = !clear && enable[side] && selected[side];
      wire [5:0] start = offset(WIDTH, address);
      wire [35:0] written = write[side] ? (WIDTH > 9 ? WORD & lanes : WORD) << start : 0;
      wire [35:0] placed = data << start, old = rows[address[13:5]];
      wire [35:0] fetched = WRITE_MODE == "WRITETHROUGH" ? old & ~written | placed & written : old;
      reg [35:0] latched = 0, registered = 0;
      integer column;

      always @(posedge clock[side])
        for (column = 0; column < 36; column = column + 1)
          if (active && written[column]) rows[address[13:5]][column] <= placed[column];

      always @(posedge clock[side] or posedge clear)
        if (clear) {latched, registered} <= 0;
        else if (reset[side]) {latched, registered} <= 0;
        else begin
          if (active && (!write[side] || WRITE_MODE != "NORMAL")) latched <= fetched >> start & WORD;
          if (output_enable[side]) registered <= latched;
        end
`else
      // The last access, which the other port looks at to find a collision.
      realtime when = -1;
      reg [8:0] row;
      reg [5:0] start;
      reg [35:0] written, clash, old;
      reg reads;
      reg [35:0] word = 0, latched = 0, registered = 0;

      always @(posedge clock[side] or posedge clear) begin
        if (!clear && enable[side] && selected[side]) begin
          when = $realtime;
          row = address[13:5];
          start = offset(WIDTH, address);
          written = write[side] ? (WIDTH > 9 ? WORD & lanes : WORD) << start : 0;
          reads = !write[side] || WRITE_MODE != "NORMAL";
          clash = port[1 - side].when == when && port[1 - side].row == row ? port[1 - side].written : 0;
          old = rows[row] ^ clash & 36'bx;
          if (write[side]) rows[row] = rows[row] & ~written | (data << start ^ clash & 36'bx) & written;
          if (reads) word = (WRITE_MODE == "WRITETHROUGH" ? rows[row] ^ clash & 36'bx : old) >> start & WORD;
          if (port[1 - side].when == when && port[1 - side].row == row && port[1 - side].reads) begin
            port[1 - side].word = port[1 - side].word ^ written >> port[1 - side].start & OTHER_WORD & 36'bx;
            port[1 - side].latched <= port[1 - side].word;
          end
        end
        if (reset[side]) word = 0;
        latched <= word;
        if (reset[side]) registered <= 0;
        else if (output_enable[side]) registered <= latched;
      end
`endif

      wire [35:0] out = REGISTER_MODE == "OUTREG" ? registered : latched;
    end
  endgenerate

  // A read of 36 bits takes port A's pins for its low half.
  assign {DOA17, DOA16, DOA15, DOA14, DOA13, DOA12, DOA11, DOA10, DOA9, DOA8, DOA7, DOA6, DOA5, DOA4, DOA3,
    DOA2, DOA1, DOA0} = DATA_WIDTH_B == 36 ? port[1].out[17:0] : port[0].out[17:0];
  assign {DOB17, DOB16, DOB15, DOB14, DOB13, DOB12, DOB11, DOB10, DOB9, DOB8, DOB7, DOB6, DOB5, DOB4, DOB3,
    DOB2, DOB1, DOB0} = DATA_WIDTH_B == 36 ? port[1].out[35:18] : port[1].out[17:0];
endmodule

// An 18 x 18 multiplier with optional registers. The shift chain (SRI*, SRO*, SOURCE*), the bypass and the clock
// dividers are not modelled: using the first two stops the simulation.
module MULT18X18D (
  input A17, A16, A15, A14, A13, A12, A11, A10, A9, A8, A7, A6, A5, A4, A3, A2, A1, A0,
  input B17, B16, B15, B14, B13, B12, B11, B10, B9, B8, B7, B6, B5, B4, B3, B2, B1, B0,
  input C17, C16, C15, C14, C13, C12, C11, C10, C9, C8, C7, C6, C5, C4, C3, C2, C1, C0,
  input SIGNEDA, SIGNEDB, SOURCEA, SOURCEB,
  input CLK3, CLK2, CLK1, CLK0, CE3, CE2, CE1, CE0, RST3, RST2, RST1, RST0,
  input SRIA17, SRIA16, SRIA15, SRIA14, SRIA13, SRIA12, SRIA11, SRIA10, SRIA9, SRIA8, SRIA7, SRIA6, SRIA5,
    SRIA4, SRIA3, SRIA2, SRIA1, SRIA0,
  input SRIB17, SRIB16, SRIB15, SRIB14, SRIB13, SRIB12, SRIB11, SRIB10, SRIB9, SRIB8, SRIB7, SRIB6, SRIB5,
    SRIB4, SRIB3, SRIB2, SRIB1, SRIB0,
  output SROA17, SROA16, SROA15, SROA14, SROA13, SROA12, SROA11, SROA10, SROA9, SROA8, SROA7, SROA6, SROA5,
    SROA4, SROA3, SROA2, SROA1, SROA0,
  output SROB17, SROB16, SROB15, SROB14, SROB13, SROB12, SROB11, SROB10, SROB9, SROB8, SROB7, SROB6, SROB5,
    SROB4, SROB3, SROB2, SROB1, SROB0,
  output ROA17, ROA16, ROA15, ROA14, ROA13, ROA12, ROA11, ROA10, ROA9, ROA8, ROA7, ROA6, ROA5, ROA4, ROA3,
    ROA2, ROA1, ROA0,
  output ROB17, ROB16, ROB15, ROB14, ROB13, ROB12, ROB11, ROB10, ROB9, ROB8, ROB7, ROB6, ROB5, ROB4, ROB3,
    ROB2, ROB1, ROB0,
  output ROC17, ROC16, ROC15, ROC14, ROC13, ROC12, ROC11, ROC10, ROC9, ROC8, ROC7, ROC6, ROC5, ROC4, ROC3,
    ROC2, ROC1, ROC0,
  output P35, P34, P33, P32, P31, P30, P29, P28, P27, P26, P25, P24, P23, P22, P21, P20, P19, P18, P17, P16,
    P15, P14, P13, P12, P11, P10, P9, P8, P7, P6, P5, P4, P3, P2, P1, P0,
  output SIGNEDP
);
  parameter REG_INPUTA_CLK = "NONE", REG_INPUTA_CE = "CE0", REG_INPUTA_RST = "RST0";
  parameter REG_INPUTB_CLK = "NONE", REG_INPUTB_CE = "CE0", REG_INPUTB_RST = "RST0";
  parameter REG_INPUTC_CLK = "NONE", REG_INPUTC_CE = "CE0", REG_INPUTC_RST = "RST0";
  parameter REG_PIPELINE_CLK = "NONE", REG_PIPELINE_CE = "CE0", REG_PIPELINE_RST = "RST0";
  parameter REG_OUTPUT_CLK = "NONE", REG_OUTPUT_CE = "CE0", REG_OUTPUT_RST = "RST0";
  parameter CLK0_DIV = "ENABLED", CLK1_DIV = "ENABLED", CLK2_DIV = "ENABLED", CLK3_DIV = "ENABLED";
  parameter HIGHSPEED_CLK = "NONE", CAS_MATCH_REG = "FALSE", SOURCEB_MODE = "B_SHIFT", MULT_BYPASS = "DISABLED";
  parameter GSR = "ENABLED", RESETMODE = "SYNC";

  // A control's parameter ends in the digit that picks its pin. The stages are A, B, C, pipeline and output.
  localparam [4:0] USED = {
    REG_OUTPUT_CLK != "NONE", REG_PIPELINE_CLK != "NONE",
    REG_INPUTC_CLK != "NONE", REG_INPUTB_CLK != "NONE", REG_INPUTA_CLK != "NONE"
  };
  localparam [9:0] CLK_PINS = {REG_OUTPUT_CLK[1:0], REG_PIPELINE_CLK[1:0], REG_INPUTC_CLK[1:0],
    REG_INPUTB_CLK[1:0], REG_INPUTA_CLK[1:0]};
  localparam [9:0] CE_PINS = {REG_OUTPUT_CE[1:0], REG_PIPELINE_CE[1:0], REG_INPUTC_CE[1:0],
    REG_INPUTB_CE[1:0], REG_INPUTA_CE[1:0]};
  localparam [9:0] RST_PINS = {REG_OUTPUT_RST[1:0], REG_PIPELINE_RST[1:0], REG_INPUTC_RST[1:0],
    REG_INPUTB_RST[1:0], REG_INPUTA_RST[1:0]};
  wire [3:0] clocks = {CLK3, CLK2, CLK1, CLK0}, enables = {CE3, CE2, CE1, CE0}, resets = {RST3, RST2, RST1, RST0};

  // Each stage carries a flag for a signed number, and the number.
  wire [36:0] stage_input [0:4];
  genvar index;
  generate
    for (index = 0; index < 5; index = index + 1) begin : stage
      wire clock = clocks[CLK_PINS[2 * index +: 2]];
      wire reset = resets[RST_PINS[2 * index +: 2]];
      wire clear = RESETMODE == "ASYNC" && reset;
      reg [36:0] held = 0;
      always @(posedge clock or posedge clear)
        if (clear) held <= 0;
        else if (reset) held <= 0;
        else if (enables[CE_PINS[2 * index +: 2]]) held <= stage_input[index];
      wire [36:0] out = USED[index] ? held : stage_input[index];
    end
  endgenerate

  assign stage_input[0] = {SIGNEDA, {18{SIGNEDA & A17}}, A17, A16, A15, A14, A13, A12, A11, A10, A9, A8, A7,
    A6, A5, A4, A3, A2, A1, A0};
  assign stage_input[1] = {SIGNEDB, {18{SIGNEDB & B17}}, B17, B16, B15, B14, B13, B12, B11, B10, B9, B8, B7,
    B6, B5, B4, B3, B2, B1, B0};
  assign stage_input[2] = {19'd0, C17, C16, C15, C14, C13, C12, C11, C10, C9, C8, C7, C6, C5, C4, C3, C2, C1,
    C0};
  tri0 shifts_a = SOURCEA, shifts_b = SOURCEB;
  wire is_modelled = !shifts_a && !shifts_b && MULT_BYPASS != "ENABLED";
  wire [35:0] product = is_modelled ? stage[0].out[35:0] * stage[1].out[35:0] : 36'bx;
  assign stage_input[3] = {stage[0].out[36] | stage[1].out[36], product};
  assign stage_input[4] = stage[3].out;

  assign {ROA17, ROA16, ROA15, ROA14, ROA13, ROA12, ROA11, ROA10, ROA9, ROA8, ROA7, ROA6, ROA5, ROA4, ROA3,
    ROA2, ROA1, ROA0} = stage[0].out[17:0];
  assign {ROB17, ROB16, ROB15, ROB14, ROB13, ROB12, ROB11, ROB10, ROB9, ROB8, ROB7, ROB6, ROB5, ROB4, ROB3,
    ROB2, ROB1, ROB0} = stage[1].out[17:0];
  assign {ROC17, ROC16, ROC15, ROC14, ROC13, ROC12, ROC11, ROC10, ROC9, ROC8, ROC7, ROC6, ROC5, ROC4, ROC3,
    ROC2, ROC1, ROC0} = stage[2].out[17:0];
  assign {SIGNEDP, P35, P34, P33, P32, P31, P30, P29, P28, P27, P26, P25, P24, P23, P22, P21, P20, P19, P18,
    P17, P16, P15, P14, P13, P12, P11, P10, P9, P8, P7, P6, P5, P4, P3, P2, P1, P0} = stage[4].out;

`ifndef LUTSMITH_FORMAL
  initial begin
    wait (!is_modelled);
    $display("%m: the shift chain and the bypass of MULT18X18D are not modelled");
    $finish;
  end
`endif
endmodule
