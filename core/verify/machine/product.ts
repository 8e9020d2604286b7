import { FALSE, type Literal, negate, nodeOf, TRUE, translate } from "../../aig/aig.js";
import { bitName } from "../../formats/naming.js";
import { remember } from "../../infer/glue.js";
import type { Instance } from "../../netlist/cell.js";
import { isKind, type Netlist, type Port } from "../../netlist/netlist.js";
import { pinOutputs } from "../../netlist/operands.js";
import { bitsFor, isConstantNet, type Net, type Value, X, Z } from "../../netlist/value.js";
import { holdsState, signalsOf, WITNESS_SUFFIX } from "../witnesses.js";
import { Lowering } from "./lower.js";
import { type Bit, type Claim, HIGH, LOW, literalsOf, Machine, type Side, type Store } from "./machine.js";
import { findReadData, whenSeen } from "./visibility.js";
import { literalsOfNumber, some, type Word } from "./words.js";

/** Two flat netlists without buses, which have the same ports. */
export interface Pair extends Readonly<Record<Side, Netlist>> {
  readonly ignoresCollisions: boolean;
}

export interface ProductOptions {
  /**
   * Whether the source's logic reads the netlist's registers in place of its own. That makes most of it the same
   * gates, and changes nothing for as long as the claims hold (Mony et al., "Exploiting Suspected Redundancy
   * without Proving It").
   */
  readonly isReduced: boolean;
  /** The claims that are not to be made. */
  readonly withdrawn: ReadonlySet<string>;
  /** The claims that are to be made only while their net is seen, each with how many muxes to look through. */
  readonly hidden: ReadonlyMap<string, number>;
  /** The source's memories that are to be a register for each bit. */
  readonly speltOut: ReadonlySet<string>;
  /** Partners for nets of the source's logic. Registers and reads find theirs by name. */
  readonly decoders: ReadonlyMap<Net, Partner>;
  readonly shadows: readonly Shadow[];
}

/** A bit of a port or of a black box's pin. */
export interface Pad {
  readonly data: Bit;
  readonly enable: Bit;
}

export interface InputWord {
  readonly name: string;
  readonly bits: Word;
}

export interface OutputWord extends Readonly<Record<Side, readonly Pad[]>> {
  readonly name: string;
}

/** A net of the netlist, or its inverse. */
export interface Term {
  readonly net: Net;
  readonly isInverted: boolean;
}

/** What a net of the source is claimed to equal: the OR of some terms, or its inverse. */
export interface Partner extends Pick<Claim, "word" | "name"> {
  readonly anyOf: readonly Term[];
  readonly isInverted: boolean;
}

/** A word of a memory of the source, and for each column the flip-flop of the netlist that repeats it, if any. */
export interface Shadow {
  readonly memory: string;
  readonly address: number;
  readonly terms: readonly (Term | undefined)[];
}

/** The machine of a pair, and what is to be shown of it. */
export class Product {
  readonly machine = new Machine();
  readonly inputs: InputWord[] = [];
  readonly outputs: OutputWord[] = [];
  /** That the outputs agree. Everything else is a means to this end. */
  readonly observations: Claim[] = [];
  /** That registers equal their namesakes. */
  readonly registers: Claim[] = [];
  /** That the reads of memories and the decoders of state machines equal their partners. */
  readonly signals: Claim[] = [];
  /** That one pass through each loop of logic settles it, as the machine supposes. */
  readonly settlements: Claim[] = [];
  /** The latches of both sides that a claim is about. */
  readonly pairedLatches = new Set<Literal>();
  /** For each recoded state machine, that at most one of its flip-flops is high, and at least one. It need not be so. */
  readonly oneHot: readonly Literal[];
  readonly sides: Readonly<Record<Side, Lowering>>;
  private readonly partners: Map<Net, Partner>;

  constructor(
    pair: Pair,
    private readonly options: ProductOptions,
  ) {
    const { machine } = this;
    const { ignoresCollisions } = pair;
    const shared = new Map<string, Word>();
    const netlist = new Lowering(machine, "netlist", pair.netlist, {
      inputOf: this.connectInputs(pair.netlist, shared),
      substitute: (_, own) => own,
      isSpeltOut: () => false,
      ignoresCollisions,
    });
    const source = new Lowering(machine, "source", pair.source, {
      inputOf: this.connectInputs(pair.source, shared),
      substitute: (net, own) => this.claim(net, own),
      isSpeltOut: (memory) => options.speltOut.has(memory),
      ignoresCollisions,
    });
    this.sides = { source, netlist };
    const partners = [...findNamesakes(pair), ...options.decoders];
    this.partners = new Map(partners.filter(([, { name }]) => !options.withdrawn.has(name)));
    this.observePorts(pair);
    this.observeBoxes(pair);
    source.finish();
    for (const shadow of options.shadows) this.claimShadow(shadow);
    netlist.finish();
    this.notePairedLatches();
    this.oneHot = this.oneHotLemmas();
    this.claimSettlement();
    this.simplifyClocks();
  }

  /** What the claims and the observations read. */
  roots(): Literal[] {
    return [...this.observations, ...this.registers, ...this.signals, ...this.settlements].flatMap(
      ({ source, netlist, exempt }) => [source, netlist, exempt],
    );
  }

  private oneHotLemmas(): Literal[] {
    const { aig } = this.machine;
    const hotBits = new Map<string, Set<Literal>>();
    for (const { word, anyOf } of this.options.decoders.values()) {
      const bits = remember(hotBits, word, () => new Set<Literal>());
      for (const term of anyOf) bits.add(this.levelOf(term));
    }
    this.sides.netlist.finish();
    return [...hotBits.values()].flatMap((bits) => {
      const clashes = [...bits].map((bit, at, all) => aig.and(bit, some(aig, all.slice(0, at))));
      return [negate(some(aig, clashes)), some(aig, [...bits])];
    });
  }

  /** All columns of a store at one address. */
  readWord(store: Store, address: number): Word {
    return this.machine.addRead(store, literalsOfNumber(address, bitsFor(store.depth))).data;
  }

  private claimShadow({ memory, address, terms }: Shadow): void {
    const store = this.machine.stores.find(({ side, name }) => side === "source" && name === memory);
    if (!store) return;
    const data = this.readWord(store, address);
    const word = `${memory}[${address}]`;
    for (const [column, term] of terms.entries()) {
      const name = `${word}[${column}]`;
      if (!term || this.options.withdrawn.has(name)) continue;
      const netlist = this.levelOf(term);
      this.signals.push({ word, name, source: data[column], netlist, exempt: data[store.width + column] });
    }
  }

  private levelOf({ net, isInverted }: Term): Literal {
    return this.sides.netlist.bitOf(net).value ^ Number(isInverted);
  }

  /** The names of the claims about what memories give. */
  readDataClaims(): Set<string> {
    const { netlist, readers } = this.sides.source;
    return new Set([...findReadData(netlist, readers)].flatMap((net) => this.partners.get(net)?.name ?? []));
  }

  private connectInputs(netlist: Netlist, shared: Map<string, Word>): (net: Net) => Literal {
    const literals = new Map<Net, Literal>();
    const connect = (name: string, value: Value): void => {
      const key = `${value.length} ${name}`;
      const bits = shared.get(key) ?? value.map(() => this.machine.addFree());
      if (!shared.has(key) && bits.length > 0) this.inputs.push({ name, bits });
      shared.set(key, bits);
      for (const [at, net] of value.entries()) literals.set(net, bits[at]);
    };
    for (const port of netlist.ports) connect(port.name, port.input);
    for (const { cell, output } of netlist.nodesOf("instance")) {
      for (const [pin, share] of pinOutputs(cell, output).entries())
        connect(`${cell.name}.${cell.pins[pin].name}`, share);
    }
    return (net) => literals.get(net) ?? this.machine.addNoise();
  }

  private claim(net: Net, own: Bit): Bit {
    const partner = this.partners.get(net);
    if (!partner) return own;
    const { word, name, anyOf, isInverted } = partner;
    const { source } = this.sides;
    const terms = anyOf.map((term) => this.levelOf(term));
    const { aig } = this.machine;
    const depth = this.options.hidden.get(name);
    const isSeen = depth === undefined ? TRUE : whenSeen(source, source.readers, net, depth);
    const value = aig.mux(isSeen, some(aig, terms) ^ Number(isInverted), own.value);
    const driver = source.netlist.driver(net);
    const isRegister = isKind(driver, "flipFlop") || isKind(driver, "latch");
    const claims = isRegister && depth === undefined ? this.registers : this.signals;
    claims.push({ word, name, source: own.value, netlist: value, exempt: own.unknown });
    return this.options.isReduced ? { value, unknown: own.unknown } : own;
  }

  private observePorts({ source, netlist }: Pair): void {
    const counterparts = new Map(netlist.ports.map((port) => [port.name, port]));
    for (const port of source.ports) {
      const { output } = counterparts.get(port.name) as Port;
      // Yosys writes x for an output that nothing drives.
      const expected = port.output.map((net, at) => (net === Z && output[at] === X ? X : net));
      this.observe(port.name, expected, output, (at) => bitName(port, output.length, at));
    }
  }

  private observeBoxes({ source, netlist }: Pair): void {
    const boxes = new Map<string, Instance>(netlist.nodesOf("instance").map(({ cell }) => [cell.name, cell]));
    for (const { cell } of source.nodesOf("instance")) {
      const counterpart = boxes.get(cell.name);
      for (const { name, input } of counterpart ? cell.pins : []) {
        const given = counterpart?.pins.find((pin) => pin.name === name)?.input ?? [];
        const word = `${cell.name}.${name}`;
        const levels = (value: Value): Value =>
          input.map((_, at) => (value[at] === Z ? X : (value[at] ?? X)));
        this.observe(word, levels(input), levels(given), (at) => `${word}[${at}]`);
      }
    }
  }

  private observe(word: string, expected: Value, actual: Value, nameOf: (at: number) => string): void {
    if (expected.length === 0) return;
    const { aig } = this.machine;
    const netlist = actual.map((net) => padOf(this.sides.netlist, net));
    const source = expected.map((net) => padOf(this.sides.source, net));
    this.outputs.push({ name: word, source, netlist });
    for (const [at, { data, enable }] of source.entries()) {
      const subject = { word, name: nameOf(at) };
      const isUnknown = aig.or(enable.unknown, aig.and(enable.value, data.unknown));
      const isIdle = aig.or(isUnknown, negate(enable.value));
      this.observations.push({
        ...subject,
        source: data.value,
        netlist: netlist[at].data.value,
        exempt: isIdle,
      });
      if (enable.value === netlist[at].enable.value) continue;
      this.observations.push({
        ...subject,
        source: enable.value,
        netlist: netlist[at].enable.value,
        exempt: isUnknown,
      });
    }
  }

  private notePairedLatches(): void {
    const { source, netlist } = this.sides;
    for (const [net, { anyOf }] of this.partners) {
      for (const state of [source.states.get(net), ...anyOf.map((term) => netlist.states.get(term.net))])
        if (state) this.pairedLatches.add(state.value);
    }
  }

  /** Goes round each loop a second time, which must change nothing that is seen or stored. */
  private claimSettlement(): void {
    const { aig, latches, stores, reads } = this.machine;
    const loops = [...this.sides.source.loops, ...this.sides.netlist.loops];
    if (loops.length === 0) return;
    const images = Int32Array.from({ length: aig.nodeCount }, (_, node) => 2 * node);
    for (const { held, value } of loops) images[nodeOf(held)] = value;
    for (let node = 1; node < images.length; node++)
      if (aig.isAnd(node)) images[node] = aig.copyNode(aig, node, images);
    const results = new Set([
      ...this.observations.flatMap(({ source, netlist }) => [source, netlist]),
      ...latches.flatMap(({ role, next }) => (role === "unknown" ? [] : [next])),
      ...stores.flatMap(({ writes }) => writes.flatMap(literalsOf)),
      ...reads.flatMap(({ address }) => address),
    ]);
    const subject = { word: "a loop of logic", name: "a loop of logic", exempt: FALSE };
    for (const source of results) {
      const netlist = translate(images, source);
      if (netlist !== source) this.settlements.push({ ...subject, source, netlist });
    }
  }

  /** With one clock that does nothing else, the steps without an edge show nothing new, so each step is an edge. */
  private simplifyClocks(): void {
    const { machine } = this;
    const { aig, clocks, tied } = machine;
    for (const [clock, latch] of clocks) if (machine.initialLevel(clock) === 0) latch.init = 0;
    if (clocks.size !== 1 || machine.isAsynchronous) return;
    const [[clock, last]] = clocks;
    if (aig.isAnd(nodeOf(clock)) || machine.roleOf(nodeOf(clock)).kind !== "free") return;
    const edge = aig.and(clock, negate(last.literal));
    if (machine.influence(this.roots(), nodeOf(edge))[nodeOf(clock)]) return;
    tied.set(nodeOf(clock), TRUE ^ (clock & 1)).set(nodeOf(last.literal), FALSE);
  }
}

/** A witness is preferred to a net that merely has the name. */
function findNamesakes({ source, netlist }: Pair): Map<Net, Partner> {
  const partners = new Map<Net, Partner>();
  const values = new Map(signalsOf(netlist).map(({ name, value }) => [name, value]));
  const signals = signalsOf(source);
  for (const suffix of [WITNESS_SUFFIX, ""]) {
    for (const { name: word, value } of signals) {
      const namesake = values.get(word + suffix);
      if (namesake?.length !== value.length) continue;
      for (const [at, net] of value.entries()) {
        const isFound = holdsState(source.driver(net)) && namesake[at] !== X && namesake[at] !== Z;
        if (!isFound || partners.has(net)) continue;
        const anyOf = [{ net: namesake[at], isInverted: false }];
        partners.set(net, { word, name: `${word}[${at}]`, anyOf, isInverted: false });
      }
    }
  }
  return partners;
}

function padOf({ netlist, bitOf }: Lowering, net: Net): Pad {
  const driver = isConstantNet(net) ? undefined : netlist.driver(net);
  if (!isKind(driver, "tristate"))
    return net === Z ? { data: LOW, enable: LOW } : { data: bitOf(net), enable: HIGH };
  return { data: bitOf(driver.cell.data[net - driver.output[0]]), enable: bitOf(driver.cell.enable) };
}
