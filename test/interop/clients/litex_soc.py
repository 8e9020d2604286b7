"""A LiteX SoC with VexRiscv and a UART. Usage: litex_soc.py ice40 (with RAM) | ecp5 (with LiteDRAM)"""
import random
import sys

from litex.build.io import CRG
from litex.soc.integration.soc_core import SoCCore

# Stands in for the BIOS, so that no compiler is needed, and so that the ROM is not optimised away.
ROM = [random.Random(word).getrandbits(32) for word in range(256)]
COMMON = dict(cpu_type="vexriscv", cpu_variant="minimal", integrated_rom_size=0x400, integrated_rom_init=ROM)


def ice40():
    from litex_boards.platforms import icebreaker

    platform = icebreaker.Platform()
    soc = SoCCore(platform, clk_freq=12e6, integrated_sram_size=0x1000, with_timer=False, **COMMON)
    soc.crg = CRG(platform.request("clk12"))
    return soc


def ecp5():
    from litex_boards.targets import radiona_ulx3s

    return radiona_ulx3s.BaseSoC(device="LFE5U-25F", l2_size=0x400, **COMMON)


soc = {"ice40": ice40, "ecp5": ecp5}[sys.argv[1]]()
soc.finalize()
soc.build(build_dir="build", build_name="soc", run=True)
