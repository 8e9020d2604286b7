import { fail } from "../../diagnostics/diagnostic.js";
import type { Instance as InstanceCell } from "../../netlist/cell.js";
import type { Signature } from "../../netlist/design.js";
import { pinOutputs } from "../../netlist/operands.js";
import { NO_PROPERTIES, type Properties, type Property, textProperty } from "../../netlist/property.js";
import { isKnown } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import { constantOf } from "../binding/constants.js";
import type { Circuit } from "../circuit/circuit.js";
import { bitsToText } from "../evaluation/numbers.js";
import { attributesOf, toProperty } from "../symbols/properties.js";
import { vectorType } from "../symbols/type.js";
import type { Body } from "./body.js";
import { connectionsOf, portNamesOf } from "./connections.js";
import type { Instance, InstanceGroup } from "./instance.js";
import { interfacePortsOf } from "./interfaces.js";

import { attachPort, type PortShape } from "./ports.js";
import { Wiring } from "./wiring.js";

/** Gives the name of the netlist for a module with its parameters, and sees that it gets built. */
export type Registrar = (body: Body) => string;

/** An instantiation whose connections are bound, and which becomes cells or wires once nothing more can embed it. */
export class Placement {
  private readonly wirings: Wiring[];

  constructor(
    private readonly circuit: Circuit,
    readonly group: InstanceGroup,
  ) {
    const members = group.members.value;
    const target = members[0].target;
    const isExternal = !("syntax" in target);
    const ports = isExternal ? externalPorts(target) : members[0].body.value.ports.value;
    const connections = connectionsOf(
      group,
      isExternal ? ports.map((port) => port.name) : portNamesOf(target.syntax),
    );
    this.wirings = ports.flatMap((port) => {
      const syntax = connections.get(port.name);
      if (syntax) return [new Wiring(circuit, group.scope, syntax, port, members.length)];
      if (connections.has(port.name)) return [];
      if (port.fallback) {
        return [new Wiring(circuit, port.fallback.scope, port.fallback.expression, port, members.length)];
      }
      if (!group.syntax.wildcard || isExternal) return [];
      return fail("unknown-name", `.* finds nothing named '${port.name}' to connect`, group.syntax.range);
    });
    if (!isExternal) for (const member of members) this.prepare(member);
  }

  connect(register: Registrar): void {
    const { circuit, group, wirings } = this;
    circuit.locate(group.syntax.range);
    for (const member of group.members.value) {
      member.isConnected = true;
      const pins = wirings.map((wiring) => wiring.pin(member.place));
      if (member.isEmbedded) {
        this.connectEmbedded(member);
        continue;
      }
      const attributes = attributesOf(group.scope, group.syntax.attributes);
      const cell: InstanceCell = {
        kind: "instance",
        name: member.name,
        attributes,
        pins,
        ...identify(member, register),
      };
      const outputs = pinOutputs(cell, circuit.logic.emit(cell));
      for (const [place, wiring] of wirings.entries()) wiring.accept(outputs[place]);
    }
  }

  private prepare(member: Instance): void {
    const body = member.body.value;
    const widths = new Map(body.ports.value.map((port) => [port.name, port.type.width]));
    if (this.wirings.some(({ port }) => widths.get(port.name) !== port.type.width)) {
      fail("unsupported", "the instances of an array must have ports of one width", this.group.syntax.range);
    }
    const interfacePorts = interfacePortsOf(body);
    for (const port of interfacePorts) body.scope.member(port.name);
    if (body.definition.syntax.kind === "interface" || interfacePorts.length > 0) member.embed();
  }

  private connectEmbedded(member: Instance): void {
    for (const port of member.body.value.ports.value) {
      const wiring = this.wirings.find((candidate) => candidate.port.name === port.name);
      if (wiring) wiring.accept(attachPort(this.circuit, port, wiring.pin(member.place).input));
    }
  }
}

function externalPorts(signature: Signature): PortShape[] {
  return signature.ports.map(({ name, direction, width }) => ({ name, direction, type: vectorType(width) }));
}

/** The type of an instance's cell. Only a primitive or a black box keeps its parameters. */
function identify(member: Instance, register: Registrar): { type: string; parameters: Properties } {
  const target = member.target;
  if (!("syntax" in target)) return { type: target.name, parameters: primitiveParameters(member, target) };
  const body = member.body.value;
  return { type: register(body), parameters: target.isBlackBox ? givenParameters(body) : NO_PROPERTIES };
}

function primitiveParameters(member: Instance, { parameters: defaults }: Signature): Properties {
  const parameters = new Map<string, Property>();
  for (const [name, { scope, expression }] of member.settings([...defaults.keys()])) {
    const given = toProperty(constantOf(new Binder(scope), expression));
    parameters.set(name, likeDefault(given, defaults.get(name)));
  }
  return parameters;
}

function givenParameters({ scope, overrides }: Body): Properties {
  const parameters = new Map<string, Property>();
  for (const name of overrides.keys()) {
    const entity = scope.member(name);
    if (entity?.kind === "parameter") parameters.set(name, toProperty(entity.constant.value));
  }
  return parameters;
}

/** A word that has passed through a vector on its way to a primitive is a word again. */
function likeDefault(given: Property, declared: Property | undefined): Property {
  const wantsWord = declared?.kind === "text" && /^[A-Z]/.test(declared.text);
  const text = wantsWord && given.kind === "bits" && isKnown(given.bits) ? bitsToText(given.bits) : "";
  return /^[A-Z]\w+$/.test(text) ? textProperty(text) : given;
}
