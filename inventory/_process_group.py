"""Child processes that cannot outlive this one."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

# Its input ends when the block does, or when this process dies in any way. It then kills its own group.
_KEEPER = "trap '' HUP INT QUIT TERM; read -r _line; kill -s KILL 0"


@contextmanager
def process_group() -> Iterator[int]:
    """A value for Popen's `process_group`. Every process in it ends with the block, and so do their children."""
    with subprocess.Popen(["/bin/sh", "-c", _KEEPER], stdin=subprocess.PIPE, env={}, process_group=0) as keeper:
        yield keeper.pid
