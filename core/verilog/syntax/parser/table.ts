import type { UdpRow, UdpTable } from "../ast.js";
import type { Cursor } from "./cursor.js";

const ROW = /^((?:[01x?brfpn*]|\([01x?b]{2}\))+)(?::([01x?b]))?:([01x-])$/;
const EDGES: Readonly<Record<string, string>> = { r: "01", f: "10", "*": "??" };

/** The `table ... endtable` of a user-defined primitive. */
export function parseTable(cursor: Cursor): UdpTable {
  const first = cursor.next();
  const rows: UdpRow[] = [];
  while (cursor.token.text !== "endtable") rows.push(parseRow(cursor));
  cursor.next();
  return { kind: "udp-table", rows, range: cursor.rangeFrom(first) };
}

/** Each symbol is one character, so how the lexer has grouped them means nothing. */
function parseRow(cursor: Cursor): UdpRow {
  const first = cursor.token;
  let symbols = "";
  while (!cursor.accept(";")) {
    if (cursor.token.text.startsWith("end") || cursor.at("end-of-file")) cursor.expected("';' or 'endtable'");
    symbols += cursor.next().text.toLowerCase();
  }
  const range = cursor.rangeFrom(first);
  const [, levels, state, output] =
    ROW.exec(symbols) ??
    cursor.fail("syntax-error", "a row must be 'inputs : output' or 'inputs : state : output'", range);
  const inputs = Array.from(
    levels.matchAll(/\((..)\)|./g),
    ([symbol, edge]) => edge ?? EDGES[symbol] ?? symbol,
  );
  return { inputs, state, output, range };
}
