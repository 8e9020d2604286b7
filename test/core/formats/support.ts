import { Diagnostics, InputError } from "../../../core/diagnostics/diagnostic.js";
import { describeRange, SourceFile } from "../../../core/diagnostics/source.js";
import { buildNetlist } from "../../../core/formats/generic/build.js";
import { type GenericModule, signatureOf } from "../../../core/formats/generic/module.js";
import type { Design, SignatureLookup } from "../../../core/netlist/design.js";
import type { Netlist } from "../../../core/netlist/netlist.js";
import { validate } from "../../../core/netlist/validate.js";

export const designOf = (...netlists: Netlist[]): Design => ({
  modules: new Map(netlists.map((netlist) => [netlist.name, netlist])),
  top: netlists[0].name,
});

/** Reads a text, and links its modules to each other and to `primitives`. */
export async function load(
  read: (file: SourceFile, diagnostics: Diagnostics) => GenericModule[] | Promise<GenericModule[]>,
  text: string,
  primitives: SignatureLookup = () => undefined,
  diagnostics = new Diagnostics(),
): Promise<Netlist[]> {
  const modules = await read(new SourceFile("in", text), diagnostics);
  const link = (type, parameters) => {
    const module = modules.find((candidate) => candidate.name === type);
    const signature = module ? signatureOf(module) : primitives(type);
    return signature && { type, ports: signature.ports, parameters };
  };
  const netlists = modules.map((module) => buildNetlist(module, link, diagnostics));
  for (const netlist of netlists) validate(netlist);
  return netlists;
}

/** `line:column: message` of the error that some work ends in. Any other exception passes. */
export async function errorOf(work: Promise<unknown>): Promise<string> {
  try {
    await work;
    return "no error";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ range, message }] = error.problems;
    return `${describeRange(range).slice(range.file.path.length + 1)}: ${message}`;
  }
}
