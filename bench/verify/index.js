// Bundles the campaign of faults with the sources that it imports, and runs it.
import { runBundled } from "../../scripts/run-bundled.js";

await runBundled(new URL("campaign.ts", import.meta.url), "bench", "faults");
