#!/usr/bin/env node
import { launch } from "./launch.js";

await launch(["synth_machxo2", ...process.argv.slice(2)]);
