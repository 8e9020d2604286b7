import type { Note } from "../../diagnostics/diagnostic.js";
import type { SourceRange } from "../../diagnostics/source.js";
import type { Candidate } from "./model.js";
import type { Obstacle, Plan } from "./plan.js";
import type { MemoryTable } from "./rule.js";
import type { Analysis } from "./views.js";

/** Why a memory is in no RAM cell, at the line to change, and how to change it. */
export interface Explanation {
  readonly reason: string;
  readonly range: SourceRange | undefined;
  readonly notes: readonly Note[];
}

export const describeMemory = ({ name, depth, width }: Candidate): string =>
  `memory '${name}' (${depth} x ${width})`;

export function describePlan({ rule, copies }: Plan): string {
  const cells = copies.reduce((sum, { tiling }) => sum + tiling.cells, 0);
  const ports = copies.flatMap((copy) => copy.ports);
  const remarks = [`${cells} ${rule.table.cell}`];
  if (copies.length > 1) remarks.push(`in ${copies.length} copies`);
  if (ports.some(({ bypassed, lenders }) => bypassed.length + lenders.length > 0)) {
    remarks.push("with logic for a read that meets a write");
  }
  return remarks.join(", ");
}

const advise = (reason: string, range: SourceRange | undefined, advice: string): Explanation => ({
  reason,
  range,
  notes: [{ message: advice }],
});

export function explainStrayRead(
  { lookup, escape: user }: Analysis["culprit"],
  { cell }: MemoryTable,
): Explanation {
  const { reason, range, notes } = advise(
    `${cell} reads at a clock edge, and this read has no register of its own`,
    lookup.node.origin.range,
    "pass the data to a register and nothing else, or take the address from registers on the write clock",
  );
  const use = user?.origin.range
    ? [{ message: "the data is used here without a register", range: user.origin.range }]
    : [];
  return { reason, range, notes: [...use, ...notes] };
}

export function explainManyWrites(range: SourceRange | undefined, { cell, ports }: MemoryTable): Explanation {
  const count = ports.filter((port) => port.write).length;
  return advise(
    `${cell} has ${count} write port${count === 1 ? "" : "s"}, and this write needs a further one`,
    range,
    "put the writes in exclusive branches on one clock; clear a RAM one word a cycle, or in an initial block",
  );
}

export function explainObstacle(obstacle: Obstacle, memory: Candidate, table: MemoryTable): Explanation {
  const { cell } = table;
  switch (obstacle.kind) {
    case "contents":
      return advise(
        `${cell} cannot have initial contents`,
        memory.origin.range,
        "load the contents at run time",
      );
    case "writes":
      return explainManyWrites(obstacle.write.range, table);
    case "clock":
      return advise(
        `${cell} has one clock, and this write needs another`,
        obstacle.write.range,
        "use one clock edge",
      );
    case "port":
      return advise(
        `${cell} has no port left for this read, and it cannot share the port of a write`,
        obstacle.read.range,
        "read on the write's clock, and only in cycles without a write",
      );
    case "shape":
      return advise(
        `${cell} has no shape for this read together with the writes`,
        obstacle.read.range,
        `give all ports one of the widths ${table.widths.join(", ")}`,
      );
    case "collision": {
      const { reason, range, notes } = advise(
        `this read must give the old word when it meets a write, which ${cell} cannot do with these ports`,
        obstacle.read.range,
        "put all ports on one clock edge, or add (* no_rw_check *) to the memory if the result does not matter",
      );
      return {
        reason,
        range,
        notes: [{ message: "the write is here", range: obstacle.write.range }, ...notes],
      };
    }
  }
}
