#!/usr/bin/env python3
"""Runs lutsmith on the circuits of logikbench, and counts those that go through.

Run it with .venv/bin/python, after `npm run test:interop` has installed logikbench.
"""
import argparse
import importlib
import inspect
import re
import subprocess
import sys
import time
from pathlib import Path

import logikbench
from siliconcompiler import Design

ROOT = Path(__file__).resolve().parent.parent
BENCHMARKS = Path(logikbench.__file__).parent / "benchmarks"
FLOWS = {"elaborate": "hierarchy -check", "ice40": "synth_ice40", "ecp5": "synth_ecp5"}


def load(group: str, name: str) -> Design:
    module = importlib.import_module(f"logikbench.benchmarks.{group}.{name}.{name}")
    classes = [item for _, item in inspect.getmembers(module, inspect.isclass) if item.__module__ == module.__name__]
    return next(item for item in classes if issubclass(item, Design))()


def fault_in(design: Design, flow: str, options: str, seconds: int) -> str | None:
    folder = ROOT / "build" / "logikbench"
    folder.mkdir(parents=True, exist_ok=True)
    files = folder / f"{flow}.f"
    design.write_fileset(str(files), fileset="rtl")
    # A circuit is read as Verilog unless one of its files says otherwise.
    language = "-sv" if re.search(r"\.sv$", files.read_text(), re.M) else ""
    script = f'read_slang {language} -f "{files}"; {FLOWS[flow]} {options} -top {design.get_topmodule("rtl")}'
    settings = [f"-G{key}={design.get('fileset', 'rtl', 'param', key)}" for key in design.getkeys("fileset", "rtl", "param")]
    command = ["node", ROOT / "dist" / "lutsmith.js", "-qq", *settings, "-p", script]
    try:
        result = subprocess.run(command, capture_output=True, text=True, timeout=seconds, cwd=folder)
    except subprocess.TimeoutExpired:
        return f"not done in {seconds} s"
    return None if result.returncode == 0 else (result.stderr or "no message").replace(f"{BENCHMARKS}/", "").splitlines()[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flow", choices=FLOWS)
    parser.add_argument("pattern", nargs="?", default="", help="a regular expression for group/name")
    parser.add_argument("--seconds", type=int, default=1800, help="the time limit for one circuit")
    parser.add_argument("--options", default="", help="further options for the flow, as --options=-nodsp")
    args = parser.parse_args()
    circuits = [(path.parent.parent.name, path.stem) for path in sorted(BENCHMARKS.glob("*/*/*.py")) if path.stem == path.parent.name]
    chosen = [circuit for circuit in circuits if re.search(args.pattern, "/".join(circuit))]
    failures = 0
    for group, name in chosen:
        start = time.monotonic()
        fault = fault_in(load(group, name), args.flow, args.options, args.seconds)
        failures += fault is not None
        print(f"{group}/{name}: {fault or 'ok'} ({time.monotonic() - start:.0f} s)", flush=True)
    print(f"{args.flow}: {len(chosen) - failures} of {len(chosen)}")
    return 1 if failures or not chosen else 0


if __name__ == "__main__":
    sys.exit(main())
