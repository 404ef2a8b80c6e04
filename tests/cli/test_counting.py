"""`diverse count` and `diverse list` as commands."""

import json

import networkx as nx
import pytest

from cli.harness import GRAPH, PATH10, PATIENCE_SECONDS, diverse, on_terminal, started
from diversecli import InputError, count
from diversecli.results.count import count_to_json, digits, read_count


def test_count_writes_one_object():
    done = diverse("count", "fvs", GRAPH)
    counted = json.loads(done.stdout)
    assert (done.returncode, counted["count"], counted["always"], counted["shares"]["8"]) == (
        0,
        "32",
        [1],
        0.5,
    )
    assert [choice["count"] for choice in counted["choices"]] == ["4", "4", "2"]


def test_a_terminal_gets_the_choices_in_words():
    _, screen = on_terminal("count", "fvs", GRAPH)
    assert "1 element is fixed; 3 independent choices" in screen
    assert "choice 3: 8, or 15" in screen


def test_show_opens_a_count(tmp_path):
    _, screen = on_terminal("count", "fvs", GRAPH, "-o", stored := tmp_path / "count.json")
    text = diverse("show", stored).stdout
    assert text.split() == screen.split()
    assert "in every possible solution: 1\nin no possible solution: 5, 6, 7, 9, 10, 14, 16\n" in text
    assert "choice 1: one of 2, 11, 17, 18\n" in text
    assert "  one way: 17\n" in diverse("show", stored, "--all").stdout
    rows = diverse("show", stored, "--csv").stdout.splitlines()
    assert (rows[0], len(rows)) == ("element,share,choice", 19)
    assert {"2,0.25,1", "8,0.5,3", "1,1,", "5,0,"} <= set(rows)
    for refused in ["show", stored, "--diff", 1, 2], ["plot", stored, "-o", tmp_path / "page.html"]:
        done = diverse(*refused)
        assert done.returncode == 2
        assert "the output of `diverse count`" in done.stderr


def test_a_count_of_largest_sets_has_a_lower_limit():
    text = diverse("show", "-", input=diverse("count", "mis", PATH10).stdout).stdout
    assert text.startswith("6 solutions of size at least 5\n")


def test_show_gives_the_reason_for_a_count_of_none():
    text = diverse("show", "-", input=diverse("count", "vc", PATH10, "-k", 4).stdout).stdout
    assert text == "infeasible: no solution has size at most 4: the minimum size is 5\n"


@pytest.mark.parametrize(
    "damage", [{"at_least": "1e9999"}, {"shares": {}}, {"always": [[1]]}, {"choices": [1]}, {"instance": 3}]
)
def test_a_damaged_count_is_bad_input(damage):
    with pytest.raises(InputError, match="damaged"):
        read_count(json.loads(count_to_json(count("fvs", GRAPH))) | damage, "here")


def test_no_solution_is_exit_1():
    counted, listed = (diverse(command, "vc", PATH10, "-k", 4) for command in ("count", "list"))
    assert (counted.returncode, json.loads(counted.stdout)["count"]) == (1, "0")
    assert (listed.returncode, listed.stdout) == (1, "")
    assert "the minimum size is 5" in listed.stderr


def test_the_time_limit_is_exit_3(tmp_path):
    nx.write_edgelist(nx.gnm_random_graph(400, 2400, seed=1), hard := tmp_path / "hard.txt", data=False)
    for command in "count", "list":
        done = diverse(command, "vc", hard, "--time-limit", 1)
        assert done.returncode == 3
        assert "try a longer --time-limit" in done.stderr
        assert command == "list" or json.loads(done.stdout)["count"] is None


def test_an_endless_list_ends_with_its_reader(tmp_path):
    nx.write_edgelist(nx.path_graph(200), path := tmp_path / "path.txt", data=False)
    with started("list", "vc", path, "-k", 200, "--time-limit", 0) as process:
        assert len(json.loads(process.stdout.readline())) >= 100
        process.stdout.close()
        assert (process.wait(PATIENCE_SECONDS), process.stderr.read()) == (0, "")


def test_a_list_can_be_given(tmp_path):
    (plans := tmp_path / "plans.jsonl").write_text(diverse("list", "vc", PATH10, "--limit", 2).stdout)
    result = json.loads(diverse("vc", PATH10, "--given", plans).stdout)
    assert result["solutions"][:2] == list(map(json.loads, plans.read_text().splitlines()))


def test_counts_of_any_length_are_written():
    assert digits(10**5000) == "1" + "0" * 5000


def test_stats_go_to_standard_error_and_not_into_the_result():
    solved, counted = diverse("vc", PATH10, "--stats"), diverse("count", "vc", PATH10, "--stats")
    for done in solved, counted:
        assert done.stderr.split()[:4] == ["stage", "method", "seconds", "gains"]
    assert "stats" not in json.loads(solved.stdout)["options"]
