import { bitsFor, type Net, ONE, X, ZERO } from "../../netlist/value.js";
import { type Clocking, groupBy, remember } from "../glue.js";
import { CellArray } from "./cells.js";
import type { Collisions, Hit } from "./collisions.js";
import type { Context, Read, Tap, Write } from "./model.js";
import { type Copy, mustHold, type Plan } from "./plan.js";
import { type Delivery, serveSink } from "./sinks.js";

/** Places a plan's cells and the logic around them, and gives the sinks' readers their new nets. */
export function buildPlan(context: Context, collisions: Collisions, { rule, copies }: Plan): void {
  const deliveries = copies.flatMap((copy) => {
    const array = new CellArray(context, rule, copy);
    const startsAtZero = rule.table.powerUpOutput === "zero";
    return copy.ports.flatMap(({ read }, index) =>
      read ? new ReadPort(context, collisions, array, copy, index, read).deliver(startsAtZero) : [],
    );
  });
  const { glue } = context;
  for (const group of groupBy(deliveries, ({ sink }) => sink)) {
    const [{ sink }] = group;
    glue.builder.netlist.replaceNet(sink.output, serveSink(glue, sink, group));
  }
}

/** The logic between one port's output and its taps. */
class ReadPort {
  private readonly wordMatches = new Map<Write, Net[][]>();
  private readonly held = new Map<string, Net>();

  constructor(
    private readonly context: Context,
    private readonly collisions: Collisions,
    private readonly array: CellArray,
    private readonly copy: Copy,
    private readonly index: number,
    private readonly read: Read,
  ) {}

  deliver(startsAtZero: boolean): Delivery[] {
    const { read } = this;
    const { unsteady, forwards, reset } = this.copy.ports[this.index];
    return read.taps.map((tap) => {
      const { sink, when } = tap;
      const raw = this.array.output(this.index, tap.column);
      if (reset !== undefined)
        return { sink: { ...sink, register: undefined }, when, data: raw, startsAtZero };
      if (!read.clocking || !sink.register) return { sink, when, data: raw, startsAtZero };
      const fresh = this.bypass(tap, this.borrow(tap, raw, read.clocking), read.clocking);
      const holds = mustHold(read, tap, unsteady);
      const data = holds ? this.hold(fresh, sink.register.enable, read.clocking) : fresh;
      const delivery = { sink, when, data, startsAtZero: startsAtZero || holds };
      return forwards
        ? { ...delivery, when: ONE, sink: { ...sink, register: { ...sink.register, data: [X] } } }
        : delivery;
    });
  }

  private hits(tap: Tap, write: Write): Hit[] {
    const compare = (): Net[][] =>
      this.collisions.compareWords(this.read, write, bitsFor(this.context.memory.depth));
    return this.collisions.hits(tap, write, remember(this.wordMatches, write, compare));
  }

  /** Whether one of the hits came at the port's last read. */
  private wasHit(hits: readonly Hit[], clocking: Clocking): Net {
    const { glue } = this.context;
    return glue.delay(glue.any(hits.map(({ when }) => when)), clocking, this.read.enable, ZERO);
  }

  /** A port that reads before it writes has the old bit that this one cannot get. */
  private borrow(tap: Tap, data: Net, clocking: Clocking): Net {
    const { ports } = this.copy;
    return ports[this.index].lenders.reduce((output, lender) => {
      const wasHit = this.wasHit(this.hits(tap, ports[lender].write as Write), clocking);
      return this.context.glue.choose(wasHit, this.array.output(lender, tap.column), output);
    }, data);
  }

  private bypass(tap: Tap, data: Net, clocking: Clocking): Net {
    const { glue } = this.context;
    const hits = this.copy.ports[this.index].bypassed.flatMap((write) => this.hits(tap, write));
    const written = hits.reduce((earlier, hit) => glue.choose(hit.when, hit.data, earlier), X);
    return glue.choose(this.wasHit(hits, clocking), glue.delay(written, clocking, this.read.enable), data);
  }

  /** `data` in the cycle after `enable`, and then the same bit until the next time. */
  private hold(data: Net, enable: Net, clocking: Clocking): Net {
    const { glue } = this.context;
    return remember(this.held, `${data} ${enable}`, () => {
      const isFresh = glue.delay(enable, clocking, ONE, ZERO);
      return glue.choose(isFresh, data, glue.delay(data, clocking, isFresh, ZERO));
    });
  }
}
