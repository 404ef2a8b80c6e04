"""The progress display and the summary."""

import io
import json
import re
from dataclasses import replace

import networkx as nx
import pytest
from rich.console import Console

from cli.harness import FAKES, PATH10, diverse, on_terminal
from diversecli import solve
from diversecli.api import solve_with
from diversecli.cli.consoles import PLAIN
from diversecli.cli.summary import summary
from diversecli.model.options import Options
from results.stored import BATCH, SAMPLE, sample


def rendered(result, width=80):
    console = Console(file=io.StringIO(), width=width, **PLAIN)
    console.print(summary(result, width))
    return console.file.getvalue()


def words_on(screen):
    return " ".join(re.sub(r"\x1b\[[\d;?]*[a-zA-Z]", "", screen).split())


def test_a_terminal_shows_progress_and_then_the_summary(tmp_path):
    frame, time_is_up = re.compile(r"of 1.4 s +k 8 +diversity 0 +bound 10 +searching"), tmp_path / "late"
    process, screen = on_terminal(
        *("vc", PATH10, "-k", 8, "-r", 2, "--engine", "stuck", "--time-limit", 1.4),
        env=FAKES | {"FAKE_CLOCK": str(time_is_up)},
        watch=lambda screen: frame.search(words_on(screen)) and time_is_up.touch(),
    )
    text = words_on(screen)
    assert process.returncode == 0
    assert frame.search(text)
    assert "not proved best (the bound is 10): the time limit ended the search" in text
    assert screen.count("\x1b[?25l") == screen.count("\x1b[?25h") == 1, "the cursor comes back"


@pytest.mark.parametrize(
    ("command", "words"), [(["vc"], "which is proved best"), (["count", "vc"], "6 solutions of size")]
)
def test_a_terminal_gets_the_summary_in_place_of_the_json(command, words, tmp_path):
    def screen(*flags):
        process, text = on_terminal(*command, PATH10, *flags, stream="stdout")
        assert process.returncode == 0
        return text

    text = screen()
    assert words in text
    assert "`-o result.json`" in text
    assert "{" not in text
    assert json.loads(screen("-o", "-"))["k"] == json.loads(screen("--quiet"))["k"] == 5
    assert screen("-o", tmp_path / "saved.json") == ""
    assert words in diverse("show", tmp_path / "saved.json").stdout


def test_a_terminal_is_told_why_there_is_no_solution():
    process, screen = on_terminal("vc", PATH10, "-k", 4, stream="stdout")
    assert process.returncode == 1
    assert "the minimum size is 5" in screen
    assert "result.json" not in screen


def test_quiet_leaves_the_terminal_empty():
    process, screen = on_terminal("vc", PATH10, "-r", 6, "--quiet")
    assert (process.returncode, screen) == (0, "")


def test_the_summary_explains_the_collection():
    text = rendered(solve("hs", [["forced"], ["left", "right"], ["up", "down"]], r=2))
    assert "in both of these: forced\n" in text
    assert "Each solution is a choice of elements with a member of every set." in text
    assert re.search(r"distance +1 +2 *\n +1 +- +4 *\n +2 +4 +-", text)
    assert "optimal: the sum of the distances is 4, which is proved best" in text


def test_the_summary_names_padding_and_gives_advice():
    text = rendered(solve_with("vc", nx.star_graph(8), Options(k=3, r=2)))
    assert re.search(r"solution +size .* padding", text)
    assert "advice: most of the distance comes from padding: try --minimal" in text


def test_labels_stay_text():
    labels = ["[red]x[/red]", ":smile:", "\x1b[2J", "\x9b1m", "a,b", "two\nlines"]
    text = rendered(solve("hs", [[label] for label in labels], r=2))
    for spelled in "[red]x[/red]", ":smile:", r"\x1b[2J", r"\x9b1m", '"a,b"', r"two\nlines":
        assert spelled in text
    assert text.replace("\n", "").isprintable()


def test_thousands_of_elements_fit_a_screen():
    shared, own = list(range(3000)), [list(range(i * 3000, (i + 1) * 3000)) for i in range(1, 51)]
    result = replace(
        sample(),
        r=50,
        solutions=[shared + each for each in own],
        shared=shared,
        unique=own,
        padding=[[]] * 50,
        distances=[[6000] * 50] * 50,
    )
    text = rendered(result)
    assert len(text.splitlines()) < 60
    assert re.search(r"and\s+2,9\d\d\s+more", text)
    assert "and 40 more solutions" in text


def test_show_prints_the_summary_again():
    done = diverse("show", "-", input=SAMPLE.read_text(), env={"COLUMNS": "80"})
    assert done.stdout.split() == rendered(sample()).split()


def test_show_prints_a_row_for_each_line_of_a_batch():
    rows = [line.split()[:2] for line in diverse("show", BATCH).stdout.splitlines()]
    assert ["cut-off.gr", "error"] in rows
    assert ["total", "5"] in rows
