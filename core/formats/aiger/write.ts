import { literalOf, translate } from "../../aig/aig.js";
import { compact } from "../../aig/analysis.js";
import type { AigerCircuit } from "./circuit.js";

/** Five bytes hold any packed number. */
const BYTES_PER_GATE = 10;

export function writeAiger(circuit: AigerCircuit, format: "binary" | "ascii"): Uint8Array {
  const aig = compact(circuit.aig);
  const isAscii = format === "ascii";
  const inputCount = aig.inputCount - circuit.latches.length;
  const outputCount = aig.outputCount - circuit.latches.length;
  // The format numbers inputs first, then latches, then gates.
  const images = new Int32Array(aig.nodeCount);
  const gates: number[] = [];
  for (let node = 1, variable = aig.inputCount; node < aig.nodeCount; node++) {
    images[node] = literalOf(aig.isAnd(node) ? ++variable : aig.fanin1[node] + 1);
    if (!aig.isAnd(node)) continue;
    const a = translate(images, aig.fanin0[node]);
    const b = translate(images, aig.fanin1[node]);
    gates.push(images[node], Math.max(a, b), Math.min(a, b));
  }
  const counts = [aig.nodeCount - 1, inputCount, circuit.latches.length, outputCount, aig.andCount];
  const lines = [`${isAscii ? "aag" : "aig"} ${counts.join(" ")}`];
  for (let input = 0; isAscii && input < inputCount; input++) lines.push(`${literalOf(input + 1)}`);
  circuit.latches.forEach((initial, latch) => {
    const state = literalOf(inputCount + latch + 1);
    const next = translate(images, aig.outputs[outputCount + latch]);
    lines.push([...(isAscii ? [state] : []), next, ...(initial === 0 ? [] : [initial ?? state])].join(" "));
  });
  for (const output of aig.outputs.slice(0, outputCount)) lines.push(`${translate(images, output)}`);
  const body = isAscii ? asciiGates(gates) : binaryGates(gates);
  return Buffer.concat([toBytes(lines), body, toBytes(symbolLines(circuit))]);
}

const toBytes = (lines: readonly string[]): Buffer => Buffer.from(lines.map((line) => `${line}\n`).join(""));

function asciiGates(gates: readonly number[]): Uint8Array {
  const lines: string[] = [];
  for (let at = 0; at < gates.length; at += 3) lines.push(gates.slice(at, at + 3).join(" "));
  return toBytes(lines);
}

function binaryGates(gates: readonly number[]): Uint8Array {
  const bytes = new Uint8Array((gates.length / 3) * BYTES_PER_GATE);
  let length = 0;
  const pack = (value: number): void => {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) bytes[length++] = 128 | (rest & 127);
    bytes[length++] = rest;
  };
  for (let at = 0; at < gates.length; at += 3) {
    pack(gates[at] - gates[at + 1]);
    pack(gates[at + 1] - gates[at + 2]);
  }
  return bytes.subarray(0, length);
}

function symbolLines({ inputNames, latchNames, outputNames }: AigerCircuit): string[] {
  return Object.entries({ i: inputNames, l: latchNames, o: outputNames }).flatMap(([kind, names]) =>
    names.flatMap((name, index) => (name === undefined ? [] : [`${kind}${index} ${name}`])),
  );
}
