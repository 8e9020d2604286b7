"""Writes the RTLIL of a design with every operator, memory port and control structure of Amaranth."""
from amaranth.back import rtlil
from amaranth.hdl import Array, Assert, ClockDomain, ClockSignal, Module, Mux, Print, ResetSignal, Signal, Value, signed
from amaranth.lib import fifo, memory

m = Module()
a, b, c = Signal(8, name="a"), Signal(signed(6), name="b"), Signal(3, name="c")
outputs = []


def show(value, domain="comb"):
    outputs.append(Signal(Value.cast(value).shape(), name=f"y{len(outputs)}"))
    m.d[domain] += outputs[-1].eq(value)


for value in [a + b, a - b, a * b, a // b, a % b, b // c, b % c, -b, abs(b), a << c, b << c, b >> c, a < b, a.xor()]:
    show(value)
for value in [a.word_select(c, 3), b.bit_select(c, 4), Array([a, b, c, 5])[c], a.matches("1-0----1", 7), Mux(c, a, b)]:
    show(value)

m.submodules.ram = ram = memory.Memory(shape=8, depth=6, init=[1, 2, 3])
write = ram.write_port(granularity=4)
m.d.comb += [write.addr.eq(c), write.data.eq(a), write.en.eq(b)]
for read in [ram.read_port(transparent_for=[write]), ram.read_port(), ram.read_port(domain="comb")]:
    m.d.comb += read.addr.eq(a[:2])
    show(read.data)

m.submodules.queue = queue = fifo.SyncFIFOBuffered(width=8, depth=5)
m.d.comb += [queue.w_data.eq(a), queue.w_en.eq(b[0]), queue.r_en.eq(b[1])]
show(queue.r_data)
show(queue.level)

total = Signal(8, init=3)
show(total)
with m.FSM():
    with m.State("Patch"):
        m.d.sync += total.bit_select(c, 2).eq(b)
        with m.If(a[0]):
            m.next = "Count"
    with m.State("Count"):
        m.d.sync += [total.eq(total + 1), Print("total", total), Assert(total != 1000)]
        m.next = "Patch"

m.domains.cleared = ClockDomain(async_reset=True)
m.d.comb += [ClockSignal("cleared").eq(ClockSignal()), ResetSignal("cleared").eq(c[0])]
show(a ^ b, "cleared")

with open("features.il", "w") as file:
    file.write(rtlil.convert(m, ports=[a, b, c, *outputs]))
