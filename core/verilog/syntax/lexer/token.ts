import type { SourceRange } from "../../../diagnostics/source.js";

export interface Token extends SourceRange {
  /**
   * A keyword or an operator is its own kind. The others are `identifier`, `system-name`, `number`,
   * `fill`, `real-number`, `string-literal` and `end-of-file`.
   */
  kind: string;
  readonly text: string;
  /** Whether this identifier is a keyword where the grammar allows one. See `SOFT_VERILOG`. */
  readonly isSoftKeyword: boolean;
  /** The text of any `// synopsys ...` comments just before it. */
  readonly pragma: string | undefined;
}

/** The copy of a string that V8 shares with literals and keys, and so compares by address. */
export const intern = (text: string): string => Object.keys({ [text]: true })[0];

export const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

export const VERILOG = wordSet(`
  always and assign automatic begin buf bufif0 bufif1 case casex casez default defparam else end endcase
  endfunction endgenerate endmodule endprimitive endspecify endtask for function generate genvar if
  initial inout input integer localparam module nand negedge nor not notif0 notif1 or output parameter
  posedge real reg repeat signed specify specparam supply0 supply1 task tri tri0 tri1 triand trior trireg
  unsigned uwire wand while wire wor xnor xor`);

export const SYSTEM_VERILOG = wordSet(`
  always_comb always_ff always_latch bit byte const endinterface endpackage enum int interface logic longint
  modport package packed priority shortint struct typedef union unique unique0 var void`);

/** The standards reserve these words but Yosys does not, so working designs use them as names. */
export const SOFT_VERILOG = wordSet(`
  cmos config deassign disable edge event force forever fork macromodule nmos pmos primitive pulldown
  pullup rcmos realtime release rnmos rpmos rtran rtranif0 rtranif1 scalared time tran tranif0 tranif1
  vectored wait`);

export const SOFT_SYSTEM_VERILOG = wordSet(`
  alias assert assume bind break chandle checker class clocking continue cover covergroup do expect export
  extern final foreach global iff import inside let program property rand randc ref restrict return sequence
  shortreal static string tagged timeprecision timeunit type virtual with`);

/** Longest first, so that the first match is the right one. */
export const OPERATORS = wordSet(`
  <<<= >>>= <<< >>> <<= >>= === !== ==? !=? <->
  == != <= >= && || << >> ** ~& ~| ~^ ^~ +: -: :: -> ++ -- += -= *= /= %= &= |= ^= (*
  + - * / % & | ^ ~ ! < > = ? : ; , . ( ) [ ] { } @ # ' $`);
