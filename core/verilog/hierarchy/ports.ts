import { fail } from "../../diagnostics/diagnostic.js";
import type { Direction } from "../../netlist/cell.js";
import { repeat, type Value, Z } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import type { Bound } from "../binding/bound.js";
import { bindTarget } from "../binding/conversions.js";
import { findModport } from "../binding/names.js";
import type { Circuit } from "../circuit/circuit.js";
import { evaluate } from "../evaluation/evaluate.js";
import { CombinationalRun } from "../processes/combinational.js";
import type { Scope } from "../symbols/scope.js";
import type { ScopeName, Variable } from "../symbols/symbol.js";
import type { Type } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Body } from "./body.js";
import { portNamesOf } from "./connections.js";
import { interfacePortsOf, leavesOf } from "./interfaces.js";

/** A port as an instantiation sees it. */
export interface PortShape {
  readonly name: string;
  readonly direction: Direction;
  readonly type: Type;
  /** The value of an input that is left out. */
  readonly fallback?: { readonly scope: Scope; readonly expression: ast.Expression };
}

export interface ModulePort extends PortShape, ast.Name {
  /** What it is joined to inside the module. */
  readonly inside: Bound;
}

export function findPorts(body: Body): ModulePort[] {
  const { scope, definition } = body;
  const names = portNamesOf(definition.syntax);
  const ports = definition.syntax.ports.flatMap((port, position): ModulePort[] => {
    const { range } = port;
    const syntax =
      port.kind === "port-reference" ? port.value : { kind: "identifier" as const, name: port.name, range };
    if (!syntax || (syntax.kind === "identifier" && scope.entities.get(syntax.name)?.kind === "forward")) {
      return [];
    }
    const inside = bindTarget(new Binder(scope), syntax);
    const declaration = declarationBehind(inside);
    const direction = declaration.direction === "ref" ? "inout" : declaration.direction;
    const expression = direction === "input" ? declaration.initializer : undefined;
    const fallback = expression && { scope, expression };
    return [
      { name: names[position], range: declaration.range, direction, type: inside.type, inside, fallback },
    ];
  });
  const listed = new Set(ports.flatMap((port) => variablesIn(port.inside)));
  const stray = scope.variables.find((variable) => variable.port && !listed.has(variable));
  if (stray) fail("unknown-port", `'${stray.name}' is not in the module's list of ports`, stray.range);
  return ports;
}

/** The signals of the top module's interface ports, each as a port named `bus.signal`. */
export function flattenInterfacePorts(body: Body): ModulePort[] {
  return interfacePortsOf(body).flatMap((port) => {
    const handle = body.scope.member(port.name);
    return handle?.kind === "scope" || handle?.kind === "scope-array"
      ? leavesOf(handle).flatMap(signalsOf)
      : [];
  });
}

/** Feeds a port with what comes in, and returns what goes out. */
export function attachPort(
  circuit: Circuit,
  { direction, inside }: Pick<ModulePort, "direction" | "inside">,
  input: Value,
): Value {
  const run = new CombinationalRun(circuit);
  if (direction === "output") return evaluate(run, inside);
  if (direction === "input") {
    circuit.driveTarget(run, inside, input);
    return [];
  }
  const output = repeat(Z, input.length);
  // With places for its bits, each span tells which part of the port it is.
  for (const { signal, offset, data: places } of circuit.spansOf(run, inside, [...input.keys()])) {
    const sent = signal.openPassage(
      offset,
      places.map((place) => input[place]),
      inside.range,
    );
    for (const [bit, place] of places.entries()) output[place] = sent[bit];
  }
  return output;
}

export function variablesIn(bound: Bound): Variable[] {
  if (bound.kind === "variable") return [bound.variable];
  if (bound.kind === "concatenation") return bound.parts.flatMap(variablesIn);
  return bound.kind === "select" || bound.kind === "field" ? variablesIn(bound.base) : [];
}

function declarationBehind(inside: Bound): ast.PortDeclaration {
  const [first, ...others] = variablesIn(inside).map(({ port, name }) => {
    return (
      port ??
      fail(
        "missing-direction",
        `the port '${name}' is not declared as an input, an output or an inout`,
        inside.range,
      )
    );
  });
  if (!first || others.some((other) => other.direction !== first.direction)) {
    fail("missing-direction", "the parts of a port must have one direction", inside.range);
  }
  return first;
}

function signalsOf(handle: ScopeName): ModulePort[] {
  const scope = handle.scope.value;
  const modport = handle.modport && findModport(scope, handle.modport.name);
  const own = scope.variables.filter((variable) => variable.port?.direction === "input");
  const inputs = own.map(({ name, range }): ast.ModportPort => ({ name, range, direction: "input" }));
  const rest = scope.variables.map(
    ({ name, range }): ast.ModportPort => ({ name, range, direction: "inout" }),
  );
  const listed = (modport?.ports ?? rest).filter(
    ({ name }) => !own.some((variable) => variable.name === name),
  );
  return [...inputs, ...listed].map(({ name, range, direction, value }) => {
    const inside = new Binder(scope).bind(value ?? { kind: "identifier", name, range });
    return {
      name: scope.prefix + name,
      range,
      direction: direction === "ref" ? "inout" : direction,
      type: inside.type,
      inside,
    };
  });
}
