# Digilent Arty A7
set_property LOC E3 [get_ports clk]
set_property IOSTANDARD LVCMOS33 [get_ports clk]
create_clock -period 10 [get_ports clk]

set_property LOC H5 [get_ports led]
set_property IOSTANDARD LVCMOS33 [get_ports led]
