"""Spreads array work over the processor's cores."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
Result = TypeVar("Result")

# Further threads mostly wait for the interpreter, and each further process costs memory.
_MOST_CORES = 4
_CONTAINER_LIMIT = Path("/sys/fs/cgroup/cpu.max")


@cache
def usable_cores() -> int:
    """Within the limits of `taskset` and of a container, and no more than pay."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    # Without a limit, the file is missing or says "max".
    with suppress(OSError, ValueError):
        quota, period = map(int, _CONTAINER_LIMIT.read_text().split())
        cores = min(cores, math.ceil(quota / period))
    return min(cores, _MOST_CORES)


def in_threads(work: Callable[[T], Result], parts: Sequence[T]) -> Iterator[Result]:
    """The results in order. It pays for large arrays, on which NumPy lets go of the interpreter."""
    if len(parts) < 2 or usable_cores() < 2:
        yield from map(work, parts)
        return
    with ThreadPoolExecutor(usable_cores()) as threads:
        yield from threads.map(work, parts)


def side_by_side(first: Callable[[], T], second: Callable[[], Result]) -> tuple[T, Result]:
    """For work that changes nothing that the other reads. If both fail, the error is that of the first."""
    if usable_cores() < 2:
        return first(), second()
    with ThreadPoolExecutor(1) as thread:
        other = thread.submit(second)
        return first(), other.result()
