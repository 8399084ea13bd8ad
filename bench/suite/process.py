"""Run a program, and measure its time and memory."""

import shlex
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO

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
