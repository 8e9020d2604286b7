#!/usr/bin/env node
import { launch } from "./launch.js";

await launch(["synth_ecp5", ...process.argv.slice(2)]);
