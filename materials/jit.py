"""How every kernel is compiled. It lives in the lowest layer because the solver and kinetics both use it."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils
from numba.extending import intrinsic

from striation.materials.kernel_cache import KernelCache

SCRATCH = 81  # the unknowns of a 27-node cell. Cached kernels keep the old value: clear them after a change
Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered so that loops vectorise; NaN and infinity keep their meaning.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"reassoc", "contract"}}


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. Kernels release the GIL, so threads run them in parallel.

    A kernel may call only kernels of its own file: numba's cache does not notice edits to other files.
    """
    dispatcher = numba.njit(**_OPTIONS)(function)
    with suppress(RuntimeError):  # neither the install nor the home folder is writable
        dispatcher._cache = KernelCache(function)  # as `cache=True` does with numba's own
    return cast(Function, dispatcher)


def inlined(function: Function) -> Function:
    """Compile a step of a kernel into its caller, so that passing arrays to it costs nothing."""
    return cast(Function, numba.njit(forceinline=True, **_OPTIONS)(function))


@intrinsic  # type: ignore[untyped-decorator]
def _on_stack(context: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once(builder, context.get_data_type(numba.float64), size=SCRATCH)

    return numba.types.CPointer(numba.float64)(), build


@numba.njit(inline="always")  # type: ignore[untyped-decorator]
def scratch() -> Any:
    """A small array for the kernel that calls this. On its stack it overlaps no other, so it can stay in registers."""
    return numba.carray(_on_stack(), SCRATCH)
