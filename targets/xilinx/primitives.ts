import {
  expandWords,
  type PrimitiveEntry,
  type PrimitiveLibrary,
  primitiveLibrary,
  removable,
} from "../common/primitive-library.js";

/** The 7-series primitives that a design may instantiate. */
export const xilinxPrimitives: PrimitiveLibrary = /* @__PURE__ */ primitiveLibrary(() =>
  inVendorOrder({
    ...removable({ ...logic(), ...registers(), ...lutMemories(), ...blockRams(), ...dsp() }),
    ...fifos(),
    ...pads(),
    ...gearboxes(),
    ...clockBuffers(),
    ...clockManagers(),
    ...system(),
  }),
);

type Entries = Record<string, PrimitiveEntry>;

/** For connections by position. The vendor lists outputs, inouts and inputs, each in the order of the alphabet. */
function inVendorOrder(entries: Entries): Entries {
  const sorted = (ports: string): string => {
    const groups: Record<string, string[]> = { output: [], inout: [], input: [] };
    let group = groups.input;
    for (const word of expandWords(ports)) {
      if (word in groups) group = groups[word];
      else group.push(word);
    }
    const nameOf = (port: string): string => port.split(/[:=]/)[0];
    const byName = (a: string, b: string): number => (nameOf(a) < nameOf(b) ? -1 : 1);
    return Object.entries(groups)
      .flatMap(([direction, own]) => [direction, ...own.sort(byName)])
      .join(" ");
  };
  return Object.fromEntries(
    Object.entries(entries).map(([types, entry]) => [types, { ...entry, ports: sorted(entry.ports) }]),
  );
}

/** The parameters that invert these pins. */
const inverting = (pins: string): string =>
  expandWords(pins)
    .map((pin) => `IS_${pin}_INVERTED=1'h0`)
    .join(" ");

const OFF = `"FALSE"|"TRUE"`;
const ON = `"TRUE"|"FALSE"`;

function logic(): Entries {
  const lut = (inputs: number): [string, PrimitiveEntry] => [
    `LUT${inputs}`,
    { ports: `output O input I{0..${inputs - 1}}=0`, parameters: `INIT=${2 ** inputs}'h0` },
  ];
  const rom = (inputs: number): [string, PrimitiveEntry] => [
    `ROM${2 ** inputs}X1`,
    { ports: `output O input A{0..${inputs - 1}}=0`, parameters: `INIT=${2 ** inputs}'h0` },
  ];
  return {
    ...Object.fromEntries([...[1, 2, 3, 4, 5, 6].map(lut), ...[5, 6, 7, 8].map(rom)]),
    LUT6_2: { ports: "output O6 O5 input I{0..5}=0", parameters: "INIT=64'h0" },
    INV: { ports: "output O input I=0" },
    GND: { ports: "output G" },
    VCC: { ports: "output P" },
    "MUXF{7,8}": { ports: "output O input I0=0 I1=0 S=0" },
    MUXCY: { ports: "output O input CI=0 DI=0 S=0" },
    XORCY: { ports: "output O input CI=0 LI=0" },
    CARRY4: { ports: "output CO:4 O:4 input CI=0 CYINIT=0 DI:4=0 S:4=0" },
  };
}

function registers(): Entries {
  const flipFlops = (type: string, pin: string, init: number): Entries => {
    const ports = `output Q input C CE=1 D=0 ${pin}=0`;
    return {
      [type]: { ports, parameters: `INIT=1'h${init} ${inverting(`C D ${pin}`)}` },
      [`${type}_1`]: { ports, parameters: `INIT=1'h${init}` },
    };
  };
  const latch = (pin: string, init: number): PrimitiveEntry => ({
    ports: `output Q input D=0 G=0 GE=1 ${pin}=0`,
    parameters: `INIT=1'h${init} ${inverting(`G ${pin}`)}`,
  });
  return {
    ...flipFlops("FDRE", "R", 0),
    ...flipFlops("FDSE", "S", 1),
    ...flipFlops("FDCE", "CLR", 0),
    ...flipFlops("FDPE", "PRE", 1),
    LDCE: latch("CLR", 0),
    LDPE: latch("PRE", 1),
  };
}

function lutMemories(): Entries {
  const ram = (ports: string, contents: string): PrimitiveEntry => ({
    ports: `${ports} WCLK WE=0`,
    parameters: `${contents} ${inverting("WCLK")}`,
  });
  const shifter = (ports: string, depth: number): PrimitiveEntry => ({
    ports: `${ports} CE=1 CLK`,
    parameters: `INIT=${depth}'h0 ${inverting("CLK")}`,
  });
  return {
    RAM32X1S: ram("output O input A{0..4}=0 D=0", "INIT=32'h0"),
    RAM64X1S: ram("output O input A{0..5}=0 D=0", "INIT=64'h0"),
    RAM128X1S: ram("output O input A{0..6}=0 D=0", "INIT=128'h0"),
    RAM256X1S: ram("output O input A:8=0 D=0", "INIT=256'h0"),
    RAM32X1D: ram("output DPO SPO input {A,DPRA}{0..4}=0 D=0", "INIT=32'h0"),
    RAM64X1D: ram("output DPO SPO input {A,DPRA}{0..5}=0 D=0", "INIT=64'h0"),
    RAM128X1D: ram("output DPO SPO input {A,DPRA}:7=0 D=0", "INIT=128'h0"),
    RAM32M: ram("output DO{A..D}:2 input ADDR{A..D}:5=0 DI{A..D}:2=0", "INIT_{A..D}=64'h0"),
    RAM64M: ram("output DO{A..D} input ADDR{A..D}:6=0 DI{A..D}=0", "INIT_{A..D}=64'h0"),
    SRL16E: shifter("output Q input A{0..3}=0 D=0", 16),
    SRLC16E: shifter("output Q Q15 input A{0..3}=0 D=0", 16),
    SRLC32E: shifter("output Q Q31 input A:5=0 D=0", 32),
    CFGLUT5: shifter("output CDO O5 O6 input I{0..4}=0 CDI=0", 32),
  };
}

function blockRams(): Entries {
  const invertible = "CLKARDCLK CLKBWRCLK ENARDEN ENBWREN RSTRAMARSTRAM RSTRAMB RSTREGARSTREG RSTREGB";
  const ports = (bytes: number, addressBits: number): string =>
    `output {DOADO,DOBDO}:${8 * bytes} {DOPADOP,DOPBDOP}:${bytes}
    input {ADDRARDADDR,ADDRBWRADDR}:${addressBits} {DIADI,DIBDI}:${8 * bytes} {DIPADIP,DIPBDIP}:${bytes}
    WEA:${bytes}=0 WEBWE:${2 * bytes}=0 CLKARDCLK CLKBWRCLK {ENARDEN,ENBWREN}=0 {REGCEAREGCE,REGCEB}=1
    {RSTRAMARSTRAM,RSTRAMB,RSTREGARSTREG,RSTREGB}=0`;
  const parameters = (bytes: number): string =>
    `RAM_MODE="TDP"|"SDP" {READ,WRITE}_WIDTH_{A,B}=0 DO{A,B}_REG=0 {INIT,SRVAL}_{A,B}=${9 * bytes}'h0
    WRITE_MODE_{A,B}="WRITE_FIRST"|"READ_FIRST"|"NO_CHANGE" RSTREG_PRIORITY_{A,B}="RSTREG"|"REGCE"
    RDADDR_COLLISION_HWCONFIG="DELAYED_WRITE"|"PERFORMANCE" SIM_COLLISION_CHECK="ALL" SIM_DEVICE="7SERIES"
    INIT_FILE="NONE"|"" ${inverting(invertible)}`;
  return {
    RAMB18E1: {
      ports: ports(2, 14),
      parameters: `${parameters(2)} INIT_{0..3}{0..F}=256'h0 INITP_0{0..7}=256'h0`,
    },
    RAMB36E1: {
      ports: `${ports(4, 16)} CASCADEIN{A,B} INJECT{D,S}BITERR
        output CASCADEOUT{A,B} {D,S}BITERR ECCPARITY:8 RDADDRECC:9`,
      parameters: `${parameters(4)} EN_ECC_{READ,WRITE}=${OFF} RAM_EXTENSION_{A,B}="NONE"|"LOWER"|"UPPER"
        INIT_{0..7}{0..F}=256'h0 INITP_0{0..F}=256'h0`,
    },
  };
}

function fifos(): Entries {
  const fifo = (bytes: number, countBits: number, ports: string, parameters: string): PrimitiveEntry => ({
    ports: `output DO:${8 * bytes} DOP:${bytes} {RD,WR}COUNT:${countBits} {,ALMOST}{EMPTY,FULL} {RD,WR}ERR
      input DI:${8 * bytes} DIP:${bytes} {RD,WR}{CLK,EN} REGCE RST RSTREG ${ports}`,
    parameters: `ALMOST_{EMPTY,FULL}_OFFSET=13'h80 DATA_WIDTH=4 DO_REG=1 {EN_SYN,FIRST_WORD_FALL_THROUGH}=${OFF}
      {INIT,SRVAL}=${9 * bytes}'h0 SIM_DEVICE="7SERIES" ${inverting("{RD,WR}{CLK,EN} RST RSTREG")} ${parameters}`,
  });
  return {
    FIFO18E1: fifo(4, 12, "", `FIFO_MODE="FIFO18"|"FIFO18_36"`),
    FIFO36E1: fifo(
      8,
      13,
      "INJECT{D,S}BITERR output {D,S}BITERR ECCPARITY:8",
      `FIFO_MODE="FIFO36"|"FIFO36_72" EN_ECC_{READ,WRITE}=${OFF}`,
    ),
  };
}

function dsp(): Entries {
  return {
    DSP48E1: {
      ports: `output P:48 PCOUT:48 ACOUT:30 BCOUT:18 CARRYOUT:4 CARRYCASCOUT MULTSIGNOUT {OVER,UNDER}FLOW
        PATTERN{,B}DETECT input A:30=0 B:18=0 C:48=0 D:25=0 CARRYIN=0 ACIN:30 BCIN:18 PCIN:48 CARRYCASCIN
        MULTSIGNIN ALUMODE:4=0 CARRYINSEL:3=0 INMODE:5=0 OPMODE:7=0 CLK=0
        CE{A1,A2,AD,ALUMODE,B1,B2,C,CARRYIN,CTRL,D,INMODE,M,P}=0
        RST{A,ALLCARRYIN,ALUMODE,B,C,CTRL,D,INMODE,M,P}=0`,
      parameters: `{A,ACASC,AD,ALUMODE,B,BCASC,C,CARRYIN,CARRYINSEL,D,INMODE,M,OPMODE,P}REG=1
        {A,B}_INPUT="DIRECT"|"CASCADE" USE_DPORT=${OFF} USE_MULT="MULTIPLY"|"DYNAMIC"|"NONE"
        USE_SIMD="ONE48"|"TWO24"|"FOUR12" USE_PATTERN_DETECT="NO_PATDET"|"PATDET"
        AUTORESET_PATDET="NO_RESET"|"RESET_MATCH"|"RESET_NOT_MATCH" SEL_PATTERN="PATTERN"|"C"
        SEL_MASK="MASK"|"C"|"ROUNDING_MODE1"|"ROUNDING_MODE2" MASK=48'h3FFFFFFFFFFF PATTERN=48'h0
        IS_ALUMODE_INVERTED=4'h0 IS_INMODE_INVERTED=5'h0 IS_OPMODE_INVERTED=7'h0 ${inverting("CARRYIN CLK")}`,
    },
  };
}

function pads(): Entries {
  const any = `IOSTANDARD="DEFAULT" CAPACITANCE="DONT_CARE"`;
  const sensing = `${any} IBUF_LOW_PWR=${ON} IBUF_DELAY_VALUE="0" IFD_DELAY_VALUE="AUTO"`;
  const driving = `DRIVE=12 SLEW="SLOW"`;
  const paired = `${sensing} {DIFF_TERM,DQS_BIAS}=${OFF}`;
  const disabling = `USE_IBUFDISABLE=${ON} SIM_DEVICE="7SERIES"`;
  /** A buffer, and its forms with pins that turn its input or its termination off. */
  const withDisables = (type: string, ports: string, parameters: string, suffix: string): Entries => {
    const form = (pins: string): PrimitiveEntry => ({
      ports: `${ports} input IBUFDISABLE ${pins}`,
      parameters: `${parameters} ${disabling}`,
    });
    return {
      [type]: { ports, parameters },
      [`${type}_INTERMDISABLE`]: form("INTERMDISABLE"),
      [`${type}_${suffix}`]: form(suffix === "DCIEN" ? "DCITERMDISABLE" : ""),
    };
  };
  const bothWays = `${paired} SLEW="SLOW"`;
  return {
    ...withDisables("IBUF", "output O input I", sensing, "IBUFDISABLE"),
    ...withDisables("IBUFDS", "output O input I IB", paired, "IBUFDISABLE"),
    ...withDisables("IBUFDS_DIFF_OUT", "output O OB input I IB", paired, "IBUFDISABLE"),
    ...withDisables("IOBUF", "output O inout IO input I=0 T=0", `${sensing} ${driving}`, "DCIEN"),
    ...withDisables("IOBUFDS", "output O inout IO IOB input I=0 T=0", bothWays, "DCIEN"),
    ...withDisables("IOBUFDS_DIFF_OUT", "output O OB inout IO IOB input I TM TS", paired, "DCIEN"),
    IBUFG: { ports: "output O input I", parameters: sensing },
    IBUFGDS: { ports: "output O input I IB", parameters: paired },
    IBUFDS_GTE2: {
      ports: "output O ODIV2 input CEB I IB",
      parameters: `{CLKCM_CFG,CLKRCV_TRST}="TRUE" CLKSWING_CFG=2'h3?`,
    },
    OBUF: { ports: "output O input I=0", parameters: `${any} ${driving}` },
    OBUFT: { ports: "output O input I=0 T=0", parameters: `${any} ${driving}` },
    OBUFDS: { ports: "output O OB input I=0", parameters: `${any} SLEW="SLOW"` },
    OBUFTDS: { ports: "output O OB input I=0 T=0", parameters: `${any} SLEW="SLOW"` },
    DCIRESET: { ports: "output LOCKED input RST" },
  };
}

function gearboxes(): Entries {
  const capture = `DDR_CLK_EDGE="OPPOSITE_EDGE"|"SAME_EDGE"|"SAME_EDGE_PIPELINED" INIT_Q{1,2}=1'h0
    SRTYPE="SYNC"|"ASYNC"`;
  const delayPorts = "output DATAOUT CNTVALUEOUT:5 input C CE CINVCTRL CNTVALUEIN:5 INC LD LDPIPEEN REGRST";
  const delay = `{CINVCTRL_SEL,HIGH_PERFORMANCE_MODE,PIPE_SEL}=${OFF} REFCLK_FREQUENCY="200.0"?
    SIGNAL_PATTERN="DATA"|"CLOCK" SIM_DELAY_D=0`;
  const delayTypes = `"FIXED"|"VARIABLE"|"VAR_LOAD"|"VAR_LOAD_PIPE"`;
  return {
    IDDR: { ports: "output Q1 Q2 input C CE=1 D R=0 S=0", parameters: `${capture} ${inverting("C D")}` },
    IDDR_2CLK: {
      ports: "output Q1 Q2 input C CB CE=1 D R=0 S=0",
      parameters: `${capture} ${inverting("C CB D")}`,
    },
    ODDR: {
      ports: "output Q input C CE=1 D1=0 D2=0 R=0 S=0",
      parameters: `DDR_CLK_EDGE="OPPOSITE_EDGE"|"SAME_EDGE" INIT=1'h0 SRTYPE="SYNC"|"ASYNC"
        ${inverting("C D1 D2")}`,
    },
    IDELAYCTRL: { ports: "output RDY input REFCLK RST", parameters: `SIM_DEVICE="7SERIES"` },
    IDELAYE2: {
      ports: `${delayPorts} DATAIN IDATAIN`,
      parameters: `${delay} DELAY_SRC="IDATAIN"|"DATAIN" IDELAY_TYPE=${delayTypes} IDELAY_VALUE=0
        ${inverting("C DATAIN IDATAIN")}`,
    },
    ODELAYE2: {
      ports: `${delayPorts} CLKIN ODATAIN`,
      parameters: `${delay} DELAY_SRC="ODATAIN"|"CLKIN" ODELAY_TYPE=${delayTypes} ODELAY_VALUE=0
        ${inverting("C ODATAIN")}`,
    },
    ISERDESE2: {
      ports: `output O Q{1..8} SHIFTOUT{1,2} input BITSLIP CE{1,2} CLK{,B,DIV,DIVP} D DDLY DYNCLK{,DIV}SEL
        OCLK{,B} OFB RST SHIFTIN{1,2}`,
      parameters: `DATA_RATE="DDR"|"SDR" DATA_WIDTH=4 {DYN_CLK_INV_EN,DYN_CLKDIV_INV_EN,OFB_USED}=${OFF}
        {INIT,SRVAL}_Q{1..4}=1'h0 INTERFACE_TYPE="MEMORY" IOBDELAY="NONE"|"BOTH"|"IBUF"|"IFD" NUM_CE=2
        SERDES_MODE="MASTER"|"SLAVE" ${inverting("CLK{,B,DIV,DIVP} D OCLK{,B}")}`,
    },
    OSERDESE2: {
      ports: `output OFB OQ SHIFTOUT{1,2} TBYTEOUT TFB TQ
        input CLK CLKDIV D{1..8} OCE RST SHIFTIN{1,2} T{1..4} TBYTEIN TCE`,
      parameters: `DATA_RATE_OQ="DDR"|"SDR" DATA_RATE_TQ="DDR"|"SDR"|"BUF" {DATA,TRISTATE}_WIDTH=4
        {INIT,SRVAL}_{OQ,TQ}=1'h0 SERDES_MODE="MASTER"|"SLAVE" TBYTE_{CTL,SRC}=${OFF}
        ${inverting("CLK CLKDIV D{1..8} T{1..4}")}`,
    },
  };
}

function clockBuffers(): Entries {
  const gate = `CE_TYPE="SYNC"|"ASYNC" ${inverting("CE")}`;
  return {
    "BUFG BUFH BUFIO BUFMR": { ports: "output O input I" },
    BUFGCE: { ports: "output O input I CE=1", parameters: `${gate} SIM_DEVICE="7SERIES"` },
    BUFGCE_1: { ports: "output O input I CE=1" },
    "BUFHCE BUFMRCE": { ports: "output O input I CE=1", parameters: `${gate} INIT_OUT=1'h0` },
    "BUFGMUX BUFGMUX_1": { ports: "output O input I0 I1 S", parameters: `CLK_SEL_TYPE="SYNC"|"ASYNC"` },
    BUFGMUX_CTRL: { ports: "output O input I0 I1 S" },
    BUFGCTRL: {
      ports: "output O input {I,S,CE,IGNORE}{0,1}",
      parameters: `INIT_OUT=1'h0 PRESELECT_I{0,1}=${OFF} ${inverting("{S,CE,IGNORE}{0,1}")}`,
    },
    BUFR: { ports: "output O input I CE CLR", parameters: `BUFR_DIVIDE="BYPASS" SIM_DEVICE="7SERIES"` },
  };
}

// Frequencies, phases and fractions may be reals or integers, and nextpnr takes both.
function clockManagers(): Entries {
  const ports = "output CLKFBOUT CLKOUT{0..5} LOCKED input CLKFBIN CLKIN1 PWRDWN RST";
  const parameters = `BANDWIDTH="OPTIMIZED"|"HIGH"|"LOW" STARTUP_WAIT=${OFF} DIVCLK_DIVIDE=1
    {CLKFBOUT_PHASE,CLKIN1_PERIOD}="0.0"? REF_JITTER1="0.01"? CLKOUT{1..5}_DIVIDE=1
    CLKOUT{0..5}_DUTY_CYCLE="0.5"? CLKOUT{0..5}_PHASE="0.0"?`;
  const pll = { ports, parameters: `${parameters} CLKFBOUT_MULT=5 CLKOUT0_DIVIDE=1` };
  const mmcm = {
    ports: `${ports} output CLKFBOUTB CLKOUT{0..3}B CLKOUT6`,
    parameters: `${parameters} CLKFBOUT_MULT_F="5.0"? CLKOUT0_DIVIDE_F="1.0"? CLKOUT4_CASCADE=${OFF}
      CLKOUT6_DIVIDE=1 CLKOUT6_DUTY_CYCLE="0.5"? CLKOUT6_PHASE="0.0"?`,
  };
  const advanced = (base: typeof pll, morePorts = "", moreParameters = ""): PrimitiveEntry => ({
    ports: `${base.ports} output DO:16 DRDY input CLKIN2 CLKINSEL DADDR:7 DCLK DEN DI:16 DWE ${morePorts}`,
    parameters: `${base.parameters} CLKIN2_PERIOD="0.0"? REF_JITTER2="0.01"? COMPENSATION="ZHOLD"
      ${inverting("CLKINSEL PWRDWN RST")} ${moreParameters}`,
  });
  return {
    PLLE2_BASE: pll,
    PLLE2_ADV: advanced(pll),
    MMCME2_BASE: mmcm,
    MMCME2_ADV: advanced(
      mmcm,
      "PSCLK PSEN PSINCDEC output CLK{FB,IN}STOPPED PSDONE",
      `CLKFBOUT_USE_FINE_PS=${OFF} CLKOUT{0..6}_USE_FINE_PS=${OFF} SS_EN=${OFF} SS_MODE="CENTER_HIGH"
        SS_MOD_PERIOD=10000 ${inverting("PSEN PSINCDEC")}`,
    ),
  };
}

function system(): Entries {
  return {
    BSCANE2: {
      ports: "output CAPTURE DRCK RESET RUNTEST SEL SHIFT TCK TDI TMS UPDATE input TDO",
      parameters: `DISABLE_JTAG=${OFF} JTAG_CHAIN=1`,
    },
    CAPTUREE2: { ports: "input CAP CLK", parameters: `ONESHOT=${ON}` },
    DNA_PORT: { ports: "output DOUT input CLK DIN READ SHIFT", parameters: "SIM_DNA_VALUE=57'h0" },
    EFUSE_USR: { ports: "output EFUSEUSR:32", parameters: "SIM_EFUSE_VALUE=32'h0" },
    FRAME_ECCE2: {
      ports: "output CRCERROR ECCERROR{,SINGLE} FAR:26 SYNBIT:5 SYNDROME:13 SYNDROMEVALID SYNWORD:7",
      parameters: `FARSRC="EFAR"|"FAR" FRAME_RBT_IN_FILENAME="NONE"`,
    },
    ICAPE2: {
      ports: "output O:32 input CLK CSIB I:32 RDWRB",
      parameters: `DEVICE_ID=32'h4244093 ICAP_WIDTH="X32"|"X16"|"X8" SIM_CFG_FILE_NAME="NONE"`,
    },
    STARTUPE2: {
      ports: "output CFG{,M}CLK EOS PREQ input CLK GSR GTS KEYCLEARB PACK USR{CCLK,DONE}{O,TS}",
      parameters: `PROG_USR=${OFF} SIM_CCLK_FREQ="0.0"?`,
    },
    USR_ACCESSE2: { ports: "output CFGCLK DATA:32 DATAVALID" },
    XADC: {
      ports: `output ALM:8 BUSY CHANNEL:5 DO:16 DRDY EOC EOS JTAG{BUSY,LOCKED,MODIFIED} MUXADDR:5 OT
        input CONVST{,CLK} DADDR:7 DCLK DEN DI:16 DWE RESET VAUX{N,P}:16 VN VP`,
      parameters: `INIT_4{0,1}=16'h0 INIT_42=16'h800 INIT_4{3..F}=16'h0 INIT_5{0..F}=16'h0
        SIM_DEVICE="7SERIES" SIM_MONITOR_FILE="design.txt"
        ${inverting("CONVSTCLK DCLK")}`,
    },
  };
}
