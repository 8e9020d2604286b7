import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { decodeSource, readSource } from "../../core/files/read.js";
import { Log } from "../../flows/log.js";
import { executeScript } from "../../flows/script/execute.js";
import { parseFileList } from "../../flows/script/file-list.js";
import { parseScript } from "../../flows/script/statements.js";
import { Session } from "../../flows/session.js";
import { parseTcl } from "../../flows/tcl/parser.js";
import { casesIn } from "../../test/support/tools.js";

/** A reader of input, with good input for it. */
export interface Subject {
  readonly extension: string;
  samples(folder: string): Promise<Uint8Array[]> | Uint8Array[];
  read(path: string): unknown;
}

function runScript(text: string): Promise<void> {
  const ignore = (): void => {};
  const session = new Session({ log: new Log({ out: ignore, err: ignore }), threads: 1, onWarning: ignore });
  return executeScript(session, decodeSource("fuzz.ys", text));
}

const texts =
  (...samples: string[]) =>
  () =>
    samples.map((sample) => Buffer.from(sample));

function source(extension: string, language: "verilog" | "systemverilog"): Subject {
  return {
    extension,
    samples: () => casesIn(language).map((path) => readFileSync(path)),
    read: (path) =>
      runScript(
        `read_verilog ${language === "verilog" ? "" : "-sv"} "${path}"; hierarchy -top top; flatten; opt`,
      ),
  };
}

const WRITTEN_CASES = ["arith_counters.v", "proc_casez_casex.v", "hier_defparam.v", "mem_byte_enables.v"];

/** A format whose samples the product writes itself. */
function written(extension: string, writer: string, reader: string, names = WRITTEN_CASES): Subject {
  const samples = async (folder: string): Promise<Uint8Array[]> => {
    const output = join(folder, `sample.${extension}`);
    const made: Uint8Array[] = [];
    for (const path of casesIn("verilog").filter((path) => names.includes(basename(path)))) {
      await runScript(`read_verilog "${path}"; hierarchy -top top; ${writer} "${output}"`);
      made.push(readFileSync(output));
    }
    return made;
  };
  return {
    extension,
    samples,
    read: (path) => runScript(`${reader} "${path}"; hierarchy -auto-top; flatten; opt`),
  };
}

const GATE_CASES = ["ff_lookalike_registers.v", "expr_compare_mixed.v"];

const MACROS = `\`define JOIN(a, b = 2) a\`\`_\`\`b // comment \\
  + \`"a \`\\\`"\`"
\`define W 4
\`ifndef W \`error \`elsif JOIN \`undef X \`else \`endif
\`timescale 1ns/1ps
\`default_nettype none
// synopsys translate_off
\`include "absent.vh"
/* synopsys translate_on */
module top(input wire [\`W-1:0] x_2, output wire [\`W:0] y); assign y = \`JOIN(x) + \`__LINE__; endmodule
`;

function readMemory(path: string): Promise<void> {
  writeFileSync(
    `${path}.v`,
    `module top(input [3:0] a, output [7:0] y); reg [7:0] m [0:15]; initial $readmemh(${JSON.stringify(path)}, m); assign y = m[a]; endmodule`,
  );
  return runScript(`read_verilog "${path}.v"; hierarchy -top top`);
}

/** Scripts and file lists are only parsed: run, a mutant could write anywhere. */
export const SUBJECTS: readonly Subject[] = [
  source("v", "verilog"),
  source("sv", "systemverilog"),
  { ...source("macros.sv", "systemverilog"), samples: texts(MACROS) },
  { extension: "hex", samples: texts("// start\n00 1_f xx /* gap */\n@8 ff zz 0a\n"), read: readMemory },
  written("il", "write_rtlil", "read_rtlil"),
  written("json", "write_json", "read_json"),
  written("blif", "synth -flatten -lut 4; write_blif", "read_blif", GATE_CASES),
  written("aig", "synth -flatten; write_aiger", "read_aiger", GATE_CASES),
  written("aag", "synth -flatten; write_aiger -ascii -symbols", "read_aiger", GATE_CASES),
  {
    extension: "ys",
    samples: texts(
      'read_verilog -DA=1 "a b.v" \\\n c.v; stat # note\nlabel:\nread_rtlil <<END\nmodule \\m\nend\nEND\nlog 1\n',
    ),
    read: (path) => parseScript(readSource(path)),
  },
  {
    extension: "tcl",
    samples: texts(
      'yosys -import\n# note\nset top {a {b}}; foreach f [glob "$top/*.v"] { read_verilog \\\n $f }\n',
    ),
    read: (path) => {
      const file = readSource(path);
      return parseTcl({ file, start: 0, end: file.text.length });
    },
  },
  {
    extension: "f",
    samples: texts(
      '// list\n+incdir+a+b +define+X=1 -y lib # note\n/* c */ "$HOME/a b.v" $(HOME)/c.v -f 2.f\n',
    ),
    read: (path) => parseFileList(readSource(path)),
  },
];
