import { expect, test } from "vitest";
import { Diagnostics } from "../../../core/diagnostics/diagnostic.js";
import { parseNetlist } from "../../../core/netlist/text/parse.js";
import { printNetlist } from "../../../core/netlist/text/print.js";
import { validate } from "../../../core/netlist/validate.js";
import { normalisePrimitives } from "../../../targets/common/primitives.js";
import { DP16KD } from "../../../targets/ecp5/memory.js";
import { ecp5Primitives } from "../../../targets/ecp5/primitives.js";
import { rewriteVendorCells } from "../../../targets/lattice/vendor-cells.js";

function rewritten(text) {
  const netlist = parseNetlist(`input a:1, b:1, c:1\n${text}`);
  normalisePrimitives(netlist, ecp5Primitives, new Diagnostics());
  rewriteVendorCells(netlist, DP16KD, new Diagnostics());
  validate(netlist);
  return printNetlist(netlist);
}

test.each([
  [
    "output y:1 = instance FD1S3AY [D=a, CK=c, output Q:1] name=u",
    `TRELLIS_FF [DI=a, CLK=c, output Q:1, LSR=0] name=u parameters=(GSR="ENABLED", CEMUX="1", CLKMUX="CLK", LSRMUX="LSR", REGSET="SET", SRMODE="ASYNC")`,
  ],
  [
    `output y:1 = instance IFS1P3IX [D=a, SCLK=c, CD=b, output Q:1] name=u parameters=(GSR="DISABLED")`,
    `[DI=a, CLK=c, LSR=b, output Q:1, CE=1] name=u parameters=(GSR="DISABLED", CEMUX="CE", CLKMUX="CLK", LSRMUX="LSR", REGSET="RESET", SRMODE="LSR_OVER_CE") attributes=(syn_useioff=32'h1, ioff_dir="input")`,
  ],
  [
    "output y:1 = instance IBPU [I=a, output O:1] name=u",
    `[inout B=a, output O:1] name=u parameters=(DIR="INPUT") attributes=(PULLMODE="UP")\noutput y:1 = %1[1]`,
  ],
  [
    `output y:1 = instance OBZ [I=a, T=b, output O:1] name=u attributes=(PULLMODE="DOWN")`,
    `[I=a, T=b, inout B=1'bz] name=u parameters=(DIR="OUTPUT") attributes=(PULLMODE="DOWN")`,
  ],
  ["output y:2 = instance OLVDS [A=a, output Z:1, output ZN:1] name=u", "output y:2 = {1'bz, %1}"],
  ["output y:1 = instance VHI [output Z:1] name=u", "output y:1 = 1"],
  [
    "output y:1 = instance INV [A=a, output Z:1] name=u",
    "LUT4 [A=a, output Z:1, B=0, C=0, D=0] name=u parameters=(INIT=16'h1)",
  ],
  ["output y:1 = instance CCU2C [output S0:1] name=u", "D1=1, output COUT:1]"],
  [
    `output y:4 = instance DPR16X4C [output DO:4] name=u parameters=(INITVAL="0xF000000000000001")`,
    "TRELLIS_DPR16X4 [output DO:4, DI=4'b0000, WRE=0, RAD=4'b0000, WAD=4'b0000] name=u parameters=(INITVAL=64'hf000000000000001)",
  ],
  [
    `output y:2 = instance PDPW16KD [output DO0:1, output DO35:1, DI18=a, ADW0=a, ADR13=b, BE3=b, CLKW=c, OCER=c, RST=a]
      name=u parameters=(REGMODE="OUTREG", CSDECODE_R="0b001", CLKRMUX="INV", CLKWMUX="CLKW", GSR="DISABLED")`.replace(
      "\n",
      "",
    ),
    `DP16KD [output DOB0:1, output DOA17:1, DIB0=a, ADA5=a, ADB13=b, ADA3=b, CLKA=c, OCEB=c, RSTA=a, RSTB=a, WEA=1, WEB=0, ADA4=0] name=u parameters=(DATA_WIDTH_B=32'h24, REGMODE_A="OUTREG", REGMODE_B="OUTREG", CSDECODE_B="0b001", CLKBMUX="INV", GSR="DISABLED", DATA_WIDTH_A=32'h24)`,
  ],
])("%s", (before, after) => {
  expect(rewritten(before)).toContain(after);
});
