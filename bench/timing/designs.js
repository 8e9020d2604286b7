// The designs that the wire models are fitted to. None of them is among those that the accuracy is reported on.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { sitePackages } from "../designs/corpus.js";

const CIRCUITS = [
  "arithmetic/div",
  "arithmetic/mac",
  "arithmetic/sqrt",
  "blocks/axiram",
  "blocks/codec8b10b",
  "blocks/colorconv",
  "blocks/crc32",
  "blocks/dds",
  "blocks/dma",
  "blocks/firfix",
  "blocks/gearbox66",
  "blocks/hamming",
  "blocks/hft",
  "blocks/huffman",
  "blocks/ialu",
  "blocks/sha256",
  "blocks/wordalign",
  "iscas89/s1423",
  "iscas89/s5378",
  "iscas89/s9234",
  "iscas89/s15850",
  "epfl/i2c",
  "memory/cache",
  "memory/fifosync",
];

export function trainingSet() {
  return CIRCUITS.map((circuit) => {
    const folder = join(sitePackages(), "logikbench", "benchmarks", circuit, "rtl");
    const files = readdirSync(folder).map((name) => join(folder, name));
    const name = basename(circuit);
    return { name, top: name, files, clock: circuit.startsWith("iscas") ? "CK" : "clk" };
  });
}
