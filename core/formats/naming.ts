// Names for what synthesis made, taken from the nearest names of the source.
import type { Declaration, Netlist, Node } from "../netlist/netlist.js";
import { forEachInput } from "../netlist/operands.js";
import { isConstantNet, type Net, type Value } from "../netlist/value.js";

/** Hands out names, none of them twice. */
export class NameScope {
  /** For each name taken, the next suffix to try. */
  private readonly taken = new Map<string, number>();

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** `wanted` if it is free, else `wanted_1`, `wanted_2` and so on. */
  claim(wanted: string): string {
    let suffix = this.taken.get(wanted);
    let name = wanted;
    if (suffix !== undefined) {
      do name = `${wanted}_${suffix++}`;
      while (this.taken.has(name));
      this.taken.set(wanted, suffix);
    }
    this.taken.set(name, 1);
    return name;
  }
}

/** The index that the source gives to a bit, where bit 0 is the least significant. */
export function declaredIndex({ offset, upto }: Declaration, width: number, bit: number): number {
  return offset + (upto ? width - 1 - bit : bit);
}

/** `bus[3]`, or the plain name of a scalar. Pin constraints use this form. */
export function bitName(declaration: Declaration, width: number, bit: number): string {
  if (width === 1 && declaration.offset === 0) return declaration.name;
  return `${declaration.name}[${declaredIndex(declaration, width, bit)}]`;
}

/** Replaces each character that a format cannot hold with `%` and its code, so that names stay distinct. */
export function encodeCharacters(name: string, forbidden: RegExp): string {
  return name.replace(forbidden, (character) => `%${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** A string as Verilog, RTLIL and BLIF write it: in quotes, with each byte that is not plain ASCII in octal. */
export function quoteWithOctal(text: string): string {
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = text
    .replace(/["\\]/g, "\\$&")
    .replace(/[^ -~]+/g, (run) => Array.from(Buffer.from(run), octal).join(""));
  return `"${escaped}"`;
}

/** The text of such a string. */
export function unquoteWithOctal(quoted: string): string {
  const decode = (run: string): string =>
    Buffer.from(
      run
        .split("\\")
        .slice(1)
        .map((digits) => Number.parseInt(digits, 8)),
    ).toString();
  return quoted
    .slice(1, -1)
    .replace(/((?:\\[0-7]{1,3})+)|\\(.)/g, (_, octal: string | undefined, character: string) =>
      octal ? decode(octal) : ({ n: "\n", t: "\t" }[character] ?? character),
    );
}

interface NamedValue {
  readonly declaration: Declaration;
  readonly value: Value;
}

/** Ends the name of a register that is stored as its complement. */
export const INVERTED_SUFFIX = "$inverted";

/** Whether a name looks like the work of a tool, as `$12`, `_042_` and `_zz_7` do. */
export const isGeneratedName = (name: string): boolean => /\$|(^|\.)_/.test(name);

/** For each net its best name: a port's, or else the one that is highest in the hierarchy. */
function bestNames(netlist: Netlist): (NamedValue | undefined)[] {
  const depth = (name: string): number => name.split(".").length + (isGeneratedName(name) ? 1000 : 0);
  const names = netlist.names.map((name) => ({
    declaration: name,
    value: name.value,
    depth: depth(name.name),
  }));
  const ports = netlist.ports.map((port) => ({ declaration: port, value: port.output }));
  const best = new Array<NamedValue | undefined>(netlist.netLimit);
  for (const named of [...ports, ...names.sort((a, b) => a.depth - b.depth)]) {
    for (const net of named.value) if (!isConstantNet(net)) best[net] ??= named;
  }
  return best;
}

/** Finds the best name that the source has for a net, such as `count[3]`. */
export function bitNames(netlist: Netlist): (net: Net) => string | undefined {
  const best = bestNames(netlist);
  return (net) => best[net] && nameOfBit(best[net], net);
}

const nameOfBit = ({ declaration, value }: NamedValue, net: Net): string =>
  bitName(declaration, value.length, value.indexOf(net));

/**
 * By node id: the name of the net that each cell drives, or else of the wire that it helps to compute, or else
 * of the nearest named net that it feeds.
 */
export function nameStems(netlist: Netlist): string[] {
  const best = bestNames(netlist);
  const stems = new Array<string>(netlist.nodeLimit).fill("");
  const queue: Node[] = [];
  const nodes = netlist.nodes();
  for (const node of nodes) {
    stems[node.id] = ownStem(node, best);
    if (stems[node.id]) queue.push(node);
  }
  for (const reader of queue) {
    forEachInput(reader.cell, (net: Net) => {
      const driver = netlist.driver(net);
      if (!driver || stems[driver.id]) return;
      stems[driver.id] = stems[reader.id];
      queue.push(driver);
    });
  }
  for (const node of nodes) stems[node.id] ||= "unused";
  return stems;
}

function ownStem({ cell, output, origin }: Node, best: readonly (NamedValue | undefined)[]): string {
  if ((cell.kind === "instance" || cell.kind === "memory") && cell.name) return cell.name;
  const net = output.find((bit) => best[bit]);
  const named = net === undefined ? undefined : best[net];
  if (net === undefined || !named) return origin.signal ?? "";
  if (origin.signal && isGeneratedName(named.declaration.name)) return origin.signal;
  const isWord = output.every((bit) => best[bit] === named) && output.length > 1;
  return isWord ? named.declaration.name : nameOfBit(named, net);
}
