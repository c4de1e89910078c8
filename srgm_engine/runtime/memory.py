"""Keeps a run from holding memory that it no longer uses."""

import pyarrow as pa


def share_one_allocator() -> None:
    """Lets NumPy reuse what Arrow frees, which Arrow's own allocator would keep for each thread."""
    pa.set_memory_pool(pa.system_memory_pool())


def release_unused_memory() -> None:
    pa.default_memory_pool().release_unused()
