import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { SourceFile } from "../../../core/diagnostics/source.js";
import type { Netlist } from "../../../core/netlist/netlist.js";
import { optimise } from "../../../core/passes/optimise.js";
import { elaborate, VerilogLibrary } from "../../../core/verilog/index.js";

/** The module `top`, as inference gets it. */
export function optimised(verilog: string): Netlist {
  const diagnostics = new Diagnostics();
  const library = new VerilogLibrary();
  library.read(new SourceFile("top.v", verilog), {}, diagnostics);
  const netlist = elaborate(library, { top: "top", externals: () => undefined, diagnostics }).modules.get(
    "top",
  );
  optimise(netlist, diagnostics);
  return netlist;
}

export const registerBits = (netlist: Netlist): number =>
  netlist.nodesOf("flipFlop").reduce((bits, { output }) => bits + output.length, 0);
