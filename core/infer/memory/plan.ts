import { bitsFor, isKnownNet, type Net, ONE, sameValue, ZERO } from "../../netlist/value.js";
import { distinct, type Glue, remember, sameClocking } from "../glue.js";
import type { Collisions } from "./collisions.js";
import {
  addressInRange,
  type Context,
  isWriting,
  type Read,
  type Tap,
  type View,
  type Write,
} from "./model.js";
import { outputResetOf } from "./resets.js";
import type { MemoryRule, MemoryTable, PortRule, WriteMode } from "./rule.js";
import { columnCount, type PortUse, type Tiling, tile } from "./tiling.js";

/** One port of a copy, and the logic that makes its read behave as the design's does. */
export interface PortPlan extends PortUse {
  readonly writeMode?: WriteMode;
  /** The writes whose data is passed around the RAM when they hit. Later ones win. */
  readonly bypassed: readonly Write[];
  /** The ports whose output has the old word, when their write hits this port's read. */
  readonly lenders: readonly number[];
  /** Whether the output may change while the read is not enabled. */
  readonly unsteady: boolean;
  /** Whether the port itself passes on the written data that its sinks would take. */
  readonly forwards: boolean;
  /** The port's own reset, if that does all that the sinks' registers did beside reading. */
  readonly reset?: Net;
}

/** A whole copy of the memory: it takes every write, and serves some of the reads. */
export interface Copy {
  readonly ports: readonly PortPlan[];
  readonly tiling: Tiling;
}

export interface Plan {
  readonly rule: MemoryRule;
  readonly copies: readonly Copy[];
  readonly cost: number;
}

/** Why a memory does not fit a rule. */
export type Obstacle =
  | { readonly kind: "contents" }
  | { readonly kind: "writes" | "clock"; readonly write: Write }
  | { readonly kind: "port" | "shape"; readonly read: Read }
  | { readonly kind: "collision"; readonly read: Read; readonly write: Write };

export const isObstacle = (outcome: object): outcome is Obstacle => "kind" in outcome;

/** One copy's ports with their collisions settled, and the cost of the logic for that. */
interface Remedy {
  readonly ports: readonly PortPlan[];
  readonly cost: number;
}

/** Fits one view of a memory to the rules. */
export class Planner {
  private readonly colliding = new Map<Read, readonly Write[]>();
  private lateWrites: readonly Write[] | undefined;

  constructor(
    private readonly context: Context,
    private readonly collisions: Collisions,
    private readonly view: View,
  ) {}

  /** The outcomes of putting reads on the ports of writes where they fit, and of never doing so. */
  plans(rule: MemoryRule): (Plan | Obstacle)[] {
    const { init } = this.context.memory;
    const { hasInitialContents } = rule.table;
    const isBeyondCell = (bit: Net): boolean =>
      hasInitialContents === "zeros" ? bit === ONE : isKnownNet(bit);
    if (hasInitialContents !== true && init?.some(isBeyondCell)) return [{ kind: "contents" }];
    const canShare = rule.table.ports.some(({ read, write }) => read && write);
    return (canShare ? [true, false] : [false]).map((sharesPorts) => this.plan(rule, sharesPorts));
  }

  private plan(rule: MemoryRule, sharesPorts: boolean): Plan | Obstacle {
    const { table } = rule;
    const assigned = this.assign(table, sharesPorts);
    if (isObstacle(assigned)) return assigned;
    const copies: Copy[] = [];
    let cost = this.view.cost;
    for (const uses of assigned) {
      const tiling = tile(this.context.memory, table, uses);
      if (!tiling) return { kind: "shape", read: uses.flatMap(({ read }) => read ?? [])[0] };
      const remedy = this.cheapestRemedy(table, uses, assigned.length);
      if (isObstacle(remedy)) return remedy;
      copies.push({ ports: remedy.ports, tiling });
      cost += tiling.cost + remedy.cost;
    }
    return { rule, copies, cost };
  }

  private cheapestRemedy(table: MemoryTable, uses: readonly PortUse[], copyCount: number): Remedy | Obstacle {
    const ports = this.resolve(table, uses);
    const timely = isObstacle(ports) ? ports : { ports, cost: this.emulationCost(ports) };
    const late = this.withLateWrites(uses);
    if (!late) return timely;
    // The copies share the registers that delay the writes.
    const registers = this.view.writes.reduce(
      (sum, { data, address }) => sum + data.length + address.length,
      0,
    );
    const cost = this.emulationCost(late) + registers / copyCount;
    return isObstacle(timely) || cost < timely.cost ? { ports: late, cost } : timely;
  }

  /** Gives every copy all the writes, and adds a copy whenever a read finds no port. */
  private assign(table: MemoryTable, sharesPorts: boolean): PortUse[][] | Obstacle {
    const { writes } = this.view;
    const waiting = [...writes];
    const blank = table.ports.map((port): PortUse => (port.write ? { write: waiting.shift() } : {}));
    if (waiting.length > 0) return { kind: "writes", write: waiting[0] };
    const stray = writes.find((write) => table.commonClock && !sameClocking(write, writes[0]));
    if (stray) return { kind: "clock", write: stray };
    const copies: PortUse[][] = [];
    for (const read of this.view.reads) {
      const place = (copy: PortUse[]): boolean => {
        const index = copy.findIndex((_, port) => this.accepts(table, copy, port, read, sharesPorts));
        if (index >= 0) copy[index] = { ...copy[index], read };
        return index >= 0;
      };
      if (copies.some(place)) continue;
      copies.push([...blank]);
      if (!place(copies[copies.length - 1])) return { kind: "port", read };
    }
    return copies;
  }

  private accepts(
    table: MemoryTable,
    copy: readonly PortUse[],
    index: number,
    read: Read,
    sharesPorts: boolean,
  ): boolean {
    const { write, read: taken } = copy[index];
    const port = table.ports[index];
    const { clocking } = read;
    if (taken || port.read !== (clocking ? "clocked" : "unclocked")) return false;
    const others = table.commonClock ? copy.flatMap((use) => use.write ?? use.read?.clocking ?? []) : [];
    if (clocking && ![...others, write ?? clocking].every((other) => sameClocking(other, clocking)))
      return false;
    if (!write) return true;
    if (!sharesPorts || write.ratio !== read.ratio) return false;
    return clocking ? this.writeModes(port, read, write).length > 0 : this.sameAddress(read, write);
  }

  private sameAddress(read: Read, write: Write): boolean {
    return sameValue(addressInRange(read, this.context.memory), write.address);
  }

  /** The modes in which one port can do both a read and a write, best first. */
  private writeModes(port: PortRule, read: Read, write: Write): WriteMode[] {
    const { collisions, context } = this;
    const sameAddress = this.sameAddress(read, write);
    const writtenBitsAreFree = sameAddress && (read.transparent || !context.checksCollisions);
    const overlaps = collisions.readsWhileWriting(read, write, !writtenBitsAreFree);
    const wantsOld = !read.transparent && this.collidingWrites(read).includes(write);
    const modes: WriteMode[] = [];
    if (sameAddress && (read.transparent || this.forwards(read, write))) modes.push("new");
    if (!overlaps) modes.push("hold", "old", "new", "undefined");
    else if (sameAddress) modes.push("old", ...(wantsOld ? [] : (["new"] as const)));
    return distinct(modes).filter((mode) => port.writeModes?.includes(mode));
  }

  private forwards(read: Read, write: Write): boolean {
    const rivals = this.view.writes.filter((other) => other !== write && sameClocking(other, write));
    const isFree = rivals.length === 0 && this.collidingWrites(read).length === 0;
    return isFree && this.sameAddress(read, write) && this.collisions.forwards(read, write);
  }

  private collidingWrites(read: Read): readonly Write[] {
    return remember(this.colliding, read, () =>
      this.view.writes.filter((write) => this.collisions.matter(read, write)),
    );
  }

  /** Chooses the write modes of one copy, and a remedy for each collision that they do not settle. */
  private resolve(table: MemoryTable, uses: readonly PortUse[]): PortPlan[] | Obstacle {
    const lendersOf = ({ read, write: own }: PortUse): number[] => {
      if (!read || read.transparent || table.crossCollision === "old") return [];
      const others = this.collidingWrites(read).filter((write) => write !== own);
      return others.map((write) => uses.findIndex((use) => use.write === write));
    };
    const modes = uses.map(({ read, write }, index) => {
      const port = table.ports[index];
      return read?.clocking && write ? this.writeModes(port, read, write) : (port.writeModes ?? []);
    });
    for (const use of uses) {
      for (const lender of lendersOf(use)) {
        const [read, write] = [use.read as Read, uses[lender].write as Write];
        if (!modes[lender].includes("old") || read.ratio !== write.ratio)
          return { kind: "collision", read, write };
        modes[lender] = ["old"];
      }
    }
    return uses.map((use, index) =>
      this.withReset(table, this.planPort(use, modes[index][0], lendersOf(use))),
    );
  }

  /** On some cells a reset stops a write. And where a mux follows the RAM anyway, its LUT has room for the gate. */
  private withReset(table: MemoryTable, port: PortPlan): PortPlan {
    const { read, write, bypassed, lenders } = port;
    if (!table.hasOutputReset || !read || write || bypassed.length + lenders.length > 0) return port;
    const reset = outputResetOf(this.context.glue, table, read);
    return reset === ZERO ? port : { ...port, reset };
  }

  private planPort(use: PortUse, writeMode: WriteMode | undefined, lenders: readonly number[]): PortPlan {
    const { glue, prover } = this.context;
    const { read, write } = use;
    const plain = { ...use, writeMode, bypassed: [], lenders, unsteady: lenders.length > 0, forwards: false };
    if (!read?.clocking) return plain;
    const givesNew = write !== undefined && writeMode === "new" && this.sameAddress(read, write);
    const colliding = read.transparent ? this.collidingWrites(read) : [];
    const writesWhileIdle = write && prover.possible(isWriting(glue, write), glue.not(read.enable));
    return {
      ...plain,
      bypassed: colliding.filter((other) => !(givesNew && other === write)),
      unsteady: plain.unsteady || (writeMode !== "hold" && writesWhileIdle === true),
      forwards: givesNew && this.forwards(read, write),
    };
  }

  /**
   * Writing a cycle late makes a read give the old word on any RAM. Every read must then have the late writes
   * passed around the RAM, so all ports must be on one edge.
   */
  private withLateWrites(uses: readonly PortUse[]): PortPlan[] | undefined {
    const { writes } = this.view;
    const reads = uses.flatMap(({ read }) => read ?? []);
    if (!reads.some((read) => !read.transparent && this.collidingWrites(read).length > 0)) return undefined;
    const clockings = [...writes, ...reads.map((read) => read.clocking)];
    if (!clockings.every((clocking) => clocking && sameClocking(clocking, writes[0]))) return undefined;
    if (uses.some(({ read, write }) => read && write)) return undefined;
    this.lateWrites ??= writes.map((write) => delayed(this.context.glue, write));
    const late = this.lateWrites;
    return uses.map(({ read, write }) => ({
      read,
      write: write && late[writes.indexOf(write)],
      bypassed: read ? [...late, ...(read.transparent ? this.collidingWrites(read) : [])] : [],
      lenders: [],
      unsteady: false,
      forwards: false,
    }));
  }

  private emulationCost(ports: readonly PortPlan[]): number {
    const addressBits = bitsFor(this.context.memory.depth);
    let cost = 0;
    for (const { read, write, bypassed, lenders, unsteady, forwards, reset } of ports) {
      if (!read) continue;
      const bits = columnCount(read);
      cost += (bypassed.length + lenders.length) * (bits + addressBits / 2);
      cost += 1.5 * read.taps.filter((tap) => mustHold(read, tap, unsteady)).length;
      if (bypassed.length > 0) cost += bits;
      if (write && !this.sameAddress(read, write)) cost += addressBits;
      if (forwards) cost -= 2 * bits;
      if (reset !== undefined) cost -= 0.5 * bits;
    }
    return cost;
  }
}

function delayed(glue: Glue, write: Write): Write {
  return {
    ...write,
    address: write.address.map((net) => glue.delay(net, write)),
    data: write.data.map((net) => glue.delay(net, write)),
    mask: write.mask.map((net) => glue.delay(net, write, ONE, ZERO)),
  };
}

/** Whether the port's output may change while a tap's register is to hold. */
export function mustHold(read: Read, { sink }: Tap, unsteady: boolean): boolean {
  const enable = sink.register?.enable ?? ONE;
  return enable !== ONE && (unsteady || enable !== read.enable);
}
