// Verilog's identifiers and literals.

import type { Properties, Property } from "../../netlist/property.js";
import { spellReal } from "../../netlist/text/literals.js";
import { isKnown, toBigInt, toDigits, type Value } from "../../netlist/value.js";
import { encodeCharacters, quoteWithOctal } from "../naming.js";

const RESERVED = `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
  before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class
  clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign default defparam
  design disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate
  endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable
  endtask enum event eventually expect export extends extern final first_match for force foreach forever fork
  forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies
  import incdir include initial inout input inside instance int integer interconnect interface intersect join
  join_any join_none large let liblist library local localparam logic longint macromodule matches medium modport
  module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed
  parameter pmos posedge primitive priority program property protected pull0 pull1 pulldown pullup
  pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on
  release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until
  s_until_with scalared sequence shortint shortreal showcancelled signed small soft solve specify specparam static
  string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this
  throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union
  unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand weak
  weak0 weak1 while wildcard wire with within wone wor wreal xnor xor`;

let reserved: Set<string> | undefined;

/** A backquote would start a macro even in an escaped name, and a quote or a comment would confuse a preprocessor. */
const UNWRITABLE = /[^!-~]|[`"]|(?<=\/)[/*]/g;

export function identifier(name: string): string {
  reserved ??= new Set(RESERVED.split(/\s+/));
  const isPlain = /^[A-Za-z_][\w$]*$/.test(name) && !reserved.has(name);
  return isPlain ? name : `\\${encodeCharacters(name, UNWRITABLE)} `;
}

/** Simulators limit the length of a token. */
const LONGEST_LITERAL = 4096;

export function literal(value: Value, signed = false): string {
  if (value.length > LONGEST_LITERAL) {
    return `{${literal(value.slice(LONGEST_LITERAL))}, ${literal(value.slice(0, LONGEST_LITERAL))}}`;
  }
  const size = `${value.length}'${signed ? "s" : ""}`;
  if (value.length > 4 && isKnown(value)) return `${size}h${toBigInt(value).toString(16)}`;
  return `${size}b${toDigits(value).replace(/^([xz])\1*$/, "$1")}`;
}

export function propertyLiteral(property: Property): string {
  if (property.kind === "text") return quoteWithOctal(property.text);
  if (property.kind === "real") return spellReal(property.real);
  return property.bits.length === 0 ? "0" : literal(property.bits, property.signed);
}

export type AttributeStyle = "keep" | "omit" | "comment";

/** What goes in front of a declaration, with its blank. */
export function attributePrefix(attributes: Properties, style: AttributeStyle): string {
  // Initial values are written on the registers themselves.
  const entries = [...attributes].filter(([name]) => name !== "init");
  if (style === "omit" || entries.length === 0) return "";
  const list = entries
    .map(([name, property]) => `${identifier(name)} = ${propertyLiteral(property)}`)
    .join(", ");
  return style === "keep" ? `(* ${list} *) ` : `/* ${list.replaceAll("*/", "* /")} */ `;
}
