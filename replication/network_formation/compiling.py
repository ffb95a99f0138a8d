"""Two tiers of compiled code, so that one solve need not wait for what only a study repays.

A ``loop`` is always compiled, and only fills the arrays that it is given. A ``driver`` may allocate
arrays, which is slow to compile, and calls loops. It is plain Python when Python calls it, as in
``solve``, and is compiled into any kernel that calls it, as in the studies.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.extending import register_jitable

from replication.toolkit.compiled import kernel

Function = TypeVar("Function", bound=Callable[..., Any])


def loop(function: Function) -> Function:
    """Compile ``function`` when it is first called."""
    # Without Numba's reference counting it compiles sooner, but can neither make nor return arrays.
    return kernel(error_model="numpy", _nrt=False)(function)


def driver(function: Function) -> Function:
    """Leave ``function`` as Python, and let compiled code call it too."""
    register_jitable(error_model="numpy", no_cfunc_wrapper=True)(function)
    return function
