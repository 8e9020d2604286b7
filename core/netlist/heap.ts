import { createRequire } from "node:module";
import { fail } from "../diagnostics/diagnostic.js";

/** V8 collects ever more often as the heap fills, so this much in use is nearly all alive. */
const FULL_SHARE = 0.88;
const MEGABYTE = 2 ** 20;

const NETS_PER_CHECK = 1 << 17;
/** Two tables of 8 bytes a net must have room to be copied into ones half as long again. */
const GROWTH_BYTES_PER_NET = 24;

/** In all netlists, since many small modules fill the heap as well as one large. */
let uncheckedNets = 0;

/** Stops with an error while there is still room to report one. Node would abort with a dump of its own. */
export function watchHeap(addedNets: number, netLimit: number): void {
  uncheckedNets += addedNets;
  if (uncheckedNets < NETS_PER_CHECK) return;
  uncheckedNets = 0;
  requireRoom(GROWTH_BYTES_PER_NET * netLimit);
}

function requireRoom(bytes: number): void {
  // Loaded here, since few runs get this far.
  const v8: typeof import("node:v8") = createRequire(import.meta.url)("node:v8");
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  const young = v8.getHeapSpaceStatistics().find(({ space_name }) => space_name === "new_space");
  // The limit counts the young generation too, of which half lies empty and a third is for large objects.
  const oldLimit = limit - 1.5 * (young?.space_size ?? 0);
  if (bytes + used - (young?.space_used_size ?? 0) < FULL_SHARE * oldLimit) return;
  const megabytes = Math.round(oldLimit / MEGABYTE);
  fail(
    "out-of-memory",
    `the design needs more than the ${megabytes} MB that Node allows; ` +
      `raise that with NODE_OPTIONS=--max-old-space-size=${2 * megabytes}`,
  );
}
