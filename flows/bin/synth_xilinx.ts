#!/usr/bin/env node
import { launch } from "./launch.js";

await launch(["synth_xilinx", ...process.argv.slice(2)]);
