"""Two clock domains joined by a FIFO, with a ROM and a RAM. Usage: amaranth_design.py ice40|ecp5|verilog"""
import sys

from amaranth import ClockDomain, ClockSignal, Elaboratable, Instance, Module, Signal
from amaranth.back import verilog
from amaranth.lib import io
from amaranth.lib.fifo import AsyncFIFO
from amaranth.lib.memory import Memory
from amaranth.sim import Simulator


class Core(Elaboratable):
    def __init__(self):
        self.step = Signal(3)
        self.total = Signal(8)

    def elaborate(self, platform):
        m = Module()
        m.submodules.rom = rom = Memory(shape=8, depth=256, init=[(n * n + 7 * n) % 251 for n in range(256)])
        m.submodules.fifo = fifo = AsyncFIFO(width=8, depth=8, w_domain="sync", r_domain="slow")
        m.submodules.ram = ram = Memory(shape=8, depth=512, init=[])

        lookup = rom.read_port()
        with m.If(fifo.w_rdy):
            m.d.sync += lookup.addr.eq(lookup.addr + self.step)
        m.d.comb += fifo.w_data.eq(lookup.data)
        # A read port's data is undefined until the first clock edge.
        m.d.sync += fifo.w_en.eq(1)

        write = ram.write_port(domain="slow")
        read = ram.read_port(domain="slow", transparent_for=[write])
        m.d.comb += [write.data.eq(fifo.r_data), read.addr.eq(write.addr - fifo.r_data[:2])]
        with m.FSM(domain="slow"):
            with m.State("take"):
                m.d.comb += [fifo.r_en.eq(1), write.en.eq(fifo.r_rdy)]
                with m.If(fifo.r_rdy):
                    m.next = "add"
            with m.State("add"):
                m.d.slow += [self.total.eq(self.total + read.data), write.addr.eq(write.addr + 1)]
                m.next = "take"
        return m


class Board(Elaboratable):
    def elaborate(self, platform):
        m = Module()
        m.domains.slow = ClockDomain()
        m.submodules.core = core = Core()
        m.submodules.led = led = io.Buffer("o", platform.request("led", 0, dir="-"))
        count = Signal(4)
        m.d.sync += count.eq(count + 1)
        m.d.comb += [ClockSignal("slow").eq(count[3]), core.step.eq(count)]
        # A Verilog module whose ports depend on a parameter.
        platform.add_file("parity.v", "module parity #(parameter N = 2)(input [N-1:0] a, output y); assign y = ^a; endmodule")
        m.submodules.parity = Instance("parity", p_N=8, i_a=core.total, o_y=led.o)
        return m


def build(family):
    if family == "ice40":
        from amaranth_boards.icestick import ICEStickPlatform as Platform
    else:
        from amaranth_boards.versa_ecp5 import VersaECP5Platform as Platform
    Platform().build(Board())


def export():
    """Writes core.v, and prints what Amaranth's own simulator makes of the design."""
    core = Core()
    m = Module()
    m.domains.sync = sync = ClockDomain()
    m.domains.slow = slow = ClockDomain()
    m.submodules.core = core
    ports = [sync.clk, sync.rst, slow.clk, slow.rst, core.step, core.total]
    with open("core.v", "w") as file:
        file.write(verilog.convert(m, ports=ports, strip_internal_attrs=True))

    async def bench(context):
        for cycle in range(600):
            context.set(core.step, cycle // 5 % 8)
            for clock in [sync.clk, slow.clk] if cycle % 3 == 0 else [sync.clk]:
                context.set(clock, 1)
                context.set(clock, 0)
            print(f"= {context.get(core.total):08b}")

    simulator = Simulator(m)
    simulator.add_testbench(bench)
    simulator.run()


if sys.argv[1] == "verilog":
    export()
else:
    build(sys.argv[1])
