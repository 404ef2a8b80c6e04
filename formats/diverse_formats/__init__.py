"""The built-in file formats. `detection` has the rules that tell them apart."""

from typing import NamedTuple

from diverse_formats.detection import SURE, deciding_rule
from diverse_formats.lazy import later
from diversecli.plugin import Format, Instance, TextFile, hookimpl


class BuiltIn(NamedTuple):
    name: str
    reader: str
    summary: str
    extensions: tuple[str, ...] = ()

    def detect(self, file: TextFile) -> float:
        rule = deciding_rule(file)
        return rule.confidence if rule.format == self.name else 0

    def read(self, file: TextFile) -> Instance:
        if file.guessed and deciding_rule(file).confidence < SURE:
            later("foreign.refuse_known")(file, self.name)
        instance: Instance = later(self.reader)(file)
        return instance


# fmt: off
_FORMATS = (
    BuiltIn("pace", "numbered.pace.read_pace",
            "PACE graphs (p td, p ds) and hypergraphs (p hs).", (".gr", ".hgr")),
    BuiltIn("dimacs", "numbered.dimacs.read_dimacs",
            "DIMACS graphs (p edge, p sp).", (".col", ".clq", ".dimacs")),
    BuiltIn("cnf", "numbered.cnf.read_cnf",
            "DIMACS formulas (p cnf) whose literals are all positive.", (".cnf",)),
    BuiltIn("edgelist", "tables.formats.read_edge_list",
            "An edge or a set a line.", (".txt", ".edges", ".edgelist", ".graph")),
    BuiltIn("csv", "tables.formats.read_csv",
            "An edge or a set a row, with commas, semicolons or tabs.", (".csv", ".tsv")),
    BuiltIn("metis", "numbered.metis.read_metis",
            "METIS graphs, with each vertex's neighbours.", (".graph", ".metis")),
    BuiltIn("hmetis", "numbered.hmetis.read_hmetis",
            "hMETIS hypergraphs, with a line for each set.", (".hgr",)),
    BuiltIn("pace2022", "numbered.metis.read_pace_2022",
            "PACE 2022 directed graphs, with each vertex's successors."),
    BuiltIn("orlib", "numbered.orlib.read_or_library", "OR-Library set cover, with its costs."),
    BuiltIn("konect", "numbered.konect.read_konect", "KONECT edge lists: undirected, directed or bipartite."),
    BuiltIn("mtx", "numbered.matrix_market.read_matrix_market",
            "Matrix Market: adjacency, or incidence.", (".mtx", ".mm")),
    BuiltIn("graphml", "networks.graphml.read_graphml",
            "GraphML graphs and hypergraphs.", (".graphml", ".xml")),
    BuiltIn("gml", "networks.gml.read_gml", "GML graphs.", (".gml",)),
    BuiltIn("bnet", "networks.boolnet.read_boolnet", "Boolean networks in BoolNet's rules."),
    BuiltIn("sif", "networks.sif.read_sif",
            "Interaction networks: a source, a kind and targets on each line."),
    BuiltIn("dot", "networks.dot.read_dot", "Graphviz graphs."),
    BuiltIn("pajek", "networks.pajek.read_pajek", "Pajek networks."),
    BuiltIn("gexf", "networks.gexf.read_gexf", "Gephi's GEXF graphs."),
    BuiltIn("json", "json_files.reader.read_json", "JSON: a list of sets, sets by name, or nodes and links."),
    BuiltIn("matrix", "matrices.reader.read_matrix", "A 0/1 table: a set a row, or a graph's adjacency."),
    BuiltIn("pairs", "tables.pairs.read_pairs", "A row for each set and one of its elements."),
    BuiltIn("indexed", "tables.indexed.read_indexed", "A table whose first column names the rows."),
    BuiltIn("named", "named_sets.read_named", "A set a line, after its name and a colon."),
    BuiltIn("neighbours", "named_sets.read_neighbours", "A vertex a line, and then its neighbours."),
    BuiltIn("gmt", "gmt.read_gmt", "Gene sets, each after its name and a description."),
    BuiltIn("counted", "numbered.counted.read_counted",
            "Counts of elements and sets, and then a set a line."),
    BuiltIn("costed", "numbered.counted.read_costed", "The same, with each set after its cost."),
    BuiltIn("graph6", "networks.graph6.read_graph6", "A graph in graph6 or sparse6."),
    BuiltIn("cycles", "cycles.read_cycles", "A cycle a line, such as a > b > c."),
    BuiltIn("lcov", "coverage.read_lcov", "The lines that each test runs, from lcov."),
    BuiltIn("marxan", "marxan.read_marxan", "A Marxan project, from its input.dat."),
)
# fmt: on


@hookimpl
def diverse_formats() -> list[Format]:
    return list(_FORMATS)
