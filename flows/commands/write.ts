import { writeJson } from "../../bitstream-json/write.js";
import type { Design } from "../../core/netlist/design.js";
import type { OptionTable, OptionValues } from "../../core/options.js";
import { cloneDesign } from "../../core/passes/clone.js";
import { dropFormalCells, hasFormalCells } from "../../core/passes/formal-cells.js";
import type { Session } from "../session.js";
import { atMostOne, type Command, command, flag, noEffect, refused } from "./command.js";

interface Writer<Table extends OptionTable> extends Omit<Command<Table>, "run"> {
  /** Whether the format has cells for assertions and free variables. Otherwise they are left out. */
  readonly holdsFormalCells?: boolean;
  write(
    design: Design,
    options: OptionValues<Table>,
    session: Session,
  ): string | Uint8Array | Promise<string | Uint8Array>;
}

/** A command that writes the design to a file, or else to the standard output. */
export function writer<const Table extends OptionTable>({
  write,
  holdsFormalCells,
  ...described
}: Writer<Table>): Command {
  return command({
    ...described,
    operands: "[FILE]",
    async run(session, { options, operands }) {
      const file = atMostOne(operands, "file");
      let design = await session.workspace.view();
      if (!holdsFormalCells && hasFormalCells(design)) {
        design = cloneDesign(design);
        for (const module of design.modules.values()) dropFormalCells(module, session.diagnostics);
      }
      session.writeOutput(file, await write(design, options, session));
    },
  });
}

export const writerCommands = [
  writer({
    name: "write_json",
    summary: "Write the JSON netlist that nextpnr reads",
    holdsFormalCells: true,
    options: {
      "compat-int": flag("Write parameters and attributes of up to 32 bits as numbers."),
      ...noEffect("noscopeinfo", "there are no $scopeinfo cells"),
      aig: refused("Use write_aiger."),
    },
    write: (design, options) => writeJson(design, { integers: options["compat-int"] }),
  }),
];
