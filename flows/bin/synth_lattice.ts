#!/usr/bin/env node
import { launch } from "./launch.js";

await launch(["synth_lattice", ...process.argv.slice(2)]);
