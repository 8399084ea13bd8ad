"""Markdown tables, and their place in the docs."""

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from .process import ROOT, Failure

PAGE = ROOT / "docs" / "performance.md"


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


def replace(section: str, text: str, page: Path = PAGE) -> None:
    """Put the text between the section's two comments."""
    begin, end = f"<!-- begin {section} -->", f"<!-- end {section} -->"
    before, _, rest = page.read_text("utf-8").partition(begin)
    _, found, after = rest.partition(end)
    if not found:
        raise Failure(f"{page} lacks {begin} or {end}")
    page.write_text(f"{before}{begin}\n\n{text}\n\n{end}{after}", "utf-8")


def attach(picture: Path) -> None:
    shutil.copyfile(picture, PAGE.with_name(picture.name))
