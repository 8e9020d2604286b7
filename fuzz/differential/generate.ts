import { Random } from "../../test/support/random.js";
import { code, joined, type Part, reference, sparingIcarus } from "./code.js";
import type { Design, Module, Output } from "./design.js";
import { Expressions } from "./expression.js";
import {
  assignedWire,
  drivenWire,
  generatedWire,
  procedure,
  scratchArray,
  sharedWire,
  table,
} from "./logic.js";
import { newFunction, newTask } from "./routines.js";
import { plain, type Routine, type Scope, type Signal, typeOf, Workshop, withSignals } from "./scope.js";
import { newStorage } from "./storage.js";
import { newSignal } from "./variables.js";

/** A module that others may instantiate. Its ports are `clk`, `rst`, its inputs and the output `y`. */
interface Submodule {
  readonly module: Module;
  readonly name: Part;
  readonly inputCount: number;
}

/** A legal design without races, loops or latches. The same seed gives the same design. */
export function generateDesign(seed: number): Design {
  const random = new Random(seed);
  const submodules: Submodule[] = [];
  for (let count = random.below(3); count > 0; count--) submodules.push(newSubmodule(random, submodules));
  const shop = new Workshop(random);
  const inputs = newInputs(shop, 4, 6);
  const scope = new ModuleBody(shop, inputs, [], submodules).fill(3, 6);
  const observed = scope.signals.slice(inputs.length).filter(() => random.chance(0.6));
  const whole = observed.map(({ name, width }) => ({ value: name, width, mayBeUnknown: false }));
  const computed = shop.some(4, 6, () => {
    const allowsUnknown = random.chance(0.25);
    const value = new Expressions(shop, { ...scope, allowsUnknown }).any(1 + random.below(3));
    return { value, width: shop.width() + random.below(5), mayBeUnknown: allowsUnknown };
  });
  const outputs: Output[] = [...whole, ...computed].map((output, index) => ({
    ...output,
    name: `o${index}`,
  }));
  const top = { name: "top", parameters: "", ports: inputs.map(declareInput), definitions: shop.definitions };
  return {
    modules: [...submodules.map(({ module }) => module), top],
    inputs: inputs.map(({ width }, index) => ({ name: `i${index}`, width })),
    outputs,
  };
}

function newInputs(shop: Workshop, least: number, most: number): Signal[] {
  return shop.some(least, most, (index) => ({ ...shop.shape(), name: code`i${index}` }));
}

const declareInput = (input: Signal): Part => code`input ${typeOf(input)} ${input.name}`;

function newSubmodule(random: Random, earlier: readonly Submodule[]): Submodule {
  const shop = new Workshop(random);
  const inputs = newInputs(shop, 2, 3);
  const typed: Signal = { ...shop.shape(), name: code`P` };
  const untyped: Signal = { ...plain(4), name: code`Q`, isOpaque: true };
  const scope = new ModuleBody(shop, inputs, [typed, untyped], earlier).fill(1, 2);
  const result = shop.define();
  result.body = code`assign y = ${new Expressions(shop, scope).any(2)};`;
  const name = `sub${earlier.length}`;
  const parameters = code` #(parameter ${typeOf(typed)} P = 5, parameter Q = 3'sd6)`;
  const ports = [...inputs.map(declareInput), code`output ${typeOf(shop.shape())} y`];
  const module = { name, parameters, ports, definitions: shop.definitions };
  return { module, name: reference(result, name), inputCount: inputs.length };
}

/** Adds logic to a module piece by piece. Each piece reads only state and the pieces before it. */
class ModuleBody {
  private scope: Scope;
  private constants: Scope;
  private readonly tasks: Routine[];
  private readonly constantFunction: Routine;

  constructor(
    private readonly shop: Workshop,
    inputs: readonly Signal[],
    parameters: readonly Signal[],
    private readonly submodules: readonly Submodule[],
  ) {
    const functions: Routine[] = [];
    for (let count = shop.random.below(3); count > 0; count--)
      functions.push(newFunction(shop, [...functions]));
    this.tasks = shop.some(0, 1, () => newTask(shop));
    const seed: Signal = { ...plain(3), name: code`3'd5`, isOpaque: true };
    this.constantFunction = newFunction(shop, [], true);
    this.constants = {
      signals: [seed, ...parameters],
      memories: [],
      functions: [],
      isConstant: true,
    };
    this.scope = { signals: [...inputs, ...parameters], memories: [], functions };
  }

  /** Returns all that the module's outputs may read. */
  fill(mostStores: number, mostPieces: number): Scope {
    const { shop } = this;
    shop.some(0, 2, () => this.addParameter());
    shop.some(0, 1, () => this.addComputedParameter());
    const stores = shop.some(0, mostStores, () => newStorage(shop, this.constants));
    const memories = stores.flatMap((store) => store.memories);
    this.scope = {
      ...withSignals(
        this.scope,
        stores.flatMap((store) => store.signals),
      ),
      memories,
    };
    shop.some(1, mostPieces, () => {
      const signals = shop.choose([
        [4, () => assignedWire(shop, this.scope, 3)],
        [3, () => procedure(shop, this.scope)],
        [1, () => generatedWire(shop, this.scope, this.constants)],
        [0.7, () => table(shop, this.scope)],
        [0.7, () => sharedWire(shop, this.scope)],
        [0.7, () => scratchArray(shop, this.scope)],
        [this.submodules.length, () => this.instance()],
      ]);
      this.scope = withSignals(this.scope, signals);
    });
    for (const store of stores) store.drive(this.scope, this.tasks);
    return this.scope;
  }

  private addParameter(): void {
    const { shop } = this;
    const definition = shop.define();
    const parameter = newSignal(shop, definition, "C");
    const value = new Expressions(shop, this.constants).any(3);
    definition.declaration = code`localparam ${typeOf(parameter)} ${parameter.name} = ${value};`;
    this.constants = withSignals(this.constants, [parameter]);
    this.scope = withSignals(this.scope, [parameter]);
  }

  /** Icarus 11 gets widths and signs wrong in a function that it runs at elaboration, so it is given a wire. */
  private addComputedParameter(): void {
    const { shop } = this;
    const { name, arity } = this.constantFunction;
    const definition = shop.define();
    const parameter = newSignal(shop, definition, "C");
    const args = shop.some(arity, arity, () => new Expressions(shop, this.constants).any(2));
    const keyword = sparingIcarus("localparam", "wire");
    definition.declaration = code`${keyword} ${typeOf(parameter)} ${parameter.name} = ${name}(${joined(args, ", ")});`;
    this.scope = withSignals(this.scope, [parameter]);
  }

  private instance(): Signal[] {
    const { shop } = this;
    const { name, inputCount } = shop.random.pick(this.submodules);
    const constant = (): Part => new Expressions(shop, this.constants, true).any(1);
    const overrides = shop.random.pick([
      "",
      code`#(${constant()}, ${constant()}) `,
      code`#(.Q(${constant()})) `,
    ]);
    // Icarus 11 gets the width and sign of an expression wrong where it is connected to a port.
    const wires = shop
      .some(inputCount, inputCount, () => assignedWire(shop, this.scope, shop.random.below(2)))
      .flat();
    const inputs = joined(
      wires.map((wire) => wire.name),
      ", ",
    );
    return drivenWire(
      shop,
      (wire) => code`${name} ${overrides}${shop.name("u")} (clk, rst, ${inputs}, ${wire.name});`,
    );
  }
}
