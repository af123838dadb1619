"""The columns of a list while their roles are being worked out."""

from dataclasses import dataclass, field

from flp.reading.labels import key_of
from flp.reading.numbers import mostly_numbers
from flp.reading.sheet import Cell, text_of
from flp.reading.vocabulary import words_of

_ARROWS = (">", "→", "➔", "⇒", "»")


@dataclass
class Columns:
    """A list's headers and first values, by column."""

    headers: dict[int, str]
    samples: dict[int, list[Cell]]
    roles: dict[int, str] = field(default_factory=dict)
    chosen: dict[int, str] = field(default_factory=dict)

    def having(self, *roles: str) -> list[int]:
        return sorted(column for column, role in self.roles.items() if role in roles)

    def has(self, *roles: str) -> bool:
        return set(roles) <= set(self.roles.values())

    def spare(self) -> list[int]:
        return [column for column, cells in self.samples.items() if cells and column not in self.roles]

    def is_figures(self, column: int) -> bool:
        return mostly_numbers(self.samples[column])

    def keys(self, column: int) -> set[str]:
        return set(map(key_of, self.samples[column]))

    def figures_left(self) -> bool:
        return self.has("flow") or any(map(self.is_figures, self.spare()))

    def names_a_flow(self) -> bool:
        vague = ("value", "values", "weight", "wert", "amount")
        return any(key_of(self.headers.get(column, "")) not in vague for column in self.having("flow"))

    def assign(self, role: str, columns: list[int]) -> None:
        self.roles.update({column: role for column in columns if column not in self.chosen})

    def header(self, column: int) -> str:
        return self.headers.get(column, "")

    def headed(self, *texts: str) -> list[int]:
        """The columns whose header, without its unit, is one of these words."""
        return [
            column
            for column, header in self.headers.items()
            if "".join(words_of(header.split("(")[0])) in texts
        ]

    def spare_words(self) -> list[int]:
        return [column for column in self.spare() if not self.is_figures(column)]

    def supply(self, role: str, candidates: list[int]) -> None:
        """Give the role to the first candidate, unless a column has it already."""
        if not self.has(role):
            self.assign(role, candidates[:1])

    def repeats_products(self) -> bool:
        longest = max(map(len, self.samples.values()))
        return any(len(self.keys(column)) < longest for column in self.having("product")[:1])

    def has_arrows(self, column: int) -> bool:
        cells = self.samples[column]
        return 2 * sum(any(arrow in text_of(cell) for arrow in _ARROWS) for cell in cells) > len(cells)
