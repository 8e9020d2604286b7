import type { BufferRule } from "../common/buffers.js";
import { expandWords } from "../common/primitive-library.js";

const PAD_PINS = {
  "IBUFG IBUF_{IBUF,INTERM}DISABLE": "I",
  "IBUFGDS IBUFDS_GTE2 IBUFDS{,_DIFF_OUT}{,_IBUFDISABLE,_INTERMDISABLE}": "I IB",
  "IOBUF_{DCIEN,INTERMDISABLE}": "IO",
  "IOBUFDS{,_DIFF_OUT}{,_DCIEN,_INTERMDISABLE}": "IO IOB",
  "OBUFDS OBUFTDS": "O OB",
};

export const bufferRule = (): BufferRule => ({
  input: ["IBUF", "I"],
  output: ["OBUF", "O"],
  tristate: ["OBUFT", "O"],
  bidirectional: ["IOBUF", "IO"],
  pins: { data: "I", sense: "O", floats: "T" },
  otherPads: Object.fromEntries(
    Object.entries(PAD_PINS).flatMap(([types, pins]) =>
      expandWords(types).map((type) => [type, expandWords(pins)]),
    ),
  ),
});
