// Ibex or CV32E40P behind one set of ports. Both speak OBI, and every request is granted when `grant` says so.
module core (
  input  logic        clk, rst_n, interrupt,
  input  logic [1:0]  grant, respond,
  input  logic [31:0] instruction, loaded,
  output logic        fetch, access, store,
  output logic [3:0]  lanes,
  output logic [31:0] pc, address, stored
);
`define BUSES \
  .clk_i(clk), .rst_ni(rst_n), .boot_addr_i(32'h1000), .hart_id_i(32'd0), .debug_req_i(1'b0), \
  .instr_req_o(fetch), .instr_gnt_i(grant[0] & fetch), .instr_rvalid_i(respond[0]), .instr_addr_o(pc), \
  .instr_rdata_i(instruction), .data_req_o(access), .data_gnt_i(grant[1] & access), .data_rvalid_i(respond[1]), \
  .data_we_o(store), .data_be_o(lanes), .data_addr_o(address), .data_wdata_o(stored), .data_rdata_i(loaded)

`ifdef IBEX
  ibex_top cpu (
    `BUSES,
    .test_en_i(1'b0), .ram_cfg_i('0), .scan_rst_ni(1'b1), .fetch_enable_i(ibex_pkg::IbexMuBiOn),
    .instr_rdata_intg_i('0), .instr_err_i(1'b0), .data_rdata_intg_i('0), .data_err_i(1'b0),
    .irq_software_i(1'b0), .irq_timer_i(interrupt), .irq_external_i(1'b0), .irq_fast_i('0), .irq_nm_i(1'b0),
    .scramble_key_valid_i(1'b0), .scramble_key_i('0), .scramble_nonce_i('0)
  );
`else
  cv32e40p_top cpu (
    `BUSES,
    .pulp_clock_en_i(1'b0), .scan_cg_en_i(1'b0), .fetch_enable_i(1'b1), .irq_i(32'(interrupt) << 7),
    .mtvec_addr_i(32'h100), .dm_halt_addr_i(32'h800), .dm_exception_addr_i(32'h808)
  );
`endif
endmodule
