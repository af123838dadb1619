"""Which facility each row and column of a chart stands for."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import filterfalse

import numpy as np

from flp.inputs.tables.finding.block import Block
from flp.inputs.tables.finding.chart_kind import is_entry
from flp.inputs.tables.labels import Directory, key_of, name_of
from flp.inputs.tables.numbers import is_blank, is_words
from flp.inputs.tables.sheet import Cell, column_letters, listed, quoted, text_of
from flp.inputs.tables.table import SAMPLE_ROWS, Chart
from flp.inputs.tables.vocabulary import DETAIL_ROLES, is_aside, is_total, role_of, runs_to_from

_LONGEST_CODE = 6  # characters; more would let a description replace a short name
_PIVOT_BLANKS = ("(blank)", "(empty)", "(leer)", "(vide)", "(en blanco)", "(vuoto)", "(vazio)", "(puste)")


def name_chart(
    chart: Chart, block: Block, label_column: int, heads: dict[int, Cell], skipped: list[Cell]
) -> None:
    """Fill in the chart's columns, names and roles."""
    directory = Directory(list(heads.values()))
    labels = chart.texts(label_column)
    chart.chosen_rows = block.chosen_rows
    aside = [
        _is_aside_row(chart, row, label, directory) for row, label in zip(chart.rows, labels, strict=True)
    ]
    labels = labels.copy()
    for rank, row in enumerate(chart.rows.tolist()):
        column = label_column
        is_leading = all(aside[:rank]) and labels[rank] == "" and label_column > block.left
        if is_leading and is_words(caption := chart.sheet.cells[row, label_column - 1]):
            column, labels[rank], aside[rank] = label_column - 1, caption, True
        if aside[rank] and role_of(labels[rank]) == "area":
            chart.area_row = chart.area_row or (row, column)
    left_out = [label for label in [*skipped, *labels[aside]] if role_of(label) not in ("from", "to", "area")]
    if left_out:
        chart.notes.append(f"Rows that hold no flows were left out of {chart.title}: {listed(left_out)}.")
    chart.rows, labels = chart.rows[np.logical_not(aside)], labels[np.logical_not(aside)]
    _refuse_repeats(
        chart, [(row, label_column, label) for row, label in zip(chart.rows, labels, strict=True)]
    )
    _refuse_repeats(chart, [(block.top, column, head) for column, head in heads.items()])
    found = dict(zip(heads, Directory(list(labels)).find_all(list(heads.values())), strict=True))
    chart.columns = _figure_columns(chart, block, label_column, heads, found)
    chart.starts = _row_names(chart, label_column)
    chart.ends = [
        name_of(heads.get(column, "")) if (number := found.get(column)) is None else chart.starts[number]
        for column in chart.columns
    ]
    _pair_by_position(chart)
    _keep_both_spellings(chart, heads)
    _drop_blanks_and_prefixes(chart)
    if runs_to_from(corner := block.first_row.get(label_column, "")):
        chart.notes.append(
            f"The corner of {chart.title} says {quoted(corner)}; rows were still read as origins."
        )


def _is_aside_row(chart: Chart, row: int, label: Cell, heads: Directory) -> bool:
    if row in chart.chosen_rows:
        return chart.chosen_rows[row] == "ignore"
    is_comment = bool(re.match(r"#\D|//", str(label)))
    return not heads.find_any([label]) and (is_aside(label) or is_comment)


def is_counting(cells: Sequence[Cell]) -> bool:
    """True of 1, 2, 3, of 0, 1, 2 and of A, B, C."""
    keys, count = [key_of(cell) for cell in cells], len(cells)
    letters = [column_letters(number).lower() for number in range(count)]
    return keys in (letters, *([str(number + first) for number in range(count)] for first in (0, 1)))


def _refuse_repeats(chart: Chart, labels: list[tuple[int, int, Cell]]) -> None:
    counts: Counter[str] = Counter()
    for row, column, label in labels:
        counts[key_of(label)] += 1
        if counts[key_of(label)] > 1 and label != "" and not is_total(label) and not is_aside(label):
            raise chart.sheet.error(
                row, column, f"the name {quoted(label)} is used twice. Give each facility its own."
            )


def _figure_columns(
    chart: Chart, block: Block, label_column: int, heads: dict[int, Cell], found: dict[int, int | None]
) -> list[int]:
    """The columns of flows or totals. The others get a role: they describe the facility in their row."""
    matched = [column for column, number in found.items() if number is not None]
    first = min(label_column + 1, *heads)
    columns: list[int] = []
    for column in block.columns:
        head = heads.get(column, block.first_row.get(column, ""))
        values = (
            []
            if found.get(column) is not None
            else [*filterfalse(is_blank, chart.texts(column)[:SAMPLE_ROWS])]
        )
        is_text = bool(values) and not any(map(is_entry, values))
        role = block.chosen_roles.get(column)
        is_beside_labels = abs(column - label_column) == 1 and column < min(matched, default=0)
        is_remarks = is_text and not _is_among(column, matched)
        is_spacer = text_of(head).lower() in ("", "to", "to:") and not values
        if role not in (None, "flow"):
            chart.roles[column] = str(role)
        elif column in matched or (role and column >= first):
            columns.append(column)
        elif column == label_column:
            chart.roles[column] = "name"
        elif is_aside(head) and not is_total(head) and role_of(head) in DETAIL_ROLES:
            chart.roles[column] = str(role_of(head))
        elif is_text and is_beside_labels:
            chart.roles[column] = "name"
        elif column < first or is_remarks or is_spacer:
            continue
        elif is_total(head) or not is_aside(head):
            if head != "" or (not columns or columns[-1] == column - 1):
                columns.append(column)
        else:
            chart.notes.append(f"In {chart.title}, {chart.heading(column)} was not used.")
    used = [*columns, *chart.roles]
    chart.box = chart.box._replace(right=max(used) + 1)
    return columns


def _is_among(column: int, matched: list[int]) -> bool:
    return bool(matched) and matched[0] < column < matched[-1]


def _row_names(chart: Chart, label_column: int) -> list[str]:
    """The labels, or the fuller names beside them where the labels are only codes."""
    labels = [name_of(cell) for cell in chart.texts(label_column)]
    for column in chart.columns_for("name"):
        names = [name_of(cell) or label for cell, label in zip(chart.texts(column), labels, strict=True)]
        is_fuller = sum(map(len, names)) > sum(map(len, labels)) and all(map(is_words, filter(None, names)))
        is_whole = (chart.texts(column) == "").sum() <= sum(not label or is_total(label) for label in labels)
        is_distinct = len(set(map(key_of, names))) == len(names)
        if is_fuller and is_whole and is_distinct and max(map(len, labels)) <= _LONGEST_CODE:
            chart.aliases = dict(zip(labels, names, strict=True))
            chart.roles[label_column] = "code"
            return names
        if column != label_column:
            del chart.roles[column]
    return labels


def _pair_by_position(chart: Chart) -> None:
    """Columns are often headed by a number or a short form of the name in the row of the same rank."""
    starts = [name for name in chart.starts if name and not is_total(name)]
    ends = [name for name in chart.ends if name and not is_total(name)]
    if len(starts) != len(ends):
        return
    if is_counting(starts) and all(map(str.isdigit, starts)) and not set(starts) & set(ends):
        chart.aliases |= dict(zip(starts, ends, strict=True))
        chart.starts = [chart.aliases.get(start, start) for start in chart.starts]
        chart.notes.append(
            f"The rows of {chart.title} are numbered, and were taken to follow the columns' order."
        )
        return
    counting = not set(starts) & set(ends) and is_counting(ends)
    only_starts, only_ends = set(starts) - set(ends), set(ends) - set(starts)
    pairs = {
        end: start
        for start, end in zip(starts, ends, strict=True)
        if start in only_starts
        and end in only_ends
        and (counting or _is_short_for(*sorted((start, end), key=len)))
    }
    if pairs:
        end, start = next(iter(pairs.items()))
        rest = ", and likewise for the others" if len(pairs) > 1 else ""
        chart.notes.append(
            f"In {chart.title}, column {quoted(end)} was taken to be row {quoted(start)}{rest}."
        )
        chart.ends = [pairs.get(end, end) for end in chart.ends]


def _is_short_for(short: str, full: str) -> bool:
    letters, rest = re.sub(r"[\s.]", "", key_of(short)), iter(key_of(full))
    same_numbers = re.findall(r"\d+", short) == re.findall(r"\d+", full)
    return same_numbers and letters[:1] == key_of(full)[:1] and all(letter in rest for letter in letters)


def _keep_both_spellings(chart: Chart, heads: dict[int, Cell]) -> None:
    """Prefer the header's spelling where the side has the same name all in lower case."""
    better = {}
    for column, end in zip(chart.columns, chart.ends, strict=True):
        head = name_of(heads.get(column, ""))
        if key_of(head) != key_of(end):
            chart.aliases[head] = end
        elif end.islower():
            better[end] = head
    chart.starts = [better.get(name, name) for name in chart.starts]
    chart.ends = [better.get(name, name) for name in chart.ends]


def _drop_blanks_and_prefixes(chart: Chart) -> None:
    """A pivot table's “(blank)” is no name, and “From Saw” is the saw."""
    is_prefixed = all(name.lower().startswith("from ") for name in chart.starts if not is_total(name))
    for names in (chart.starts, chart.ends):
        names[:] = ["" if name.lower() in _PIVOT_BLANKS else name for name in names]
        if is_prefixed:
            names[:] = [re.sub(r"(?i)^(from|to) ", "", name) for name in names]
