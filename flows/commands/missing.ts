import { TARGETS } from "../../targets/registry.js";

/** Commands of Yosys that lutsmith lacks, and what to do instead. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(ghdl|read_vhdl)$/, "convert VHDL first, with 'ghdl --synth --out=verilog', and read the Verilog"],
  [
    /^(read_uhdm|read_systemverilog|verific)$/,
    "SystemVerilog is built in: use read_slang or read_verilog -sv",
  ],
  [
    /^write_cxxrtl$/,
    "use write_verilog and simulate with Verilator; for Amaranth's C++ export set AMARANTH_USE_YOSYS=builtin",
  ],
  [/^viz$/, "use show, with a selection"],
  [/^(write_smt2|write_btor)$/, "use sat, or write_aiger or write_cnf and a model checker or SAT solver"],
  [
    /^equiv_/,
    "equiv_make pairs signals by name, and equiv_induct proves the pairs; for other proofs use miter and sat",
  ],
  [/^(read_liberty|dfflibmap)$/, "lutsmith maps to the LUTs of FPGAs, not to standard cells"],
];

export function adviceOn(name: string): string | undefined {
  const advice = ADVICE.find(([pattern]) => pattern.test(name));
  if (advice) return advice[1];
  if (
    !/^synth_(achronix|anlogic|efinix|gatemate|intel|intel_alm|microchip|nanoxplore|quicklogic|sf2)$/.test(
      name,
    )
  )
    return undefined;
  return `that family is not supported; the flows are ${TARGETS.map((target) => `synth_${target.name}`).join(", ")}`;
}
