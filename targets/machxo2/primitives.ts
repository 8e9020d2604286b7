import type { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import type { Netlist } from "../../core/netlist/netlist.js";
import { type PrimitiveLibrary, primitiveLibrary, removable } from "../common/primitive-library.js";
import { type Entries, GSR, trellisPrimitives, withDefaults } from "../lattice/primitives.js";
import { rewriteVendorCells } from "../lattice/vendor-cells.js";
import { DP8KC } from "./memory.js";

/** Every MachXO2 primitive that a design may instantiate, with those that `prepareCells` replaces. */
export const machxo2Primitives: PrimitiveLibrary = /* @__PURE__ */ primitiveLibrary(() => ({
  ...trellisPrimitives("CCU2D", 0),
  ...removable(memories()),
  ...clocks(),
  START: { ports: "input STARTCLK" },
  TSALL: { ports: "input TSALL" },
}));

/** The parameters for which nextpnr has another default than the primitive: without CLKMUX, it stops the clock. */
const SPELT_OUT: Readonly<Record<string, RegExp>> = {
  TRELLIS_FF: /^CLKMUX$/,
  DP8KC: /^DATA_WIDTH/,
  PDPW8KC: /^DATA_WIDTH_R$/,
};

/** Brings the checked primitives of the user into the form that nextpnr takes. */
export function prepareCells(netlist: Netlist, diagnostics: Diagnostics): void {
  for (const node of netlist.nodesOf("instance")) {
    const { type } = node.cell;
    if (Object.hasOwn(SPELT_OUT, type))
      node.cell = withDefaults(node.cell, machxo2Primitives, SPELT_OUT[type]);
  }
  rewriteVendorCells(netlist, DP8KC, diagnostics);
}

function memories(): Entries {
  const inputs = (side: string): string =>
    `DI${side}{8..0} AD${side}{12..0} {CE,OCE,CLK,WE}${side} CS${side}{2..0} RST${side}`;
  const modes = (
    sides: string,
  ): string => `DATA_WIDTH${sides}=9 REGMODE${sides}="NOREG"|"OUTREG" CSDECODE${sides}="0b000"
    WRITEMODE${sides}="NORMAL"|"WRITETHROUGH"|"READBEFOREWRITE"`;
  const common = `${GSR} {RESETMODE,ASYNC_RESET_RELEASE}="SYNC" INIT_DATA="STATIC" INITVAL_{0,1}{0..F}=320'h0`;
  return {
    DP8KC: {
      ports: `input ${inputs("A")} ${inputs("B")} output DO{A,B}{8..0}`,
      parameters: `${modes("_{A,B}")} ${common}`,
    },
    PDPW8KC: {
      ports: `input DI{17..0} ADW{8..0} BE{1,0} CEW CLKW CSW{2..0} ADR{12..0} CER OCER CLKR CSR{2..0} RST
        output DO{17..0}`,
      parameters: `DATA_WIDTH_{W=18,R=9} REGMODE="NOREG"|"OUTREG" CSDECODE_{W,R}="0b000" ${common}`,
    },
    SP8KC: { ports: `input ${inputs("")} output DO{8..0}`, parameters: `${modes("")} ${common}` },
    FIFO8KB: {
      ports: `input DI{0..17} CS{W,R}{0,1} WE RE ORE CLKW CLKR RST RPRST FULLI EMPTYI output DO{0..17} EF AEF AFF FF`,
      parameters: `DATA_WIDTH_{W,R}=18 REGMODE="NOREG" RESETMODE="ASYNC" ASYNC_RESET_RELEASE="SYNC"
        CSDECODE_{W,R}="0b00" {AE,AF,FULL}POINTER{,1}="0b00000000000000" GSR="DISABLED"`,
    },
  };
}

function clocks(): Entries {
  const outputs = "CLK{OP,OS,OS2,OS3}";
  return {
    ...removable({
      DCCA: { ports: "input CLKI CE output CLKO" },
      DCMA: { ports: "input CLK0 CLK1 SEL output DCMOUT" },
      CLKDIVC: {
        ports: "input RST CLKI ALIGNWD output CDIV1 CDIVX",
        parameters: `GSR="DISABLED" DIV="2.0"|"3.5"|"4.0"`,
      },
      ECLKSYNCA: { ports: "input ECLKI STOP output ECLKO" },
      ECLKBRIDGECS: { ports: "input CLK0 CLK1 SEL output ECSOUT" },
    }),
    OSCH: { ports: "input STDBY output OSC SEDSTDBY", parameters: `NOM_FREQ="2.08"` },
    OSCJ: { ports: "input STDBY output OSC SEDSTDBY OSCESB", parameters: `NOM_FREQ="2.08"` },
    EHXPLLJ: {
      ports: `input CLKI CLKFB PHASE{SEL1,SEL0,DIR,STEP} LOADREG STDBY PLLWAKESYNC RST RESET{M,C,D} EN${outputs}
        PLL{CLK,RST,STB,WE} PLLDATI{7..0} PLLADDR{4..0}
        output ${outputs} LOCK INTLOCK REFCLK PLLDATO{7..0} PLLACK DPHSRC CLKINTFB`,
      parameters: `{CLKI,CLKFB}_DIV=1 ${outputs}_DIV=8 ${outputs}_ENABLE="ENABLED" VCO_BYPASS_{A,B,C,D}0="DISABLED"
        ${outputs}_CPHASE=0 ${outputs}_FPHASE=0 FEEDBK_PATH="CLKOP" FRACN_{ENABLE="DISABLED",DIV=0}
        CLK{OP,OS}_TRIM_{POL="RISING",DELAY=0?} PLL_USE_WB="DISABLED" PREDIVIDER_MUX{A,B,C,D}1=0
        OUTDIVIDER_MUX{A2="DIVA",B2="DIVB",C2="DIVC",D2="DIVD"} PLL_LOCK_MODE=0
        {STDBY_ENABLE,DPHASE_SOURCE}="DISABLED" {PLL,M,DC,DD}RST_ENA="DISABLED" INTFB_WAKE="DISABLED"`,
    },
  };
}
