#!/usr/bin/env node
import { launch } from "./launch.js";

await launch(["synth_gowin", ...process.argv.slice(2)]);
