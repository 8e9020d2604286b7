// Plucks a 440 Hz note at each press of a button: a sine table in block RAM, scaled by a DSP block.
module tone #(
    parameter real CLOCK_HZ = 12.0e6,
    parameter real NOTE_HZ  = 440.0
) (
    input  wire clk,
    input  wire button_n,
    output wire speaker
);
  localparam real PI = 3.14159265358979;
  localparam [23:0] STEP = NOTE_HZ / CLOCK_HZ * 2.0 ** 24;

  reg signed [11:0] sine[0:255];
  integer i;
  initial for (i = 0; i < 256; i = i + 1) sine[i] = $rtoi(2047.0 * $sin(2.0 * PI * i / 256.0));

  reg [1:0] pressed = 0;
  reg [23:0] phase = 0, envelope = 0;
  reg signed [11:0] sample;
  reg signed [24:0] scaled;
  reg [12:0] error = 0;

  always @(posedge clk) begin
    pressed <= {pressed[0], !button_n};
    phase   <= phase + STEP;
    if (pressed[1]) envelope <= ~0;
    else if (envelope != 0) envelope <= envelope - 1'b1;
    sample <= sine[phase[23:16]];
    scaled <= sample * $signed({1'b0, envelope[23:12]});
    // A sigma-delta modulator. Inverting the sign bit puts silence at half scale.
    error  <= error[11:0] + {!scaled[23], scaled[22:12]};
  end

  assign speaker = error[12];
endmodule
