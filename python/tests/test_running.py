"""Long work, threads, interrupts, and input that could crash. Work that is not ended would take an hour."""

import itertools
import multiprocessing
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import EXAMPLE, PAIR

import pymotive

# A graph with two sides has no cycle of odd length, but very many paths that might have been one.
SIDES = [row for a in range(40) for b in range(40) for row in [(f"l{a}", "p", f"r{b}"), (f"r{b}", "p", f"l{a}")]]
ODD_CYCLE = " . ".join(f"?v{n} :p ?v{(n + 1) % 11}" for n in range(11))
LONG_PATH = " . ".join(f"?v{n} :p ?v{n + 1}" for n in range(10))
UNLIMITED = {"match_steps": 10**15, "match_timeout": "1h"}


@pytest.mark.parametrize(
    "work",
    [
        lambda graph: graph.search(time="1h"),
        lambda graph: graph.summarize(time="1h"),
        lambda graph: graph.score(ODD_CYCLE, **UNLIMITED),
        lambda graph: graph.instances(ODD_CYCLE, all=True).to_pandas(),
        lambda graph: graph.instances(LONG_PATH, all=True).save("kept.tsv"),
        lambda graph: pymotive.load(itertools.repeat(("a", "b", "c"))),
    ],
)
def test_ctrl_c_ends_long_work_and_the_graph_still_works(work):
    graph = pymotive.load(SIDES + [(f"l{n}", "q", f"l{n + 1}") for n in range(39)])
    Path("kept.tsv").write_text("precious")
    # A process that a script starts in the background inherits a SIGINT that is ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer needs the interpreter's lock, so it also shows that the work has let go of that.
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        work(graph)
    assert graph.score("?a :p ?b")[0].frequency == len(SIDES)
    assert Path("kept.tsv").read_text() == "precious"


def test_instances_come_without_all_being_found():
    endless = pymotive.load(SIDES).instances(LONG_PATH, all=True)
    assert len(list(itertools.islice(endless, 5000))) == 5000
    assert "first 10 rows" in endless._repr_html_()


def test_one_graph_serves_several_threads(graph):
    def ask(seed):
        return list(graph.search(seed=seed % 2, top=3)), list(graph.check()), list(graph.instances(PAIR))

    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(ask, range(6)))
    assert answers == [ask(0), ask(1)] * 3


def score_in_child():
    return pymotive.load(EXAMPLE).score(PAIR)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_has_threads_of_its_own(graph):
    own = graph.score(PAIR)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert list(pool.apply_async(score_in_child).get(timeout=600)) == list(own)


def test_progress_is_shown_only_on_request(graph, capsys):
    stages = []
    graph.search(time=0.3, progress=lambda stage, fraction, detail: stages.append(stage))
    assert stages and capsys.readouterr().err == ""
    graph.search(time=0.3, progress=True)
    shown = capsys.readouterr().err
    assert any(stage in shown for stage in stages)


def test_deep_nesting_loads_from_a_thread_with_a_small_stack():
    deep = "<a:s> <a:p> " + "<<( <a:s> <a:p> " * 1500 + "<a:end>" + " )>>" * 1500 + " ."
    Path("deep.ttl").write_text("@prefix a: <a:> . " + deep.replace("<a:end>", "a:end"))
    usual = threading.stack_size(128 << 10)
    try:
        with ThreadPoolExecutor(1) as pool:
            assert pool.submit(lambda: len(pymotive.load("deep.ttl").schema())).result() == 1
    finally:
        threading.stack_size(usual)
    with pytest.raises(pymotive.ParseError, match="nested"):
        pymotive.load(b"<a:s> <a:p> " + b"[ <a:p> " * 100_000, input_format="turtle")


@pytest.mark.parametrize("huge", [2**31, 2**63, 2**64 - 1])
def test_huge_numbers_do_no_harm(graph, huge):
    assert len(graph.search(top=huge, seed=huge, match_steps=huge, match_timeout=1e15)) > 0
    assert len(graph.summarize(max_motifs=huge)) > 0
    assert len(graph.check(top=huge, min_support=huge, fail_above=huge)) == 0
    assert len(graph.instances(PAIR, limit=huge).to_pandas()) == 398
