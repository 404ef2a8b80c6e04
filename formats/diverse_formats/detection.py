"""Which built-in format a file has. The first rule that holds decides."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple
from weakref import WeakKeyDictionary

from diverse_formats.lazy import later
from diverse_formats.numbered import pace
from diverse_formats.numbered.header import banner_of, declared_kind, first_lines
from diversecli.plugin import TextFile

# How sure a rule is, against the formats of other packages. Those always win over a mere shape, and
# over any format that they may have supplied before it was built in.
SURE, FITS, LIKELY, SEPARATED, YIELDS = 1, 0.8, 0.5, 0.2, 0.1

_GML = r'(?i)(?:[a-z]\w*\s+(?:"[^"]*"\s*|[\d.]+\s+))*graph\s*\[(?:\s*\]|\s*[a-z]\w*[\s\["])'

_DOT = (
    r'(?i)(?://.*\n|/\*(?s:.*?)\*/\s*)*+(strict\s+)?(di)?graph\s*("[^"]*"|[\w.]+)?\s*(?://.*\s*)?\{(?!\}\n.)'
)
_JSON = r'(//.*\n)*+(\[\s*(["[{\]]|\n|-?\d+(\s*,\s*-?\d+)*+\s*(\]\n|,?$))|\{\s*["}])'


class Rule(NamedTuple):
    format: str
    confidence: float
    holds: Callable[[TextFile], object]


def _starts(pattern: str, signs: str = "") -> Callable[[TextFile], object]:
    """Whether the first lines that are not comments match. Without any of `signs`, that is known sooner."""

    def holds(file: TextFile) -> object:
        start = "".join(line[:2000] + "\n" for _, line in islice(file.lines(), 20))
        return (not signs or any(sign in start for sign in signs)) and re.match(pattern, start)

    return holds


def _header(*kinds: str) -> Callable[[TextFile], object]:
    return lambda file: declared_kind(first_lines(file)) in kinds


def _xml(root: str) -> Callable[[TextFile], object]:
    return lambda file: (
        _starts(rf"(?i)<(\?xml|!--|!doctype|(\w+:)?{root})", "<")(file)
        and any(re.search(rf"(?i)<(\w+:)?{root}[\s>/]", text) for _, text in file.blocks())
    )


def _called(*extensions: str) -> Callable[[TextFile], object]:
    return lambda file: file.extension in extensions


def _all(*tests: Callable[[TextFile], object]) -> Callable[[TextFile], object]:
    return lambda file: all(holds(file) for holds in tests)


def _whole_rows(file: TextFile) -> bool:
    """The user who chooses columns has a table."""
    return not file.has_columns


def _only_dimacs_edges(file: TextFile) -> bool:
    lines = first_lines(file)
    return len(lines) > 1 and all(re.fullmatch(r"(?i)e\s+\d+\s+\d+", line) for line in lines)


def _unknown_header(file: TextFile) -> bool:
    return any(re.match(r"(?i)p\s+[a-z]{2,}\s+\d+\s+\d+(\s|$)", line) for line in first_lines(file)[:1])


def _has_marxan_settings(file: TextFile) -> bool:
    return (
        len(re.findall(r"(?m)^\s*(INPUTDIR|PUNAME|SPECNAME|PUVSPRNAME)\s", next(file.blocks())[1][:9999])) > 1
    )


RULES = [
    # The file says what it is.
    Rule("mtx", SURE, banner_of),
    Rule("graphml", SURE, _xml("graphml")),
    Rule("gexf", YIELDS, _xml("gexf")),
    Rule("gml", SURE, _starts(_GML, "[")),
    Rule("dot", YIELDS, _starts(_DOT, "{")),
    Rule("json", YIELDS, _starts(_JSON, "[{")),
    Rule("pajek", YIELDS, _starts(r"(?i)\*(vertices|network)\s", "*")),
    Rule("pace", SURE, _header(*pace.GRAPHS, *pace.HYPERGRAPHS)),
    Rule("dimacs", SURE, _header("edge", "edges", "col", "clq", "sp")),
    Rule("cnf", SURE, _header("cnf")),
    Rule(
        "konect",
        YIELDS,
        _all(_whole_rows, later("numbered.konect.konect_kind"), _starts(r"\d+[\s,;]+\d+[\s,;]")),
    ),
    Rule("bnet", YIELDS, later("networks.boolnet.has_header")),
    Rule("lcov", YIELDS, _starts(r"(TN:.*\n)*(VER:.*\n)?[SK]F:.*\n([A-Z]+:|end_of_record)")),
    Rule("graph6", YIELDS, _starts(">>(graph|sparse)6<<")),
    Rule("marxan", YIELDS, _has_marxan_settings),
    # It is a damaged file of such a format, and would pass for a list of sets.
    Rule("pace", LIKELY, _unknown_header),
    Rule("dimacs", LIKELY, _only_dimacs_edges),
    Rule("mtx", LIKELY, _all(_called(".mtx"), _starts(r"(\d+)[ \t]+\1[ \t]+\d+\n"))),
    # Its name says what it is.
    Rule("bnet", YIELDS, _called(".bnet")),
    Rule("sif", YIELDS, _all(_whole_rows, _called(".sif"))),
    Rule("gmt", YIELDS, _all(_whole_rows, _called(".gmt"))),
    Rule("dot", YIELDS, _called(".dot", ".gv")),
    Rule("neighbours", YIELDS, _all(_whole_rows, _called(".adjlist"))),
    Rule("graph6", YIELDS, _called(".g6", ".s6", ".graph6", ".sparse6")),
    # Only such a table has amounts.
    Rule("pairs", YIELDS, lambda file: file.options.amounts is not None),
    # Its first line holds counts that fit the rest.
    Rule("pace2022", YIELDS, later("numbered.fits.pace_2022")),
    Rule("metis", FITS, _all(_called(".graph", ".metis"), later("numbered.fits.metis"))),
    Rule("hmetis", FITS, _all(_called(".hgr"), later("numbered.fits.hmetis"))),
    Rule("orlib", YIELDS, _all(later("numbered.fits.is_ragged"), later("numbered.fits.or_library"))),
    Rule("metis", YIELDS, _all(later("numbered.fits.is_ragged"), later("numbered.fits.symmetric_metis"))),
    Rule("counted", YIELDS, later("numbered.fits.counted")),
    Rule("hmetis", YIELDS, _all(later("numbered.fits.is_ragged"), later("numbered.fits.tight_hmetis"))),
    # Its shape could hardly be that of plain sets or edges.
    Rule("bnet", YIELDS, _all(_whole_rows, later("networks.boolnet.has_rules"))),
    Rule("graph6", YIELDS, _all(_starts(r"(:?[?-~]+\n)+\Z"), later("networks.graph6.is_graph6"))),
    Rule("cycles", YIELDS, _all(_whole_rows, _starts("(?s).*[>→⟶]"), later("cycles.has_cycles"))),
    Rule(
        "neighbours",
        YIELDS,
        lambda file: file.graphs_only and _whole_rows(file) and later("named_sets.has_names")(file),
    ),
    Rule("named", YIELDS, _all(_whole_rows, later("named_sets.has_names"))),
    Rule("pairs", YIELDS, later("tables.pairs.has_pair_names")),
    Rule("matrix", YIELDS, later("matrices.reader.is_matrix")),
    Rule("sif", YIELDS, _all(_whole_rows, later("networks.sif.is_sif"))),
    Rule("gmt", YIELDS, _all(_whole_rows, later("gmt.has_descriptions"))),
    Rule("indexed", YIELDS, later("tables.indexed.has_index")),
    # It has an edge or a set on each line.
    Rule("csv", SEPARATED, lambda file: file.separator != " "),
    Rule("edgelist", YIELDS, lambda file: True),
]

_decided: WeakKeyDictionary[TextFile, Rule] = WeakKeyDictionary()


def deciding_rule(file: TextFile) -> Rule:
    if file not in _decided:
        _decided[file] = next(rule for rule in RULES if rule.holds(file))
    return _decided[file]
