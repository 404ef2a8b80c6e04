"""All that a plugin may import. The built-in plugins use nothing else."""

from diversecli.hooks import hookimpl
from diversecli.model.clock import Clock, Stopped
from diversecli.model.compilation import compiled
from diversecli.model.conditions import Conditioned, within_quotas
from diversecli.model.costs import Costs
from diversecli.model.errors import Declined, InputError, PluginError
from diversecli.model.family import Array, SetFamily
from diversecli.model.instance import Instance
from diversecli.model.problem import Kernel, Parameter, Problem, ProblemSpec
from diversecli.model.rows import Rows
from diversecli.model.set_problem import SetProblem
from diversecli.model.solutions import (
    Measure,
    Solution,
    SolutionClass,
    as_mask,
    as_solution,
    distance_matrix,
    diversity,
    least_sum,
)
from diversecli.model.speedups import Annealer, Row, States, Sweep, Walker
from diversecli.reading.format import Format
from diversecli.reading.text_file import TextFile
from diversecli.search.augmenter import Augmenter
from diversecli.search.minimum import Minimum
from diversecli.search.protocols import Engine
from diversecli.search.question import Question
from diversecli.search.record import Search
from diversecli.search.survey import Survey

__all__ = [
    "Annealer",
    "Array",
    "Augmenter",
    "Clock",
    "Conditioned",
    "Costs",
    "Declined",
    "Engine",
    "Format",
    "InputError",
    "Instance",
    "Kernel",
    "Measure",
    "Minimum",
    "Parameter",
    "PluginError",
    "Problem",
    "ProblemSpec",
    "Question",
    "Row",
    "Rows",
    "Search",
    "SetFamily",
    "SetProblem",
    "Solution",
    "SolutionClass",
    "States",
    "Stopped",
    "Survey",
    "Sweep",
    "TextFile",
    "Walker",
    "as_mask",
    "as_solution",
    "compiled",
    "distance_matrix",
    "diversity",
    "hookimpl",
    "least_sum",
    "within_quotas",
]
