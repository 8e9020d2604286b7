import type { SourceRange } from "../../diagnostics/source.js";
import { NO_PROPERTIES } from "../../netlist/property.js";
import { type Net, ONE, repeat, type Value, ZERO } from "../../netlist/value.js";
import type { BoundConstant } from "../binding/bound.js";
import { patchesFor, spread, type Write } from "../evaluation/assign.js";
import { runsOf } from "../evaluation/numbers.js";
import { liesWithin, picksWord, type Selection, type Step } from "../evaluation/selection.js";
import type { Paths } from "../procedures/paths.js";
import type { Variable } from "../symbols/symbol.js";
import { isUnpackedArray, unpackedDimensions, wordType } from "../symbols/type.js";
import { AddressMap } from "./address-map.js";
import type { ArrayUse, WordWrite } from "./array-use.js";
import type { Circuit } from "./circuit.js";

/** A word, and how many of a selection's steps led to it. */
interface FetchedWord {
  readonly word: Value;
  readonly steps: number;
}

/** A table of constants with this many bits is offered to memory inference, rather than built from muxes. */
const LARGE_TABLE = 512;

/** One process's accesses to the arrays that may yet become memories. */
export class MemoryPorts {
  readonly writes = new Map<ArrayUse, WordWrite[]>();

  constructor(private readonly circuit: Circuit) {}

  read({ root, steps }: Selection): FetchedWord | undefined {
    if (!isUnpackedArray(root.type)) return undefined;
    if (root.kind === "constant") return this.readTable(root, steps);
    const array = root.kind === "variable" ? this.candidate(root.variable, steps) : undefined;
    if (!array || array.isSplit) return undefined;
    const { logic, netlist } = this.circuit;
    const { addresses, signal } = array;
    const indices = steps.slice(0, addresses.dimensions.length);
    const offset = fixedOffset(indices);
    if (Number.isNaN(offset)) return undefined;
    const word =
      offset === undefined ? netlist.placeholder(signal.wordWidth) : signal.read(offset, signal.wordWidth);
    if (offset === undefined) array.reads.push({ steps: indices, data: word, origin: logic.origin });
    const earlier = this.writes.get(array)?.filter((write) => write.blocking) ?? [];
    const latest = earlier.reduce((stale, write) => this.forward(write, addresses, indices, stale), word);
    return this.fetched(latest, addresses, indices);
  }

  /** Takes a write in a clocked block as a port, unless the array is known to be registers. */
  write({ variable, steps, data }: Write, blocking: boolean, paths: Paths, range: SourceRange): boolean {
    const array = this.candidate(variable, steps);
    if (!array) {
      this.circuit.signalOf(variable).array?.preclude("several of its words are assigned at once", range);
    }
    if (!array || array.isSplit) return false;
    const { logic } = this.circuit;
    const { addresses, signal } = array;
    const indices = steps.slice(0, addresses.dimensions.length);
    const offset = fixedOffset(indices);
    if (Number.isNaN(offset)) return true;
    if (offset !== undefined) array.noteFixedWrite(offset, range);
    const enable = logic.andBits(paths.condition(), addresses.isSafe(logic, indices));
    const patches = patchesFor(logic, steps.slice(indices.length), data);
    const enabled = patches.map((patch) => ({ ...patch, condition: logic.andBits(enable, patch.condition) }));
    const writes = this.writes.get(array) ?? [];
    writes.push({ steps: indices, ...spread(enabled, signal.wordWidth), blocking, range });
    this.writes.set(array, writes);
    return true;
  }

  /** The array, if the steps lead to one of its words. */
  private candidate(variable: Variable, steps: readonly Step[]): ArrayUse | undefined {
    const array = variable.automatic ? undefined : this.circuit.signalOf(variable).array;
    const count = array?.addresses.dimensions.length ?? 0;
    if (!array || !picksWord(steps, count)) return undefined;
    array.hasVariableIndex ||= steps.some((step, place) => place < count && step.kind === "moving");
    return array;
  }

  /** What a read sees after a blocking write in the same block. */
  private forward(write: WordWrite, addresses: AddressMap, steps: readonly Step[], stale: Value): Value {
    const { logic } = this.circuit;
    const isSame = logic.equal(addresses.address(logic, write.steps), addresses.address(logic, steps));
    const word = [...stale];
    for (const { key, low, high } of runsOf(write.mask)) {
      const fresh = logic.mux(
        logic.andBits(key, isSame),
        write.data.slice(low, high),
        stale.slice(low, high),
      );
      for (let bit = low; bit < high; bit++) word[bit] = fresh[bit - low];
    }
    return word;
  }

  private readTable(table: BoundConstant, steps: readonly Step[]): FetchedWord | undefined {
    if (table.value.length < LARGE_TABLE || !steps.some((step) => step.kind === "moving")) return undefined;
    const addresses = new AddressMap(unpackedDimensions(table.type));
    const indices = steps.slice(0, addresses.dimensions.length);
    if (!picksWord(steps, addresses.dimensions.length) || fixedOffset(indices) !== undefined) {
      return undefined;
    }
    const { logic } = this.circuit;
    const { width } = wordType(table.type);
    const memory = this.romFor(table, addresses, width);
    const address = addresses.address(logic, indices);
    return this.fetched(logic.emit({ kind: "memoryRead", memory, address, width }), addresses, indices);
  }

  private romFor({ value, name = "table" }: BoundConstant, addresses: AddressMap, width: number): Net {
    const { logic, tables } = this.circuit;
    const known = tables.get(value);
    if (known !== undefined) return known;
    const contents = { width, depth: addresses.depth, init: addresses.arrange(value, width) };
    const [memory] = logic.emit({ kind: "memory", name, ...contents, writes: [], attributes: NO_PROPERTIES });
    tables.set(value, memory);
    return memory;
  }

  /** Outside a two-state array there are zeros. */
  private fetched(word: Value, addresses: AddressMap, indices: readonly Step[]): FetchedWord {
    const { logic } = this.circuit;
    const isValid = indices[0].whole.fourState ? ONE : addresses.isInRange(logic, indices);
    return { word: logic.mux(isValid, word, repeat(ZERO, word.length)), steps: indices.length };
  }
}

/** Where constant indices lead: NaN if one is out of range, and nothing if one is not constant. */
function fixedOffset(indices: readonly Step[]): number | undefined {
  if (indices.some((step) => step.kind === "fixed" && !liesWithin(step))) return Number.NaN;
  let offset = 0;
  for (const step of indices) {
    if (step.kind === "moving") return undefined;
    offset += step.offset;
  }
  return offset;
}
