// Commands that prepare a netlist for other tools.
import { fail } from "../../core/diagnostics/diagnostic.js";
import { Builder } from "../../core/netlist/builder.js";
import type { Netlist, Node, Port } from "../../core/netlist/netlist.js";
import { type Net, ONE, X, ZERO } from "../../core/netlist/value.js";
import { defineBits, driveConstants } from "../../core/passes/constants.js";
import { type BufferCell, insertBuffers } from "../../core/passes/io-buffers.js";
import { type BitNamer, splitNames, splitPorts } from "../../core/passes/split.js";
import { cellsOf, isPort, viewsOf } from "../selection/objects.js";
import type { Part } from "../selection/selection.js";
import { instancesOf } from "../workspace/modules.js";
import { command, each, flag, noEffect, refused, repeated, text } from "./command.js";
import { editSelected, lowerBuses, SELECTION } from "./selected.js";

const portsOf = (part: Part): Port[] => part.wires().filter(isPort);
const nodesOf = (part: Part): Node[] => (part.isWhole ? part.module.nodes() : part.cells());

/** Marsaglia's xorshift. */
function randomLevels(seed: number): () => Net {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state < 0 ? ONE : ZERO;
  };
}

const setundef = command({
  name: "setundef",
  summary: "Replace x with 0 or 1",
  options: {
    zero: flag("Use 0."),
    one: flag("Use 1."),
    random: { kind: "integer", placeholder: "SEED", help: "Use random bits." },
    undef: flag("Use x, which changes nothing."),
    init: flag("Also give initial values to registers and memories."),
    params: flag("Also replace x in the parameters of instances."),
    ...noEffect("undriven", "an undriven net is already x"),
    ...each("expose anyseq anyconst", refused("There are no free variables for formal tools.")),
  },
  operands: SELECTION,
  run(session, { options, operands }) {
    const { zero, one, undef, random } = options;
    if ([zero, one, undef, random].filter((given) => given !== undefined).length !== 1) {
      fail("bad-option", "setundef needs one of -zero, -one, -random and -undef");
    }
    return editSelected(session, operands, (part) => {
      const level = random === undefined ? () => (undef ? X : one ? ONE : ZERO) : randomLevels(random);
      defineBits(nodesOf(part), portsOf(part), {
        level,
        initialValues: options.init,
        parameters: options.params,
      });
    });
  },
});

const splitnets = command({
  name: "splitnets",
  summary: "Split buses into single bits",
  options: {
    ports: flag("Split ports too."),
    format: text("OPEN[CLOSE]", "The characters around a bit's index. The default is []."),
    driver: refused("Buses are split into single bits only."),
  },
  operands: SELECTION,
  run(session, { options, operands }) {
    const [open = "", close = ""] = options.format ?? "[]";
    const nameOf: BitNamer = (bus, index) => `${bus}${open}${index}${close}`;
    return editSelected(session, operands, ({ module, wires }, design) => {
      const buses = new Set(
        wires()
          .filter((wire) => options.ports || !isPort(wire))
          .map((wire) => wire.name),
      );
      splitNames(module, buses, nameOf);
      splitPorts(
        module,
        buses,
        instancesOf(design, module.name).map(([, node]) => node),
        nameOf,
      );
    });
  },
});

const hilomap = command({
  name: "hilomap",
  summary: "Drive constants from cells",
  options: {
    hicell: repeated("TYPE PORT", "The cell that drives 1."),
    locell: repeated("TYPE PORT", "The cell that drives 0."),
    singleton: flag("Use one cell of each kind in a module, and not one for each reader."),
  },
  operands: SELECTION,
  run: (session, { options, operands }) =>
    editSelected(session, operands, (part) => {
      const builder = new Builder(part.module);
      const placed: Net[] = [];
      driveConstants(part.module, nodesOf(part), portsOf(part), (net) => {
        const [type, port] = [options.locell, options.hicell][net]?.at(-1) ?? [];
        if (type === undefined) return net;
        if (!options.singleton || !placed[net])
          placed[net] = builder.primitive(type, { inputs: {}, outputs: { [port]: 1 } })[port][0];
        return placed[net];
      });
    }),
});

type Uses = readonly (readonly string[])[] | undefined;

/** `TYPE A:B[:PAD]`, where each name is the pin for the next of `jobs`. */
function bufferCell(uses: Uses, ...jobs: (keyof BufferCell["pins"])[]): BufferCell | undefined {
  const [type, list] = uses?.at(-1) ?? [];
  if (type === undefined) return undefined;
  const names = list.split(":");
  if (names.length < jobs.length || names.length > jobs.length + 1) {
    fail("bad-option", `'${list}' should name ${jobs.length} or ${jobs.length + 1} pins of ${type}`);
  }
  return { type, pins: Object.fromEntries(names.map((name, at) => [jobs[at] ?? "pad", name])) };
}

function netsOnPins(module: Netlist, ignored: Uses = []): Set<Net> {
  const views = ignored.length > 0 ? cellsOf(module).flatMap(viewsOf) : [];
  const isIgnored = (type: string, port: string): boolean =>
    ignored.some(([each, ports]) => each === type && ports.split(":").includes(port));
  return new Set(
    views.flatMap(({ type, terminals }) =>
      terminals.filter(({ port }) => isIgnored(type, port)).flatMap(({ nets }) => nets),
    ),
  );
}

const iopadmap = command({
  name: "iopadmap",
  summary: "Put buffers on ports",
  options: {
    inpad: repeated("TYPE IN[:PAD]", "The cell for inputs, its pin to the logic, and its pin to the port."),
    outpad: repeated("TYPE OUT[:PAD]", "The cell for outputs."),
    inoutpad: repeated("TYPE IO[:PAD]", "The cell for inouts."),
    toutpad: repeated("TYPE OE:OUT[:PAD]", "The cell for an output bit that can float."),
    tinoutpad: repeated("TYPE OE:IN:OUT[:PAD]", "The cell for an inout bit."),
    ignore: repeated("TYPE PIN[:PIN]...", "Leave alone the ports that are on these pins."),
    widthparam: text("NAME", "Give each cell its width in this parameter."),
    nameparam: text("NAME", "Give each cell its port's name in this parameter."),
    bits: flag("Use one cell for each bit."),
  },
  operands: SELECTION,
  async run(session, { options, operands }) {
    const rules = {
      plain: {
        input: bufferCell(options.inpad, "sense"),
        output: bufferCell(options.outpad, "data"),
        inout: bufferCell(options.inoutpad, "inner"),
      },
      tristate: {
        output: bufferCell(options.toutpad, "enable", "data"),
        inout: bufferCell(options.tinoutpad, "enable", "sense", "data"),
      },
      oneForEachBit: options.bits === true,
      widthParameter: options.widthparam,
      nameParameter: options.nameparam,
    };
    await lowerBuses(session);
    await editSelected(session, operands, (part) => {
      const bonded = netsOnPins(part.module, options.ignore);
      for (const { name, direction, origin } of insertBuffers(part.module, portsOf(part), {
        ...rules,
        bonded,
      })) {
        session.diagnostics.warn(
          "no-buffer",
          `no cell was given for the ${direction} '${name}'`,
          origin.range,
        );
      }
    });
  },
});

export const wiringCommands = [setundef, splitnets, hilomap, iopadmap];
