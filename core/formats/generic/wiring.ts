import { fail } from "../../diagnostics/diagnostic.js";
import { DisjointSets } from "../../disjoint-sets.js";
import { Builder } from "../../netlist/builder.js";
import type { Bus } from "../../netlist/cell.js";
import { Netlist, type Origin, type Port } from "../../netlist/netlist.js";
import { isSet } from "../../netlist/property.js";
import { FIRST_SIGNAL, isConstantNet, isKnownNet, type Net, type Value, X, Z } from "../../netlist/value.js";
import { bitName } from "../naming.js";
import type { Assignment, GenericModule, Wire } from "./module.js";

/** Each looks through what the earlier ones built, for resets, initial values and addresses. */
type Phase = "logic" | "registers" | "memories";

/**
 * Turns a module's wires, which have no direction, into nets that each have one driver. Until `connect`, a
 * wire is a placeholder with the same number. What must look through wires is built after that, by `defer`.
 */
export class Wiring {
  readonly netlist: Netlist;
  readonly builder: Builder;
  private readonly groups: DisjointSets;
  /** These tables are indexed by the leader of a group. */
  private readonly drivers: (Net[] | undefined)[];
  private readonly initialLevels: Uint8Array;
  private readonly resolutions = new Map<Net, Bus["resolution"]>();
  private readonly pads = new Map<Net, Net>();
  private readonly deferred: { phase: Phase; origin: Origin; build: () => void }[] = [];
  private readonly reservations: Assignment[] = [];
  private readonly allWires: readonly Wire[];
  private bitNames: Map<Net, { name: string; origin: Origin }> | undefined;

  constructor(private readonly module: GenericModule) {
    this.netlist = new Netlist(module.name);
    this.netlist.origin = { range: module.range, scope: "" };
    this.netlist.placeholder(module.netLimit - FIRST_SIGNAL);
    this.builder = new Builder(this.netlist, this.netlist.origin);
    this.groups = new DisjointSets(module.netLimit);
    this.drivers = new Array<Net[] | undefined>(module.netLimit);
    this.initialLevels = new Uint8Array(module.netLimit).fill(X);
    this.allWires = [...module.ports, ...module.wires];
    this.joinAliases();
    for (const { attributes, bits } of this.allWires) {
      const init = attributes.get("init");
      if (init?.kind === "bits") this.setInitial(bits, init.bits);
    }
    this.addPorts();
  }

  read(bits: Value): Value {
    return bits.map(this.groups.leader);
  }

  drive(bits: Value, value: Value): void {
    for (const [bit, wire] of bits.entries()) {
      const leader = this.groups.leader(wire);
      if (isKnownNet(leader)) this.failTwoDrivers(wire);
      if (isConstantNet(leader)) continue;
      this.drivers[leader] ??= [];
      this.drivers[leader].push(value[bit]);
    }
  }

  isDriven(wire: Net): boolean {
    const leader = this.groups.leader(wire);
    return isConstantNet(leader) || this.drivers[leader] !== undefined;
  }

  isPad(wire: Net): boolean {
    return this.pads.has(this.groups.leader(wire));
  }

  initialOf(bits: Value): Value {
    return this.read(bits).map((leader) => this.initialLevels[leader]);
  }

  setInitial(bits: Value, levels: Value): void {
    for (const [bit, leader] of this.read(bits).entries()) {
      if (isKnownNet(levels[bit])) this.initialLevels[leader] = levels[bit];
    }
  }

  /** Drives `bits` with placeholders, which deferred work can tell apart, and then passes to `fulfil`. */
  reserve(bits: Value): Value {
    const reserved = this.netlist.placeholder(bits.length);
    this.drive(bits, reserved);
    return reserved;
  }

  fulfil(reserved: Value, value: Value): void {
    this.reservations.push({ target: reserved, source: value });
  }

  defer(phase: Phase, build: () => void): void {
    this.deferred.push({ phase, origin: this.builder.origin, build });
  }

  /** Gives every wire its driver, and every port its output. */
  connect(): void {
    const { netlist, groups, drivers } = this;
    const merged: Net[] = [0, 1, 2, 3];
    for (let net = FIRST_SIGNAL; net < this.module.netLimit; net++) {
      if (groups.leader(net) !== net) continue;
      const unconnected = this.initialLevels[net] === X ? Z : this.initialLevels[net];
      merged[net] = this.merge(net, drivers[net] ?? [unconnected]);
      netlist.replaceNet(net, this.pads.get(net) ?? merged[net]);
    }
    for (const [index, { bits, direction }] of this.module.ports.entries()) {
      const port = netlist.ports[index];
      const isOwnPad = (leader: Net, bit: number): boolean => this.pads.get(leader) === port.input[bit];
      if (direction === "input") continue;
      port.output = this.read(bits).map((leader, bit) =>
        direction === "inout" && isOwnPad(leader, bit) ? merged[leader] : leader,
      );
    }
  }

  runDeferred(phase: Phase): void {
    for (const { origin, build } of this.deferred.filter((work) => work.phase === phase)) {
      this.builder.origin = origin;
      build();
    }
    for (const { target, source } of this.reservations.splice(0)) this.netlist.replace(target, source);
  }

  /** A wired AND or OR has each of its assignments as a driver. Every other alias is a short. */
  private joinAliases(): void {
    const wired = new Map<Net, Bus["resolution"]>();
    for (const { attributes, bits } of this.allWires) {
      const resolution = isSet(attributes, "wand") ? "and" : isSet(attributes, "wor") ? "or" : undefined;
      if (resolution) for (const net of bits) wired.set(net, resolution);
    }
    const assignments: [Net, Net][] = [];
    for (const { target, source } of this.module.aliases) {
      for (const [bit, net] of target.entries()) {
        if (wired.has(net) || source[bit] === X) assignments.push([net, source[bit]]);
        else if (source[bit] !== Z && net !== X && net !== Z) this.short(net, source[bit]);
      }
    }
    for (const [net, resolution] of wired) this.resolutions.set(this.groups.leader(net), resolution);
    for (const [net, source] of assignments) {
      if (source !== X || !this.isDriven(net)) this.drive([net], this.read([source]));
    }
  }

  private short(a: Net, b: Net): void {
    const [first, second] = this.read([a, b]);
    if (first !== second && isKnownNet(first) && isKnownNet(second)) this.failTwoDrivers(a);
    this.groups.join(a, b);
  }

  private addPorts(): void {
    for (const { bits, direction, ...declaration } of this.module.ports) {
      const port: Port = this.netlist.addPort(declaration, direction, bits.length);
      if (direction === "input") this.drive(bits, port.input);
      if (direction !== "inout") continue;
      for (const [bit, leader] of this.read(bits).entries()) {
        if (!isConstantNet(leader) && !this.pads.has(leader)) this.pads.set(leader, port.input[bit]);
      }
    }
  }

  private merge(leader: Net, given: readonly Net[]): Net {
    const drivers = given.length > 1 ? given.filter((driver) => driver !== X) : given;
    if (drivers.length <= 1) return drivers[0] ?? X;
    const { name, origin } = this.describe(leader);
    const resolution = this.resolutions.get(leader) ?? "exclusive";
    return this.netlist.add({ kind: "bus", name, resolution, drivers }, origin).output[0];
  }

  /** The first of a net's names that the source gave, or else any. */
  private describe(net: Net): { name: string; origin: Origin } {
    if (!this.bitNames) {
      this.bitNames = new Map();
      const isMadeUp = (wire: Wire): number => Number(wire.name.startsWith("$"));
      for (const wire of this.allWires.toSorted((a, b) => isMadeUp(a) - isMadeUp(b)).reverse()) {
        for (const [bit, own] of wire.bits.entries()) {
          const description = { name: bitName(wire, wire.bits.length, bit), origin: wire.origin };
          this.bitNames.set(own, description).set(this.groups.leader(own), description);
        }
      }
    }
    return this.bitNames.get(net) ?? { name: "an unnamed net", origin: this.builder.origin };
  }

  private failTwoDrivers(wire: Net): never {
    const { name, origin } = isConstantNet(wire)
      ? { name: "a constant", origin: this.builder.origin }
      : this.describe(wire);
    fail("multiple-drivers", `${name} has a second driver beside its constant value`, origin.range);
  }
}
