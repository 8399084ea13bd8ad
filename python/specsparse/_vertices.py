"""The caller's vertices, and the names by which the command knows them."""

import json
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np


class Vertices:
    """Those of a file, which are the command's names already."""

    def name(self, vertex: Any) -> str:
        return str(vertex)

    def vertex(self, name: str) -> Any:
        return name

    def listed(self, names: Sequence[str] | None, count: int) -> Sequence[Any]:
        """Return the vertices of a result, whose names are None if they count from 0."""
        return [self.vertex(name) for name in names or map(str, range(count))]

    def notes(self) -> dict[str, Any]:
        """Return the arrays that tell the command the names."""
        return {}


class Numbers(Vertices):
    """The rows of a matrix, or the ends in an array of edges."""

    def name(self, vertex: Any) -> str:
        return str(int(vertex) if isinstance(vertex, (float, np.floating)) and vertex.is_integer() else vertex)

    def vertex(self, name: str) -> Any:
        return int(name) if name.isdecimal() else name  # a bipartite matrix's columns have a prefix

    def listed(self, names: Sequence[str] | None, count: int) -> Sequence[Any]:
        return super().listed(names, count) if names else range(count)


class Labels(Vertices):
    """Any hashable objects. The command gets a distinct text for each, which its messages show."""

    def __init__(self, labels: Iterable[Hashable], names: Sequence[str] | None = None, like: Vertices | None = None) -> None:
        """Vertices that `like` has too get its names."""
        self.labels = list(labels)
        self.names = self._made_up(like if isinstance(like, Labels) else None) if names is None else names

    def _made_up(self, like: "Labels | None") -> list[str]:
        names, taken, repeats = [], set(like.names if like else ()), 0
        for label in self.labels:
            if like and label in like.index:
                names.append(like.name(label))
                continue
            name = text = str(label)
            if not text or not text.isprintable() or text != text.strip():
                name = text = ascii(text)
            while name in taken:
                repeats += 1
                name = f"{text} ({repeats})"
            taken.add(name)
            names.append(name)
        return names

    @cached_property
    def index(self) -> dict[Hashable, int]:
        return {label: i for i, label in enumerate(self.labels)}

    @cached_property
    def place(self) -> dict[str, int]:
        return {name: i for i, name in enumerate(self.names)}

    def name(self, vertex: Any) -> str:
        if vertex not in self.index:
            raise ValueError(f"the graph has no vertex {vertex!r}")
        return self.names[self.index[vertex]]

    def vertex(self, name: str) -> Any:
        return self.labels[self.place[name]] if name in self.place else name

    def notes(self) -> dict[str, Any]:
        if all(name == str(i) for i, name in enumerate(self.names)):
            return {}
        lines = (f"% specsparse vertex {i} {json.dumps(name, ensure_ascii=False)}\n" for i, name in enumerate(self.names, 1))
        return {"specsparse": np.frombuffer("".join(lines).encode(), np.uint8)}


def quoted(name: str) -> str:
    """Return a name as a field of CSV."""
    return '"' + name.replace('"', '""') + '"'
