import { type Diagnostics, fail } from "../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../core/diagnostics/source.js";
import type { GenericCell, GenericModule, Wire } from "../core/formats/generic/module.js";
import type { Origin } from "../core/netlist/netlist.js";
import type { Properties } from "../core/netlist/property.js";
import { FIRST_SIGNAL, fromDigits, type Net, type Value } from "../core/netlist/value.js";
import {
  decodeProperty,
  type JsonBit,
  type JsonBus,
  type JsonCell,
  type JsonModule,
  type JsonProperties,
} from "./format.js";
import { keysOfPointer, locateKeys, type Place, placeOf } from "./locate.js";
import schema from "./schema.json" with { type: "json" };

/** What the schema lets a file hold, where `JsonModule` is what we write. */
interface StoredModule extends Partial<Omit<JsonModule, "cells">> {
  parameter_default_values?: JsonProperties;
  cells?: Record<string, Partial<JsonCell> & Pick<JsonCell, "type" | "connections">>;
  memories?: Record<
    string,
    { width: number; size: number; start_offset?: number; attributes?: JsonProperties }
  >;
}

interface StoredNetlist {
  modules: Record<string, StoredModule>;
}

/** Parses and checks a JSON netlist. `buildNetlist` gives each module its meaning. */
export async function readJson(file: SourceFile, diagnostics: Diagnostics): Promise<GenericModule[]> {
  const data = parseJson(file);
  const root = locateKeys(file);
  const { Ajv } = await import("ajv");
  const fits = new Ajv({ allowUnionTypes: true, validateSchema: false }).compile<StoredNetlist>(schema);
  if (!fits(data)) {
    const [{ instancePath, message }] = fits.errors ?? [];
    const path = keysOfPointer(instancePath);
    fail("invalid-netlist", `${path.join(".") || "the netlist"} ${message}`, placeOf(root, ...path).range);
  }
  const modules = inFileOrder(data.modules, placeOf(root, "modules"), (name, module, place) =>
    new ModuleReader(module, place).read(name),
  );
  if (modules.length === 0) diagnostics.warn("empty-file", `'${file.path}' holds no module`);
  return modules;
}

export function parseJson(file: SourceFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const start = Number(/at position (\d+)/.exec(error.message)?.[1] ?? firstBadOffset(file.text));
    const reason = error.message.replace(/( in JSON)? at position.*|, .*is not valid JSON/s, "");
    fail("syntax-error", `this is not JSON: ${reason}`, {
      file,
      start,
      end: Math.min(start + 1, file.text.length),
    });
  }
}

/** Node gives no position for an unexpected token, so find the shortest beginning that has one. */
function firstBadOffset(text: string): number {
  const isBad = (length: number): boolean => {
    try {
      JSON.parse(text.slice(0, length));
      return false;
    } catch (error) {
      return `${error}`.includes("is not valid JSON");
    }
  };
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (isBad(middle)) bad = middle;
    else good = middle;
  }
  return good;
}

function inFileOrder<Stored, Result>(
  members: Record<string, Stored> | undefined,
  place: Place,
  read: (name: string, stored: Stored, place: Place) => Result,
): Result[] {
  if (!members) return [];
  return Array.from(place.members ?? [], ([name, own]) => read(name, members[name], own));
}

function decodeAll(properties: JsonProperties = {}): Properties {
  return new Map(Object.entries(properties).map(([name, encoded]) => [name, decodeProperty(encoded)]));
}

const originOf = ({ range }: Place): Origin => ({ range, scope: "" });

class ModuleReader {
  private readonly nets = new Map<number, Net>();

  constructor(
    private readonly stored: StoredModule,
    private readonly place: Place,
  ) {}

  read(name: string): GenericModule {
    const { stored, place } = this;
    const names = inFileOrder(stored.netnames, placeOf(place, "netnames"), this.wire);
    const byName = new Map(names.map((wire) => [wire.name, wire]));
    const ports = inFileOrder(stored.ports, placeOf(place, "ports"), (port, bus, own) => {
      const wire = this.wire(port, bus, own);
      const attributes = byName.get(port)?.attributes ?? wire.attributes;
      byName.delete(port);
      return { ...wire, attributes, direction: bus.direction };
    });
    const memories = inFileOrder(stored.memories, placeOf(place, "memories"), (memory, shape, own) => ({
      name: memory,
      width: shape.width,
      depth: shape.size,
      offset: shape.start_offset ?? 0,
      attributes: decodeAll(shape.attributes),
      origin: originOf(own),
    }));
    const cells = inFileOrder(stored.cells, placeOf(place, "cells"), this.cell);
    return {
      name,
      attributes: decodeAll(stored.attributes),
      parameters: decodeAll(stored.parameter_default_values),
      range: place.range,
      ports,
      wires: [...byName.values()],
      cells,
      memories,
      aliases: [],
      processes: [],
      netLimit: FIRST_SIGNAL + this.nets.size,
    };
  }

  private value(bits: readonly JsonBit[]): Value {
    return bits.map((bit) => {
      if (typeof bit === "string") return fromDigits(bit)[0];
      const net = this.nets.get(bit) ?? FIRST_SIGNAL + this.nets.size;
      this.nets.set(bit, net);
      return net;
    });
  }

  private readonly wire = (
    name: string,
    bus: JsonBus & { attributes?: JsonProperties },
    place: Place,
  ): Wire => ({
    name,
    bits: this.value(bus.bits),
    offset: bus.offset ?? 0,
    upto: bus.upto === 1,
    signed: bus.signed === 1,
    attributes: decodeAll(bus.attributes),
    origin: originOf(place),
  });

  private readonly cell = (
    name: string,
    cell: NonNullable<StoredModule["cells"]>[string],
    place: Place,
  ): GenericCell => {
    const directions = new Map(Object.entries(cell.port_directions ?? {}));
    return {
      name,
      type: cell.type,
      parameters: decodeAll(cell.parameters),
      attributes: decodeAll(cell.attributes),
      connections: Object.entries(cell.connections).map(([port, bits]) => ({
        port,
        bits: this.value(bits),
        direction: directions.get(port),
      })),
      origin: originOf(place),
    };
  };
}
