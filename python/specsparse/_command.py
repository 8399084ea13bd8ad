"""Runs the command in a scratch folder. Its side of this is cmd/specsparse/python.go."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from _specsparse_command import PATH

from ._options import Progress

Summary = dict[str, Any]
# Text, an array, several arrays, or a file of the caller's.
Content = str | NDArray[Any] | dict[str, Any] | Path

_STATUSES = (0, 1, 2)  # after which the command has printed JSON
_STOPPING_SECONDS = 2  # several times what the command takes to clean up


class SpecsparseWarning(UserWarning):
    """Any warning of this package."""


class InputWarning(SpecsparseWarning):
    """How the data or an argument was taken."""


class ResultWarning(SpecsparseWarning):
    """The answer may not be what was hoped for."""


class OutputWarning(SpecsparseWarning):
    """What the file that was written cannot hold."""


_WARNINGS = {"input": InputWarning, "result": ResultWarning, "output": OutputWarning}
_ERRORS = {"usage": ValueError, "input": ValueError, "memory": MemoryError, "system": OSError}


def warn(message: str, category: type[Warning]) -> None:
    """Warn at the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def _flag(keyword: str, value: object) -> str:
    name = "from" if keyword == "format" else keyword.replace("_", "-")
    if value is True:
        value = "both" if keyword == "laplacian" else "true"
    return f"--{name}={value}"


class Carried:
    """A graph as the command is to get it."""

    def __init__(self, content: Content) -> None:
        self.content = content

    def reword(self, message: str) -> str:
        """Return an error in the caller's terms, who knows nothing of the arrays that were saved."""
        return re.sub(r'^in "\w+", ', "", message)


@dataclass(frozen=True)
class Call:
    """A command line. Files are named after their arguments, so that is what messages name."""

    command: str
    graphs: Mapping[str, Carried]
    options: Mapping[str, Any]  # flags, but for progress; those that are None or False are left out
    files: dict[str, Content] = field(default_factory=dict)  # by flag

    @contextmanager
    def run(self) -> Iterator[tuple[Summary, Path]]:
        """Yield the summary, and the folder with what was written."""
        with tempfile.TemporaryDirectory(prefix="specsparse-call-") as scratch:
            folder = Path(scratch)
            options = {**self.options, **{flag: _store(folder / flag, c) for flag, c in self.files.items()}}
            progress = options.pop("progress", False)
            options = {k: v.item() if isinstance(v, np.bool_) else v for k, v in options.items()}
            flags = [_flag(k, v) for k, v in {**options, "quiet": not progress}.items() if v is not None and v is not False]
            graphs = [_store(folder / name, graph.content) for name, graph in self.graphs.items()]
            with _shown(progress) as report:
                summary = _execute([self.command, "--json", *flags, "--", *graphs], folder, report)
            if "error" in summary:
                raise _failure(self._reworded(summary["error"]), summary)
            yield summary, folder

    def _reworded(self, message: str) -> str:
        name, _, rest = message.partition(": ")
        if name in self.graphs:
            return f"{name}: {self.graphs[name].reword(rest)}"
        if name in self.files:  # the caller gave a list, and cannot follow advice on a file
            rest = re.sub(r"; [^;\"]*\b(file|line)\b[^\"]*$", "", rest)
            return f"{name}: " + re.sub(r"\bline (?=\d)", "item ", rest.replace("the file ", "it "))
        return message

    def pass_on_warnings(self, summary: Summary) -> list[str]:
        """Warn, but not of what a scratch file cannot hold. Return the texts."""
        texts = []
        for text, kind in zip(summary["warnings"], summary["warning_kinds"]):
            if kind != "output" or isinstance(self.options.get("output"), Path):
                warn(text, _WARNINGS[kind])
                texts.append(text)
        return texts


def _store(path: Path, content: Content) -> str:
    """Return the name by which the command finds the content."""
    if isinstance(content, Path):
        return str(content)
    with path.open("wb") as file:
        if isinstance(content, str):
            file.write(content.encode())
        elif isinstance(content, dict):
            np.savez(file, **content)
        else:
            np.save(file, content, allow_pickle=False)
    return path.name


@contextmanager
def _shown(progress: Progress) -> Iterator[Callable[[str, int, int], object]]:
    width = 0

    def show(stage: str, done: int, total: int) -> None:
        nonlocal width
        line = f"{stage} {done / total:.0%}" if total else stage
        print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
        width = len(line)

    try:
        yield progress if callable(progress) else show
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)


def _execute(arguments: list[str], folder: Path, report: Callable[[str, int, int], object]) -> Summary:
    if not os.path.exists(PATH):
        raise RuntimeError("this copy of specsparse lacks its command: install the package with pip, which builds it")
    said = []
    with (folder / "summary").open("w+b") as out, subprocess.Popen(
        [PATH, *arguments], cwd=folder, env={**os.environ, "SPECSPARSE_PYTHON_SCRATCH": str(folder)},
        stdin=subprocess.PIPE, stdout=out, stderr=subprocess.PIPE, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        try:
            for line in process.stderr or ():
                if line.startswith(b'["'):
                    report(*json.loads(line))
                else:
                    said.append(line.decode(errors="replace"))
            status = process.wait()
        except BaseException:
            _stop(process)
            raise
        out.seek(0)
        printed = out.read()
    if status not in _STATUSES or not printed:
        raise _death(status, "".join(said))
    summary: Summary = json.loads(printed.splitlines()[-1])
    return summary


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """Let the command remove what it has half written, and see that it ends."""
    try:
        process.terminate()
        process.wait(_STOPPING_SECONDS)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def _failure(message: str, summary: Summary) -> Exception:
    if message.startswith("unknown argument"):
        return TypeError(message)
    if "errno" in summary and os.name != "nt":  # which numbers errors its own way
        return OSError(summary["errno"], message)
    return _ERRORS.get(summary["error_kind"], RuntimeError)(message)


def _death(status: int, said: str) -> Exception:
    if os.name != "nt" and status == -signal.SIGKILL:
        return MemoryError("the work was killed, most likely by the system for want of memory")
    if "out of memory" in said or "cannot allocate memory" in said or "failed to reserve" in said:  # Go's runtime
        return MemoryError("the work does not fit in the memory that this process may have")
    return RuntimeError(f"the specsparse command ended with status {status}:\n{said}")
