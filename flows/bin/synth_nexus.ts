#!/usr/bin/env node
import { launch } from "./launch.js";

await launch(["synth_nexus", ...process.argv.slice(2)]);
