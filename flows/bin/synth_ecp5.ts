#!/usr/bin/env node
import { main } from "../cli/main.js";

process.exitCode = await main(["synth_ecp5", ...process.argv.slice(2)]);
