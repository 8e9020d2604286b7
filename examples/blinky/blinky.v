// Fades an LED in and out: a triangle wave sets the duty cycle of a sigma-delta modulator.
module blinky #(
    // One breath takes 2**PERIOD_BITS clock cycles: 2.8 s at 12 MHz.
    parameter PERIOD_BITS = 25
) (
    input  wire clk,
    output wire led
);
  reg  [PERIOD_BITS-1:0] phase = 0;
  reg  [            8:0] error = 0;

  wire                   falling = phase[PERIOD_BITS-1];
  wire [            7:0] ramp = phase[PERIOD_BITS-2-:8];
  wire [            7:0] brightness = falling ? ~ramp : ramp;

  always @(posedge clk) begin
    phase <= phase + 1'b1;
    error <= error[7:0] + brightness;
  end

  assign led = error[8];
endmodule
