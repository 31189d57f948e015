"""The tests hold the installed module to the `motive` command, which must be on the PATH."""

import json
import subprocess
from pathlib import Path

import pytest

import pymotive

EXAMPLE = str(Path(__file__).parents[2] / "data" / "library.nt")
PAIR = "?book ex:author ?who . ?who ex:wrote ?book"


def command(*arguments, status=0):
    run = subprocess.run(["motive", *map(str, arguments)], capture_output=True, text=True, check=False)
    assert run.returncode == status, run.stderr
    return run.stdout


def timeless(result):
    del result["run"]["seconds"]
    return result


def assert_same(result, *arguments, status=0):
    assert timeless(result.to_dict()) == timeless(json.loads(command(*arguments, "-f", "json", status=status)))


def triples(graph):
    return set(graph.instances("?s ?p ?o", all=True))


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def graph():
    return pymotive.load(EXAMPLE)


@pytest.fixture
def older():
    """A version in which one book has no author, and another lacks its year as it does now."""
    lines = Path(EXAMPLE).read_text().splitlines(keepends=True)
    Path("old.nt").write_text("".join(line for line in lines if "/book213>" not in line))
    return "old.nt"
