"""The last stage: does the reading make sense? A doubt becomes a question. The user's word is trusted."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from flp.inputs.tables.content.facilities import Facts
from flp.inputs.tables.content.pairs import Pairs
from flp.inputs.tables.finding.chart_names import is_counting
from flp.inputs.tables.labels import look_alike
from flp.inputs.tables.numbers import is_number, is_words, rough_value
from flp.inputs.tables.options import AmbiguityError, ReadOptions, Scoped
from flp.inputs.tables.sheet import listed, quoted, take
from flp.inputs.tables.size_doubts import doubts_about_sizes
from flp.inputs.tables.table import Chart, Table
from flp.inputs.tables.times import is_moment
from flp.inputs.tables.vocabulary import is_gate, role_of
from flp.model.arrays import Floats
from flp.model.problem import Problem

Doubts = Iterator[AmbiguityError]
_figures = np.vectorize(rough_value, otypes=[float])

_MOST_GRADES = 6  # more would ask about more charts of small flows
_OUT_OF_SCALE = 20  # times the largest flow, for a chart's extra line
_DETOUR = 1.05  # by which a measured distance may exceed that through a third place
_UPHILL = 1.2  # and that of the way back
_ENOUGH_ROWS = 8  # for a list's names to be expected to repeat
_MOST_ANSWERS = 6  # more would offer the right one more often, and be read less often
_MOST_CHECKED = 150  # places, for the triangle inequality, whose cost is cubic
_SAMPLE = 50  # rows or names that are looked at; more would be surer, and slow every reading
_WORDS_SAMPLE = 20  # likewise, to see whether a column holds words
_ENOUGH_UNHEADED_ROWS = 3  # as _ENOUGH_ROWS, where no header names the ends
# Looser shares catch more misread columns, and ask about more files that are right.
_ODD_NAMES = 1 / 3  # of the names, that look like dates or figures
_UNIQUE_STATIONS = 0.9  # of the rows of routings, that name a station of their own
_FEW_PASSING = 0.2  # of the names, that both receive and send
_LEAST_PLACES = 4  # and as many different figures, for a chart to look like distances


def doubts_about(
    tables: Sequence[Table],
    flows: Sequence[Pairs],
    lists: Sequence[Facts],
    problem: Problem,
    options: ReadOptions,
) -> Doubts:
    may_be_distances = options.symmetric is None and not any(table.kind == "distances" for table in tables)
    for pairs in (pairs for pairs in flows if not pairs.table.chosen):
        table = pairs.table
        if isinstance(table, Chart) and table.labelled:
            yield from _lone_lines(table, pairs)
        if not {"from", "to", "name"} & set(table.chosen_roles.values()):
            yield from _unlikely_names(pairs)
        if isinstance(table, Chart) and table.kind != "rel" and table.subject != "flows":
            yield from _grades(pairs)
        if may_be_distances and table.kind != "rel":
            yield from _distances_as_flows(pairs)
        if table.kind == "routings" and table.columns_for("name"):
            yield from _unlikely_operations(pairs)
    yield from doubts_about_sizes(lists, problem)


def _confirm(table: Table, doubt: str, yes: str, **others: str) -> AmbiguityError:
    """`others` are further answers, by kind of table."""
    question = f"{doubt} If it is right as it is, set the kind of table to {table.kind}."
    return table.ask_kind(question, **{table.kind: yes}, **others)


def _unlikely_names(pairs: Pairs) -> Doubts:
    """Doubts about names that look like dates or figures, or that hardly ever come twice."""
    table, names, rows = pairs.table, pairs.names, len(pairs.table.rows)
    roles = ("name",) if table.kind == "routings" else ("from", "to")
    is_headed = all(role_of(table.headers.get(c, "")) == table.roles[c] for c in table.columns_for(*roles))
    if not names:
        return
    odd = [name for name in names if is_moment(name) or (is_number(name) and rough_value(name) % 1)]
    are_rooms = all(re.fullmatch(r"\d\.\d\d?", name) for name in odd) and len(set(map(len, odd))) == 1  # 1.02
    passing = (pairs.values.any(axis=0) & pairs.values.any(axis=1)).sum()
    if table.kind == "routings":
        is_loose = (
            rows > 2 * _ENOUGH_ROWS
            and len(names) > _UNIQUE_STATIONS * rows
            and len(table.keys("product")) > 1
        )
    else:  # a line of machines has a name for each row too, but there each passes something on
        enough_rows = _ENOUGH_ROWS if is_headed else _ENOUGH_UNHEADED_ROWS
        few_pass_on = passing / len(names) < _FEW_PASSING
        is_row_numbers = not is_headed and is_counting(list(table.texts(table.box.left)[:_SAMPLE]))
        is_loose = enough_rows <= rows < len(names) - 1 and (few_pass_on or is_row_numbers)
    has_columns = not isinstance(table, Chart) and table.kind != "facilities" and table.columns_for(*roles)
    if len(odd) / len(names) > _ODD_NAMES and not (is_headed and are_rooms):
        doubt = f"the facilities look like dates or figures: {listed(odd, 3)}."
    elif is_loose and has_columns:
        doubt = f"{rows:,} rows name {len(names):,} facilities, such as {listed(names[:3])}, and few twice."
    else:
        return
    if not has_columns:
        yield _confirm(table, doubt, "They are facilities")
    answers = {"They are facilities": {table.columns_for(role)[0]: role for role in roles}}
    for columns in list(combinations(_other_words(table, *roles), len(roles)))[:_MOST_ANSWERS]:
        answers["Use " + " to ".join(map(table.heading, columns))] = dict(zip(columns, roles, strict=True))
    yield table.ask_roles(
        f"{doubt} Say which columns hold the facilities, as {' and '.join(roles)}.", answers
    )


def _other_words(table: Table, *roles: str) -> list[int]:
    """The columns of words that have none of these roles."""
    return [
        column
        for column in range(table.box.left, table.box.right)
        if table.roles.get(column) not in (*roles, "flow")
        and all(is_words(cell) and not is_moment(cell) for cell in table.texts(column)[:_WORDS_SAMPLE])
    ]


def _unlikely_operations(pairs: Pairs) -> Doubts:
    table = pairs.table
    if not table.keys("product") and len(table.rows) > 2 * len(pairs.names):
        yield _confirm(table, "no column tells its products or cases apart.", "It is one routing")
    if table.headers and table.box.right - 1 - max(table.headers) > 1:
        yield _confirm(table, "some columns have no header, so the others may be out of line.", "It is right")
    unsaid = [c for c in _other_words(table) if not (role_of(table.headers.get(c, "")) or table.chosen_roles)]
    station, case = table.columns_for("name")[0], table.column_for("product")
    if station not in unsaid or case is None:
        return
    cases = table.texts(case)
    is_grouped = len(set(cases)) > (cases[1:] != cases[:-1]).sum()
    rivals = [c for c in unsaid if len(set(table.texts(c))) < len(cases)]
    owners = rivals if case in unsaid else [case]
    readings = [{owner: "product", place: "name"} for owner in owners for place in rivals if owner != place]
    if len(readings) > 1 and not (is_grouped and set(rivals) <= {case, station}):
        answers = {
            "Follow " + " through ".join(map(table.heading, roles)): roles
            for roles in readings[:_MOST_ANSWERS]
        }
        yield table.ask_roles(
            "no header says what moves, and where. Set the roles product and name.", answers
        )


def is_full_and_symmetric(values: Floats) -> bool:
    apart = ~np.eye(len(values), dtype=bool)
    return bool((values[apart] > 0).all() and (values <= _UPHILL * values.T)[apart].all())


def _grades(pairs: Pairs) -> Doubts:
    """Every pair has one of a few small grades, which may count from either end."""
    values = np.where(pairs.values == 0, pairs.values.T, pairs.values)
    grades = set(values[~np.eye(len(values), dtype=bool)].tolist())
    is_scale = 2 < len(grades) <= _MOST_GRADES and grades == set(range(1, len(grades) + 1))
    if is_scale and len(values) >= _LEAST_PLACES and np.array_equal(values, values.T):
        yield _confirm(
            pairs.table,
            f"every pair has a grade from 1 to {len(grades)}. "
            "If 1 is the nearest, set the kind of table to ranks.",
            f"{len(grades)} is the nearest",
            ranks="1 is the nearest",
        )


def _distances_as_flows(pairs: Pairs) -> Doubts:
    table, values = pairs.table, pairs.values[:_MOST_CHECKED, :_MOST_CHECKED]
    if isinstance(table, Chart):
        is_said = table.subject == "flows"
    else:
        is_said = all(
            role_of(table.headers.get(c, "")) or c in table.chosen_roles for c in table.columns_for("flow")
        )
    values = np.where(values == 0, values.T, values)
    is_too_simple = min(len(values), len(np.unique(values))) < _LEAST_PLACES
    if is_said or is_too_simple or not is_full_and_symmetric(values):
        return
    if all((values <= _DETOUR * (values[:, [via]] + values[via])).all() for via in range(len(values))):
        yield _confirm(
            table,
            "these look like distances or travel times, not flows: every pair has a figure, the same both "
            "ways, and no detour is shorter. Set the kind of table to distances, and add a file of flows.",
            "They are flows",
            distances="They are distances",
        )


def _lone_lines(chart: Chart, pairs: Pairs) -> Doubts:
    """A name with a column but no row, or the other way round, may be a misspelling or no facility at all."""
    names = set(pairs.names)
    only_rows, only_columns = (names - set(others) for others in (chart.ends, chart.starts))
    for start in sorted(only_rows)[:_SAMPLE]:
        if end := look_alike(start, sorted(only_columns)):
            doubt = f"the row {quoted(start)} has no column, and the column {quoted(end)} no row."
            yield _confirm(
                chart, f"{doubt} If they are one facility, spell them alike.", "They are two facilities"
            )
    core = names - only_rows - only_columns
    has_many_lone_lines = only_rows and only_columns and len(core) < len(names) - 2
    if core == names or len(core) < 3 or has_many_lone_lines:
        return
    rows = [row for row, name in zip(chart.rows, chart.starts, strict=True) if name in core]
    columns = [column for column, name in zip(chart.columns, chart.ends, strict=True) if name in core]
    body = take(chart.sheet.cells, rows[:_MOST_CHECKED], columns[:_MOST_CHECKED])
    for column, name in zip(chart.columns, chart.ends, strict=True):
        is_apart = (column < columns[0] and not only_rows) or any(
            columns[-1] < other < column for other in chart.roles
        )
        is_open = name in only_columns and not is_gate(name) and column not in chart.chosen_roles
        if is_open and (is_apart or _is_unlike(chart.sheet.cells[rows, column], body)):
            roles = {"A facility that only receives": "flow", "The areas": "area", "Something else": "ignore"}
            if chart.sheet.filled[rows, column].sum() == 2:
                roles["The building's two sides"] = "building"
            yield chart.ask_roles(
                f"{chart.heading(column)} has no row of that name, and is unlike its neighbours. "
                "Set its role among the columns: flow if it is a facility, area, or ignore.",
                {text: {column: role} for text, role in roles.items()},
            )
    for row, name in zip(chart.rows, chart.starts, strict=True):
        line = chart.sheet.cells[row, columns]
        is_remark = row > rows[-1] and not only_columns and (line[1:] == "").all()
        is_open = name in only_rows and not is_gate(name) and row not in chart.chosen_rows
        if is_open and (is_remark or _is_unlike(line, body)):
            choices = {"It is a facility": "flow", "It is a remark": "ignore"}
            line_of = f"{row + 1}:{row + 1}"
            yield AmbiguityError(
                f"{chart.title}: the row {quoted(name)} has no column of that name, and is unlike its "
                f"neighbours. Set flow={line_of} among the roles if it is a facility, or ignore={line_of}.",
                "columns",
                {text: [Scoped(f"{role}={line_of}", chart.scope)] for text, role in choices.items()},
            )


def _is_unlike(line: np.ndarray, body: np.ndarray) -> bool:
    """Whether a row or column differs in kind from the body of its chart."""
    own, others = _figures(line), _figures(body)
    is_full_beside_sparse = own.all() and np.count_nonzero(others) < others.size / 2
    has_gaps_beside_none = (line == "").any() and (body != "").all()
    has_fractions_beside_none = (own % 1).any() and not (others % 1).any()
    is_out_of_scale = np.abs(own).max() > _OUT_OF_SCALE * np.abs(others).max() > 0
    return bool(is_full_beside_sparse or has_gaps_beside_none or has_fractions_beside_none or is_out_of_scale)
