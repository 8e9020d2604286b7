#!/usr/bin/env node
import { basename } from "node:path";
import { main } from "../cli/main.js";

const [, program, ...argv] = process.argv;
process.exitCode = await main(basename(program) === "yosys" ? ["--as-yosys", ...argv] : argv);
