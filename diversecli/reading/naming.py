"""The options that name a part of a source: a node attribute, and columns."""

from __future__ import annotations

import reprlib
import shlex
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from diversecli.reading.listing import Listing
from diversecli.reading.unreadable import Unreadable


def relabelled(listing: Listing, attributes: Mapping[str, Mapping[Any, Any]], name: str | None) -> Listing:
    """With the values of the attribute `name` as labels. It also records which others would serve."""
    usable = {}
    for key, values in attributes.items():
        if len(values) == len(listing.labels) == len(texts := set(map(str, values.values()))):
            usable[key] = texts
    if name is None:
        return listing._replace(other_labels=usable)
    way_out = " or ".join(f"use --labels {shlex.quote(key)}" for key in list(usable)[:5]) or "drop --labels"
    if name not in attributes:
        raise Unreadable(f"no node has the attribute {name!r}: {way_out}")
    values = attributes[name]
    for label in listing.labels:
        if label not in values:
            raise Unreadable(f"the node {reprlib.repr(label)} has no {name!r}: add it, or {way_out}")
        if not isinstance(values[label], Hashable):
            raise Unreadable(f"the {name!r} of the node {reprlib.repr(label)} is unhashable: {way_out}")
    labels = [values[label] for label in listing.labels]
    for text, count in Counter(map(str, labels)).most_common(1):
        if count > 1:
            raise Unreadable(
                f"{count} nodes have the {name!r} {reprlib.repr(text)}: rename one, or {way_out}"
            )
    costs = ((values.get(label, label), cost, line) for label, cost, line in listing.costs)
    return listing._replace(labels=labels, costs=costs, other_labels=usable)


def chosen_columns(wanted: Sequence[str | int], names: Sequence[str]) -> tuple[int, ...]:
    columns = tuple(column_named(each, names, "--columns") for each in wanted)
    if len(set(columns)) < len(columns):
        raise Unreadable("both columns are the same one: give --columns two different ones")
    return columns


def column_named(wanted: str | int, names: Sequence[str], flag: str) -> int:
    """Its position from 0. Digits are a column's number, unless there are too few columns for that."""
    text = str(wanted).strip()
    found = [i for i, name in enumerate(names) if name == text]
    found = found or [i for i, name in enumerate(names) if plain_name(name) == plain_name(text)]
    if text.isascii() and text.isdigit() and len(text) < 10 and 1 <= int(text) <= len(names):
        found = [int(text) - 1]
    if len(found) != 1:
        from difflib import get_close_matches

        known = {plain_name(name): name for name in names[:1000]}
        near = [] if found else get_close_matches(plain_name(text), known, 1)
        raise Unreadable(
            f"{len(found) or 'no'} columns are called {wanted!r} in {reprlib.repr(list(names))}: "
            + "".join(f"did you mean {known[name]!r}? If not, " for name in near)
            + f"give {flag} a name, or a number from 1 to {len(names)}"
        )
    return found[0]


def plain_name(name: str) -> str:
    """A header may start with the mark of a comment."""
    return name.strip().lstrip("#").casefold()
