// Installs what the interop tests need: Debian's tools where they are missing, and PyPI's into .venv.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Each program, and the Debian package that has it. */
const DEBIAN_TOOLS = {
  yosys: "yosys",
  "berkeley-abc": "berkeley-abc",
  iverilog: "iverilog",
  verilator: "verilator",
  "nextpnr-ice40": "nextpnr-ice40",
  icepack: "fpga-icestorm",
  cadical: "cadical",
  chromium: "chromium",
  make: "make",
  "g++": "g++",
  git: "git",
  python3: "python3",
};
/** Holds the requirements that were last installed. */
const STAMP = ".venv/installed-requirements.txt";

const succeeds = (program, ...args) => spawnSync(program, args, { stdio: "ignore" }).status === 0;

function run(program, ...args) {
  console.log(`+ ${program} ${args.join(" ")}`);
  execFileSync(program, args, {
    stdio: "inherit",
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  });
}

function installDebianTools() {
  const missing = Object.entries(DEBIAN_TOOLS)
    .filter(([program]) => !succeeds("sh", "-c", `command -v ${program}`))
    .map(([, name]) => name);
  if (!existsSync(".venv") && !succeeds("python3", "-c", "import ensurepip")) missing.push("python3-venv");
  if (missing.length === 0) return;
  if (!succeeds("apt-get", "--version")) throw new Error(`install these first: ${missing.join(", ")}`);
  const aptGet = process.getuid() === 0 ? ["apt-get"] : ["sudo", "apt-get"];
  run(...aptGet, "update");
  run(...aptGet, "install", "--yes", "--no-install-recommends", ...missing);
}

function installPythonPackages() {
  const wanted = readFileSync("requirements.txt", "utf8");
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === wanted) return;
  if (!existsSync(".venv/bin/pip")) run("python3", "-m", "venv", ".venv");
  run(".venv/bin/python", "-m", "pip", "install", "--quiet", "--requirement", "requirements.txt");
  writeFileSync(STAMP, wanted);
}

try {
  installDebianTools();
  installPythonPackages();
} catch (error) {
  console.error(`Cannot install the tools for the interop tests: ${error.message}`);
  process.exitCode = 1;
}
