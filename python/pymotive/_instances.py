"""The instances of a pattern."""

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from . import _core, _notebook
from ._calls import Path, Progress, Watcher, call

if TYPE_CHECKING:
    import pandas

_ROWS_SHOWN = 10


class Instance(tuple[str, ...]):
    """The terms of one instance, in the order of its variables. They are also ``row["book"]`` and ``row.book``."""

    _places: dict[str, int]

    @overload
    def __getitem__(self, key: SupportsIndex | str) -> str: ...

    @overload
    def __getitem__(self, key: slice) -> tuple[str, ...]: ...

    def __getitem__(self, key: SupportsIndex | str | slice) -> str | tuple[str, ...]:
        return super().__getitem__(self._places[key.removeprefix("?")] if isinstance(key, str) else key)

    def __getattr__(self, name: str) -> str:
        if name not in vars(self).get("_places", ()):
            raise AttributeError(f"the pattern has no variable ?{name}")
        return self[name]

    def keys(self) -> list[str]:
        """The variables, without their ``?``. So ``dict(row)`` works."""
        return list(self._places)


class Instances:
    """The result of `Graph.instances`. It holds no rows: each loop over it finds them anew, a few hundred at a time."""

    def __init__(self, core: _core.Instances, progress: Progress) -> None:
        self._core = core
        self._progress = progress

    @property
    def columns(self) -> list[str]:
        """The variables, without their ``?``, and any columns of labels."""
        return [name.removeprefix("?") for name in self._core.header]

    def _rows(self, plain: bool = False) -> Iterator[list[str]]:
        with Watcher(self._progress) as watcher:
            batches, count = self._core.start(plain), 0
            _header = batches.next(watcher)
            while (rows := batches.next(watcher)) is not None:
                count += len(rows)
                watcher.progress("Listing", None, f"{count} rows")
                yield from rows

    def __iter__(self) -> Iterator[Instance]:
        places = {name: place for place, name in enumerate(self.columns)}
        for cells in self._rows():
            instance = Instance(cells)
            instance._places = places
            yield instance

    def to_dict(self) -> dict[str, Any]:
        """Its ``columns``, and all its ``rows``."""
        return {"columns": self.columns, "rows": list(self._rows())}

    def to_pandas(self, *, plain: bool = False) -> "pandas.DataFrame":
        """A row for each instance, and a column for each variable.

        Args:
            plain: As the command's CSV: IRIs without brackets, of a literal only its text, and the cells of a table as
                they were loaded. Otherwise terms are exact, in N-Triples syntax.
        """
        return _notebook.frame(list(self._rows(plain)), self.columns)

    def save(self, path: Path, format: str | None = None) -> None:
        """Writes a file as the command does: csv if the path ends in ``.csv``, and else tsv."""
        call(self._core.save, {"path": path, "format": format, "progress": self._progress})

    def __repr__(self) -> str:
        return f"<Instances of {' '.join(self._core.header)}>"

    def _repr_html_(self) -> str:
        rows = list(itertools.islice(self._rows(), _ROWS_SHOWN + 1))
        footer = f"The first {_ROWS_SHOWN} rows; to_pandas() has them all." if len(rows) > _ROWS_SHOWN else ""
        return _notebook.table(self.columns, rows[:_ROWS_SHOWN], footer)
