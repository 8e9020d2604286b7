#!/usr/bin/env node
import { launch } from "./launch.js";

const [, program, ...argv] = process.argv;
await launch(program.endsWith("/yosys") ? ["--as-yosys", ...argv] : argv);
