export { type ElaborationOptions, elaborate } from "./hierarchy/elaborate.js";
export { type ReadOptions, VerilogLibrary } from "./library.js";
