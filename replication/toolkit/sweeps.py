"""Seeded parallel sweeps with progress, through joblib.

Work runs on threads, one per core, unless a ``joblib.parallel_config`` says otherwise. Results
come back in order and do not depend on the number of workers or on the back end.
"""

import itertools
import math
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeVar

import joblib
import numpy as np
import pandas as pd
from joblib.parallel import get_active_backend
from tqdm.auto import tqdm

from replication.toolkit.parameters import ParameterSet, check_grid
from replication.toolkit.results import ConvergenceError, Result
from replication.toolkit.workers import in_sweep, sweeping

Item = TypeVar("Item")
Value = TypeVar("Value")

MAX_DRAWS = 10_000_000
_LARGEST_BATCH = 50  # keeps progress, and the wait after Ctrl-C, fine-grained


def progress_bar(total: int, label: str) -> Any:
    """A bar that appears once the work has lasted a second, unless ``TQDM_DISABLE`` is set."""
    quiet = bool(os.environ.get("TQDM_DISABLE"))
    return tqdm(total=total, desc=label, delay=1, mininterval=1, leave=False, disable=quiet)


def _run_batch(function: Callable[[Item], Value], batch: Sequence[Item]) -> list[Value]:
    with sweeping():
        return [function(item) for item in batch]


def _stream(
    function: Callable[[Item], Value], items: Sequence[Item], label: str
) -> Iterator[Value]:
    if in_sweep():  # the outer sweep already uses every worker
        yield from map(function, items)
        return
    size = min(max(len(items) // 64, 1), _LARGEST_BATCH)
    # Bound with partial, a batch travels inside its task. As an argument, Dask might scatter it
    # to one worker, and lose it with that worker.
    tasks = (
        joblib.delayed(partial(_run_batch, function, items[start : start + size]))()
        for start in range(0, len(items), size)
    )
    backend, configured_jobs = get_active_backend()
    lazily = "generator" if backend.supports_return_generator else "list"
    parallel = joblib.Parallel(configured_jobs or -1, prefer="threads", return_as=lazily)
    with progress_bar(len(items), label) as progress:
        for batch in parallel(tasks):
            progress.update(len(batch))
            yield from batch


def parallel_map(
    function: Callable[[Item], Value], items: Sequence[Item], *, label: str = ""
) -> list[Value]:
    """``function`` of each item, in order. Threads help only where ``function`` is compiled.

    >>> parallel_map(abs, [-2, 1, -3])
    [2, 1, 3]
    """
    return list(_stream(function, items, label))


def generator(seed: int, index: int) -> np.random.Generator:
    """The random numbers of draw ``index``: the same whoever computes it, and whenever."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,)))


def _draw(function: Callable[[np.random.Generator], Value], seed: int, index: int) -> Value:
    return function(generator(seed, index))


def tabulate(row: Callable[[int], Mapping[str, Any]], count: int, label: str = "") -> pd.DataFrame:
    """Rows 0 to ``count - 1``, packed as they arrive so that few are held as Python objects."""
    rows = _stream(row, range(count), label)
    blocks = iter(lambda: list(itertools.islice(rows, 2000)), [])
    return pd.concat(map(pd.DataFrame, blocks), ignore_index=True)


def check_draws(draws: int) -> None:
    """Refuse a number of draws that is not a whole number within the limit."""
    if not isinstance(draws, int | np.integer) or not 1 <= draws <= MAX_DRAWS:
        raise ValueError(f"draws={draws}: must be a whole number from 1 to {MAX_DRAWS:,}")


def monte_carlo(
    function: Callable[[np.random.Generator], Mapping[str, Any]],
    draws: int,
    *,
    seed: int,
    label: str = "",
) -> pd.DataFrame:
    """One row of ``function(rng)`` per draw. A shorter study is the start of a longer one."""
    check_draws(draws)
    return tabulate(partial(_draw, function, seed), draws, label)


def _point(base: ParameterSet, grids: Mapping[str, Sequence[Any]], index: int) -> Any:
    positions = np.unravel_index(index, [len(grid) for grid in grids.values()])
    chosen = zip(grids.items(), positions, strict=True)
    return base.replace(**{name: grid[int(position)] for (name, grid), position in chosen})


def _solved_row(
    solve: Callable[[Any], Result], point: Callable[[int], Any], names: list[str], index: int
) -> dict[str, Any]:
    parameters = point(index)
    inputs = {name: getattr(parameters, name) for name in names}
    try:
        outputs = solve(parameters).row()
    except (ValueError, ConvergenceError) as error:  # one such point must not cost the others
        outputs = {"converged": False, "error": str(error)}
    return inputs | {(f"result_{k}" if k in inputs else k): v for k, v in outputs.items()}


def sweep(solve: Callable[[Any], Result], base: ParameterSet, **grids: Any) -> pd.DataFrame:
    """Solve at every combination of the named parameters' values; the last varies fastest.

    Every point is validated before any is solved. Unconverged rows are kept, with their flag,
    and a point that the solver refuses gets its reason in an ``error`` column.
    """
    counts = {name: len(grid) for name, grid in grids.items()}
    check_grid(counts)
    point, indices = partial(_point, base, grids), range(math.prod(counts.values()))
    for index in indices:
        point(index)
    return tabulate(partial(_solved_row, solve, point, list(grids)), len(indices), "sweep")
