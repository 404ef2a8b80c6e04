"""Boolean networks as BoolNet writes them. Each gene in a rule has an arc to the rule's target."""

from __future__ import annotations

import re
import reprlib
from itertools import islice

from diversecli.plugin import Instance, TextFile

_HEADER = r'(?i)"?targets?"?\s*[,;\t]\s*"?(factors?|functions?)"?(\s*[,;\t]\s*"?probabilities"?)?[,;\s]*'
_RULE = r'"?([^\s,;"&|!()]+)"?\s*[,;\t](.*)'
_TOKEN = r"\[[^\[\]]*\]|(?:all|any|maj|sum(?:gt|lt|is)|time(?:gt|lt|is))(?=\s*[(\[])|(\w[\w.:/+'-]*|\S)"
_OPERATORS = {*'&|!~^(),;"', "and", "or", "not", "xor"}
_CONSTANT = r"(?i)true|false|[01](\.\d*)?"


def has_header(file: TextFile) -> bool:
    return bool(re.fullmatch(_HEADER, next(file.lines(), (1, ""))[1][:2000]))


def has_rules(file: TextFile) -> bool:
    """Whether all lines have a name and a formula, and some formula has an operator."""
    lines = [line[:2000] for _, line in islice(file.lines(), 500)]
    rules = [re.fullmatch(r"[\w.]+\s*,([\w\s.&|!()]+)(#.*)?", line) for line in lines]
    formulas = [rule[1] for rule in rules if rule]
    if len(formulas) < max(len(lines), 2) or any(re.search(r"\w\s+\w", each) for each in formulas):
        return False
    if any(re.search(r"(^|[\s&|(])![\w(]", each) for each in formulas):
        return True
    targets = {line.partition(",")[0].strip() for line in lines}
    compound = [set(re.findall(r"[\w.]+", each)) for each in formulas if re.search("[&|]", each)]
    return len(targets) == len(lines) and (
        2 * len(compound) >= len(lines) or any(map(targets.issuperset, compound))
    )


def read_boolnet(file: TextFile) -> Instance:
    rules: list[tuple[str, list[str]]] = []
    for number, line in file.lines():
        if not re.fullmatch(_HEADER, line) and (text := line.partition("#")[0].strip(",; \t")):
            rules.append(_rule(file, number, text))
    targets = dict.fromkeys(target for target, _ in rules)
    is_constant = re.compile(_CONSTANT).fullmatch
    arcs = dict.fromkeys(
        (name, target)
        for target, names in rules
        for name in names
        if name in targets or not is_constant(name)
    )
    return file.instance(arcs, targets, directed=True)


def _rule(file: TextFile, number: int, text: str) -> tuple[str, list[str]]:
    """The target, and the names in its formula."""
    if not (found := re.fullmatch(_RULE, text)):
        raise file.error("expected `TARGET, FORMULA`: correct the line, or start it with #", number)
    formula = found[2].strip()
    if formula.count("(") != formula.count(")") or formula.endswith(("&", "|", "!")):
        raise file.error("the formula is not complete: close its brackets, or get the whole file", number)
    formula = re.sub(r",\s{0,9}\d+\s{0,9}(?=\))", "", formula)  # the threshold of a function such as sumgt
    names = [name for name in re.findall(_TOKEN, formula) if name and name.lower() not in _OPERATORS]
    for name in names:
        if not re.match(r"\w", name):
            raise file.error(f"{reprlib.repr(name)} is no operator of BoolNet: write &, | and !", number)
    return found[1], names
