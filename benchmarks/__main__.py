"""Run the benchmarks and print Markdown tables.

Usage: ``python -m benchmarks [NAME]...``. A name is a module here, ``sliders`` or ``commands``.
"""

import argparse
import importlib
import os
import pkgutil
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import benchmarks
from benchmarks import measure
from replication.registry import PAPERS
from replication.toolkit.notebook import markdown_table

COMMANDS = {"--help": 0.5, "verify": 30, "verify --full": 60}  # guides, in seconds
SLIDER_GUIDE, FIRST_SOLVE_GUIDE = 0.3, 8


def _alone(function: Any, *arguments: Any) -> measure.Row:
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        row = process.submit(function, *arguments).result()
    print(f"done: {row['Work']}", file=sys.stderr)
    return row


def main() -> None:
    """Run the named benchmarks, or all of them."""
    found = {module.name for module in pkgutil.iter_modules(benchmarks.__path__)}
    modules = sorted(found - {"__main__", "cases", "measure"})
    known = [*modules, "sliders", "commands"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    wanted = parser.parse_args().names
    if unknown := set(wanted) - set(known):
        parser.error(f"no benchmark {unknown.pop()!r}: choose from {', '.join(known)}")
    races, timings = [], []
    for name in wanted or known:
        if name == "sliders":
            timings.append(_alone(measure.sliders, SLIDER_GUIDE))
        elif name == "commands":
            timings += [_alone(measure.command, *case) for case in COMMANDS.items()]
            timings += [_alone(measure.first_solve, paper, FIRST_SOLVE_GUIDE) for paper in PAPERS]
        else:
            module = importlib.import_module(path := f"benchmarks.{name}")
            races += [_alone(measure.race, path, i) for i in range(len(module.RACES))]
            timings += [_alone(measure.workload, path, i) for i in range(len(module.WORKLOADS))]
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    for rows in filter(None, (races, timings)):
        print("\n" + markdown_table(list(rows[0]), (list(row.values()) for row in rows)))


if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    # Threads in linear algebra slow the baselines' small solves, which would flatter us.
    os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    main()
