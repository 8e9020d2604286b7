import type { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import { SourceFile } from "../../core/diagnostics/source.js";
import { bitsProperty, type Property } from "../../core/netlist/property.js";
import { ONE } from "../../core/netlist/value.js";
import { elaborate, type VerilogLibrary } from "../../core/verilog/index.js";
import { mainModule } from "./modules.js";

/** No source can declare this name without escaping it. */
const HOLDER = "$value";

/** The bits of a constant SystemVerilog expression, which may name what the library's packages declare. */
export function evaluateExpression(
  library: VerilogLibrary,
  expression: string,
  diagnostics: Diagnostics,
): Property {
  const text = `module \\${HOLDER} #(parameter V =
    ${expression}
  ) (output [$bits(V)-1:0] bits, output isSigned);
    assign bits = V, isSigned = V - V - 1 < 0;
  endmodule`;
  library.read(new SourceFile("<value>", text), { systemVerilog: true }, diagnostics);
  try {
    const design = elaborate(library, { top: HOLDER, externals: () => undefined, diagnostics });
    const [bits, isSigned] = mainModule(design).ports.map((port) => port.output);
    return bitsProperty(bits, isSigned[0] === ONE);
  } finally {
    library.remove(HOLDER);
  }
}
