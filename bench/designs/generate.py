"""Writes the sources of a design that a Python framework generates into the working folder. Usage: generate.py NAME"""
import random
import re
import shutil
import sys
from pathlib import Path


def litex_soc(name: str, with_peripherals: bool, **cpu: str) -> None:
    from litex.build.generic_platform import GenericPlatform, Pins, Subsignal
    from litex.build.io import CRG
    from litex.soc.cores.led import LedChaser
    from litex.soc.cores.spi import SPIMaster
    from litex.soc.integration.soc_core import SoCCore

    def pins(*names: str) -> list:
        return [Subsignal(pin, Pins(1)) for pin in names]

    io = [("clk", 0, Pins(1)), ("rst", 0, Pins(1)), ("leds", 0, Pins(4))]
    io += [("serial", 0, *pins("tx", "rx")), ("spi", 0, *pins("clk", "cs_n", "mosi", "miso"))]
    platform = GenericPlatform("", io, name=name)
    # Stands in for the BIOS, so that no compiler is needed, and so that the ROM is not optimised away.
    rom = [random.Random(word).getrandbits(32) for word in range(256)]
    memories = dict(integrated_rom_size=0x400, integrated_rom_init=rom, integrated_sram_size=0x1000)
    soc = SoCCore(platform, clk_freq=12e6, with_timer=with_peripherals, **memories, **cpu)
    soc.crg = CRG(platform.request("clk"), platform.request("rst"))
    if with_peripherals:
        soc.spi = SPIMaster(platform.request("spi"), 8, 12e6, 1e6)
        soc.leds = LedChaser(platform.request("leds"), 12e6)
    soc.finalize()
    fragment = soc.get_fragment()
    platform.finalize(fragment)
    top = Path(f"{name}.v")
    platform.get_verilog(fragment, name=name).write(str(top))
    # The comments hold the date, which would change the sources' hash.
    top.write_text(re.sub(r"^//.*\n", "", top.read_text(), flags=re.M))
    for path, *_ in platform.sources:
        shutil.copy(path, ".")


def luna_serial(name: str) -> None:
    """A full-speed USB serial port with LUNA's own PHY, as the RTLIL that Amaranth hands to synthesis."""
    from types import SimpleNamespace

    from amaranth import Signal
    from amaranth.back import rtlil
    from luna.gateware.usb.devices.acm import USBSerialDevice

    def pad(pad_name: str, *parts: str) -> SimpleNamespace:
        return SimpleNamespace(**{part: Signal(name=f"{pad_name}_{part}") for part in parts})

    pads = dict(d_p=pad("d_p", "i", "o", "oe"), d_n=pad("d_n", "i", "o", "oe"), pullup=pad("pullup", "o"))
    device = USBSerialDevice(bus=SimpleNamespace(**pads), idVendor=0x1209, idProduct=0x0001)
    ports = [device.connect, *(signal for each in pads.values() for signal in vars(each).values())]
    for stream in (device.rx, device.tx):
        ports += [stream.valid, stream.ready, stream.first, stream.last, stream.payload]
    Path(f"{name}.il").write_text(rtlil.convert(device, name=name, ports=ports, emit_src=False))


GENERATORS = {
    "litex_serv": lambda name: litex_soc(name, with_peripherals=True, cpu_type="serv"),
    "litex_vexriscv": lambda name: litex_soc(name, with_peripherals=False, cpu_type="vexriscv", cpu_variant="minimal"),
    "luna_serial": luna_serial,
}

GENERATORS[sys.argv[1]](sys.argv[1])
