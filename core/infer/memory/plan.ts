import { bitsFor, ONE, sameValue, ZERO } from "../../netlist/value.js";
import { distinct, remember, sameClocking } from "../glue.js";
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

/** How to treat the ports. No one way is the best for all memories. */
interface Strategy {
  /** Whether a read goes on the port of a write where it can. */
  readonly sharesPorts: boolean;
  /** Whether all writes happen a cycle late, which makes a read give the old word on any RAM. */
  readonly delaysWrites: boolean;
}

const STRATEGIES: readonly Strategy[] = [
  { sharesPorts: true, delaysWrites: false },
  { sharesPorts: false, delaysWrites: false },
  { sharesPorts: false, delaysWrites: true },
];

/** Fits one view of a memory to the rules. */
export class Planner {
  private readonly colliding = new Map<Read, readonly Write[]>();
  private delayed: readonly Write[] | undefined;

  constructor(
    private readonly context: Context,
    private readonly collisions: Collisions,
    private readonly view: View,
  ) {}

  /** A plan or an obstacle for each strategy. */
  plans(rule: MemoryRule): (Plan | Obstacle)[] {
    const { init } = this.context.memory;
    if (!rule.table.hasInitialContents && init?.some((net) => net <= ONE)) return [{ kind: "contents" }];
    const strategies = STRATEGIES.filter(({ delaysWrites }) => !delaysWrites || this.gainsFromDelay());
    return strategies.map((strategy) => this.plan(rule, strategy));
  }

  private plan(rule: MemoryRule, strategy: Strategy): Plan | Obstacle {
    const { memory } = this.context;
    const writes = strategy.delaysWrites ? this.delayedWrites() : this.view.writes;
    const assigned = this.assign(rule.table, writes, strategy);
    if (isObstacle(assigned)) return assigned;
    const copies: Copy[] = [];
    let cost = this.view.cost;
    if (strategy.delaysWrites) for (const write of writes) cost += write.data.length + write.address.length;
    for (const uses of assigned) {
      const ports = strategy.delaysWrites
        ? uses.map((use) => this.afterDelay(use))
        : this.resolve(rule.table, uses);
      if (isObstacle(ports)) return ports;
      const tiling = tile(memory, rule.table, ports);
      if (!tiling) return { kind: "shape", read: uses.flatMap(({ read }) => read ?? [])[0] };
      copies.push({ ports, tiling });
      cost += ports.reduce((sum, port) => sum + this.emulationCost(port), tiling.cost);
    }
    return { rule, copies, cost };
  }

  /** Gives every copy all the writes, and adds a copy whenever a read finds no port. */
  private assign(table: MemoryTable, writes: readonly Write[], strategy: Strategy): PortUse[][] | Obstacle {
    const waiting = [...writes];
    const blank = table.ports.map((port): PortUse => (port.write ? { write: waiting.shift() } : {}));
    if (waiting.length > 0) return { kind: "writes", write: waiting[0] };
    const stray = writes.find((write) => table.commonClock && !sameClocking(write, writes[0]));
    if (stray) return { kind: "clock", write: stray };
    const copies: PortUse[][] = [];
    for (const read of this.view.reads) {
      const place = (copy: PortUse[]): boolean => {
        const index = copy.findIndex((_, port) => this.accepts(table, copy, port, read, strategy));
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
    strategy: Strategy,
  ): boolean {
    const { write, read: taken } = copy[index];
    const port = table.ports[index];
    const { clocking } = read;
    if (taken || port.read !== (clocking ? "clocked" : "unclocked")) return false;
    const others = table.commonClock ? copy.flatMap((use) => use.write ?? use.read?.clocking ?? []) : [];
    if (clocking && ![...others, write ?? clocking].every((other) => sameClocking(other, clocking)))
      return false;
    if (!write) return true;
    if (!strategy.sharesPorts || write.ratio !== read.ratio) return false;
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
    return uses.map((use, index) => this.planPort(use, modes[index][0], lendersOf(use)));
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

  /** A late write is invisible only to reads on its own edge, and helps only one that wants the old word. */
  private gainsFromDelay(): boolean {
    const { reads, writes } = this.view;
    const wantsOld = reads.some((read) => !read.transparent && this.collidingWrites(read).length > 0);
    const clockings = [...writes, ...reads.map((read) => read.clocking)];
    return wantsOld && clockings.every((clocking) => clocking && sameClocking(clocking, writes[0]));
  }

  private delayedWrites(): readonly Write[] {
    const { glue } = this.context;
    this.delayed ??= this.view.writes.map((write) => ({
      ...write,
      address: write.address.map((net) => glue.delay(net, write)),
      data: write.data.map((net) => glue.delay(net, write)),
      mask: write.mask.map((net) => glue.delay(net, write, ONE, ZERO)),
    }));
    return this.delayed;
  }

  /** Every read must see the late writes, which the design made a cycle ago. */
  private afterDelay(use: PortUse): PortPlan {
    const current = use.read?.transparent ? this.collidingWrites(use.read) : [];
    const bypassed = use.read ? [...this.delayedWrites(), ...current] : [];
    return { ...use, bypassed, lenders: [], unsteady: false, forwards: false };
  }

  private emulationCost({ read, write, bypassed, lenders, unsteady, forwards }: PortPlan): number {
    if (!read) return 0;
    const bits = columnCount(read);
    const addressBits = bitsFor(this.context.memory.depth);
    const heldBits = read.taps.filter((tap) => mustHold(read, tap, unsteady)).length;
    const detours = (bypassed.length + lenders.length) * (bits + addressBits / 2);
    const addressMux = write && !this.sameAddress(read, write) ? addressBits : 0;
    return (
      detours + (bypassed.length > 0 ? bits : 0) + 1.5 * heldBits + addressMux - (forwards ? 2 * bits : 0)
    );
  }
}

/** Whether the port's output may change while a tap's register is to hold. */
export function mustHold(read: Read, { sink }: Tap, unsteady: boolean): boolean {
  const enable = sink.register?.enable ?? ONE;
  return enable !== ONE && (unsteady || enable !== read.enable);
}
