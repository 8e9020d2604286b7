import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { corpus } from "../../../bench/designs/corpus.js";
import { inScratchFolder, lutsmith, ROOT, run } from "../../support/tools.js";
import { brokenRules } from "../../targets/xilinx/packer.js";
import { currentYosys } from "../formats/support.js";
import { cellsOf } from "../infer/support.js";

function parse(text: string) {
  const open = [[]];
  for (const [token] of text.matchAll(/"[^"]*"|[()]|[^\s()]+/g)) {
    if (token === "(") open.push([]);
    else if (token === ")") open.at(-2).push(open.pop());
    else open.at(-1).push(token);
  }
  return open[0][0];
}

const all = (form, head: string) =>
  Array.isArray(form) ? (form[0] === head ? [form] : form.flatMap((part) => all(part, head))) : [];

const identifierOf = (name) => (Array.isArray(name) ? name[1] : name);
const nameOf = (name) => (Array.isArray(name) ? name[2].slice(1, -1) : name);

/** The ports, the instances with their properties, and the pins that each net joins, whatever their identifiers. */
function circuitIn(path: string) {
  const [cell] = all(all(parse(readFileSync(path, "utf8")), "library"), "cell");
  const ports = all(cell, "port").map(([, port]) => (port[0] === "array" ? port.slice(1) : [port, "1"]));
  const instances = all(cell, "instance");
  const names = new Map(
    [...instances.map(([, name]) => name), ...ports.map(([name]) => name)].map((name) => [
      identifierOf(name),
      nameOf(name),
    ]),
  );
  const pinOf = ([, pin, instance]) => {
    const [port, member] = Array.isArray(pin) ? pin.slice(1) : [pin];
    return `${instance ? `${names.get(instance[1])}.${port}` : names.get(port)} ${member ?? ""}`;
  };
  const describe = (instance) => {
    const properties = all(instance, "property").map(([, name, value]) => `${nameOf(name)}=${value}`);
    return [nameOf(instance[1]), all(instance, "cellRef")[0][1], ...properties.sort()].join(" ");
  };
  return {
    ports: ports.map(([name, width]) => `${nameOf(name)} ${width}`).sort(),
    instances: instances.map(describe).sort(),
    nets: all(cell, "net")
      .map((net) => all(net, "portRef").map(pinOf).sort())
      .filter((pins) => pins.length > 1)
      .sort(),
  };
}

test("-edif writes the circuit that Yosys writes from the same JSON", () =>
  inScratchFolder(async (folder) => {
    const source = join(ROOT, "test/interop/designs/xilinx_blocks.v");
    await lutsmith(["-q", "-p", "synth_xilinx -top top -json out.json -edif ours.edif", source], folder);
    await currentYosys("read_json out.json; hierarchy -top top; write_edif -pvector bra theirs.edif", folder);
    const ours = circuitIn(join(folder, "ours.edif"));
    expect(ours.instances.join()).toMatch(/DSP48E1.*RAMB18E1|RAMB18E1.*DSP48E1/);
    expect(ours).toEqual(circuitIn(join(folder, "theirs.edif")));
  }));

test("the example builds both netlists", () =>
  inScratchFolder(async (folder) => {
    await run("make", ["-C", join(ROOT, "examples"), "xilinx", `BUILD=${folder}`], folder);
    const { blinky } = JSON.parse(readFileSync(join(folder, "blinky-xilinx.json"), "utf8")).modules;
    expect(brokenRules(blinky)).toEqual([]);
    expect(circuitIn(join(folder, "blinky.edif")).ports).toEqual(["clk 1", "led 1"]);
  }));

test("PicoRV32 with RAM and a multiplier is within the packer's rules", () =>
  inScratchFolder(async (folder) => {
    const { files } = corpus().find(({ name }) => name === "PicoRV32");
    const sources = [...files, join(ROOT, "bench/boards/soc.v")];
    await lutsmith(
      ["synth_xilinx", "-part", "xc7a35t", "-top", "soc", "-json", "soc.json", ...sources],
      folder,
    );
    const { soc } = JSON.parse(readFileSync(join(folder, "soc.json"), "utf8")).modules;
    for (const type of [/^RAMB/, /^RAM32M/, /^DSP48E1/]) expect(cellsOf(soc, type)).not.toHaveLength(0);
    expect(brokenRules(soc)).toEqual([]);
  }));
