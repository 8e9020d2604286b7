import { fail } from "../../core/diagnostics/diagnostic.js";
import { readAiger, writeAiger } from "../../core/formats/aiger/index.js";
import { writeDimacs } from "../../core/formats/dimacs.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { toCircuit } from "../../core/passes/to-circuit.js";
import { inputPaths } from "../session.js";
import { mainModule, signatureOfNetlist } from "../workspace/modules.js";
import { command, each, exactlyOne, flag, noEffect, refused, text } from "./command.js";
import { writer } from "./write.js";

const readAigerCommand = command({
  name: "read_aiger",
  summary: "Read an and-inverter graph, binary or ASCII",
  options: {
    module_name: text("NAME", "The module's name. The default is the file's."),
    clk_name: text("NAME", "The input that clocks the latches. The default is clk."),
    ...each("map wideports xaiger", refused("Each port is one bit, named by the file's symbols.")),
  },
  operands: "FILE",
  run(session, { options, operands }) {
    const { text: path, range } = exactlyOne(inputPaths(operands), "file");
    const bytes = session.readBytes(path, range);
    const read = (): Netlist => {
      const netlist = readAiger(bytes, path.replace(/\.gz$/, ""), options.clk_name);
      netlist.name = options.module_name ?? netlist.name;
      return netlist;
    };
    // Reading at once reports a bad file here. The first build gets that netlist.
    const unused = [read()];
    const signature = signatureOfNetlist(unused[0]);
    const module = {
      signature,
      isBlackbox: false,
      isMarkedTop: false,
      instantiates: [],
      build: () => unused.pop() ?? read(),
    };
    return session.workspace.addSources((sources) => sources.addImported(module, "error"));
  },
});

const writeAigerCommand = writer({
  name: "write_aiger",
  summary: "Write the top module as an and-inverter graph",
  details:
    "The design must be flat, with no primitives, and its registers must share one clock and have no asynchronous controls.",
  options: {
    ascii: flag("Write the ASCII form."),
    ...noEffect("symbols", "names are always written"),
    ...each("zinit miter map vmap ywmap", refused("Only the plain circuit can be written.")),
  },
  write: (design, { ascii }) => writeAiger(toCircuit(mainModule(design)), ascii ? "ascii" : "binary"),
});

const writeCnfCommand = writer({
  name: "write_cnf",
  summary: "Write the top module as a DIMACS formula",
  details:
    "It is satisfiable if some input makes some output 1. Comments give the variables of the ports. The design must be flat logic, with no registers.",
  options: {},
  write(design) {
    const { aig, latches, inputNames, outputNames } = toCircuit(mainModule(design));
    if (latches.length > 0)
      fail("unsupported-cell", `a formula cannot hold the design's ${latches.length} register bits`);
    return writeDimacs(aig, inputNames, outputNames);
  },
});

export const aigCommands = [readAigerCommand, writeAigerCommand, writeCnfCommand];
