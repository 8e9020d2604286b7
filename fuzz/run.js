// Bundles the fuzzer that the first argument names, and runs it with the other arguments.
import { runBundled } from "../scripts/run-bundled.js";

const [name] = process.argv.splice(2, 1);
await runBundled(new URL(`${name}/main.ts`, import.meta.url), "fuzz", name);
