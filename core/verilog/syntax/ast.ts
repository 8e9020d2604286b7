// The syntax tree of Verilog-2005 and synthesizable SystemVerilog. It records what is written, and
// resolves no names. Every node has a source range.
export type * from "./ast/data-type.js";
export type * from "./ast/declaration.js";
export type * from "./ast/expression.js";
export type * from "./ast/item.js";
export type * from "./ast/node.js";
export type * from "./ast/statement.js";
