import { type Net, ONE, repeat, type Value, X } from "../../netlist/value.js";
import type { Logic } from "../evaluation/logic.js";
import type { Choice, Contents, Slot } from "./slot.js";

/** The slots that a path wrote, with their contents at its end. */
export type Changes = ReadonlyMap<Slot, Contents>;

/** A path that has left by a jump has no changes to join. */
export type Outcome = Changes | undefined;

/** The slots that were written since some point, with what they held there. */
type Layer = { readonly slot: Slot; readonly before: Contents | undefined }[];

/** A condition whose logic is built only if a memory write or a jump asks for it. */
interface Guard {
  readonly build: () => Net;
  net?: Net;
  /** It and all the guards around it. */
  product?: Net;
}

/** The end of a loop, a pass through one, a named block or a call: a place to jump to. */
export interface Exit {
  readonly layerDepth: number;
  readonly guardDepth: number;
  readonly jumps: { readonly condition: Net; readonly changes: Changes }[];
  /** Whether none of the first `counted` jumps was taken. */
  notTaken: Net;
  counted: number;
}

/**
 * What to make of no arm being selected. The arms and the default have it `covered`; or `full_case` has
 * `promised` that it never happens; or `unique` has, which is relied on only to keep variables `unlatched`.
 */
export type Coverage = "covered" | "promised" | "unlatched";

const NO_CHANGES: Changes = new Map();

/**
 * Follows every path through a process at once. A branch runs, is taken back by means of a journal, and is
 * then joined to the others with muxes. A jump sets its path aside until its exit is reached, so that the
 * paths that go on keep their constants, such as a loop's counter.
 */
export class Paths {
  /** Whether the present path has jumped away, so that nothing runs until it is joined. */
  ended = false;
  private readonly layers: Layer[] = [[]];
  private readonly guards: Guard[] = [];
  private readonly exits: Exit[] = [];

  constructor(private readonly logic: Logic) {}

  /** Whether this point is reached whatever the signals are. */
  get isCertain(): boolean {
    return this.guards.length === 0 && this.exits.every((exit) => exit.jumps.length === 0);
  }

  /** When this point is reached. */
  condition(): Net {
    let product = ONE;
    for (const guard of this.guards) {
      guard.product ??= this.logic.andBits(product, netOf(guard));
      product = guard.product;
    }
    return this.unlessJumped(product, 0);
  }

  write(slot: Slot, offset: number, data: Value, condition: Net): void {
    const isOwned = slot.contents?.owner === this.top;
    const contents = isOwned && slot.contents ? slot.contents : this.install(slot, slot.copy(slot.contents));
    slot.patch(this.logic, contents, offset, data, condition);
  }

  /** Starts a branch. What it writes lasts until `close`. */
  open(condition: () => Net): void {
    this.guards.push({ build: condition });
    this.layers.push([]);
  }

  /** Ends a branch, and takes back what it wrote. */
  close(): Outcome {
    this.guards.pop();
    return this.rollBack();
  }

  /** Goes on from two branches that have been closed. */
  join(select: Net, ifTrue: Outcome, ifFalse: Outcome): void {
    this.adopt(this.either(select, ifTrue, ifFalse));
  }

  /** Goes on from branches of which at most one is selected. `otherwise` is the one for when none is. */
  joinParallel(selects: Value, outcomes: readonly Outcome[], otherwise: Outcome, coverage: Coverage): void {
    const live = outcomes.flatMap((changes, arm) => (changes ? [{ changes, select: selects[arm] }] : []));
    if (live.length === 0) {
      this.adopt(otherwise);
      return;
    }
    const merged = new Map<Slot, Contents>();
    for (const [slot, writers] of armsBySlot(live, otherwise)) {
      const isLatch = slot.mayLatch && slot.contents?.written?.some((net) => net !== ONE) !== false;
      const isPromised = coverage === "promised" || (coverage === "unlatched" && isLatch);
      const rest = isPromised ? undefined : otherwise;
      // The arms that leave a slot alone need no input of their own if the default does so too.
      const isSparse = rest ? !rest.has(slot) : !isPromised && writers.length < live.length;
      const arms = isSparse ? writers : live;
      const contents = arms.map((arm) => arm.changes.get(slot) ?? slot.contents);
      if (isSparse || rest) contents.push(rest?.get(slot) ?? slot.contents);
      merged.set(slot, slot.merge(contents, this.parallelChoice(arms.map((arm) => arm.select))));
    }
    this.adopt(merged);
  }

  /** Evaluates part of an expression whose side effects take place only under a condition. */
  guarded<Result>(condition: () => Net, action: () => Result): Result {
    this.open(condition);
    const result = action();
    const changes = this.close();
    if (changes && changes.size > 0) this.join(condition(), changes, NO_CHANGES);
    return result;
  }

  enter(): Exit {
    const exit = {
      layerDepth: this.layers.length,
      guardDepth: this.guards.length,
      jumps: [],
      notTaken: ONE,
      counted: 0,
    };
    this.layers.push([]);
    this.exits.push(exit);
    return exit;
  }

  /** Leaves for an exit, if `when` holds. */
  jump(exit: Exit, when: Net = ONE): void {
    const guards = this.guards.slice(exit.guardDepth).map(netOf);
    const reached = guards.reduce((all, guard) => this.logic.andBits(all, guard), when);
    const condition = this.unlessJumped(reached, this.exits.indexOf(exit) + 1);
    const changes = new Map<Slot, Contents>();
    for (const layer of this.layers.slice(exit.layerDepth)) {
      for (const { slot } of layer) {
        if (!slot.expired && !changes.has(slot)) changes.set(slot, slot.copy(slot.contents));
      }
    }
    exit.jumps.push({ condition, changes });
    this.ended = when === ONE;
  }

  /** Arrives at the innermost exit, where the paths that jumped to it come back in, the earliest winning. */
  leave(): void {
    const jumps = this.exits.pop()?.jumps ?? [];
    const last = this.rollBack();
    this.adopt(jumps.reduceRight((rest, jump) => this.either(jump.condition, jump.changes, rest), last));
  }

  private get top(): Layer {
    return this.layers[this.layers.length - 1];
  }

  private install(slot: Slot, contents: Contents): Contents {
    if (slot.contents?.owner !== this.top) this.top.push({ slot, before: slot.contents });
    contents.owner = this.top;
    slot.contents = contents;
    return contents;
  }

  private rollBack(): Outcome {
    const layer = this.layers.pop() ?? [];
    const hasEnded = this.ended;
    this.ended = false;
    if (layer.length === 0) return hasEnded ? undefined : NO_CHANGES;
    const changes = new Map<Slot, Contents>();
    for (const { slot, before } of layer) {
      if (slot.contents && !slot.expired) changes.set(slot, slot.contents);
      slot.contents = before;
    }
    return hasEnded ? undefined : changes;
  }

  private adopt(outcome: Outcome): void {
    this.ended = outcome === undefined;
    for (const [slot, contents] of outcome ?? NO_CHANGES) if (!slot.expired) this.install(slot, contents);
  }

  private either(select: Net, ifTrue: Outcome, ifFalse: Outcome): Outcome {
    if (!ifTrue || !ifFalse) return ifTrue ?? ifFalse;
    const choice: Choice = {
      values: ([a, b]) => this.logic.mux(select, a, b),
      conditions: ([a, b]) => this.logic.muxBit(select, a, b),
    };
    const merged = new Map<Slot, Contents>();
    for (const changes of [ifTrue, ifFalse]) {
      for (const slot of changes.keys()) {
        if (merged.has(slot) || slot.expired) continue;
        merged.set(
          slot,
          slot.merge([ifTrue.get(slot) ?? slot.contents, ifFalse.get(slot) ?? slot.contents], choice),
        );
      }
    }
    return merged;
  }

  /** Takes an arm for each select, and perhaps one more for when none is high. */
  private parallelChoice(selects: Value): Choice {
    const pick = (arms: readonly Value[], missing: Net): Value =>
      this.logic.select(
        selects,
        arms.slice(0, selects.length),
        arms[selects.length] ?? repeat(missing, arms[0].length),
      );
    return {
      values: (arms) => pick(arms, X),
      conditions: (arms) =>
        pick(
          arms.map((net) => [net]),
          ONE,
        )[0],
    };
  }

  /** `condition`, and no jump having been taken to the exits from `firstExit` inwards. */
  private unlessJumped(condition: Net, firstExit: number): Net {
    const { logic } = this;
    let result = condition;
    for (const exit of this.exits.slice(firstExit)) {
      for (const jump of exit.jumps.slice(exit.counted)) {
        exit.notTaken = logic.andBits(exit.notTaken, logic.notBit(jump.condition));
      }
      exit.counted = exit.jumps.length;
      result = logic.andBits(result, exit.notTaken);
    }
    return result;
  }
}

function netOf(guard: Guard): Net {
  guard.net ??= guard.build();
  return guard.net;
}

function armsBySlot<Arm extends { readonly changes: Changes }>(
  arms: readonly Arm[],
  otherwise: Outcome,
): Map<Slot, Arm[]> {
  const writers = new Map<Slot, Arm[]>();
  for (const slot of otherwise?.keys() ?? []) writers.set(slot, []);
  for (const arm of arms) {
    for (const slot of arm.changes.keys()) {
      const known = writers.get(slot);
      if (known) known.push(arm);
      else writers.set(slot, [arm]);
    }
  }
  return writers;
}
