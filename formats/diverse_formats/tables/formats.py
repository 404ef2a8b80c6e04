"""The two formats for tables. They differ only in what separates the cells."""

from __future__ import annotations

from dataclasses import replace

from diverse_formats.tables import doubts
from diverse_formats.tables.directions import declared_directions, note_named_directions
from diverse_formats.tables.filtering import filtered
from diverse_formats.tables.integers import integer_instance
from diverse_formats.tables.labels import label_sets, row_weights
from diverse_formats.tables.layout import Layout, are_numbers, chosen_layout, layout_of
from diverse_formats.tables.other_meanings import note_other_meanings, note_pairs_in_columns
from diverse_formats.tables.regular import regular_instance
from diverse_formats.tables.sample import SPACE, has_tabs, whole_sample
from diversecli.plugin import InputError, Instance, TextFile


def read_edge_list(file: TextFile) -> Instance:
    return _read(file, SPACE)


def read_csv(file: TextFile) -> Instance:
    separator = file.separator
    if separator == SPACE:
        separator = "\t" if has_tabs(file) else ","
    return _read(file, separator)


def _read(file: TextFile, separator: str) -> Instance:
    doubts.refuse_error_values(file, separator)
    sample = whole_sample(file, separator)
    if file.guessed:
        doubts.refuse_other_forms(file)
    if file.guessed and not file.graphs_only and not file.has_columns:
        doubts.refuse_spoiled_matrix(file, sample)
    if unfit := file.guessed and doubts.unfit_counts(file, sample):
        file.note(f"read as an edge or a set on each line: {unfit}")
    layout = chosen_layout(file, sample) if file.has_columns else layout_of(file, sample)
    layout = filtered(file, separator, sample, layout)
    layout = replace(layout, directed=declared_directions(file, separator, layout))
    doubts.refuse_shared_ids(file, separator, layout)
    try:
        instance = _instance(file, separator, layout)
        if (
            layout.needs_numbers
            and not file.where
            and not all(type(v) is int or are_numbers([str(v)]) for v in instance.labels)
        ):
            layout = Layout(directed=declared_directions(file, separator, Layout()))
            instance = _instance(file, separator, layout)
    except InputError as error:
        if unfit:
            error.args = (f"{error}; {unfit}",)
        raise
    for note in layout.notes:
        file.note(note)
    if file.header is None and layout.header is None:
        narrow = [
            (line, [cells[i] for i in layout.columns if i < len(cells)] or cells) for line, cells in sample
        ]
        doubts.note_first_row(file, narrow, instance, separator)
    if separator == "\t" and file.guessed and not layout.header and file.extension not in (".csv", ".tsv"):
        doubts.note_spaces_in_cells(file, sample)
    if file.guessed and not file.has_columns:
        note_other_meanings(file, sample, layout, instance)
    elif file.guessed and not file.graphs_only:
        note_pairs_in_columns(file, sample, layout)
    note_named_directions(file, layout)
    doubts.note_odd_labels(file, instance)
    doubts.note_alike_labels(file, instance)
    return instance


def _instance(file: TextFile, separator: str, layout: Layout) -> Instance:
    if layout.kept is None and (
        instance := integer_instance(file, separator, layout) or regular_instance(file, separator, layout)
    ):
        return instance
    sets, weights = label_sets(file, separator, layout), row_weights(file, separator, layout)
    return file.instance(sets, directed=layout.directed, weights=weights, kept=layout.kept)
