"""Turns what `load` is given into paths, bytes or rows. It imports neither rdflib nor a library of frames."""

import datetime
import decimal
import itertools
import numbers
import os
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from . import _core
from ._calls import Watcher
from ._errors import InputError

# So many rows are handed over at a time. Between two batches, other threads and Ctrl-C get their turn.
_BATCH = 1 << 15
_IRI_ESCAPES = {ord(c): f"\\u{ord(c):04X}" for c in "<>\\"}
_TEXT_ESCAPES = {ord('"'): '\\"', ord("\\"): "\\\\"}
_PLAIN_LABEL = re.compile(r"[A-Za-z0-9_]([A-Za-z0-9_.-]*[A-Za-z0-9_-])?")


def _is_instance(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def load(sources: tuple[Any, ...], watcher: Watcher, keywords: dict[str, Any]) -> _core.Graph:
    if len(sources) == 1 and isinstance(sources[0], list | tuple) and sources[0] and all(map(is_path, sources[0])):
        sources = tuple(sources[0])
    if sources and all(map(is_path, sources)):
        return _load_paths(sources, watcher, keywords)
    if len(sources) != 1:
        raise TypeError("load takes one or more paths, or one source of another kind")

    source = sources[0]
    if hasattr(source, "read"):
        source = source.read()
        if isinstance(source, str):
            source = source.encode()
    if isinstance(source, bytes | bytearray | memoryview):
        return _core.load_bytes("<bytes>", bytes(source), watcher, keywords)
    if _is_instance(source, "rdflib", "Graph"):
        return _core.load_table(_table_of_rdflib(source), watcher, keywords)
    if _is_instance(source, "pandas", "DataFrame") or _is_instance(source, "polars", "DataFrame"):
        return _core.load_table(_table_of_frame(source, watcher, keywords), watcher, keywords)
    if not isinstance(source, Iterable) or isinstance(source, Mapping):
        kinds = "paths, bytes, an rdflib.Graph, a DataFrame or an iterable of triples"
        raise TypeError(f"load takes {kinds}, and not {type(source).__name__}")

    rows = iter(source)
    first = list(itertools.islice(rows, 1))
    # What Path.glob gives. An iterable of strings is more likely a triple that has lost its list.
    if first and isinstance(first[0], os.PathLike):
        return _load_paths([*first, *rows], watcher, keywords)
    return _core.load_table(_table_of_rows(itertools.chain(first, rows), watcher, keywords), watcher, keywords)


def _load_paths(paths: Sequence[Any], watcher: Watcher, keywords: dict[str, Any]) -> _core.Graph:
    for path in paths:
        if isinstance(path, str) and "\n" in path and not os.path.exists(path):
            raise InputError("a string is taken for a path, and this one has several lines\n  Give text.encode().")
    return _core.load_paths(paths, watcher, keywords)


def _batches(rows: Iterator[Any]) -> Iterator[list[Any]]:
    while batch := list(itertools.islice(rows, _BATCH)):
        yield batch


def _table_of_rdflib(graph: Any) -> _core.Table:
    table = _core.Table("<rdflib.Graph>")
    for name, namespace in graph.namespaces():
        table.declare_prefix(str(name), str(namespace))
    # A dataset gives the triples of all its graphs, as a file of N-Quads does.
    statements = graph.quads() if hasattr(graph, "quads") else graph.triples((None, None, None))
    for batch in _batches(iter(statements)):
        table.extend([[row[place] for row in batch] for place in range(3)], _cell_text)
    return table


def _table_of_frame(frame: Any, watcher: Watcher, keywords: dict[str, Any]) -> _core.Table:
    table = _core.Table("<DataFrame>")
    # Columns that were never named have numbers, or in Polars column_0 and so on.
    header = [name if isinstance(name, str) and not re.fullmatch(r"column_\d+", name) else "" for name in frame.columns]
    places = table.columns(header, watcher, keywords)
    is_pandas = hasattr(frame, "iloc")
    columns = [frame.iloc[:, place].array if is_pandas else frame.to_series(place) for place in places]
    for start in range(0, len(frame), _BATCH):
        watcher.progress("Reading", start / len(frame), "")
        parts = [column[start : start + _BATCH] for column in columns]
        table.extend([part.astype(object).tolist() if is_pandas else part.to_list() for part in parts], _cell_text)
    return table


def _table_of_rows(rows: Iterator[Any], watcher: Watcher, keywords: dict[str, Any]) -> _core.Table:
    table = _core.Table("<triples>")
    width, places = 0, []
    for batch in _batches(rows):
        watcher.progress("Reading", None, f"{table.length} rows")
        if not all(type(row) is tuple or type(row) is list for row in batch):
            batch = [_cells(row, number) for number, row in enumerate(batch, table.length)]
        if table.length == 0:
            width = len(batch[0])
            places = table.columns([""] * width, watcher, keywords)
        for number, row in enumerate(batch, table.length):
            if len(row) != width:
                problem = f"row {number} (counting from 0) has {len(row)} cells, and the first has {width}"
                raise InputError(f"<triples>: {problem}\n  Mend it.")
        table.extend([[row[place] for row in batch] for place in places], _cell_text)
    return table


def _cells(row: Any, number: int) -> list[Any]:
    if isinstance(row, str | bytes | Mapping | set | frozenset) or not isinstance(row, Iterable):
        raise TypeError(f"row {number} (counting from 0) is a {type(row).__name__}, and no triple")
    # The rows of NumPy and PyTorch give Python's own numbers and strings in this way.
    return list(row.tolist() if hasattr(row, "tolist") else row)


def _cell_text(cell: Any, row: int) -> str:
    """A term in N-Triples syntax, or else the text that a table would have. A missing value has none."""
    if isinstance(cell, str):
        return _rdflib_text(cell, row) if _is_instance(cell, "rdflib.term", "Identifier") else str.__str__(cell)
    if type(cell) is int:
        return str(cell)
    if cell is None or type(cell).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(cell, numbers.Real | decimal.Decimal | datetime.date | datetime.time):
        return str(cell) if cell == cell else ""
    if type(cell).__module__ == "pyoxigraph":
        return f"<<( {cell} )>>" if type(cell).__name__ == "Triple" else str(cell)
    raise TypeError(f"row {row} (counting from 0) has a {type(cell).__name__}, which is no term, string or number")


def _rdflib_text(term: Any, row: int) -> str:
    rdflib, text = sys.modules["rdflib.term"], str.__str__(term)
    if isinstance(term, rdflib.URIRef):
        return f"<{text.translate(_IRI_ESCAPES)}>"
    if isinstance(term, rdflib.BNode):
        # N-Triples cannot spell every label, but the node stays one of its own.
        return f"_:{text}" if _PLAIN_LABEL.fullmatch(text) else f"_:escaped-{text.encode().hex()}"
    if not isinstance(term, rdflib.Literal):
        raise TypeError(f"row {row} (counting from 0) has a {type(term).__name__}, which is no term of RDF")
    quoted = f'"{text.translate(_TEXT_ESCAPES)}"'
    if term.language:
        return f"{quoted}@{term.language}"
    return quoted if term.datatype is None else f"{quoted}^^{_rdflib_text(term.datatype, row)}"
