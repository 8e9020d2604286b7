// The TinyFPGA AX2 has neither a clock nor an LED: this takes the MachXO2's own oscillator, and an LED on pin 1.
module tinyfpga_ax2 (
    (* LOC = "13" *) output wire led
);
  wire clk;

  OSCH #(.NOM_FREQ("12.09")) oscillator (.STDBY(1'b0), .OSC(clk));
  blinky fader (.clk(clk), .led(led));
endmodule
