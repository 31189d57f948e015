"""The names and keywords of released versions keep working. Add to the lists; never change them."""

import inspect
from pathlib import Path

import pytest

import pymotive

RELEASED = Path(__file__).parents[2] / "tests" / "it" / "released" / "fourth"


@pytest.mark.parametrize("line", (RELEASED / "python.txt").read_text().splitlines())
def test_a_released_name_is_there_with_its_parameters(line):
    name, *parameters = line.split()
    outer, _, member = name.partition(".")
    assert outer in pymotive.__all__
    item = getattr(pymotive, outer)
    if member and member not in inspect.get_annotations(item):
        item = getattr(item, member)
    if parameters:
        assert [name for name in inspect.signature(item).parameters if name in parameters] == parameters


def test_released_results_open():
    assert pymotive.load_result(RELEASED / "search.json")[0].log_factor > 0
    assert len(pymotive.load_result(RELEASED / "check.json").findings) == 2
    assert sum(change.added for change in pymotive.load_result(RELEASED / "diff.json").changes) == 63
