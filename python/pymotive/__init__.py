"""Shows how a knowledge graph is built, by finding the patterns that compress it.

Load a graph once, and then ask it as the ``motive`` command would::

    graph = pymotive.load("graph.ttl")
    found = graph.search(top=5)
    graph.instances(found[0]).to_pandas()
    graph.check().save("findings.html")

Each flag of the command is a keyword here, with the same default. Terms are strings in N-Triples syntax.
"""

from . import _core
from ._errors import InputError, MotiveWarning, ParseError
from ._graph import Graph, diff, load
from ._instances import Instance, Instances
from ._results import Changes, Findings, Model, Motifs, Result, load_result
from ._rows import Change, Finding, Implication, Motif, Property

__version__: str = _core.VERSION

__all__ = [
    "Change",
    "Changes",
    "Finding",
    "Findings",
    "Graph",
    "Implication",
    "InputError",
    "Instance",
    "Instances",
    "Model",
    "Motif",
    "Motifs",
    "MotiveWarning",
    "ParseError",
    "Property",
    "Result",
    "diff",
    "load",
    "load_result",
]
