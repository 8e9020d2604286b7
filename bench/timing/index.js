// Bundles the calibration, which reads the product's own tables of delays, and runs it.
import { runBundled } from "../../scripts/run-bundled.js";

await runBundled(new URL("main.js", import.meta.url), "bench", "timing");
