"""Plain Python that compiled code can use too, so that one solve has little to compile."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from numba.extending import register_jitable

from replication.toolkit.compiled import kernel
from replication.toolkit.workers import in_sweep

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

# These compile as part of each kernel that calls them, which is much quicker to build than a
# kernel of their own.
inlined = register_jitable(error_model="numpy", forceinline=True)
called = register_jitable(error_model="numpy")  # the same, for a body too long to copy
# A kernel of a few microseconds keeps Python's lock, since getting it back can take far longer.
brief = kernel(error_model="numpy", nogil=False)


def compiled_in_sweeps(loop: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """Compile a loop over kernels only for a sweep, whose threads would queue for Python's lock."""
    compiled = kernel(error_model="numpy")(loop)

    @wraps(loop)
    def either(*arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        return (compiled if in_sweep() else loop)(*arguments, **named)

    return either
