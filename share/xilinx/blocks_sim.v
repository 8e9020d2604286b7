// Simulation models of the 7 series' block RAM. They agree with the netlists that Yosys writes for these cells,
// and have not been compared with silicon. Error correction is not modelled: asking for it makes every read x.
//
// Proofs read these models with LUTSMITH_FORMAL defined. They have no time, so a model leaves it to the attribute
// x_on_collision to say that bits which one port reads while another writes them are x.

module RAMB18E1 (
  output [15:0] DOADO, DOBDO,
  output [1:0] DOPADOP, DOPBDOP,
  input [13:0] ADDRARDADDR, ADDRBWRADDR,
  input [15:0] DIADI, DIBDI,
  input [1:0] DIPADIP, DIPBDIP, WEA,
  input [3:0] WEBWE,
  input CLKARDCLK, CLKBWRCLK, ENARDEN, ENBWREN, REGCEAREGCE, REGCEB, RSTRAMARSTRAM, RSTRAMB, RSTREGARSTREG, RSTREGB
);
  parameter RAM_MODE = "TDP";
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0, DOA_REG = 0, DOB_REG = 0;
  parameter [17:0] INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0;
  parameter [87:0] WRITE_MODE_A = "WRITE_FIRST", WRITE_MODE_B = "WRITE_FIRST";
  parameter [47:0] RSTREG_PRIORITY_A = "RSTREG", RSTREG_PRIORITY_B = "RSTREG";
  parameter RDADDR_COLLISION_HWCONFIG = "DELAYED_WRITE", SIM_COLLISION_CHECK = "ALL", SIM_DEVICE = "7SERIES";
  parameter INIT_FILE = "NONE";
  parameter [0:0] IS_CLKARDCLK_INVERTED = 0, IS_CLKBWRCLK_INVERTED = 0, IS_ENARDEN_INVERTED = 0,
    IS_ENBWREN_INVERTED = 0, IS_RSTRAMARSTRAM_INVERTED = 0, IS_RSTRAMB_INVERTED = 0, IS_RSTREGARSTREG_INVERTED = 0,
    IS_RSTREGB_INVERTED = 0;
  parameter [255:0] INIT_00 = 0, INIT_01 = 0, INIT_02 = 0, INIT_03 = 0, INIT_04 = 0, INIT_05 = 0, INIT_06 = 0,
    INIT_07 = 0, INIT_08 = 0, INIT_09 = 0, INIT_0A = 0, INIT_0B = 0, INIT_0C = 0, INIT_0D = 0, INIT_0E = 0,
    INIT_0F = 0, INIT_10 = 0, INIT_11 = 0, INIT_12 = 0, INIT_13 = 0, INIT_14 = 0, INIT_15 = 0, INIT_16 = 0,
    INIT_17 = 0, INIT_18 = 0, INIT_19 = 0, INIT_1A = 0, INIT_1B = 0, INIT_1C = 0, INIT_1D = 0, INIT_1E = 0,
    INIT_1F = 0, INIT_20 = 0, INIT_21 = 0, INIT_22 = 0, INIT_23 = 0, INIT_24 = 0, INIT_25 = 0, INIT_26 = 0,
    INIT_27 = 0, INIT_28 = 0, INIT_29 = 0, INIT_2A = 0, INIT_2B = 0, INIT_2C = 0, INIT_2D = 0, INIT_2E = 0,
    INIT_2F = 0, INIT_30 = 0, INIT_31 = 0, INIT_32 = 0, INIT_33 = 0, INIT_34 = 0, INIT_35 = 0, INIT_36 = 0,
    INIT_37 = 0, INIT_38 = 0, INIT_39 = 0, INIT_3A = 0, INIT_3B = 0, INIT_3C = 0, INIT_3D = 0, INIT_3E = 0,
    INIT_3F = 0, INITP_00 = 0, INITP_01 = 0, INITP_02 = 0, INITP_03 = 0, INITP_04 = 0, INITP_05 = 0, INITP_06 = 0,
    INITP_07 = 0;

  lutsmith_xilinx_block_ram #(
    .BYTES(2), .IS_SIMPLE(RAM_MODE == "SDP"), .READ_WIDTH_A(READ_WIDTH_A), .READ_WIDTH_B(READ_WIDTH_B),
    .WRITE_WIDTH_A(WRITE_WIDTH_A), .WRITE_WIDTH_B(WRITE_WIDTH_B), .WRITE_MODES({WRITE_MODE_B, WRITE_MODE_A}),
    .HAS_REGISTER({DOB_REG != 0, DOA_REG != 0}), .INITS({INIT_B, INIT_A}), .RESET_VALUES({SRVAL_B, SRVAL_A}),
    .RESET_NEEDS_ENABLE({RSTREG_PRIORITY_B == "REGCE", RSTREG_PRIORITY_A == "REGCE"}),
    .DATA({INIT_3F, INIT_3E, INIT_3D, INIT_3C, INIT_3B, INIT_3A, INIT_39, INIT_38, INIT_37, INIT_36, INIT_35, INIT_34,
      INIT_33, INIT_32, INIT_31, INIT_30, INIT_2F, INIT_2E, INIT_2D, INIT_2C, INIT_2B, INIT_2A, INIT_29, INIT_28,
      INIT_27, INIT_26, INIT_25, INIT_24, INIT_23, INIT_22, INIT_21, INIT_20, INIT_1F, INIT_1E, INIT_1D, INIT_1C,
      INIT_1B, INIT_1A, INIT_19, INIT_18, INIT_17, INIT_16, INIT_15, INIT_14, INIT_13, INIT_12, INIT_11, INIT_10,
      INIT_0F, INIT_0E, INIT_0D, INIT_0C, INIT_0B, INIT_0A, INIT_09, INIT_08, INIT_07, INIT_06, INIT_05, INIT_04,
      INIT_03, INIT_02, INIT_01, INIT_00}),
    .PARITY({INITP_07, INITP_06, INITP_05, INITP_04, INITP_03, INITP_02, INITP_01, INITP_00})
  ) ram (
    .clock({CLKBWRCLK ^ IS_CLKBWRCLK_INVERTED, CLKARDCLK ^ IS_CLKARDCLK_INVERTED}),
    .enable({ENBWREN ^ IS_ENBWREN_INVERTED, ENARDEN ^ IS_ENARDEN_INVERTED}),
    .reset({RSTRAMB ^ IS_RSTRAMB_INVERTED, RSTRAMARSTRAM ^ IS_RSTRAMARSTRAM_INVERTED}),
    .register_reset({RSTREGB ^ IS_RSTREGB_INVERTED, RSTREGARSTREG ^ IS_RSTREGARSTREG_INVERTED}),
    .register_enable({REGCEB, REGCEAREGCE}), .cascade(2'b0),
    .address_a({2'b0, ADDRARDADDR}), .address_b({2'b0, ADDRBWRADDR}), .lanes_a(WEA), .lanes_b(WEBWE),
    .data_in({DIBDI, DIADI}), .parity_in({DIPBDIP, DIPADIP}),
    .data_out({DOBDO, DOADO}), .parity_out({DOPBDOP, DOPADOP})
  );
endmodule

module RAMB36E1 (
  output [31:0] DOADO, DOBDO,
  output [3:0] DOPADOP, DOPBDOP,
  input [15:0] ADDRARDADDR, ADDRBWRADDR,
  input [31:0] DIADI, DIBDI,
  input [3:0] DIPADIP, DIPBDIP, WEA,
  input [7:0] WEBWE,
  input CLKARDCLK, CLKBWRCLK, ENARDEN, ENBWREN, REGCEAREGCE, REGCEB, RSTRAMARSTRAM, RSTRAMB, RSTREGARSTREG, RSTREGB,
  input CASCADEINA, CASCADEINB, INJECTDBITERR, INJECTSBITERR,
  output CASCADEOUTA, CASCADEOUTB, DBITERR, SBITERR,
  output [7:0] ECCPARITY,
  output [8:0] RDADDRECC
);
  parameter RAM_MODE = "TDP";
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0, DOA_REG = 0, DOB_REG = 0;
  parameter [35:0] INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0;
  parameter [87:0] WRITE_MODE_A = "WRITE_FIRST", WRITE_MODE_B = "WRITE_FIRST";
  parameter [47:0] RSTREG_PRIORITY_A = "RSTREG", RSTREG_PRIORITY_B = "RSTREG";
  parameter RDADDR_COLLISION_HWCONFIG = "DELAYED_WRITE", SIM_COLLISION_CHECK = "ALL", SIM_DEVICE = "7SERIES";
  parameter INIT_FILE = "NONE";
  parameter EN_ECC_READ = "FALSE", EN_ECC_WRITE = "FALSE";
  parameter [39:0] RAM_EXTENSION_A = "NONE", RAM_EXTENSION_B = "NONE";
  parameter [0:0] IS_CLKARDCLK_INVERTED = 0, IS_CLKBWRCLK_INVERTED = 0, IS_ENARDEN_INVERTED = 0,
    IS_ENBWREN_INVERTED = 0, IS_RSTRAMARSTRAM_INVERTED = 0, IS_RSTRAMB_INVERTED = 0, IS_RSTREGARSTREG_INVERTED = 0,
    IS_RSTREGB_INVERTED = 0;
  parameter [255:0] INIT_00 = 0, INIT_01 = 0, INIT_02 = 0, INIT_03 = 0, INIT_04 = 0, INIT_05 = 0, INIT_06 = 0,
    INIT_07 = 0, INIT_08 = 0, INIT_09 = 0, INIT_0A = 0, INIT_0B = 0, INIT_0C = 0, INIT_0D = 0, INIT_0E = 0,
    INIT_0F = 0, INIT_10 = 0, INIT_11 = 0, INIT_12 = 0, INIT_13 = 0, INIT_14 = 0, INIT_15 = 0, INIT_16 = 0,
    INIT_17 = 0, INIT_18 = 0, INIT_19 = 0, INIT_1A = 0, INIT_1B = 0, INIT_1C = 0, INIT_1D = 0, INIT_1E = 0,
    INIT_1F = 0, INIT_20 = 0, INIT_21 = 0, INIT_22 = 0, INIT_23 = 0, INIT_24 = 0, INIT_25 = 0, INIT_26 = 0,
    INIT_27 = 0, INIT_28 = 0, INIT_29 = 0, INIT_2A = 0, INIT_2B = 0, INIT_2C = 0, INIT_2D = 0, INIT_2E = 0,
    INIT_2F = 0, INIT_30 = 0, INIT_31 = 0, INIT_32 = 0, INIT_33 = 0, INIT_34 = 0, INIT_35 = 0, INIT_36 = 0,
    INIT_37 = 0, INIT_38 = 0, INIT_39 = 0, INIT_3A = 0, INIT_3B = 0, INIT_3C = 0, INIT_3D = 0, INIT_3E = 0,
    INIT_3F = 0, INIT_40 = 0, INIT_41 = 0, INIT_42 = 0, INIT_43 = 0, INIT_44 = 0, INIT_45 = 0, INIT_46 = 0,
    INIT_47 = 0, INIT_48 = 0, INIT_49 = 0, INIT_4A = 0, INIT_4B = 0, INIT_4C = 0, INIT_4D = 0, INIT_4E = 0,
    INIT_4F = 0, INIT_50 = 0, INIT_51 = 0, INIT_52 = 0, INIT_53 = 0, INIT_54 = 0, INIT_55 = 0, INIT_56 = 0,
    INIT_57 = 0, INIT_58 = 0, INIT_59 = 0, INIT_5A = 0, INIT_5B = 0, INIT_5C = 0, INIT_5D = 0, INIT_5E = 0,
    INIT_5F = 0, INIT_60 = 0, INIT_61 = 0, INIT_62 = 0, INIT_63 = 0, INIT_64 = 0, INIT_65 = 0, INIT_66 = 0,
    INIT_67 = 0, INIT_68 = 0, INIT_69 = 0, INIT_6A = 0, INIT_6B = 0, INIT_6C = 0, INIT_6D = 0, INIT_6E = 0,
    INIT_6F = 0, INIT_70 = 0, INIT_71 = 0, INIT_72 = 0, INIT_73 = 0, INIT_74 = 0, INIT_75 = 0, INIT_76 = 0,
    INIT_77 = 0, INIT_78 = 0, INIT_79 = 0, INIT_7A = 0, INIT_7B = 0, INIT_7C = 0, INIT_7D = 0, INIT_7E = 0,
    INIT_7F = 0, INITP_00 = 0, INITP_01 = 0, INITP_02 = 0, INITP_03 = 0, INITP_04 = 0, INITP_05 = 0, INITP_06 = 0,
    INITP_07 = 0, INITP_08 = 0, INITP_09 = 0, INITP_0A = 0, INITP_0B = 0, INITP_0C = 0, INITP_0D = 0, INITP_0E = 0,
    INITP_0F = 0;

  lutsmith_xilinx_block_ram #(
    .BYTES(4), .IS_SIMPLE(RAM_MODE == "SDP"), .READ_WIDTH_A(READ_WIDTH_A), .READ_WIDTH_B(READ_WIDTH_B),
    .WRITE_WIDTH_A(WRITE_WIDTH_A), .WRITE_WIDTH_B(WRITE_WIDTH_B), .WRITE_MODES({WRITE_MODE_B, WRITE_MODE_A}),
    .HAS_REGISTER({DOB_REG != 0, DOA_REG != 0}), .INITS({INIT_B, INIT_A}), .RESET_VALUES({SRVAL_B, SRVAL_A}),
    .RESET_NEEDS_ENABLE({RSTREG_PRIORITY_B == "REGCE", RSTREG_PRIORITY_A == "REGCE"}),
    .EXTENSIONS({RAM_EXTENSION_B, RAM_EXTENSION_A}), .HAS_ECC(EN_ECC_READ == "TRUE" || EN_ECC_WRITE == "TRUE"),
    .DATA({INIT_7F, INIT_7E, INIT_7D, INIT_7C, INIT_7B, INIT_7A, INIT_79, INIT_78, INIT_77, INIT_76, INIT_75, INIT_74,
      INIT_73, INIT_72, INIT_71, INIT_70, INIT_6F, INIT_6E, INIT_6D, INIT_6C, INIT_6B, INIT_6A, INIT_69, INIT_68,
      INIT_67, INIT_66, INIT_65, INIT_64, INIT_63, INIT_62, INIT_61, INIT_60, INIT_5F, INIT_5E, INIT_5D, INIT_5C,
      INIT_5B, INIT_5A, INIT_59, INIT_58, INIT_57, INIT_56, INIT_55, INIT_54, INIT_53, INIT_52, INIT_51, INIT_50,
      INIT_4F, INIT_4E, INIT_4D, INIT_4C, INIT_4B, INIT_4A, INIT_49, INIT_48, INIT_47, INIT_46, INIT_45, INIT_44,
      INIT_43, INIT_42, INIT_41, INIT_40, INIT_3F, INIT_3E, INIT_3D, INIT_3C, INIT_3B, INIT_3A, INIT_39, INIT_38,
      INIT_37, INIT_36, INIT_35, INIT_34, INIT_33, INIT_32, INIT_31, INIT_30, INIT_2F, INIT_2E, INIT_2D, INIT_2C,
      INIT_2B, INIT_2A, INIT_29, INIT_28, INIT_27, INIT_26, INIT_25, INIT_24, INIT_23, INIT_22, INIT_21, INIT_20,
      INIT_1F, INIT_1E, INIT_1D, INIT_1C, INIT_1B, INIT_1A, INIT_19, INIT_18, INIT_17, INIT_16, INIT_15, INIT_14,
      INIT_13, INIT_12, INIT_11, INIT_10, INIT_0F, INIT_0E, INIT_0D, INIT_0C, INIT_0B, INIT_0A, INIT_09, INIT_08,
      INIT_07, INIT_06, INIT_05, INIT_04, INIT_03, INIT_02, INIT_01, INIT_00}),
    .PARITY({INITP_0F, INITP_0E, INITP_0D, INITP_0C, INITP_0B, INITP_0A, INITP_09, INITP_08, INITP_07, INITP_06,
      INITP_05, INITP_04, INITP_03, INITP_02, INITP_01, INITP_00})
  ) ram (
    .clock({CLKBWRCLK ^ IS_CLKBWRCLK_INVERTED, CLKARDCLK ^ IS_CLKARDCLK_INVERTED}),
    .enable({ENBWREN ^ IS_ENBWREN_INVERTED, ENARDEN ^ IS_ENARDEN_INVERTED}),
    .reset({RSTRAMB ^ IS_RSTRAMB_INVERTED, RSTRAMARSTRAM ^ IS_RSTRAMARSTRAM_INVERTED}),
    .register_reset({RSTREGB ^ IS_RSTREGB_INVERTED, RSTREGARSTREG ^ IS_RSTREGARSTREG_INVERTED}),
    .register_enable({REGCEB, REGCEAREGCE}), .cascade({CASCADEINB, CASCADEINA}),
    .address_a(ADDRARDADDR), .address_b(ADDRBWRADDR), .lanes_a(WEA), .lanes_b(WEBWE),
    .data_in({DIBDI, DIADI}), .parity_in({DIPBDIP, DIPADIP}),
    .data_out({DOBDO, DOADO}), .parity_out({DOPBDOP, DOPADOP})
  );
  assign {CASCADEOUTB, CASCADEOUTA} = {DOBDO[0], DOADO[0]};
  assign {DBITERR, SBITERR, ECCPARITY, RDADDRECC} = 0;
endmodule

// A RAM whose two ports each have pins for BYTES bytes. Of each pair of values, port A has the low one.
// A port that reads what the other is writing gets the old bits if the writer is READ_FIRST, and else x.
module lutsmith_xilinx_block_ram #(
  parameter BYTES = 2, IS_SIMPLE = 0, HAS_ECC = 0,
  parameter READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0,
  parameter [175:0] WRITE_MODES = 0,
  parameter [79:0] EXTENSIONS = 0,
  parameter [1:0] HAS_REGISTER = 0, RESET_NEEDS_ENABLE = 0,
  parameter [18 * BYTES - 1:0] INITS = 0, RESET_VALUES = 0,
  parameter [8192 * BYTES - 1:0] DATA = 0,
  parameter [1024 * BYTES - 1:0] PARITY = 0
) (
  input [1:0] clock, enable, reset, register_enable, register_reset, cascade,
  input [15:0] address_a, address_b,
  input [BYTES - 1:0] lanes_a,
  input [2 * BYTES - 1:0] lanes_b, parity_in,
  input [16 * BYTES - 1:0] data_in,
  output [16 * BYTES - 1:0] data_out,
  output [2 * BYTES - 1:0] parity_out
);
  // The storage is 512 rows of 9-bit bytes, each as wide as the pins of both ports.
  localparam HALF = 9 * BYTES, ROW = 2 * HALF, COLUMN_BITS = BYTES == 2 ? 5 : 6;
  localparam [1:0] READS_FIRST = {WRITE_MODES[175:88] == "READ_FIRST", WRITE_MODES[87:0] == "READ_FIRST"};
`ifdef LUTSMITH_FORMAL
  (* x_on_collision = READS_FIRST != 2'b11 *)
`endif
  reg [ROW - 1:0] rows [0:511];

  function [ROW - 1:0] with_parity(input [16 * BYTES - 1:0] data, input [2 * BYTES - 1:0] parity);
    integer at;
    for (at = 0; at < 2 * BYTES; at = at + 1) with_parity[9 * at +: 9] = {parity[at], data[8 * at +: 8]};
  endfunction

  // A value for the output has its parity bits above its data.
  function [ROW - 1:0] output_value(input integer width, input [ROW - 1:0] value);
    output_value = width < 9 ? value : with_parity(value & ~(~72'd0 << width / 9 * 8), value >> width / 9 * 8);
  endfunction

  // Where in its row a word starts. Words of fewer than 9 bits skip the ninth bit of each byte.
  function [6:0] offset(input integer width, input [COLUMN_BITS - 1:0] column);
    reg [5:0] aligned;
    begin
      aligned = column & ~((width >= 9 ? width / 9 * 8 : width) - 1);
      offset = 9 * aligned[5:3] + aligned[2:0];
    end
  endfunction

  reg [8192 * BYTES - 1:0] initial_data;
  reg [1024 * BYTES - 1:0] initial_parity;
  integer index;
  initial begin
    {initial_data, initial_parity} = {DATA, PARITY};
    for (index = 0; index < 512; index = index + 1)
      rows[index] = with_parity(initial_data[16 * BYTES * index +: 16 * BYTES], initial_parity[2 * BYTES * index +: 2 * BYTES]);
  end

  wire [ROW - 1:0] in, out;
  genvar side, lane;
  generate
    for (lane = 0; lane < 2 * BYTES; lane = lane + 1) begin : pins
      assign in[9 * lane +: 9] = {parity_in[lane], data_in[8 * lane +: 8]};
      assign {parity_out[lane], data_out[8 * lane +: 8]} = HAS_ECC ? 9'bx : out[9 * lane +: 9];
    end

    for (side = 0; side < 2; side = side + 1) begin : port
      localparam integer READ_WIDTH = side ? READ_WIDTH_B : READ_WIDTH_A;
      localparam integer WRITE_WIDTH = side ? WRITE_WIDTH_B : IS_SIMPLE ? 0 : WRITE_WIDTH_A;
      localparam [87:0] WRITE_MODE = WRITE_MODES[88 * side +: 88];
      localparam [39:0] EXTENSION = EXTENSIONS[40 * side +: 40];
      localparam [ROW - 1:0] READ_WORD = ~(~72'd0 << READ_WIDTH), WRITE_WORD = ~(~72'd0 << WRITE_WIDTH);

      function [ROW - 1:0] own_value(input [ROW - 1:0] pair);
        own_value = READ_WIDTH == ROW
          ? output_value(HALF, pair >> HALF) << HALF | output_value(HALF, pair[HALF - 1:0])
          : output_value(READ_WIDTH, pair[HALF * side +: HALF]) & READ_WORD;
      endfunction

      wire [15:0] address = side ? address_b : address_a;
      wire [8:0] row = address[COLUMN_BITS +: 9];
      wire [6:0] read_start = offset(READ_WIDTH, address[COLUMN_BITS - 1:0]);
      wire [6:0] write_start = offset(WRITE_WIDTH, address[COLUMN_BITS - 1:0]);
      wire [2 * BYTES - 1:0] lanes = side ? lanes_b : lanes_a;
      wire [ROW - 1:0] enabled_bits;
      for (lane = 0; lane < 2 * BYTES; lane = lane + 1) begin : mask
        assign enabled_bits[9 * lane +: 9] = {9{lanes[lane]}};
      end
      // Of two blocks in a cascade, the top bit of the address picks one.
      wire is_addressed = EXTENSION == "LOWER" ? !address[15] : EXTENSION == "UPPER" ? address[15] : 1'b1;
      wire writes = is_addressed && (WRITE_WORD & enabled_bits) != 0;
      wire reads = READ_WIDTH != 0 && !(writes && WRITE_MODE == "NO_CHANGE");
      wire [ROW - 1:0] written = writes ? (WRITE_WORD & enabled_bits) << write_start : 0;
      wire [ROW - 1:0] placed = (side && WRITE_WIDTH != ROW ? in >> HALF : in) << write_start;
      reg [ROW - 1:0] latched, registered;
      reg takes_cascade = 0, took_cascade = 0;
      initial latched = own_value(INITS);
      initial registered = own_value(INITS);

`ifdef LUTSMITH_FORMAL
      wire [ROW - 1:0] old = rows[row];
      wire [ROW - 1:0] fetched = WRITE_MODE == "WRITE_FIRST" ? old & ~written | placed & written : old;
      integer column;

      always @(posedge clock[side])
        if (enable[side]) begin
          for (column = 0; column < ROW; column = column + 1) if (written[column]) rows[row][column] <= placed[column];
          if (reset[side]) latched <= own_value(RESET_VALUES);
          else if (reads) latched <= fetched >> read_start & READ_WORD;
        end
`else
      // The last access, which the other port looks at to find a collision.
      realtime when = -1;
      reg [8:0] last_row;
      reg [6:0] last_start;
      reg [ROW - 1:0] last_written, old, clash, fetched, word;
      reg has_read, meets;

      always @(posedge clock[side])
        if (enable[side]) begin
          meets = port[1 - side].when == $realtime && port[1 - side].last_row == row;
          when = $realtime;
          {last_row, last_start, last_written, has_read} = {row, read_start, written, reads && !reset[side]};
          clash = meets ? port[1 - side].last_written : 0;
          old = meets ? port[1 - side].old : rows[row];
          if (writes) rows[row] = rows[row] & ~written | (placed ^ clash & 72'bx) & written;
          fetched = WRITE_MODE == "WRITE_FIRST" ? old & ~written | rows[row] & written : old;
          word = (READS_FIRST[1 - side] ? fetched : fetched ^ clash & 72'bx) >> read_start & READ_WORD;
          if (reset[side]) latched <= own_value(RESET_VALUES);
          else if (reads) latched <= word;
          if (meets && port[1 - side].has_read && !READS_FIRST[side])
            port[1 - side].latched <= port[1 - side].word ^ written >> port[1 - side].last_start & 72'bx;
        end
`endif

      always @(posedge clock[side]) begin
        if (enable[side]) takes_cascade <= EXTENSION == "UPPER" && !is_addressed;
        if (register_enable[side]) took_cascade <= takes_cascade;
        if (register_reset[side] && (register_enable[side] || !RESET_NEEDS_ENABLE[side]))
          registered <= own_value(RESET_VALUES);
        else if (register_enable[side]) registered <= latched;
      end
      wire [ROW - 1:0] own = HAS_REGISTER[side] ? registered : latched;
      wire [ROW - 1:0] shown = (HAS_REGISTER[side] ? took_cascade : takes_cascade) ? cascade[side] : own;
    end
  endgenerate

  assign out = READ_WIDTH_A == ROW ? port[0].shown : {port[1].shown[HALF - 1:0], port[0].shown[HALF - 1:0]};
endmodule
