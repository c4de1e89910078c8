"""Work for other processes, which must be able to import it."""

import os
import time


def once_a_worker_has_one(sign, parent, dies, number):
    if os.getpid() != parent:
        sign.touch()
        if dies:
            os._exit(1)
    deadline = time.monotonic() + 120
    while not sign.exists():
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return number * number, os.getpid()
