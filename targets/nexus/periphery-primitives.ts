// The pads, clocks and hard peripherals. A parameter that is a decimal number may be given as one, or as text.
import { type PrimitiveEntry, removable } from "../common/primitive-library.js";
import { type Entries, GSR } from "../lattice/primitives.js";

export function peripheryPrimitives(): Entries {
  return {
    ...pads(),
    ...removable({ ...gearboxes(), ...delayLines(), ...clockBuffers() }),
    PLL: pll(),
    DPHY: mipiPhy(),
    ...system(),
  };
}

function pads(): Entries {
  const wideRange = "inout IOPAD output PADDI input PADDO PADDT I3CRESEN I3CWKPU";
  const fast = "input PADDO DOLP inout IOPAD output PADDI INLP input PADDT output INADC";
  const fastSettings = `PULLMODE="DOWN" {MIPI,ENADC_IN}="DISABLED"`;
  return {
    "IB OB": { ports: "input I output O" },
    OBZ: { ports: "input I T output O" },
    BB: { ports: "input T I output O inout B" },
    BB_I3C_A: { ports: wideRange },
    SEIO33: { ports: wideRange, parameters: `PULLMODE="DOWN"` },
    SEIO18: { ports: fast, parameters: fastSettings },
    DIFFIO18: { ports: `${fast} input HS{RX,TX}EN`, parameters: fastSettings },
  };
}

function gearboxes(): Entries {
  const gearbox = (ports: string): PrimitiveEntry => ({ ports, parameters: GSR });
  const entries: Entries = {
    IDDRX1: gearbox("input D SCLK RST output Q0 Q1"),
    ODDRX1: gearbox("input D0 D1 SCLK RST output Q"),
  };
  for (const [name, bits] of Object.entries({ X2: 4, X4: 8, X5: 10, 71: 7 })) {
    entries[`IDDR${name}`] = gearbox(`input D SCLK RST ECLK ALIGNWD output Q{0..${bits - 1}}`);
    entries[`ODDR${name}`] = gearbox(`input D{0..${bits - 1}} SCLK RST ECLK output Q`);
  }
  for (const gear of [2, 4]) {
    const [fast, slow, clocks] = [`{0..${2 * gear - 1}}`, `{0..${gear - 1}}`, "ECLK SCLK RST"];
    entries[`IDDRX${gear}DQ`] = gearbox(`input D DQSR90 ${clocks} {RD,WR}PNTR{0..2} output Q${fast}`);
    entries[`OSHX${gear}`] = gearbox(`input D${slow} ${clocks} output Q`);
    for (const [kind, strobe] of Object.entries({ DQ: "DQSW270", DQS: "DQSW" })) {
      entries[`ODDRX${gear}${kind}`] = gearbox(`input D${fast} ${strobe} ${clocks} output Q`);
      entries[`TSHX${gear}${kind}`] = gearbox(`input T${slow} ${strobe} ${clocks} output Q`);
    }
  }
  return entries;
}

function delayLines(): Entries {
  const delay = `DEL_MODE="USER_DEFINED" DEL_VALUE="0"? COARSE_DELAY="0NS"`;
  return {
    DELAYA: {
      ports:
        "input A LOAD_N MOVE DIRECTION COARSE{0,1} RANK{SELECT,ENABLE,0UPDATE,1UPDATE} output Z EDETERR CFLAG",
      parameters: `${delay} COARSE_DELAY_MODE="STATIC" {EDGE_MONITOR,WAIT_FOR_EDGE}="DISABLED"`,
    },
    DELAYB: { ports: "input A output Z", parameters: delay },
    DDRDLL: {
      ports: "output CODE:9 input FREEZE output LOCK input CLKIN RST output DCNTL:9 input UDDCNTL_N",
      parameters: `${GSR} ENA_ROUNDOFF="ENABLED" FORCE_MAX_DELAY="CODE_OR_LOCK_FROM_DLL_LOOP"`,
    },
    DQSBUF: {
      ports: `output BTDETECT BURSTDETECT DATAVALID input DQSI output DQSW DQSWRD input PAUSE RDCLKSEL:4 RDDIR RDLOADN
        output RDPNTR:3 input READ:4 output READCOUT input READMOVE RST SCLK SELCLK output DQSR90 DQSW270 WRCOUT
        input WRDIR WRLOAD_N output WRLVCOUT input WRLV{DIR,LOAD_N,MOVE} WRMOVE output WRPNTR:3
        input ECLKIN RSTSMCNT DLLCODE:9`,
      parameters: `${GSR} {ENABLE_FIFO,FORCE_READ,READ_ENABLE,WRITE_ENABLE}="DISABLED" FREE_WHEEL="DDR" MODX="NOT_USED"
        MT_EN_{READ,WRITE,WRITE_LEVELING}="DISABLED" RD_PNTR="0b000" RX_CENTERED="ENABLED" S_{READ,WRITE}="0"?
        SIGN_{READ,WRITE}="POSITIVE" UPDATE_QU="UP1_AND_UP0_SAME" SEL_READ_BIT_ENABLE_CYCLES="NORMAL"
        BYPASS_{WR_LEVEL,WR,READ}_SMTH_LATCH="SMOOTHING_PATH"`,
    },
  };
}

function clockBuffers(): Entries {
  return {
    DCC: { ports: "input CE CLKI output CLKO", parameters: `DCCEN="0"?` },
    DCS: { ports: "input CLK0 CLK1 output DCSOUT input SEL SELFORCE", parameters: `DCSMODE="GND"` },
    ECLKDIV: { ports: "output DIVOUT input DIVRST ECLKIN SLIP", parameters: `ECLK_DIV="DISABLE"? ${GSR}` },
    ECLKSYNC: { ports: "input ECLKIN output ECLKOUT input STOP", parameters: `STOP_EN="DISABLE"` },
  };
}

/** The bus through which a hard block's registers are reached. */
const managementBus = (addressBits: number, dataBits: number): string =>
  `input LMMI{CLK,RESET_N,REQUEST,WRRD_N} LMMIOFFSET:${addressBits} LMMIWDATA:${dataBits}
    output LMMIRDATA:${dataBits} LMMI{RDATAVALID,READY}`;

function pll(): PrimitiveEntry {
  const outputs = "{OP,OS,OS2,OS3,OS4,OS5}";
  const disabled = `DIRECTION ENCLK_CLK${outputs} ENABLE_SYNC V2I_1V_EN {FBK,REF}_INTEGER_MODE FLOAT_CP FORCE_FILTER
    IPI_COMP_EN LDT_INT_LOCK_STICKY {LEGACY,STDBY}_ATT LOAD_REG {OPENLOOP,PLLPDN}_EN PLLRESET_ENA RESET_LF ROTATE
    SEL_OUT{A..F} SLEEP SSC_{DITHER,EN_SDM,EN_SSC,SQUARE_MODE}`;
  return {
    ports: `output INTFBK${outputs} input DIR DIRSEL:3 LOADREG DYNROTATE ${managementBus(7, 8)}
      input PLLPOWERDOWN_N REFCK output CLK${outputs} input ENCLK${outputs} FBKCK output INTLOCK input LEGACY
      output LEGRDYN LOCK PFD{DN,UP} input PLLRESET STDBY output REFMUXCK REGQ{A,B,B1} CLKOUTDL
      input ROTDEL DIRDEL ROTDELP1 GRAYTEST:5 BINTEST:2 DIRDELP1 GRAYACT:5 BINACT:2`,
    parameters: `${disabled.replace(/\S+/g, `$&="DISABLED"`)} {FAST_LOCK,FLOCK}_EN="ENABLED"
      {DEL,DIV,PHI}{A..F}="0"? {FBK,REF}_MMD_DIG="8"? EXTERNAL_DIVIDE_FACTOR="0"? V2I_KVCO_SEL="85"?
      CLKMUX_FB="CMUX_CLKOP" SEL_FBK="DIVA" DIV_DEL="0b0000001" PHASE_SEL_DEL{,_P1}="0b000"
      CLK${outputs}_TRIM="0b0000" TRIM${outputs}_BYPASS_N="BYPASSED" DYN_SEL="0b000" DYN_SOURCE="STATIC"
      BW_CTL_BIAS="0b0101" CRIPPLE="5P" CSET="40P" DELAY_CTRL="200PS" I_CTRL="10UA" KP_VCO="0b11001"
      IPI_CMP="0b1000" IPI_CMPN="0b0011" IPP_CTRL="0b1000" IPP_SEL="0b1111" V2I_PP_ICTRL="0b00110" V2I_PP_RES="10K"
      FBK_CUR_BLE="0b00000000" FBK_EDGE_SEL="POSITIVE" FBK_{IF_TIMING_CTL,MODE}="0b00" FBK_MASK="0b00001000"
      {FBK,REF}_MMD_PULS_CTL="0b0000" {FBK,SSC}_PI_BYPASS="NOT_BYPASSED" FBK_PI_RC="0b1100" FBK_PR_CC="0b0000"
      FBK_PR_IC="0b1000" FLOCK_CTRL="2X" FLOCK_SRC_SEL="REFCLK" LDT_LOCK="1536CYC" LDT_LOCK_SEL="U_FREQ"
      PLLPD_N="UNUSED" REF_MASK="0b00000000" REF_MMD_IN="0b00001000" REF_TIMING_CTL="0b00" REFIN_RESET="SET"
      SSC_EN_CENTER_IN="DOWN_TRIANGLE" SSC_F_CODE="0b000000000000000" SSC_N_CODE="0b000010100" SSC_ORDER="SDM_ORDER2"
      SSC_REG_WEIGHTING_SEL="0b000" SSC_STEP_IN="0b0000000" SSC_TBASE="0b000000000000"`,
  };
}

/** Its pins are grouped by lane here, so they cannot be connected by position. */
function mipiPhy(): PrimitiveEntry {
  const lanes = "U{,1,2,3}";
  return {
    ports: `${managementBus(5, 4)} inout CK{N,P} D{N,P}{0..3}
      input BITCKEXT CLKREF PDDPHY PDPLL SCCLKIN LTSTEN LTSTLANE:2 UCENCK UCTX{REQH,UPSC,UPSX} UTRNREQ
        ${lanes}{TXDHS:32,TXTGE0,TXTGE1,TXTGE2,TXTGE3} U{1,2,3}{FRXMD,FTXST,TXREQ,TXREQH,TXUPSX,TXWVHS:4}
        U{ED0THEN,FRXMODE,TXMDTX,RXCKINE,TDIS,TXCKE,TXENER,TXRD0EN,TRD0SEN,TXSKD0N,TXULPSE,TXUPSEX,TXVDE,TXWVDHS:4}
        UDE{0D0TN,1D1TN,2D2TN,3D3TN,4CKTN,5D0RN,6D1RN,7D2RN}
        U1{ENTHEN,TXLPD,TXSK} U1TDE{0D3,1CK,2D0,3D1,4D2,5D3,6,7} U{1,2}{TDIS,TREQ,TXUPSE,TXVDE}
        U2{END2,TPDTE,TXSKC} U2TDE{0D0,1D1,2D2,3D3,4CK,5D0,6D1,7D2}
        U3{END3,TDISD2,TREQD2,TXLPDT,TXSKC,TXULPS,TXVD3} U3TDE{0D3,1D0,2D1,3D2,4D3,5CK,6,7}
      output D{0..3}{ACTIVE:2,BYTCNT:10,ERRCNT:10,PASS:2,VALID:2} DCTSTOUT:10 LOCK CLKLBACT U{R,T}WDCKHS
        UC{RXCKAT,RXUCKN,RXWCHS,SSTT,USAN} ${lanes}{DIR,ERCLP0,ERCLP1,ERCTRL,ERE,ERSTHS,ERSSHS,ERSE,SSTT,USAN}
        ${lanes}{RXCKE,RXDE:8,RXDHS:16,RXSHS:4,RXVDE,RXVDHS:4,TXRYSK} U{1,2,3}{RXSK,RXUPSE}
        U{RXACTHS,RXLPDTE,RXSKCHS,RXDRX,RXULPSE,TXRRS,TXRYP} URE{0D3DP,1D3DN,2CKDP,3CKDN}
        U1{RXATHS,RXDTE,RXSKS,TXRYE,TXRY} U1RE{0D,1CN,2D,3N}
        U2{RXACHS,RPDTE,RXSKC,TXRYE,TXRYH} U2RE{0D2,1D2,2D3,3D3}
        U3{RXATHS,RPDTE,RXSKC,TXRY,TXRYHS} U3RE{0CK,1CK,2,3}`,
    parameters: `${GSR} AUTO_PD_EN="POWERED_UP" CFG_NUM_LANES="ONE_LANE" CM="0b00000000" CN="0b00000" CO="0b000"
      {CONT_CLK_MODE,DESKEW_EN,HSEL}="DISABLED" DSI_CSI="CSI2_APP" EN_CIL="CIL_ENABLED" LANE0_SEL="LANE_0"
      LOCK_BYP="GATE_TXBYTECLKHS" MASTER_SLAVE="SLAVE" PLLCLKBYPASS="REGISTERED" RXLPRP="0b000" TST="0b1001"
      {RSEL,RXCDRP,RXDATAWIDTHHS,TXDATAWIDTHHS,U_PRG_HS_PREPARE}="0b00" TEST_PATTERN="0b${"0".repeat(32)}"
      {TEST_ENBL,U_PRG_HS_TRAIL,U_PRG_HS_ZERO}="0b000000" U{,C}_PRG_RXHS_SETTLE="0b000000"
      UC_PRG_HS_{PREPARE="1P0_TXCLKESC",TRAIL="0b00000",ZERO="0b0000000"}`,
  };
}

function system(): Entries {
  return {
    OSCA: {
      ports: "input HFOUTEN HFSDSCEN output HFCLKOUT LFCLKOUT HFCLKCFG HFSDCOUT",
      parameters: `HF_{CLK,SED_SEC}_DIV="1"? HF_OSC_EN="ENABLED" LF_OUTPUT_EN="DISABLED"`,
    },
    GSR: { ports: "input GSR_N CLK", parameters: `SYNCMODE="ASYNC"` },
    PUR: { ports: "input PUR", parameters: `RST_PULSE="1"?`, removable: true },
    MULTIBOOT: {
      ports: "input AUTOREBOOT MSPIMADDR:32",
      parameters: `MSPIADDR="0b${"0".repeat(32)}" SOURCESEL="DIS"`,
    },
    CONFIG_LMMI: {
      ports: `input LMMI{CLK,REQUEST,WRRD_N,OFFSET:8,WDATA:8} output LMMI{RDATA:8,READY,RDATAVALID}
        input LMMIRESETN RSTSMCLK SMCLK`,
      parameters: `LMMI_EN="DIS"`,
    },
    JTAG: {
      ports: `output JCE{1,2} JRSTN JRTI{1,2} JSHIFT JTDI JUPDATE input JTDO{1,2} SMCLK TCK output JTCK input TDI
        output TDO_OEN TDO input TMS`,
      parameters: `MCER{1,2}EXIST="NEXIST"`,
    },
  };
}
