import yargs from "yargs";
import { FORMS, flagEntries } from "./flags.js";

/** The text of `--help`. */
export async function usage(): Promise<string> {
  const program = yargs([]).locale("en").scriptName("lutsmith").help(false).version(false).wrap(110);
  program.usage("FPGA synthesis: from Verilog, SystemVerilog or RTLIL to the JSON that nextpnr reads.");
  for (const [form, meaning] of FORMS) program.example(form, meaning);
  for (const [name, { letter, value, help }] of flagEntries()) {
    program.option(name, { alias: letter, describe: value ? `${value}: ${help}` : help });
  }
  return `${await program.getHelp()}\n`;
}
