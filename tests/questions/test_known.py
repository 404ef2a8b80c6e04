"""Questions whose answers are known, and what a user is told when there is none."""

import re
import threading
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

from diverse_engines import BuiltIn
from diversecli import InputError, UsageError, count, list_solutions, solve
from diversecli.plugin import Instance, SetFamily
from diversecli.registry import installed
from diversecli.run.load import reload
from diversecli.run.verify import faults
from diversecli.testing import check_case, check_problem
from questions.exhaustive import Exhaustive

CASES = Path(__file__).with_name("cases")
ALARMS, GROUPS = str(CASES / "alarms.txt"), str(CASES / "alarm-groups.csv")
PATH = nx.path_graph("abcde")


@pytest.mark.parametrize(
    ("options", "size", "ways"),
    [
        ({}, 3, 8),
        ({"demand": 2}, 6, 3),
        ({"cover": "80%"}, 2, 6),
        ({"cover": "most", "k": 1}, 1, 6),
        ({"groups": GROUPS, "at_most": 1}, 3, 4),
        ({"groups": GROUPS, "at_least": {"west": 2}}, 3, 2),
    ],
)
def test_the_alarms(options, size, ways):
    counted, result = count("hs", ALARMS, **options), solve("hs", ALARMS, r=ways, distinct=True, **options)
    assert (counted.minimum, counted.count, result.k, result.status) == (size, ways, size, "optimal")
    assert sorted(result.solutions) == sorted(list_solutions("hs", ALARMS, **options))


def test_a_partial_cover_names_what_is_left_out():
    assert solve("hs", ALARMS, cover=4, include=["a", "d"], r=1).uncovered == [["r5"]]
    assert solve("hs", [[1], [2], [1]], cover=2, r=1).uncovered == [[2]]
    assert solve("vc", PATH, cover=2, include=["b"], r=1).uncovered == [["c -- d", "d -- e"]]
    assert solve("ds", PATH, cover=3, include=["b"], r=1).uncovered == [["d", "e"]]
    assert solve("sc", {"s": ["a", "b"], "t": ["c"]}, cover=2, r=1).uncovered == [["c"]]


def test_the_largest_sets():
    result = solve("mis", PATH, r=1)
    assert (result.solutions, result.maximum, result.maximum_proved) == ([["a", "c", "e"]], 3, True)
    assert (result.minimum, result.minimum_proved) == (None, False)
    assert [count("mis", PATH, **limit).k for limit in ({"slack": 1}, {"slack": "60%"}, {"slack": 9})] == [
        2,
        2,
        0,
    ]
    valued = solve("mis", PATH, r=1, costs=dict(zip("abcde", [1, 2.5, 1, 2.5, 1], strict=True)))
    assert (valued.solutions, valued.maximum, valued.budget, valued.costs) == ([["b", "d"]], 5, 5, [5])
    assert count("clique", nx.karate_club_graph()).maximum == 5


@pytest.mark.parametrize("name", ["mis", "clique"])
def test_the_largest_sets_follow_their_definitions(name):
    def definition(graph, chosen):
        inside = sum(chosen.issuperset(edge) for edge in graph.sets if name == "mis" or len(edge) == 2)
        return inside == (0 if name == "mis" else len(chosen) * (len(chosen) - 1) // 2)

    check_problem(name, definition, cases=25)


def test_hops_are_distances():
    def definition(graph, chosen, hops):
        network = nx.Graph(dict(enumerate(graph.neighbours())))
        return all(chosen.intersection(nx.ego_graph(network, v, hops)) for v in network)

    check_problem("ds", definition, cases=8, parameters=lambda rng, _: {"hops": rng.randint(2, 3)})
    assert [count("ds", nx.path_graph(15), hops=hops).minimum for hops in (1, 2, 3, 10**9)] == [5, 3, 3, 1]


@pytest.mark.parametrize(
    ("problem", "source", "options", "cause"),
    [
        ("hs", ALARMS, {"demand": 3}, "only 2 to the set r3, which needs 3, and also falls short for r5"),
        ("hs", ALARMS, {"demand": 2, "exclude": "g"}, "not excluded gives only 1 to the set r5"),
        ("hs", ALARMS, {"cover": 6}, "only 5 sets"),
        ("hs", ALARMS, {"cover": 4, "demand": 3}, "only 3 sets, not 4, and misses r3, r5"),
        ("hs", ALARMS, {"groups": GROUPS, "at_least": 3}, "2 elements of the group 'west'.* at least 3"),
        (
            "hs",
            ALARMS,
            {"groups": GROUPS, "at_least": 2, "at_most": "east=1"},
            "at most 1 of the group 'east'",
        ),
        ("hs", ALARMS, {"groups": GROUPS, "at_most": 1, "include": "b,c"}, "2 elements of the group 'east'"),
        (
            "vc",
            PATH,
            {"groups": {"x": ["a"], "y": [*"bcde"]}, "at_most": 1},
            "every .* 2 elements of the group 'y'",
        ),
        (
            "vc",
            PATH,
            {"groups": {"x": ["a"], "y": ["b"]}, "at_most": 0},
            "no solution keeps to all the quotas",
        ),
        (
            "mis",
            PATH,
            {"groups": {"x": [*"abc"]}, "at_least": 3},
            "every solution holds no more than 2 .* 'x'",
        ),
        ("mis", PATH, {"include": "a,b"}, "no solution holds all of the included a, b"),
        ("mis", PATH, {"k": 4}, "size at least 4: the maximum size is 3"),
        (
            "vc",
            PATH,
            {"among": [[*"bd"]], "exclude": "b"},
            "nothing to choose .* number 1 holds the excluded b",
        ),
    ],
)
def test_an_impossible_condition_is_named(problem, source, options, cause):
    result, counted = solve(problem, source, **options), count(problem, source, **options)
    assert (result.status, counted.count) == ("infeasible", 0)
    assert re.search(cause, result.message)
    assert counted.message == result.message


def test_a_share_does_not_hide_a_set_that_a_filter_empties(tmp_path):
    (file := tmp_path / "km.csv").write_text(",a,b\nnear,1,2\nfar,8,9\n")
    assert "the set far" in solve("hs", file, where="value<5", demand="50%").message


def test_a_quota_that_changes_nothing_gets_a_note():
    assert (
        "3 for 'east' changes nothing" in count("hs", ALARMS, groups=GROUPS, at_least=[4, "east=3"]).notes[-1]
    )
    assert "the groups change nothing" in count("hs", ALARMS, groups=GROUPS).notes[-1]


def test_every_empty_set_is_named():
    instance = Instance("ab", SetFamily.from_sizes(np.array([0, 1, 0]), np.array([0])), set_names="xyz")
    assert solve("hs", instance).message.endswith("nothing covers x, z")


@pytest.mark.parametrize(
    ("problem", "options", "cause"),
    [
        ("hs", {"groups": GROUPS, "at_least": "wset=1"}, "no group 'wset': did you mean 'west'"),
        ("hs", {"groups": {"x": ["A"]}, "at_least": 1}, "no element 'A': did you mean 'a'"),
        ("hs", {"groups": {"a": "east"}, "at_least": 1}, "each group to a list of its members"),
        ("hs", {"groups": GROUPS, "at_least": "west=-1"}, "a quota is a whole number"),
        ("hs", {"at_most": 1}, "a quota needs groups"),
        ("hs", {"demands": {"R1": 2}}, "'R1', which is no set .* did you mean 'r1'"),
        ("hs", {"demands": {"r1": "many"}}, "the demand of 'r1' must be a number"),
        ("hs", {"demand": 1.5}, "whole number"),
        ("hs", {"demand": 10**30}, "more than 18 digits"),
        ("hs", {"demand": "101%"}, "up to 100%"),
        ("hs", {"cover": 0.95}, "a share like 95%"),
        ("hs", {"cover": "most"}, "cover='most' needs a limit"),
        ("hs", {"cover": "most", "k": 1, "given": [["g"]]}, "given solution 1 .* meets only 1 set, not 2"),
        ("hs", {"among": [[*"bef"], ["b"]]}, "listed solution 2 is no solution"),
        ("hs", {"maximal": True}, "use minimal=True"),
        ("hs", {"hops": 2}, "hs has no option 'hops'"),
        ("hs", {"slak": 2}, "did you mean 'slack'"),
        ("hs", {"groups": GROUPS, "at_most": 1, "engine": "fpt"}, "fpt declines: it cannot honour at_most"),
        ("hs", {"among": [[*"bef"]], "engine": "fpt"}, "fpt declines: it cannot honour among"),
        ("mis", {"minimal": True}, "use maximal=True"),
        ("mis", {"given": [[*"ab"]]}, "is no solution: it holds all of a, b"),
        ("mis", {"given": [[*"ac"]], "maximal": True, "k": 1}, "is not maximal: it can take e"),
        ("fvs", {"demand": 2}, "fvs has no sets"),
        ("vc", {"cover": 9, "given": [[*"abcde"]]}, "it meets only 4 sets, not 9$"),
        ("ds", {"hops": 1.5}, "hops cannot be '1.5'"),
    ],
)
def test_a_bad_request_is_explained(problem, options, cause):
    with pytest.raises(UsageError, match=cause):
        solve(problem, ALARMS if problem == "hs" else PATH, **options)


@pytest.mark.parametrize(
    "text",
    [
        "east: b c d\nwest: e, f\nnorth:\n",
        "east:b,c,d\nwest:e f\n",
        "east,b\neast,c\neast,d\nwest,e\nwest,f\n",
        "b east\nc east\nd east\ne west\nf west\na\n",
        "who;side\nb;east\nc;east\nd;east\ne;west\nf;west\n",
        "Group\tage\tname\neast\t1\tb\neast\t2\tc\neast\t3\td\nwest\t4\te\nwest\t5\tf\n",
    ],
)
def test_groups_in_each_layout(text, tmp_path):
    (file := tmp_path / "groups").write_text(text)
    assert count("hs", ALARMS, groups=file, at_least=["west=2", "east=1"]).count == 2


@pytest.mark.parametrize(
    ("option", "text", "cause"),
    [
        ("groups", "bb,east\nc,east\n", "line 1: the instance has no element 'bb'"),
        ("groups", "b,east,3\n", "line 1: .* is not an element and its group"),
        ("demands", "r1,2\nr1,1\n", "line 2: 'r1' has a second demand"),
        ("demands", "r1,two\nr2,1\n", "line 1: the demand of 'r1' must be a number"),
        ("demands", "r1;1,000\n", "line 1: the demand of 'r1' must be a number"),
        ("demands", "set,demand\nr1,\n", "line 2: the demand of 'r1' must be a number"),
    ],
)
def test_a_faulty_table_is_refused_with_its_line(option, text, cause, tmp_path):
    (file := tmp_path / "table.csv").write_text(text)
    with pytest.raises((UsageError, InputError), match=cause):
        solve("hs", ALARMS, **{option: file})


def test_demands_from_a_table(tmp_path):
    (file := tmp_path / "demands").write_text("set,demand\nr5,100%\nr1,0\nr2,0\n")
    assert sorted(list_solutions("hs", ALARMS, demands=file)) == [[*"dfg"], [*"efg"]]
    file.write_text("r5: 2,0\nr1: 0\nr2: 0\n")
    assert count("hs", ALARMS, demands=file).count == 2
    file.write_text("b -- a 2\n")
    assert count("vc", PATH, demands=file).always == [*"abd"]


def test_a_list_sets_its_own_limit_and_the_options_narrow_it():
    listed = [[*"ace"], [*"abcd"], [*"bcde"], [*"ace"]]
    assert [count("vc", PATH, among=listed, **limit).count for limit in ({}, {"slack": 0}, {"k": 2})] == [
        3,
        1,
        0,
    ]
    narrowed = count("vc", PATH, among=listed, include="b")
    assert (narrowed.count, narrowed.minimum) == (2, 4)
    assert narrowed.notes == ["the question rules out 2 listed solutions: number 1 lacks the included b"]


def test_an_unproved_cover_is_never_optimal():
    lazy = type("Lazy", (Exhaustive,), {"minimize": lambda self, minimum: None})()
    sets = SetFamily.of([[0, 1], [0, 1, 3], [0, 2], [0, 2, 3], [1], [2]])  # the greedy choice of 0 is wrong
    result = check_case(lazy, "hs", Instance(range(4), sets), exact=False, cover="most", k=2, r=2)
    assert (result.cover, result.cover_proved, result.minimum_proved) == (5, False, False)
    assert (result.status, result.diversity) == ("feasible", result.upper_bound)
    assert "the most sets that can be met is not proved" in result.notes[-1]


def test_a_list_of_minimal_solutions_says_when_slack_gives_more(recwarn):
    assert list(list_solutions("hs", CASES / "all-minimal.dat", minimal=True)) == [[1]]
    assert "larger minimal solutions too, which need slack" in str(recwarn.pop().message)
    assert len(list(list_solutions("vc", nx.complete_graph(3), minimal=True))) == 3
    assert len(list(list_solutions("hs", CASES / "all-minimal.dat", minimal=True, slack=2))) == 3
    assert not recwarn


def test_a_count_keeps_its_deadline_while_it_works_out_the_shares(monkeypatch):
    from diversecli.counting import survey_job
    from diversecli.model.options import Options

    stop, released = threading.Event(), threading.Event()

    def uses():
        stop.set()
        released.wait(30)
        return [1, 1]

    def survey(self, survey, clock):
        survey.factors.append((np.arange(2), SimpleNamespace(count=2, uses=uses)))
        survey.complete = True

    monkeypatch.setattr(BuiltIn, "survey", survey)
    outcome = survey_job("vc", [(1, 2)], Options(), stop).count()
    released.set()
    assert (outcome.count, outcome.at_least, outcome.shares) == (None, 2, {})


@pytest.mark.parametrize(
    ("changes", "options", "fault"),
    [
        ({}, {}, None),
        ({"cover": 3}, {}, "the cover is 3, but the options ask for 4"),
        ({"uncovered": [["r1"]]}, {}, "uncovered is not what each solution leaves out"),
        ({}, {"demands": {"r1": 2}}, "solution 1 is not valid: it meets only 3 sets, not 4"),
        ({}, {"groups": GROUPS, "at_least": ("west=1",)}, "0 elements of the group 'west'"),
        ({}, {"groups": GROUPS, "at_most": ("0",)}, "1 element of the group 'east'"),
        ({}, {"among": (("b", "e"),)}, "solution 1 is not among those to choose from"),
        ({"cover": 3, "cover_proved": True}, {"cover": "most"}, "more sets than the proved most of 3"),
        ({}, {"cover": "most"}, "optimal, but the most sets that can be met is not proved"),
    ],
)
def test_verify_checks_the_conditions(changes, options, fault):
    honest = solve("hs", ALARMS, cover=4, include="a,d", k=2, r=1)
    result = replace(honest, **changes, options=replace(honest.options, **options))
    found = "\n".join(faults(result, reload(honest, ALARMS, installed()), installed().problems.get("hs")))
    assert fault in found if fault else not found


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"solutions": [[*"abe"]]}, "is not valid: it holds all of a, b"),
        ({"solutions": [[*"ac"]]}, "has 2 elements, but k is 3"),
        ({"solutions": [[*"ac"]]}, "is not maximal: it can take e"),
        ({"maximum": 2, "k": 2}, "is above the proved maximum 2"),
        ({"k": 2}, "k is 2, but the options ask for 3"),
    ],
)
def test_verify_checks_the_largest_sets(changes, fault):
    instance = Instance("abcde", SetFamily.of(nx.path_graph(5).edges))
    result = replace(solve("mis", instance, r=1, maximal=True), **changes)
    assert fault in "\n".join(faults(result, instance, installed().problems.get("mis")))


def test_the_cliques_of_a_large_sparse_graph_need_no_search():
    graph = nx.disjoint_union_all([nx.cycle_graph(300), nx.complete_graph(5), nx.complete_graph(4)])
    assert [count("clique", graph, slack=1, maximal=maximal).count for maximal in (False, True)] == [7, 2]
    result = solve("clique", graph, slack=1, r=2)
    assert (result.status, result.maximum, result.maximum_proved, result.diversity) == ("optimal", 5, True, 9)


@pytest.mark.parametrize("problem", ["mis", "clique", "fvs"])
def test_amounts_are_refused_where_there_are_no_sets_to_meet(problem):
    with pytest.raises(UsageError, match="has no sets that could take amounts"):
        solve(problem, [("s", "a", 1), ("s", "b", 2), ("t", "a", 1), ("t", "c", 4)], amounts=3)
