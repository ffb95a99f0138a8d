"""Where sweeps run: on threads, or on a Dask cluster."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

MAX_JOBS = 1024
CONNECT_SECONDS = 4
_thread = threading.local()


def in_sweep() -> bool:
    """Whether this thread is doing its share of a sweep."""
    return getattr(_thread, "in_sweep", False)


@contextmanager
def sweeping() -> Iterator[None]:
    """Mark the block as this thread's share of a sweep."""
    _thread.in_sweep = True
    try:
        yield
    finally:
        _thread.in_sweep = False


@contextmanager
def workers(jobs: int | None = None, scheduler: str | None = None) -> Iterator[None]:
    """Run the block's sweeps on ``jobs`` threads, or on the Dask cluster at ``scheduler``."""
    if scheduler is not None:
        with _cluster(scheduler):
            yield
    elif jobs is not None:
        if not 1 <= jobs <= MAX_JOBS:
            raise ValueError(f"jobs={jobs}: must be a whole number from 1 to {MAX_JOBS}")
        import joblib

        with joblib.parallel_config(backend="threading", n_jobs=jobs):
            yield
    else:
        yield


@contextmanager
def _cluster(scheduler: str) -> Iterator[None]:
    import joblib

    try:
        from distributed import Client
    except ImportError:
        raise ValueError('--scheduler needs the cluster extra: pip install ".[cluster]"') from None
    if not scheduler.strip():  # Dask would start a cluster of its own
        raise ValueError("scheduler='': must be an address, such as tcp://HOST:8786")
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS)
    except Exception as error:  # Dask raises many kinds for a bad address
        raise ValueError(f"scheduler={scheduler}: no Dask scheduler answers ({error})") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            raise ValueError(f"scheduler={scheduler}: the cluster has no workers") from None
        _check_code(client, scheduler)
        # Never 1, at which joblib would do the work here.
        threads = max(sum(client.nthreads().values()), 2)
        with joblib.parallel_config(backend="dask", n_jobs=threads):
            yield


def _check_code(client: Any, scheduler: str) -> None:
    """Refuse a cluster that would hang for want of the package, or answer with other code."""

    def installed() -> str | None:  # nested, so that it travels whole and needs no package
        try:
            import replication  # noqa: F401
        except ImportError:
            return None
        try:
            from replication.toolkit import fingerprint, sweeps  # noqa: F401

            return fingerprint.package_fingerprint()
        except (AttributeError, ImportError):
            return ""

    if not (ours := installed()):
        raise ValueError(f"scheduler={scheduler}: the package was edited after import; restart")
    places = {f"worker {address}": code for address, code in client.run(installed).items()}
    for place, code in {**places, "scheduler": client.run_on_scheduler(installed)}.items():
        if code != ours:
            fault = "lacks the package" if code is None else "runs another version of the package"
            raise ValueError(
                f"scheduler={scheduler}: the {place} {fault}; install this one there and restart it"
            )
