"""Returns freed memory to the system between the steps of long work. The allocators would otherwise keep it."""

import ctypes
import sys


def give_back() -> None:
    if arrow := sys.modules.get("pyarrow"):
        arrow.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
