"""What a benchmark module lists in ``RACES`` and ``WORKLOADS``. Importing one does no work."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Race:
    """Our solver against a baseline on the same problem.

    ``gap`` takes our answer and the baseline's, and must not exceed ``tolerance``. ``target`` is
    the speed ratio that we aim for. Each side is called for ``seconds``.
    """

    work: str
    baseline_name: str
    ours: Callable[[], Any]
    baseline: Callable[[], Any]
    gap: Callable[[Any, Any], float]
    tolerance: float
    target: float | None = None
    seconds: float = 2


@dataclass(frozen=True)
class Workload:
    """A job timed once, in a new process, after ``warm_up`` has loaded the compiled code.

    ``run`` must not use the cache of studies, and returns a few words on its result. ``cores`` is
    how many workers it may use, and ``guide`` the time in seconds that we aim for.
    """

    work: str
    run: Callable[[], str]
    warm_up: Callable[[], Any]
    cores: int = 1
    guide: float | None = None
