import { type Net, repeat, type Value, X, ZERO } from "../../netlist/value.js";
import type { Patch } from "../evaluation/assign.js";
import { joinValues } from "../evaluation/numbers.js";
import { isUnpackedArray, lengthOf, type Type, wordType } from "../symbols/type.js";
import type { Paths } from "./paths.js";
import { type Slot, UNSET } from "./slot.js";

/** The width of the pieces in which a variable is tracked, so that one write does not cost the whole of it. */
function pieceWidthOf(type: Type): number {
  const { width } = wordType(type);
  return width > 1024 ? 256 : Math.max(width, 1);
}

/** What a variable holds before anything is assigned to it, unless that is all x. */
export function defaultValue(type: Type): Value | undefined {
  if (isUnpackedArray(type)) {
    const element = defaultValue(type.element);
    return element && joinValues(new Array<Value>(lengthOf(type)).fill(element));
  }
  if (type.kind === "struct" && !type.integral) {
    const fields = type.fields.map(
      (field) => field.initial ?? defaultValue(field.type) ?? repeat(X, field.type.width),
    );
    return joinValues(fields.reverse());
  }
  return type.fourState ? undefined : repeat(ZERO, type.width);
}

/** One variable as a process has written it: a slot for each piece that it has touched. */
export class Storage {
  /** By the offset of their first bit. */
  readonly slots = new Map<number, Slot>();
  private readonly pieceWidth: number;

  constructor(
    private readonly type: Type,
    private readonly createSlot: (offset: number, width: number) => Slot,
  ) {
    this.pieceWidth = pieceWidthOf(type);
  }

  write(paths: Paths, { offset, data, condition }: Patch): void {
    const end = offset + data.length;
    for (let start = offset - (offset % this.pieceWidth); start < end; start += this.pieceWidth) {
      let slot = this.slots.get(start);
      if (!slot) {
        slot = this.createSlot(start, Math.min(this.pieceWidth, this.type.width - start));
        this.slots.set(start, slot);
      }
      const low = Math.max(start, offset);
      const high = Math.min(start + slot.width, end);
      const piece = high - low === data.length ? data : data.slice(low - offset, high - offset);
      paths.write(slot, low - start, piece, condition);
    }
  }

  /** The bits as written, with `UNSET` for the others. */
  bits(offset: number, width: number): Net[] {
    return this.gather("bits", offset, width, UNSET);
  }

  /** When each bit has been written, in a process that may make latches. */
  written(offset: number, width: number): Net[] {
    return this.gather("written", offset, width, ZERO);
  }

  expire(): void {
    for (const slot of this.slots.values()) slot.expired = true;
  }

  private gather(what: "bits" | "written", offset: number, width: number, missing: Net): Net[] {
    const result: Net[] = [];
    const end = offset + width;
    for (let start = offset - (offset % this.pieceWidth); start < end; start += this.pieceWidth) {
      const source = this.slots.get(start)?.contents?.[what];
      const high = Math.min(this.pieceWidth, end - start);
      for (let bit = Math.max(0, offset - start); bit < high; bit++) {
        result.push(source ? source[bit] : missing);
      }
    }
    return result;
  }
}
