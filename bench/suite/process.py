"""Run a program, and measure its time and memory."""

import multiprocessing
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

ROOT = Path(__file__).resolve().parents[2]


class Failure(Exception):
    """A measurement could not be made."""


@dataclass(frozen=True)
class Run:
    """What one process printed and what it cost."""

    output: str
    seconds: float
    peak_bytes: int
    cpu_seconds: float  # user and system


def run(*command: object, statuses: tuple[int, ...] = (0,), stdin: IO[bytes] | None = None) -> Run:
    """Run a command to its end, which must be with one of the statuses."""
    words = [str(word) for word in command]
    # Linux starts a child's peak memory at its parent's, so the parent must be small: GNU time.
    with tempfile.NamedTemporaryFile("r") as usage:
        timed = ["/usr/bin/time", "--quiet", "--format=%M %U %S", f"--output={usage.name}", *words]
        start = time.perf_counter()
        done = subprocess.run(timed, cwd=ROOT, stdin=stdin, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode not in statuses:
            raise Failure(f"{shlex.join(words)} ended with status {done.returncode}:\n{done.stderr.strip()}")
        kibibytes, user, system = usage.read().split()
        return Run(done.stdout, seconds, int(kibibytes) * 1024, float(user) + float(system))


def within(seconds: float, count: int, peer: Callable[..., None], *arguments: object) -> list[Any]:
    """Return what a peer sends within the seconds, up to count results.

    It runs in a process of its own, and gets a connection as its last argument. The clock starts at its
    first message, which says that it is ready.
    """
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.Process(target=peer, args=(*arguments, sender))
    child.start()
    sender.close()
    results: list[Any] = []
    try:
        receiver.recv()
        deadline = time.perf_counter() + seconds
        while len(results) < count and receiver.poll(max(0, deadline - time.perf_counter())):
            results.append(receiver.recv())
    except EOFError:
        raise Failure(f"{peer.__name__} failed") from None
    finally:
        child.kill()
        child.join()
    return results
