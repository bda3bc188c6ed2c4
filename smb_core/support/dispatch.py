"""Kernels that are chosen by the class of their first argument, a state. numba chooses when it compiles the caller."""

from collections.abc import Callable, Mapping
from typing import Any

from numba.extending import overload

from smb_core.support.compiling import OPTIONS


def by_state(kernels: Mapping[type, Any]) -> Callable[..., Any]:
    """A function for Python and for kernels alike. Classes may be added to `kernels` later."""

    def call(state: Any, *rest: Any) -> Any:
        return kernels[type(state)](state, *rest)

    @overload(call, strict=False, jit_options={**OPTIONS, "forceinline": True})
    def compiled(state: Any, *rest: Any) -> Any:
        return kernels[state.instance_class].py_func

    return call
