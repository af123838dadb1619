"""A table that has been found and recognised, but whose figures have not been read yet."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from flp.inputs.tables.kinds import FLOW_KINDS, KINDS
from flp.inputs.tables.labels import key_of
from flp.inputs.tables.options import AmbiguityError, Scoped
from flp.inputs.tables.sheet import Box, Sheet, address, column_letters, counted, quoted, take, text_of
from flp.inputs.tables.travel_words import travel_need_of, vehicle_role
from flp.inputs.tables.vocabulary import need_of, role_of, side_of
from flp.model.arrays import Ints
from flp.model.errors import InputError

_NAMING_ROWS = 3_000  # enough to meet most names, and few enough to cost nothing
_STEP_MARKS = re.compile(r"-*>|[→,;|]| - "), re.compile(r"-*>|[-–→,;|/]")
_SHOWN_VALUES = 3
_NEVER_GUESSED = (
    *("ignore", "x", "y", "left", "bottom", "sides", "point", "rotation", "rotate"),
    *("code", "kind", "vehicle", "storey", "one-way", "follows"),
)
SCHEDULE_HEADER = "Today rotation"  # only our own export of a plan has it
SAMPLE_ROWS = 200  # that tell what a column holds; more would be surer, and slow a long list
PAIR_SAMPLE_ROWS = 2_000  # likewise, to see whether names or pairs come again


@dataclass(eq=False, kw_only=True)
class Table:
    """A list with a role for some of its columns. `guessed` means that no header says what it is."""

    sheet: Sheet
    kind: str
    box: Box
    rows: Ints
    headers: dict[int, str] = field(default_factory=dict)
    roles: dict[int, str] = field(default_factory=dict)
    chosen_roles: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unit: str = ""  # of length, as its title states it
    fault: InputError | None = None  # met while it was being found; it counts only if the table is needed
    weighed: list[str] = field(default_factory=list)  # the readings that its cells allowed
    guessed: bool = False
    chosen: bool = False  # the user named its kind
    alone: bool = False  # on its sheet

    @property
    def title(self) -> str:
        return self.sheet.title if self.alone else f"{self.sheet.title} ({self.sheet.span(self.box)})"

    @property
    def scope(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.sheet.file, self.sheet.name, address(self.box.top, self.box.left))))

    @property
    def is_schedule(self) -> bool:
        """Whether it is our own export of a plan, which has today's places beside the proposal's."""
        return self.kind == "facilities" and SCHEDULE_HEADER in self.headers.values()

    @property
    def holds_weights(self) -> bool:
        return self.kind in (*FLOW_KINDS, "rel") or (
            self.kind == "facilities" and "neighbours" in self.roles.values()
        )

    def keys(self, *roles: str) -> set[str]:
        """The keys of the names in these columns, or roughly of all the facilities that it names."""
        roles = roles or ("from", "to", "name", "code", "place", "step", "route")
        cells = set(take(self.sheet.cells, self.rows[:_NAMING_ROWS], self.columns_for(*roles)).flat)
        if "route" in roles and self.columns_for("route"):
            cells = {step for cell in cells for marks in _STEP_MARKS for step in marks.split(text_of(cell))}
        cells.update(self.headers.get(column, "") for column in self.columns_for("visit"))
        return set(map(key_of, cells)) - {""}

    def columns_for(self, *roles: str) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in roles)

    def column_for(self, role: str) -> int | None:
        return min(self.columns_for(role), default=None)

    def is_guess(self, column: int) -> bool:
        """Whether the column's role rests on its values alone."""
        role, header = self.roles.get(column, "ignore"), self.headers.get(column, "")
        if column in self.chosen_roles or role in _NEVER_GUESSED:
            return False
        if role in ("width", "length"):
            return side_of(header) is None
        return role not in (role_of(header), need_of(header), travel_need_of(header), vehicle_role(header))

    def heading(self, column: int) -> str:
        header = self.headers.get(column)
        line = "row" if self.sheet.turned else "column"
        return f"{line} {quoted(header) if header else column_letters(column)}"

    def ask_roles(self, question: str, answers: Mapping[str, Mapping[int, str]]) -> AmbiguityError:
        """Each answer gives roles to some columns."""
        choices = {
            text: [Scoped(f"{role}=${column_letters(column)}", self.scope) for column, role in roles.items()]
            for text, roles in answers.items()
        }
        return AmbiguityError(f"{self.title}: {question}", "columns", choices)

    def ask_kind(self, question: str, *kinds: str, **worded: str) -> AmbiguityError:
        """An answer is the kind's title, unless it is `worded` otherwise."""
        texts = {kind: KINDS[kind][0].upper() + KINDS[kind][1:] for kind in kinds} | worded
        choices = {text: [Scoped(kind, self.scope)] for kind, text in texts.items()}
        return AmbiguityError(f"{self.title}: {question}", "kind", choices)

    def without(self, rows: np.ndarray, noun: str, why: str = "") -> Table:
        """The table without the marked rows, which a note counts."""
        if not rows.any():
            return self
        what, first = counted(int(rows.sum()), noun), self.rows[rows][0] + 1
        self.notes.append(f"Left out {what} of {self.title}{why}, first row {first}.")
        return replace(self, rows=self.rows[~rows])

    def texts(self, column: int) -> np.ndarray:
        return self.sheet.cells[self.rows, column]


@dataclass(eq=False, kw_only=True)
class Chart(Table):
    """A matrix. `starts` and `ends` name its rows and columns, with one spelling for each facility."""

    columns: list[int]
    starts: list[str]
    ends: list[str]
    labelled: bool = True
    aliases: dict[str, str] = field(default_factory=dict)
    chosen_rows: dict[int | None, str] = field(default_factory=dict)
    area_row: tuple[int, int] | None = None  # the cell that labels a row of areas
    subject: str | None = None  # what its title says that it holds

    def keys(self, *roles: str) -> set[str]:
        return set(map(key_of, (*self.starts, *self.ends, *self.aliases))) - {""}


class Worksheet(Table):
    """REL ratings with a column for each letter, which lists the partners of the facility in each row."""


@dataclass(frozen=True)
class ColumnUse:
    letter: str
    header: str
    role: str
    values: tuple[str, ...] = ()  # the first ones
    is_chosen: bool = False  # by the user
    is_guessed: bool = False  # from its values, as its header does not say


@dataclass(frozen=True)
class TableUse:
    """What is shown back of a table. `scope` addresses it in an option."""

    kind: str
    file: str
    sheet: str
    range: str
    columns: tuple[ColumnUse, ...]
    scope: tuple[str, ...]
    is_chosen: bool = False  # its kind, by the user

    @classmethod
    def of(cls, table: Table) -> TableUse:
        figures = set(table.columns) if isinstance(table, Chart) else set()
        columns = tuple(
            ColumnUse(
                column_letters(column),
                table.headers.get(column, ""),
                table.roles.get(column, "ignore"),
                tuple(map(text_of, table.sheet.cells[table.rows[:_SHOWN_VALUES], column])),
                column in table.chosen_roles,
                table.is_guess(column),
            )
            for column in range(table.box.left, table.box.right)
            if column not in figures
        )
        return cls(
            table.kind,
            table.sheet.file,
            table.sheet.name,
            table.sheet.span(table.box),
            columns,
            table.scope,
            table.chosen,
        )

    def __str__(self) -> str:
        sheet = f", sheet “{self.sheet}”" if self.sheet else ""
        return f"A {KINDS[self.kind]} in {self.file}{sheet}, cells {self.range}."
