// Answers a core's fetches with a random RV32IMC program, and prints all that it does on its buses.
module bench;
  localparam CYCLES = 3000;
  reg clk = 0, rst_n = 1;
  reg [1:0] grant = 0, respond = 0;
  reg [31:0] instruction = 0, loaded = 0, state = 1;
  reg interrupt = 0;
  wire fetch, access, store;
  wire [3:0] lanes;
  wire [31:0] pc, address, stored;
  core dut (
    .clk(clk), .rst_n(rst_n), .interrupt(interrupt), .grant(grant), .respond(respond), .instruction(instruction),
    .loaded(loaded), .fetch(fetch), .access(access), .store(store), .lanes(lanes), .pc(pc), .address(address),
    .stored(stored)
  );

  // Marsaglia's xorshift, as the simulators' own generators differ.
  function [31:0] next(input [31:0] x);
    begin
      next = x ^ (x << 13);
      next = next ^ (next >> 17);
      next = next ^ (next << 5);
    end
  endfunction

  function [31:0] instruction_for(input [3:0] kind, input [31:0] r);
    case (kind)
      0:       instruction_for = {r[31:7], 1'b0, r[5], 5'b10111};                             // lui, auipc
      1, 2:    instruction_for = {r[31:14], r[13] | r[12], r[12:7], 7'b0010011};               // immediate
      3:       instruction_for = {1'b0, r[30] & r[14], 5'b0, r[24:14], 2'b01, r[11:7], 7'b0010011}; // shifts
      4, 5:    instruction_for = {7'b0, r[24:7], 7'b0110011};                                 // register
      6:       instruction_for = {7'b1, r[24:15], r[14] & r[3], r[13:7], 7'b0110011};         // multiply, divide
      7:       instruction_for = {r[31:15], r[14] & !r[13], r[13], r[12] & !r[13], r[11:7], 7'b0000011}; // load
      8, 9, 10: instruction_for = {r[31:15], 1'b0, r[13], r[12] & !r[13], r[11:7], 7'b0100011}; // store
      11:      instruction_for = {r[31:14], r[13] & r[14], r[12:9], 2'b0, 7'b1100011};        // branch
      12:      instruction_for = {r[31:22], 1'b0, r[20:7], 7'b1101111};                       // jal
      13:      instruction_for = {5'b00110, r[26], 3'b0, r[22], 2'b0, r[19:14], 1'b1, r[12:7], 7'b1110011}; // CSRs
      default: instruction_for = {r[31:18], 2'b01, 1'b0, r[14], 1'b0, r[12:2], r[1], !r[1]};  // compressed
    endcase
  endfunction

  integer cycle;
  reg [1:0] granted;
  reg [3:0] kind;
  initial begin
    #1 rst_n = 0;
    for (cycle = 0; cycle < CYCLES; cycle = cycle + 1) begin
      #4 granted = grant & {access, fetch};
      if (cycle > 3 && fetch) $display("= %0d fetch %h", cycle, pc);
      if (cycle > 3 && access && !store) $display("= %0d load %h %b", cycle, address, lanes);
      if (cycle > 3 && access && store) $display("= %0d store %h %b %h", cycle, address, lanes, stored);
      clk = 1;
      #1 rst_n = cycle >= 3;
      respond = cycle > 3 ? granted : 2'b0;
      state = next(state);
      {interrupt, grant, kind} = {state[15:8] == 0, state[7:6] | state[5:4], state[3:0]};
      state = next(state);
      instruction = instruction_for(kind, state);
      state = next(state);
      loaded = state;
      #4 clk = 0;
    end
    $finish;
  end
endmodule
