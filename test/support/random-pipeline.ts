// Netlists with deep logic between uneven ranks of registers, so that retiming has something to do.
import { Builder } from "../../core/netlist/builder.js";
import { declare, Netlist } from "../../core/netlist/netlist.js";
import { plainFlipFlop } from "../../core/netlist/operands.js";
import { ONE, repeat, ZERO } from "../../core/netlist/value.js";
import { Random } from "./random.js";

const WIDTH = 4;

export function randomPipeline(seed: number): Netlist {
  const random = new Random(seed);
  const netlist = new Netlist("top");
  const builder = new Builder(netlist);
  const input = (name, width) => netlist.addPort(declare(name), "input", width).input;
  const [[clock], [enable], [reset]] = ["clk", "enable", "reset"].map((name) => input(name, 1));
  const levels = () => (seed % 3 === 0 ? repeat(ZERO, WIDTH) : random.levels(WIDTH));
  const randomControls = () => ({
    enable: random.pick([ONE, enable]),
    ...random.pick([{}, {}, { reset }, { reset, resetOverEnable: false }, { clear: reset }]),
  });
  const usual = randomControls();
  const register = (data) => {
    const controls = random.chance(0.06) ? randomControls() : usual;
    const init = levels();
    const resetValue = random.chance(0.7) ? init : levels();
    const values = controls.clear ? { clearValue: init } : controls.reset ? { resetValue } : {};
    return builder.emit({ ...plainFlipFlop(data, clock), ...controls, ...values, init });
  };
  const delayed = (value, cycles) => (cycles === 0 ? value : delayed(register(value), cycles - 1));
  const turned = (value) => [...value.slice(1), value[0]];
  const operation = (a, b, c) =>
    random.pick([
      () => builder.add(a, turned(b)),
      () => builder.subtract(a, b),
      () => builder.xor(a, builder.and(turned(b), c)),
      () => builder.xor(turned(a), builder.or(b, c)),
      () => builder.mux(builder.parity(c), a, turned(b)),
      () => builder.select(builder.match(c.slice(2), [[[0, 1]], [[1, 1]]]), [a, b], turned(a)),
    ])();

  const feedback = netlist.placeholder(WIDTH);
  let words = ["a", "b", "c"].map((name) => delayed(input(name, WIDTH), random.pick([1, 2, 3, 4])));
  if (random.chance(0.4)) words[0] = builder.xor(words[0], feedback);
  for (let stage = 0; stage < 2; stage++) {
    for (let depth = random.pick([1, 3, 6]); depth > 0; depth--)
      words = [words[1], words[2], operation(...words)];
    const cycles = random.pick([1, 2, 3]);
    words = words.map((word) => delayed(word, cycles + (random.chance(0.1) ? 1 : 0)));
  }
  netlist.replace(feedback, words[2]);
  for (const [index, word] of words.entries())
    netlist.addPort(declare(`y${index}`), "output", WIDTH).output = register(word);
  netlist.sweep();
  return netlist;
}
