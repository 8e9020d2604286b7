import { ecp5 } from "./ecp5/flow.js";
import { gowin } from "./gowin/flow.js";
import { ice40 } from "./ice40/flow.js";
import { machxo2 } from "./machxo2/flow.js";
import { nexus } from "./nexus/flow.js";
import type { Target } from "./target.js";
import { xilinx } from "./xilinx/flow.js";

/** Every family. Each gets a `synth_<name>` command. */
export const TARGETS: readonly Target[] = [ice40, ecp5, gowin, machxo2, nexus, xilinx];
