"""Shortens the start of a process that is ours."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# A run makes many rows and few cycles, so collecting as often as Python does by default wastes time.
_NEW_OBJECTS_PER_COLLECTION = 20_000


@contextmanager
def lasting_imports() -> Iterator[None]:
    """Spares the garbage collector from searching the modules, during the imports and ever after."""
    # Only once, or a process that runs many commands would keep all their garbage.
    if gc.get_freeze_count():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.set_threshold(_NEW_OBJECTS_PER_COLLECTION)
        gc.enable()
