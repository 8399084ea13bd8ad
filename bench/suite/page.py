"""Markdown tables, and their place in the docs."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from .process import ROOT, Failure

PAGES = [ROOT / name for name in ("docs/performance.md", "docs/comparison.md", "bench/results.md")]


def cell(value: object) -> str:
    """Format a count with commas, another number to about three figures, and None as a dash."""
    if isinstance(value, float):
        return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2 if value >= 1 else 3}f}"
    if isinstance(value, int):
        return f"{value:,}"
    return "–" if value is None else str(value)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table whose first column is aligned left, and the others right."""
    lines = ["| " + " | ".join(map(cell, row)) + " |" for row in [header, *rows]]
    lines.insert(1, "|---|" + "--:|" * (len(header) - 1))
    return "\n".join(lines)


def markers(section: str) -> tuple[str, str]:
    return f"<!-- begin {section} -->", f"<!-- end {section} -->"


def find(section: str) -> Path:
    """Return the page that has the section's two comments."""
    begin, end = markers(section)
    for page in PAGES:
        if end in page.read_text("utf-8").partition(begin)[2]:
            return page
    raise Failure(f"none of {', '.join(map(str, PAGES))} has {begin} and then {end}")


def replace(section: str, text: str) -> None:
    """Put the text between the section's two comments."""
    page, (begin, end) = find(section), markers(section)
    before, _, rest = page.read_text("utf-8").partition(begin)
    page.write_text(f"{before}{begin}\n\n{text}\n\n{end}{rest.partition(end)[2]}", "utf-8")


def attach(section: str, picture: Path) -> None:
    shutil.copyfile(picture, find(section).with_name(picture.name))
