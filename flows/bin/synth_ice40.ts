#!/usr/bin/env node
import { launch } from "./launch.js";

await launch(["synth_ice40", ...process.argv.slice(2)]);
