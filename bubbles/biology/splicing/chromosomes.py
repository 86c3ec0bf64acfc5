"""One chromosome under the names that different files give it."""

from __future__ import annotations

from collections.abc import Collection
from itertools import islice

from bubbles.formats.annotations.genes import Annotation

_NAMED = 5


class ChromosomeNames:
    def __init__(self, annotation: Annotation) -> None:
        self.names = dict.fromkeys(gene.chromosome for gene in annotation.genes)
        aliases = [pair for pair in annotation.aliases.items() if pair[1] in self.names]
        self._alike = {_bare(alias): name for alias, name in aliases}
        self._alike |= {_bare(name): name for name in self.names}

    def find(self, name: str) -> str | None:
        """The annotation's name for this chromosome: ``1`` for ``chr1``, ``MT`` for ``chrM``."""
        return name if name in self.names else self._alike.get(_bare(name))


def some_of(names: Collection[str]) -> str:
    rest = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(islice(names, _NAMED)) + rest


def _bare(name: str) -> str:
    bare = name.casefold().removeprefix("chr")
    return "m" if bare == "mt" else bare
