import {
  type PrimitiveEntry,
  type PrimitiveLibrary,
  primitiveLibrary,
  removable,
} from "../common/primitive-library.js";
import { type Entries, GSR, trellisPrimitives } from "../lattice/primitives.js";
import { serdesPrimitives } from "./serdes-primitives.js";

/** Every ECP5 primitive that a design may instantiate, with those that `rewriteVendorCells` replaces. */
export const ecp5Primitives: PrimitiveLibrary = /* @__PURE__ */ primitiveLibrary(() => ({
  ...trellisPrimitives("CCU2C", 1),
  ...removable({ ...memories(), ...arithmetic() }),
  PUR: { ports: "input PUR", parameters: "RST_PULSE=1", removable: true },
  ...delayLines(),
  ...gearboxes(),
  ...clocks(),
  ...system(),
  ...serdesPrimitives(),
}));

function memories(): Entries {
  const inputs = (side: string): string =>
    `DI${side}{17..0} AD${side}{13..0} {CE,OCE,CLK,WE,RST}${side} CS${side}{2..0}`;
  const common = `{RESETMODE,ASYNC_RESET_RELEASE}="SYNC" ${GSR} INITVAL_{0..3}{0..F}=320'h0 INIT_DATA="STATIC"`;
  return {
    DP16KD: {
      ports: `input ${inputs("A")} output DOA{17..0} input ${inputs("B")} output DOB{17..0}`,
      parameters: `DATA_WIDTH_{A,B}=18 REGMODE_{A,B}="NOREG"|"OUTREG" CSDECODE_{A,B}="0b000"
        WRITEMODE_{A,B}="NORMAL"|"WRITETHROUGH"|"READBEFOREWRITE" WID=0 ${common}`,
      muxedPins: `${inputs("A")} ${inputs("B")} DO{A,B}{17..0}`,
    },
    PDPW16KD: {
      ports: `input DI{35..0} ADW{8..0} BE{3..0} CEW CLKW CSW{2..0} ADR{13..0} CER OCER CLKR CSR{2..0} RST
        output DO{35..0}`,
      parameters: `DATA_WIDTH_{W,R}=36 REGMODE="NOREG"|"OUTREG" CSDECODE_{W,R}="0b000" ${common}`,
      muxedPins: "CLKR CLKW",
    },
  };
}

function arithmetic(): Entries {
  const registers = (names: string): string => `REG_${names}_{CLK="NONE",CE="CE0",RST="RST0"}`;
  const common = `CLK{0..3}_DIV="ENABLED" ${GSR} RESETMODE="SYNC"`;
  return {
    MULT18X18D: {
      ports: `input {A,B,C}{17..0} {SIGNED,SOURCE}{A,B} {CLK,CE,RST}{3..0} SRI{A,B}{17..0}
        output {SROA,SROB,ROA,ROB,ROC}{17..0} P{35..0} SIGNEDP`,
      parameters: `${registers("{INPUTA,INPUTB,INPUTC,PIPELINE,OUTPUT}")} ${common}
        HIGHSPEED_CLK="NONE" CAS_MATCH_REG="FALSE" SOURCEB_MODE="B_SHIFT" MULT_BYPASS="DISABLED"`,
    },
    ALU54B: {
      ports: `input {CE,CLK,RST}{3..0} SIGNED{IA,IB,CIN} {A,B}{35..0} {C,CFB}{53..0} {MA,MB}{35..0} CIN{53..0} OP{10..0}
        output {R,CO}{53..0} EQ{Z,ZM,OM,PAT,PATB} OVER UNDER OVERUNDER SIGNEDR`,
      parameters: `${registers("{INPUTC0,INPUTC1,INPUTCFB,OUTPUT0,OUTPUT1,FLAG}")}
        ${registers("OPCODE{OP0,IN}_{0,1}")} REG_OPCODEOP1_{0,1}_CLK="NONE" ${common}
        {MCPAT,MASKPAT}_SOURCE="STATIC" {MASK01,MCPAT,MASKPAT,RNDPAT}="0x00000000000000"
        {MULT9_MODE,FORCE_ZERO_BARREL_SHIFT,LEGACY}="DISABLED"`,
    },
  };
}

function delayLines(): Entries {
  const delay = `DEL_MODE="USER_DEFINED" DEL_VALUE=0?`;
  return {
    DELAYF: { ports: "input A LOADN MOVE DIRECTION output Z CFLAG", parameters: delay, removable: true },
    DELAYG: { ports: "input A output Z", parameters: delay, removable: true },
  };
}

function gearboxes(): Entries {
  const gearbox = (ports: string, parameters = ""): PrimitiveEntry => ({
    ports,
    parameters: `${GSR} ${parameters}`,
    removable: true,
  });
  return {
    IDDRX1F: gearbox("input D SCLK RST output Q0 Q1"),
    IDDRX2F: gearbox("input D SCLK ECLK RST ALIGNWD output Q{3..0}"),
    IDDR71B: gearbox("input D SCLK ECLK RST ALIGNWD output Q{6..0}"),
    IDDRX2DQA: gearbox("input SCLK ECLK DQSR90 D RST {RD,WR}PNTR{2..0} output Q{3..0} QWL"),
    ODDRX1F: gearbox("input SCLK RST D0 D1 output Q"),
    ODDRX2F: gearbox("input SCLK ECLK RST D{3..0} output Q"),
    ODDR71B: gearbox("input SCLK ECLK RST D{6..0} output Q"),
    ODDRX2DQA: gearbox("input D{3..0} DQSW270 SCLK ECLK RST output Q"),
    ODDRX2DQSB: gearbox("input D{3..0} SCLK ECLK DQSW RST output Q"),
    OSHX2A: gearbox("input D1 D0 SCLK ECLK RST output Q"),
    TSHX2DQA: gearbox("input T1 T0 SCLK ECLK DQSW270 RST output Q", `REGSET="SET"`),
    TSHX2DQSA: gearbox("input T1 T0 SCLK ECLK DQSW RST output Q", `REGSET="SET"`),
    DQSBUFM: gearbox(
      `input DQSI READ{1,0} READCLKSEL{2..0} DDRDEL ECLK SCLK RST DYNDELAY{7..0} PAUSE {RD,WR}{LOADN,MOVE,DIRECTION}
        output DQSR90 DQSW DQSW270 {RD,WR}PNTR{2..0} DATAVALID BURSTDET {RD,WR}CFLAG`,
      `DQS_LI_DEL_VAL=4 DQS_LO_DEL_VAL=0 DQS_{LI,LO}_DEL_ADJ="FACTORYONLY"`,
    ),
  };
}

function clocks(): Entries {
  const outputs = "CLK{OP,OS,OS2,OS3}";
  return {
    ...removable({
      DCCA: { ports: "input CLKI CE output CLKO" },
      DCSC: { ports: "input CLK{1,0} SEL{1,0} MODESEL output DCSOUT", parameters: `DCSMODE="POS"` },
      CLKDIVF: { ports: "input CLKI RST ALIGNWD output CDIVX", parameters: `GSR="DISABLED" DIV="2.0"|"3.5"` },
      ECLKSYNCB: { ports: "input ECLKI STOP output ECLKO" },
      ECLKBRIDGECS: { ports: "input CLK0 CLK1 SEL output ECSOUT" },
      DLLDELD: { ports: "input A DDRDEL LOADN MOVE DIRECTION output Z CFLAG" },
      DDRDLLA: {
        ports: "input CLK RST UDDCNTLN FREEZE output DDRDEL LOCK DCNTL{7..0}",
        parameters: `FORCE_MAX_DELAY="NO" ${GSR}`,
      },
    }),
    OSCG: { ports: "output OSC", parameters: "DIV=128" },
    EHXPLLL: {
      ports: `input CLKI CLKFB PHASE{SEL1,SEL0,DIR,STEP,LOADREG} STDBY PLLWAKESYNC RST EN${outputs}
        output ${outputs} LOCK INTLOCK REFCLK CLKINTFB`,
      parameters: `{CLKI,CLKFB}_DIV=1 ${outputs}_DIV=8 CLKOP_ENABLE="ENABLED" CLKOS{,2,3}_ENABLE="DISABLED"
        ${outputs}_CPHASE=0 ${outputs}_FPHASE=0 FEEDBK_PATH="CLKOP" CLK{OP,OS}_TRIM_{POL="RISING",DELAY=0?}
        OUTDIVIDER_MUX{A="DIVA",B="DIVB",C="DIVC",D="DIVD"} PLL_LOCK_MODE=0 PLL_LOCK_DELAY=200
        {STDBY_ENABLE,REFIN_RESET,SYNC_ENABLE}="DISABLED" INT_LOCK_STICKY="ENABLED"
        {DPHASE_SOURCE,PLLRST_ENA,INTFB_WAKE}="DISABLED"`,
    },
  };
}

function system(): Entries {
  return {
    USRMCLK: { ports: "input USRMCLKI USRMCLKTS" },
    DTR: { ports: "input STARTPULSE output DTROUT{7..0}", parameters: "DTR_TEMP=25" },
    JTAGG: {
      ports: "input TCK TMS TDI JTDO{2,1} output TDO JTDI JTCK JRTI{2,1} JSHIFT JUPDATE JRSTN JCE{2,1}",
      parameters: `ER{1,2}="ENABLED"`,
    },
  };
}
