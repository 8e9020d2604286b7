// The formats that carry whole netlists. Each is loaded only by its own command.
import type { Diagnostics } from "../../core/diagnostics/diagnostic.js";
import type { SourceFile } from "../../core/diagnostics/source.js";
import { type GenericModule, instantiatedTypes, signatureOf } from "../../core/formats/generic/module.js";
import type { Design } from "../../core/netlist/design.js";
import { integerProperty, isSet } from "../../core/netlist/property.js";
import type { OptionTable, OptionValues } from "../../core/options.js";
import { requireModule } from "../workspace/modules.js";
import type { Imported } from "../workspace/sources.js";
import { type Command, command, each, flag, noEffect, refused, text } from "./command.js";
import { inputsOf, REDEFINITION, redefinitionOf } from "./read-verilog.js";
import { writer } from "./write.js";

interface Reader<Table extends OptionTable> extends Omit<Command<Table>, "run"> {
  read(file: SourceFile, diagnostics: Diagnostics, options: OptionValues<Table>): Promise<GenericModule[]>;
}

function asBlackbox(module: GenericModule): GenericModule {
  const attributes = new Map(module.attributes).set("blackbox", integerProperty(1));
  return { ...module, attributes, wires: [], cells: [], aliases: [], memories: [], processes: [] };
}

function reader<const Table extends OptionTable>({ read, ...described }: Reader<Table>): Command {
  const shared = { lib: flag("Keep only the ports: the modules are black boxes."), ...REDEFINITION };
  return command({
    ...described,
    options: { ...described.options, ...shared },
    operands: "FILE...",
    async run(session, call) {
      const { diagnostics, workspace } = session;
      const options: OptionValues<typeof shared> = call.options;
      const { buildNetlist } = await import("../../core/formats/generic/build.js");
      const files = await Promise.all(
        inputsOf(session, call).map((file) => read(file, diagnostics, call.options)),
      );
      const imported = files.flat().map((given): Imported => {
        // A white box is a model for simulation, whose instances synthesis must leave alone.
        const isBlackbox =
          options.lib || ["blackbox", "whitebox"].some((name) => isSet(given.attributes, name));
        const module = isBlackbox ? asBlackbox(given) : given;
        return {
          signature: signatureOf(module),
          range: module.range,
          isBlackbox,
          isMarkedTop: !isBlackbox && isSet(module.attributes, "top"),
          instantiates: instantiatedTypes(module),
          build: (link) => buildNetlist(module, link, diagnostics, workspace.sources.isFormal),
        };
      });
      await workspace.addSources((sources) => {
        for (const module of imported) sources.addImported(module, redefinitionOf(options));
      }, options.overwrite);
    },
  });
}

const readRtlil = reader({
  name: "read_rtlil",
  aliases: ["read_ilang"],
  summary: "Read RTLIL, as Amaranth and Yosys write it",
  options: {},
  read: async (file, diagnostics) =>
    (await import("../../core/formats/rtlil/read.js")).readRtlil(file, diagnostics),
});

const writeRtlil = writer({
  name: "write_rtlil",
  aliases: ["write_ilang"],
  summary: "Write RTLIL",
  holdsFormalCells: true,
  options: {},
  write: async (design) => (await import("../../core/formats/rtlil/write.js")).writeRtlil(design),
});

const writeVerilog = writer({
  name: "write_verilog",
  summary: "Write Verilog-2005",
  details: "Black boxes are left out.",
  options: {
    noattr: flag("Leave out attributes."),
    attr2comment: flag("Write attributes as comments."),
    ...noEffect("norename", "names are always kept"),
    ...noEffect(
      "sv nodec nohex nostr decimal noparallelcase v",
      "the spelling differs, and the meaning does not",
    ),
    ...each(
      "noexpr defparam extmem blackboxes simple-lhs siminit",
      refused("There is one style of Verilog."),
    ),
  },
  async write(design, options) {
    const attributes = options.noattr ? "omit" : options.attr2comment ? "comment" : "keep";
    return (await import("../../core/formats/verilog/write.js")).writeVerilog(design, { attributes });
  },
});

const readJson = reader({
  name: "read_json",
  summary: "Read a JSON netlist",
  options: {},
  read: async (file, diagnostics) =>
    (await import("../../bitstream-json/read.js")).readJson(file, diagnostics),
});

const readBlif = reader({
  name: "read_blif",
  summary: "Read BLIF",
  options: {
    wideports: flag("Join ports named a[0], a[1]... into buses."),
    ...noEffect("sop", "each table becomes logic"),
  },
  read: async (file, diagnostics, { wideports }) =>
    (await import("../../core/formats/blif/read.js")).readBlif(file, diagnostics, { widePorts: wideports }),
});

const TOP = text("MODULE", "The top module.");

function withTop(design: Design, top: string | undefined): Design {
  return top === undefined ? design : { ...design, top: requireModule(design, top).name };
}

const writeBlif = writer({
  name: "write_blif",
  summary: "Write BLIF",
  options: {
    top: TOP,
    gates: flag("Write primitives as .gate, not as .subckt."),
    param: flag("Write the parameters of instances, as .param."),
    attr: flag("Write the attributes of instances, as .attr."),
    cname: flag("Write the names of instances, as .cname."),
    blackbox: flag("Write a model for each black box."),
    ...noEffect("noalias"),
    ...each("true false undef", refused("Use hilomap and setundef.")),
    ...each("buf unbuf conn icells impltf iname iattr", refused("Gates, LUTs and wires are always tables.")),
  },
  async write(design, { top, gates, param, attr, cname, blackbox }) {
    const options = { gates, parameters: param, attributes: attr, cellNames: cname, blackboxes: blackbox };
    return (await import("../../core/formats/blif/write.js")).writeBlif(withTop(design, top), options);
  },
});

const writeEdif = writer({
  name: "write_edif",
  summary: "Write EDIF",
  options: {
    top: TOP,
    pvector: {
      kind: "choice",
      choices: ["par", "bra", "ang"],
      help: "Put each bus port's range in its name, in (), [] or <>.",
    },
    attrprop: flag("Write attributes as properties."),
    ...noEffect("nogndvcc", "GND and VCC appear only where a constant is left, so hilomap removes them"),
    ...each("gndvccy keep lsbidx", refused("There is one style of EDIF.")),
  },
  async write(design, { top, pvector, attrprop }) {
    const options = { vectors: pvector, attributes: attrprop };
    return (await import("../../core/formats/edif/write.js")).writeEdif(withTop(design, top), options);
  },
});

export const netlistFormatCommands = [
  readRtlil,
  readJson,
  readBlif,
  writeRtlil,
  writeVerilog,
  writeBlif,
  writeEdif,
];
