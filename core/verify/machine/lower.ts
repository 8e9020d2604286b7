import { FALSE, type Literal, negate } from "../../aig/aig.js";
import type { Cell, FlipFlop, Instance, Latch as LatchCell } from "../../netlist/cell.js";
import { isKind, type Netlist, type Node } from "../../netlist/netlist.js";
import { operandsOf } from "../../netlist/operands.js";
import { isKnownNet, type Net, ONE, type Value, X, ZERO } from "../../netlist/value.js";
import { Readers } from "../../passes/readers.js";
import { Logic } from "./logic.js";
import { type Bit, HIGH, known, LOW, type Machine, type Side } from "./machine.js";
import { Memories } from "./memories.js";

/** What a netlist is connected to, and how it is to be read. */
export interface Surroundings {
  /** The level on a net of an input port or of a black box. */
  inputOf(net: Net): Literal;
  /** What the readers of a net are to see, given what its driver gives. */
  substitute(net: Net, own: Bit): Bit;
  /** Whether a memory that is written is to be a register for each bit. */
  isSpeltOut(memory: string): boolean;
  /** Whether a read that meets a write gives x in every memory, as under `no_rw_check`. */
  readonly ignoresCollisions: boolean;
}

/** A bit that is kept from one step to the next. */
export interface State {
  readonly bit: Bit;
  keep(next: Bit): void;
}

interface Clocked {
  readonly clock: Net;
  readonly fallingEdge: boolean;
}

/** A wire that closes a loop of logic. `held` is what it was at the step before. */
export interface Loop {
  readonly held: Literal;
  readonly value: Literal;
}

/**
 * Adds to a machine those parts of a flat netlist that are asked for. In a step the inputs take new levels, and
 * logic, latches and asynchronous controls follow at once. Registers whose clock has just had its edge then load.
 */
export class Lowering {
  readonly logic: Logic;
  readonly loops: Loop[] = [];
  /** What each register bit holds, but for its asynchronous controls. */
  readonly states = new Map<Net, Bit>();
  /** For each register that only ever loads 1: that it is high if its clock has been. It is worth a try. */
  readonly flags: Literal[] = [];
  private readonly memories: Memories;
  private readonly bits: (Bit | undefined)[];
  private readonly isEntered: Uint8Array;
  private knownReaders: Readers | undefined;
  private readonly cuts = new Map<Net, State>();
  private readonly postponed: (() => void)[] = [];

  constructor(
    readonly machine: Machine,
    readonly side: Side,
    readonly netlist: Netlist,
    readonly surroundings: Surroundings,
  ) {
    this.logic = new Logic(machine, side);
    this.memories = new Memories(this);
    this.bits = new Array(netlist.netLimit);
    this.bits[ZERO] = LOW;
    this.bits[ONE] = HIGH;
    this.isEntered = new Uint8Array(netlist.nodeLimit);
  }

  get readers(): Readers {
    this.knownReaders ??= new Readers(this.netlist);
    return this.knownReaders;
  }

  readonly bitOf = (net: Net): Bit => {
    const driver = this.netlist.driver(net);
    if (driver && !this.isEntered[driver.id]) this.lowerCone(driver);
    return this.bits[net] ?? (driver ? this.cutLoop(net) : this.logic.undefinedBit());
  };

  /** Adds what the registers and memories so far take next, and all that this depends on. */
  finish(): void {
    for (let work = this.postponed.pop(); work; work = this.postponed.pop()) work();
  }

  postpone(work: () => void): void {
    this.postponed.push(work);
  }

  /** If `init` is x, the source reads that as `guess`. */
  addState(init: Net, guess: Net = ZERO): State {
    const { machine, side } = this;
    const level = isKnownNet(init) ? init : side === "source" ? guess : X;
    const value = machine.addLatch(
      side,
      level === ONE ? 1 : side === "source" || level === ZERO ? 0 : undefined,
    );
    const unknown = side === "source" ? machine.addLatch("unknown", isKnownNet(init) ? 0 : 1) : undefined;
    value.unknown = unknown?.literal ?? FALSE;
    const keep = (next: Bit): void => {
      value.next = next.value;
      if (unknown) unknown.next = next.unknown;
    };
    return { bit: { value: value.literal, unknown: value.unknown }, keep };
  }

  /** The clock as the level that rises. */
  clockOf({ clock, fallingEdge }: Clocked): Bit {
    return fallingEdge ? this.logic.not(this.bitOf(clock)) : this.bitOf(clock);
  }

  /** High at the steps at which the clock has its edge. */
  edgeOf(clocked: Clocked): Bit {
    const { machine, logic } = this;
    const now = this.clockOf(clocked);
    return logic.and(now, {
      value: negate(machine.lastLevel(now.value)),
      unknown: machine.lastLevel(now.unknown),
    });
  }

  private lowerCone(root: Node): void {
    const stack: { readonly node: Node; readonly inputs: Net[] }[] = [];
    const enter = (node: Node): void => {
      this.isEntered[node.id] = 1;
      stack.push({ node, inputs: immediateInputs(node.cell).flat() });
    };
    enter(root);
    while (stack.length > 0) {
      const { node, inputs } = stack[stack.length - 1];
      const input = inputs.pop();
      const driver = input === undefined ? undefined : this.netlist.driver(input);
      if (driver && !this.isEntered[driver.id]) enter(driver);
      if (input !== undefined) continue;
      stack.pop();
      for (const [at, bit] of this.lower(node).entries()) this.bits[node.output[at]] = bit;
    }
  }

  private lower(node: Node): readonly Bit[] {
    const { output } = node;
    if (isKind(node, "flipFlop")) return output.map((net, lane) => this.flipFlop(node.cell, lane, net));
    if (isKind(node, "latch")) return output.map((net, lane) => this.latch(node.cell, lane, net));
    if (isKind(node, "memoryRead")) return this.memories.read(node);
    const { cell }: Node = node;
    if (cell.kind === "input" || cell.kind === "instance")
      return output.map((net) => known(this.surroundings.inputOf(net)));
    if (cell.kind !== "tristate")
      return this.logic
        .cell(cell, this.bitOf)
        .map((bit, at) => this.surroundings.substitute(output[at], bit));
    return cell.data.map((net) => this.logic.mux(this.bitOf(cell.enable), this.bitOf(net), this.bitOf(X)));
  }

  private flipFlop(cell: FlipFlop, lane: number, net: Net): Bit {
    const state = this.addState(cell.init[lane], cell.clear === ZERO ? ZERO : cell.clearValue[lane]);
    const forced = (held: Bit): Bit =>
      this.unless(cell.clear, cell.clearValue[lane], this.unless(cell.load, cell.loadData[lane], held));
    const own = forced(state.bit);
    const shown = this.surroundings.substitute(net, own);
    this.machine.isAsynchronous ||= own.value !== state.bit.value || own.unknown !== state.bit.unknown;
    this.states.set(net, state.bit);
    this.postpone(() => {
      const withReset = (bit: Bit): Bit => this.unless(cell.reset, cell.resetValue[lane], bit);
      const ifEnabled = (bit: Bit): Bit => this.logic.mux(this.bitOf(cell.enable), bit, shown);
      const data = this.bitOf(cell.data[lane]);
      const loaded = cell.resetOverEnable ? withReset(ifEnabled(data)) : ifEnabled(withReset(data));
      state.keep(forced(this.logic.mux(this.edgeOf(cell), loaded, shown)));
      if (loaded.value === HIGH.value) this.noteFlag(cell, state.bit);
    });
    return shown;
  }

  private noteFlag(cell: FlipFlop, flag: Bit): void {
    const { machine } = this;
    this.flags.push(machine.aig.or(negate(machine.lastLevel(this.clockOf(cell).value)), flag.value));
  }

  private unless(control: Net, forced: Net, otherwise: Bit): Bit {
    return control === ZERO ? otherwise : this.logic.mux(this.bitOf(control), this.bitOf(forced), otherwise);
  }

  private latch(cell: LatchCell, lane: number, net: Net): Bit {
    const state = this.addState(cell.init[lane]);
    const shown = this.surroundings.substitute(net, this.unless(cell.enable, cell.data[lane], state.bit));
    this.machine.isAsynchronous = true;
    state.keep(shown);
    return shown;
  }

  /** A net that is needed for its own sake gives what it was at the step before. */
  private cutLoop(net: Net): Bit {
    const earlier = this.cuts.get(net);
    if (earlier) return earlier.bit;
    const state = this.addState(X);
    this.machine.isAsynchronous = true;
    this.cuts.set(net, state);
    this.postpone(() => {
      state.keep(this.bitOf(net));
      this.loops.push({ held: state.bit.value, value: this.bitOf(net).value });
    });
    return state.bit;
  }
}

/** The inputs that act within a step. */
function immediateInputs(cell: Cell | Instance): readonly Value[] {
  if (cell.kind === "flipFlop") return [[cell.clear, cell.load], cell.loadData];
  if (cell.kind === "memoryRead") return [cell.address];
  return cell.kind === "instance" ? [] : operandsOf(cell);
}
