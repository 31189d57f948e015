"""Validates a graph with pySHACL. Usage: shacl_check.py GRAPH.nt SHAPES.ttl RESULT.json

Prints for each rule the focus nodes that pySHACL reports, and the exceptions that its triples have in the graph.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import rdflib
from pyshacl import validate
from rdflib.namespace import SH, XSD
from rdflib.term import Node

Binding = dict[str, Node]


def solutions(graph: rdflib.Graph, triples: list[list[str]], bound: Binding) -> Iterator[Binding]:
    if not triples:
        yield bound
        return
    s, p, o = (bound.get(term) if term[0] == "?" else constant(term) for term in triples[0])
    for found in graph.triples((s, p, o)):
        new = {term: value for term, value in zip(triples[0], found, strict=True) if term[0] == "?"}
        yield from solutions(graph, triples[1:], bound | new)


def constant(term: str) -> Node:
    if term[0] == "<":
        return rdflib.URIRef(term[1:-1])
    return next(rdflib.Graph().parse(data=f"<a:s> <a:p> {term} .", format="nt").objects())


def plain(term: Node) -> Node:
    """A string without its datatype, which rdflib would hold to be another term."""
    return rdflib.Literal(str(term)) if isinstance(term, rdflib.Literal) and term.datatype == XSD.string else term


def exceptions(graph: rdflib.Graph, rule: dict[str, Any]) -> list[Node]:
    """The focus node of each case that breaks the rule."""
    concluded = {term for triple in rule["then"] for term in triple}
    is_path = not any({s, o} == {"?n1", "?n2"} for s, _, o in rule["if"])
    matches = solutions(graph, rule["if"], {})
    cases = {frozenset(item for item in match.items() if item[0] in concluded) for match in matches}
    broken = []
    for case in map(dict, cases):
        count = sum(1 for _ in solutions(graph, rule["then"], case))
        is_kept = count == rule["exactly"] if "exactly" in rule else count > 0
        if not is_kept and not (is_path and case["?n1"] == case.get("?n2")):
            broken.append(case["?n1"])
    return broken


def main(graph_file: str, shapes_file: str, result_file: str) -> None:
    graph, shapes = rdflib.Graph().parse(graph_file), rdflib.Graph().parse(shapes_file)
    owners = {inner: outer for outer, inner in shapes.subject_objects(SH.property)}
    # With `meta_shacl`, shapes that break the SHACL shapes for SHACL raise an error.
    _, report, _ = validate(graph, shacl_graph=shapes, meta_shacl=True)
    focus: defaultdict[str, set[str]] = defaultdict(set)
    for result in report.objects(None, SH.result):
        shape = report.value(result, SH.sourceShape)
        focus[str(owners.get(shape, shape))].update(plain(it).n3() for it in report.objects(result, SH.focusNode))
    seen, normal = {}, rdflib.Graph()
    normal += ((s, p, plain(o)) for s, p, o in graph)
    for rule in json.loads(Path(result_file).read_text(encoding="utf-8"))["rules"]:
        broken = exceptions(normal, rule)
        reported = sorted(focus[f"urn:motive:rule{rule['id']}"])
        seen[rule["id"]] = {
            "focus": reported,
            "expected": sorted({it.n3() for it in broken}),
            "exceptions": len(broken),
        }
    json.dump(seen, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
