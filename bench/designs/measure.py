"""Runs a tool, and writes its wall time, CPU time and peak memory to usage.json.

Usage: measure.py program PROGRAM ARGUMENT... | measure.py pyosys SCRIPT
"""
import json
import os
import sys
import time
from collections.abc import Callable

MAXRSS_PER_MEGABYTE = 1 << 20 if sys.platform == "darwin" else 1 << 10


def usage_of(work: Callable[[], object]) -> dict[str, float]:
    """Does `work` in a child process. The figures include the processes that it starts, such as ABC."""
    start = time.perf_counter()
    child = os.fork()
    if child == 0:
        work()
        os._exit(0)
    _, status, usage = os.wait4(child, 0)
    wall = time.perf_counter() - start
    if status != 0:
        sys.exit(f"exit status {os.waitstatus_to_exitcode(status)}")
    return {"wall": wall, "cpu": usage.ru_utime + usage.ru_stime, "megabytes": usage.ru_maxrss / MAXRSS_PER_MEGABYTE}


def usage_of_pyosys(script: str) -> dict[str, float]:
    """Charges Yosys neither Python's memory nor the time to start Python and load the library."""
    python = usage_of(lambda: None)
    from pyosys import libyosys

    # The log goes to a file, as under `yosys -ql`.
    os.dup2(os.open("yosys.log", os.O_WRONLY | os.O_CREAT), sys.stdout.fileno())
    usage = usage_of(lambda: libyosys.run_pass(script, libyosys.Design()))
    return {**usage, "megabytes": usage["megabytes"] - python["megabytes"]}


kind, *words = sys.argv[1:]
result = usage_of_pyosys(*words) if kind == "pyosys" else usage_of(lambda: os.execvp(words[0], words))
with open("usage.json", "w") as file:
    json.dump(result, file)
