"""Work for other processes, which must be able to import it."""

import os
import time


def once_both_have_one(folder, parent, dies, number):
    """Each side waits for the other, as on a busy machine either could otherwise take every batch."""
    is_worker = os.getpid() != parent
    (folder / ("worker" if is_worker else "run")).touch()
    deadline = time.monotonic() + 120
    while not all((folder / side).exists() for side in ("worker", "run")):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    if is_worker and dies:
        os._exit(1)
    return number * number, os.getpid()
