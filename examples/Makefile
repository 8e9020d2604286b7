# `make` builds the iCE40 bitstreams into build/, and `make ecp5`, `machxo2`, `nexus` or `gowin` one for that family.
# `make xilinx` stops at the netlists, for nextpnr and for Vivado.
# With lutsmith installed, `make YOSYS=lutsmith` does the same. So does `make YOSYS=yosys`, with Yosys.
YOSYS ?= node ../dist/lutsmith.js
NEXTPNR_ICE40 ?= nextpnr-ice40
NEXTPNR_ECP5 ?= nextpnr-ecp5
NEXTPNR_MACHXO2 ?= nextpnr-machxo2
NEXTPNR_NEXUS ?= nextpnr-nexus
NEXTPNR_GOWIN ?= nextpnr-himbaechel
ICEPACK ?= icepack
ECPPACK ?= ecppack
XO2PACK ?= $(ECPPACK)
PRJOXIDE ?= prjoxide
GOWIN_PACK ?= gowin_pack
BUILD ?= build

ice40: $(BUILD)/blinky.bin $(BUILD)/reverse.bin $(BUILD)/tone.bin
ecp5: $(BUILD)/blinky.bit
machxo2: $(BUILD)/blinky-machxo2.bit
nexus: $(BUILD)/blinky-nexus.bit
gowin: $(BUILD)/blinky.fs
xilinx: $(BUILD)/blinky-xilinx.json

$(BUILD)/blinky.json: blinky/blinky.v
$(BUILD)/blinky.asc: blinky/icebreaker.pcf
$(BUILD)/reverse.json: reverse/reverse.v reverse/uart.v
$(BUILD)/reverse.asc: reverse/icestick.pcf
$(BUILD)/tone.json: tone/tone.v
$(BUILD)/tone.asc: tone/icebreaker.pcf

DEVICE = --up5k --package sg48
$(BUILD)/reverse.asc: DEVICE = --hx1k --package tq144
$(BUILD)/tone.json: OPTIONS = -device u -dsp

$(BUILD)/%.json: | $(BUILD)
	$(YOSYS) -ql $(BUILD)/$*.log -p 'synth_ice40 $(OPTIONS) -top $* -json $@' $^

$(BUILD)/%.asc: $(BUILD)/%.json
	$(NEXTPNR_ICE40) -q $(DEVICE) --freq 12 --json $< --pcf $(filter %.pcf,$^) --asc $@

$(BUILD)/%.bin: $(BUILD)/%.asc
	$(ICEPACK) $< $@

$(BUILD)/blinky.bit: blinky/blinky.v blinky/ulx3s.lpf | $(BUILD)
	$(YOSYS) -q -p 'synth_ecp5 -top blinky -json $(BUILD)/blinky-ecp5.json' $<
	$(NEXTPNR_ECP5) -q --85k --package CABGA381 --json $(BUILD)/blinky-ecp5.json --lpf blinky/ulx3s.lpf \
		--textcfg $(BUILD)/blinky.config
	$(ECPPACK) $(BUILD)/blinky.config $@

$(BUILD)/blinky-machxo2.bit: blinky/blinky.v blinky/tinyfpga_ax2.v | $(BUILD)
	$(YOSYS) -q -p 'synth_lattice -family xo2 -top tinyfpga_ax2 -json $(@:.bit=.json)' $^
	$(NEXTPNR_MACHXO2) -q --device LCMXO2-1200HC-4SG32C --json $(@:.bit=.json) --textcfg $(@:.bit=.config)
	$(XO2PACK) $(@:.bit=.config) $@

$(BUILD)/blinky-nexus.bit: blinky/blinky.v blinky/crosslink-nx-evn.pdc | $(BUILD)
	$(YOSYS) -q -p 'synth_nexus -top blinky -json $(@:.bit=.json)' $<
	$(NEXTPNR_NEXUS) -q --device LIFCL-40-9BG400C --json $(@:.bit=.json) --pdc $(filter %.pdc,$^) \
		--fasm $(@:.bit=.fasm)
	$(PRJOXIDE) pack $(@:.bit=.fasm) $@

$(BUILD)/blinky.fs: blinky/blinky.v blinky/tangnano9k.cst | $(BUILD)
	$(YOSYS) -q -p 'synth_gowin -top blinky -json $(BUILD)/blinky-gowin.json' $<
	$(NEXTPNR_GOWIN) -q --device GW1NR-LV9QN88PC6/I5 --vopt family=GW1N-9C --vopt cst=$(filter %.cst,$^) --freq 27 \
		--json $(BUILD)/blinky-gowin.json --write $(BUILD)/blinky-routed.json
	$(GOWIN_PACK) -d GW1N-9C -o $@ $(BUILD)/blinky-routed.json

$(BUILD)/blinky-xilinx.json: blinky/blinky.v | $(BUILD)
	$(YOSYS) -q -p 'synth_xilinx -flatten -top blinky -edif $(BUILD)/blinky.edif -json $@' $<

$(BUILD):
	mkdir -p $@

clean:
	rm -rf $(BUILD)

.PHONY: ice40 ecp5 machxo2 nexus gowin xilinx clean
