export type { AigerCircuit } from "./circuit.js";
export { parseAiger } from "./parse.js";
export { readAiger } from "./read.js";
export { writeAiger } from "./write.js";
