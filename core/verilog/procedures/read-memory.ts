import { dirname, isAbsolute, join } from "node:path";
import { fail } from "../../diagnostics/diagnostic.js";
import type { SourceFile, SourceRange } from "../../diagnostics/source.js";
import { isFile, readSource } from "../../files/read.js";
import { X, ZERO } from "../../netlist/value.js";
import { Binder } from "../binding/binder.js";
import { constantInteger, constantOf } from "../binding/constants.js";
import { bitsToText } from "../evaluation/numbers.js";
import { liesWithin, resolveSelection } from "../evaluation/selection.js";
import type { Scope } from "../symbols/scope.js";
import { type ArrayType, highOf, isAscending, lengthOf, lowOf, unpackedDimensions } from "../symbols/type.js";
import type * as ast from "../syntax/ast.js";
import type { Run } from "./run.js";

/** A comment, or a word or an address. */
const TOKEN = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|[^\s/]+|\//g;

/** Carries out `$readmemh` or `$readmemb` (IEEE 1800-2017, 21.4). */
export function readMemoryFile(run: Run, scope: Scope, call: ast.SystemCall): void {
  const [name, array, ...limits] = call.arguments;
  if (!array || limits.length > 2) {
    fail("bad-call", `${call.name} takes a file, an array and at most two addresses`, call.range);
  }
  const binder = new Binder(scope, run);
  const { bits, dimensions } = findArray(run, binder, array);
  const [low, high] = [lowOf(dimensions[0]), highOf(dimensions[0])];
  const [first = low, end = high] = limits.map((limit) => constantInteger(binder, limit));
  const last = Math.min(Math.max(end, low), high);
  if (last !== end) run.diagnostics.warn("memory-file-size", `the array has no address ${end}`, call.range);
  if (first < low || first > high) {
    fail("bad-memory-file", `the array has no address ${first}`, call.range);
  }
  const path = findFile(bitsToText(constantOf(binder, name).value), call.range);
  const file = readSource(path, name.range);
  scope.universe.filesRead.add(path);

  const loader = new Loader(bits, dimensions, first, last, call.name === "$readmemh" ? 4 : 1);
  loader.load(file);
  if (loader.surplus) {
    run.diagnostics.warn(
      "memory-file-size",
      "this word lies outside the array, and is left out",
      loader.surplus,
    );
  } else if (!loader.hasAddresses && loader.position < loader.capacity) {
    const message = `'${path}' has ${loader.position} words, but there is room for ${loader.capacity}`;
    run.diagnostics.warn("memory-file-size", message, call.range);
  }
}

/** As in Yosys: in the working folder, and failing that beside the source file. */
function findFile(name: string, usedAt: SourceRange): string {
  if (isAbsolute(name) || isFile(name)) return name;
  const beside = join(dirname(usedAt.file.path), name);
  return isFile(beside) ? beside : name;
}

function findArray(
  run: Run,
  binder: Binder,
  syntax: ast.Expression,
): { bits: Uint8Array; dimensions: ArrayType[] } {
  const bound = binder.bind(syntax);
  const dimensions = unpackedDimensions(bound.type);
  if (dimensions.length === 0 && bound.type.kind === "array") dimensions.push(bound.type);
  const { root, steps } = resolveSelection(run, bound);
  const offset = steps.reduce(
    (sum, step) => sum + (step.kind === "fixed" && liesWithin(step) ? step.offset : Number.NaN),
    0,
  );
  if (
    root.kind !== "variable" ||
    root.variable.automatic ||
    dimensions.length === 0 ||
    Number.isNaN(offset)
  ) {
    fail("bad-call", "a memory file can be read only into an array of the module", syntax.range);
  }
  const slice = steps.at(-1);
  if (slice?.kind === "fixed" && slice.whole.kind === "array" && slice.whole.element !== slice.part) {
    dimensions[0] = {
      ...dimensions[0],
      left: dimensions[0].left + slice.first,
      right: dimensions[0].right + slice.first,
    };
  }
  return {
    bits: run.initialBits(root.variable, syntax.range).subarray(offset, offset + bound.type.width),
    dimensions,
  };
}

/** Fills an array's initial bits. Addresses count in its first dimension. */
class Loader {
  /** How many words lie before the next one, counted from the first address. */
  position = 0;
  readonly capacity: number;
  hasAddresses = false;
  surplus: SourceRange | undefined;
  private readonly width: number;
  private readonly wordsPerRow: number;

  constructor(
    private readonly bits: Uint8Array,
    private readonly dimensions: readonly ArrayType[],
    private readonly first: number,
    private readonly last: number,
    private readonly bitsPerDigit: number,
  ) {
    this.width = dimensions[dimensions.length - 1].element.width;
    this.wordsPerRow = dimensions[0].element.width / this.width;
    this.capacity = (Math.abs(last - first) + 1) * this.wordsPerRow;
  }

  load(file: SourceFile): void {
    for (const { 0: token, index: start } of file.text.matchAll(TOKEN)) {
      if (token.startsWith("//") || token.startsWith("/*")) continue;
      const range = { file, start, end: start + token.length };
      if (token.startsWith("@")) this.seek(token.slice(1).replaceAll("_", ""), range);
      else {
        const position = this.position++;
        if (position < 0 || position >= this.capacity) this.surplus ??= range;
        else this.store(token, this.offsetOf(position), range);
      }
    }
  }

  private seek(digits: string, range: SourceRange): void {
    if (!/^[0-9a-f]+$/i.test(digits)) fail("bad-memory-file", "an address must be hexadecimal", range);
    const distance = (Number.parseInt(digits, 16) - this.first) * (this.last < this.first ? -1 : 1);
    this.position = distance * this.wordsPerRow;
    this.hasAddresses = true;
  }

  private offsetOf(position: number): number {
    const row = this.first + Math.floor(position / this.wordsPerRow) * (this.last < this.first ? -1 : 1);
    let offset = 0;
    this.dimensions.forEach((dimension, depth) => {
      const { element } = dimension;
      const length = lengthOf(dimension);
      const rank =
        depth === 0 ? row - lowOf(dimension) : Math.floor((position * this.width) / element.width) % length;
      offset += (isAscending(dimension) ? length - 1 - rank : rank) * element.width;
    });
    return offset;
  }

  private store(token: string, offset: number, range: SourceRange): void {
    const { bits, width, bitsPerDigit } = this;
    const unknown = this.dimensions[0].fourState ? X : ZERO;
    let bit = 0;
    for (let place = token.length - 1; place >= 0; place--) {
      if (token[place] === "_") continue;
      const digit = Number.parseInt(token[place], 2 ** bitsPerDigit);
      if (Number.isNaN(digit) && !"xXzZ?".includes(token[place])) {
        fail(
          "bad-memory-file",
          `'${token[place]}' is not a ${bitsPerDigit === 1 ? "binary" : "hexadecimal"} digit`,
          range,
        );
      }
      for (let shift = 0; shift < bitsPerDigit && bit < width; shift++) {
        bits[offset + bit++] = Number.isNaN(digit) ? unknown : (digit >> shift) & 1;
      }
    }
    bits.fill(ZERO, offset + bit, offset + width);
  }
}
