import { fail } from "../../diagnostics/diagnostic.js";
import { Builder } from "../../netlist/builder.js";
import type { Pin } from "../../netlist/cell.js";
import { addCheck, addSource, formalCells, formalTypeOf, identical, pinInput } from "../../netlist/formal.js";
import { declare, Netlist, type Port, portWidth } from "../../netlist/netlist.js";
import { mapInputs, pinOutputs, plainFlipFlop } from "../../netlist/operands.js";
import { NO_PROPERTIES } from "../../netlist/property.js";
import { type Net, ONE, type Value, X, Z, ZERO } from "../../netlist/value.js";
import { mayRelease } from "../../passes/tristates.js";

export interface MiterOptions {
  /** Whether an x from the gold design matches any level. */
  readonly ignoresGoldX?: boolean;
  readonly hasOutputs?: boolean;
  readonly hasComparisons?: boolean;
  readonly hasAssertion?: boolean;
}

/** A module that gives two others the same inputs. Its output `trigger` is high while their outputs differ. */
export function buildMiter(gold: Netlist, gate: Netlist, name: string, options: MiterOptions): Netlist {
  requireSamePorts(gold, gate);
  const builder = new Builder(new Netlist(name), gold.origin);
  const { netlist } = builder;
  const inputs = addInputs(netlist, gold, (port) => `in_${port}`);
  const [golden, gated] = [
    instantiate(builder, gold, "gold", inputs),
    instantiate(builder, gate, "gate", inputs),
  ];
  const agreements = Array.from(golden, ([port, wanted]) => {
    const actual = gated.get(port) ?? [];
    const ignored = options.ignoresGoldX ? wanted.map((net) => identical(builder, [net], [X])) : undefined;
    const masked = (value: Value): Value => (ignored ? builder.or(value, ignored) : value);
    const agrees = identical(builder, masked(wanted), masked(actual));
    if (options.hasOutputs) {
      addOutput(netlist, `gold_${port}`, wanted);
      addOutput(netlist, `gate_${port}`, actual);
    }
    if (options.hasComparisons) addOutput(netlist, `cmp_${port}`, [agrees]);
    return agrees;
  });
  const allAgree = builder.all(agreements);
  if (options.hasAssertion) addCheck(builder, "$assert", allAgree, ONE, "outputs_agree");
  addOutput(netlist, "trigger", [builder.notBit(allAgree)]);
  return netlist;
}

/** Replaces a module's assertions by an output `trigger`, which is high while one fails and no assumption has. */
export function addTrigger(netlist: Netlist, keepsOutputs: boolean): void {
  const builder = new Builder(netlist, netlist.origin);
  const [failure, violation] = (["$assert", "$assume"] as const).map((type) =>
    builder.any(
      formalCells(netlist, type).map((node) => {
        netlist.remove(node);
        const [holds, isEnabled] = ["A", "EN"].map((pin) =>
          identical(builder, pinInput(node.cell, pin), [ONE]),
        );
        return builder.andBits(isEnabled, builder.notBit(holds));
      }),
    ),
  );
  if (!keepsOutputs) netlist.ports = netlist.ports.filter(({ direction }) => direction !== "output");
  if (netlist.ports.some(({ name }) => name === "trigger"))
    fail("duplicate-name", `'${netlist.name}' already has a port 'trigger'`, netlist.origin.range);
  netlist.names = netlist.names.filter(({ name }) => name !== "trigger");
  addOutput(netlist, "trigger", [builder.andBits(failure, builder.notBit(everHigh(builder, violation)))]);
  netlist.sweep();
}

function everHigh(builder: Builder, now: Net): Net {
  if (now === ZERO) return now;
  const ever = builder.netlist.placeholder(1);
  const [before] = builder.emit({
    ...plainFlipFlop(ever, addSource(builder, "$global_clock")[0]),
    init: [ZERO],
  });
  builder.netlist.replace(ever, [builder.orBits(now, before)]);
  return ever[0];
}

export function requireSamePorts(gold: Netlist, gate: Netlist): void {
  const describe = (port: Port): string => `${port.direction} '${port.name}' of ${portWidth(port)} bits`;
  for (const [own, other] of [
    [gold, gate],
    [gate, gold],
  ]) {
    const offered = new Set(other.ports.map(describe));
    const stray = own.ports.find((port) => !offered.has(describe(port)));
    if (stray)
      fail(
        "port-mismatch",
        `'${own.name}' has an ${describe(stray)}, and '${other.name}' has not`,
        stray.origin.range,
      );
  }
}

/** Gives a netlist an input for each port that brings something into `module`. They are keyed by the port. */
export function addInputs(
  netlist: Netlist,
  module: Netlist,
  rename: (port: string) => string,
): Map<string, Value> {
  const ports = module.ports.filter(({ direction }) => direction !== "output");
  return new Map(
    ports.map((port) => [
      port.name,
      netlist.addPort({ ...port, name: rename(port.name) }, "input", portWidth(port)).input,
    ]),
  );
}

export function addOutput(netlist: Netlist, name: string, value: Value): void {
  netlist.addPort(declare(name, netlist.origin), "output", value.length).output = value;
}

/** Places a module, and returns what it drives on each port. */
export function instantiate(
  builder: Builder,
  module: Netlist,
  name: string,
  inputs: ReadonlyMap<string, Value>,
): Map<string, Value> {
  const pins = module.ports.map(
    (port): Pin => ({
      name: port.name,
      direction: port.direction,
      width: portWidth(port),
      input: inputs.get(port.name) ?? [],
    }),
  );
  const cell = {
    kind: "instance",
    type: module.name,
    name,
    parameters: NO_PROPERTIES,
    attributes: NO_PROPERTIES,
    pins,
  } as const;
  const outputs = pinOutputs(cell, builder.emit(cell));
  return new Map(
    pins.flatMap((pin, index) => (pin.direction === "input" ? [] : [[pin.name, outputs[index]] as const])),
  );
}

/** Makes what nothing drives x, so that it is the same in both halves of a comparison. */
export function undefineOpenWires(netlist: Netlist): void {
  const close = (net: Net): Net => (net === Z ? X : net);
  for (const node of netlist.nodes()) {
    const { cell } = node;
    // A bus may still be resolved, and a primitive's model may give an open pin a level of its own.
    const needsZ =
      cell.kind === "bus" || mayRelease(cell) || (cell.kind === "instance" && !formalTypeOf(cell));
    if (!needsZ) node.cell = mapInputs(cell, close);
  }
  for (const port of netlist.ports) port.output = port.output.map(close);
  for (const name of netlist.names) name.value = name.value.map(close);
}
