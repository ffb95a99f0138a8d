"""Timing one benchmark. Each runs in a process of its own, so that peak memory is its own."""

import importlib
import os
import pkgutil
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import replication
from replication.toolkit.explorer import Explorer
from replication.toolkit.style import image_bytes
from replication.toolkit.workers import workers

Row = dict[str, str]


def _peak(who: int = resource.RUSAGE_SELF) -> str:
    unit = 1 if sys.platform == "darwin" else 1024
    return f"{resource.getrusage(who).ru_maxrss * unit / 1e6:,.0f} MB"


def duration(seconds: float) -> str:
    """Seconds in a unit that suits them."""
    scale, unit = (1, "s") if seconds >= 0.1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{seconds * scale:.3g} {unit}"


def _once(function: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = function()
    return time.perf_counter() - start, answer


def _times(functions: Sequence[Callable[[], Any]], seconds: float) -> list[list[float]]:
    """Each function's times over ``seconds`` of calls.

    They take turns of a quarter of a second, so that a slow spell of the machine falls on all.
    """
    times: list[list[float]] = [[] for _ in functions]
    while (least := min(spent := list(map(sum, times)))) < seconds:
        k, end = spent.index(least), time.perf_counter() + 0.25
        while time.perf_counter() < end:
            times[k].append(_once(functions[k])[0])
    return times


def race(module: str, index: int) -> Row:
    """Time a race's two sides and compare their answers."""
    case = importlib.import_module(module).RACES[index]
    our_answer, our_peak = case.ours(), _peak()  # the first calls also load compiled code
    their_answer = case.baseline()
    times = _times([case.ours, case.baseline], case.seconds)
    ours, theirs = map(statistics.median, times)
    gap, ratio = case.gap(our_answer, their_answer), theirs / ours
    if not gap <= case.tolerance:
        raise RuntimeError(f"{case.work}: the answers differ by {gap:g}, over {case.tolerance:g}")
    missed = ""
    if case.target and ratio < case.target:  # the fastest calls tell a busy machine from slow code
        missed = f" (missed; fastest calls {min(times[1]) / min(times[0]):,.2f}×)"
    return {
        "Work": case.work,
        "Baseline": case.baseline_name,
        "Ours": duration(ours),
        "Theirs": duration(theirs),
        "Ratio": f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2f}×",
        "Target": f"{case.target:,g}×{missed}" if case.target else "",
        "Gap": f"{gap:.0e}" if gap else "0",
        "Peak memory": our_peak,
    }


def _timed(work: str, seconds: float, guide: float | None, peak: str, result: str = "") -> Row:
    aim = duration(guide) + " (missed)" * (seconds > guide) if guide else ""
    return {
        "Work": work,
        "Time": duration(seconds),
        "Guide": aim,
        "Peak memory": peak,
        "Result": result,
    }


def workload(module: str, index: int) -> Row:
    """Time one run of a workload."""
    case = importlib.import_module(module).WORKLOADS[index]
    with workers(jobs=case.cores):
        case.warm_up()
        seconds, result = _once(case.run)
    return _timed(case.work, seconds, case.guide, _peak(), result)


def _run_afresh(arguments: str, cache: str) -> float:
    """Time a command from start to exit, with the variable ``cache`` naming an empty folder."""
    with tempfile.TemporaryDirectory() as empty:
        line = [sys.executable, "-m", "replication", *arguments.split()]
        environment = os.environ | {cache: empty}
        run = partial(subprocess.run, line, env=environment, check=True, stdout=subprocess.DEVNULL)
        return _once(run)[0]


def first_solve(paper: str, guide: float) -> Row:
    """The median of three runs of ``solve`` with no compiled code on disk."""
    seconds = statistics.median(_run_afresh(f"solve {paper}", "NUMBA_CACHE_DIR") for _ in range(3))
    return _timed(f"The first `replication solve {paper}`", seconds, guide, "")


def command(arguments: str, guide: float) -> Row:
    """Time a command with an empty cache of studies."""
    seconds = _run_afresh(arguments, "REPLICATION_CACHE")
    # A child's peak starts from its parent's, which swamps that of a command as small as --help.
    peak = _peak(resource.RUSAGE_CHILDREN) if seconds > 1 else ""
    return _timed(f"`replication {arguments}`", seconds, guide, peak)


def _redraw_times(explorer: Explorer) -> list[float]:
    """The time to solve, draw and encode each position of each slider, on its first visit."""

    def redraw(**move: Any) -> bytes:
        return image_bytes(explorer.frame(**move))

    redraw()
    moves = [{name: v} for name, s in explorer.sliders.items() for v in s.values if v != s.start]
    return [_once(partial(redraw, **move))[0] for move in moves]


def sliders(guide: float) -> Row:
    """Time every explorer, and report the one whose typical redraw is slowest."""
    times = {}
    for module in pkgutil.walk_packages(replication.__path__, "replication."):
        for name, value in vars(importlib.import_module(module.name)).items():
            if isinstance(value, Explorer):
                times[f"{module.name.removeprefix('replication.')}.{name}"] = _redraw_times(value)
    slowest = max(times, key=lambda name: statistics.median(times[name]))
    longest = duration(max(map(max, times.values())))
    work = f"A live slider: median redraw of the slowest of {len(times)} explorers"
    result = f"`{slowest}`; longest single redraw of any {longest}"
    return _timed(work, statistics.median(times[slowest]), guide, _peak(), result)
