"""Keeping what one piece of large work leaves behind from adding to the next one's peak."""

import ctypes
import gc
import mmap
import platform
from pathlib import Path

_GLIBC = ctypes.CDLL(None) if platform.system() == "Linux" and platform.libc_ver()[0] == "glibc" else None
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # as malloc.h numbers them
_MUCH, _GROWTH = 350 * 2**20, 30 * 2**20
_held_after_last = 0


def configure() -> None:
    """By default each thread keeps a heap of its own, and large buffers stay in it once freed."""
    if _GLIBC:
        _GLIBC.mallopt(_ARENA_MAX, 1)
        _GLIBC.mallopt(_MMAP_THRESHOLD, 2 * 2**20)
        _GLIBC.mallopt(_TRIM_THRESHOLD, 16 * 2**20)


def held() -> int:
    """By this process, in bytes. Zero where it cannot be told."""
    return int(Path("/proc/self/statm").read_text().split()[1]) * mmap.PAGESIZE if _GLIBC else 0


def give_back_if_much_is_held() -> None:
    """It stops every thread for a tenth of a second, so not again until the process has grown."""
    global _held_after_last
    if _GLIBC and held() > max(_MUCH, _held_after_last + _GROWTH):
        gc.collect()
        _GLIBC.malloc_trim(0)
        _held_after_last = held()
