"""A file as it arrives, and how large it may be."""

from dataclasses import dataclass, field

from flp.model.errors import InputError

MAX_FILE_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 160 * 2**20
MAX_ROWS = 200_000
MAX_COLUMNS = 16_384
MAX_CELLS = 6_500_000  # a distance table for the largest floor, with its labels
MAX_SHEETS = 200
SPARE_ROWS = 100  # for titles, headers and totals


@dataclass(frozen=True)
class Source:
    """A file's bytes, or pasted cells. The name is only a label, and is never opened."""

    name: str
    data: bytes = field(repr=False)


def check_rows(rows: int) -> None:
    if rows > MAX_ROWS + SPARE_ROWS:
        raise InputError(f"It has more than {MAX_ROWS:,} rows, the limit. Add up repeated rows first.")


def check_extent(rows: int, columns: int) -> None:
    """Refuse a rectangle of cells that would not fit in memory, however few of them are filled."""
    if columns > MAX_COLUMNS or rows * max(columns, 1) > MAX_CELLS:
        raise InputError(
            f"Its cells spread over {rows:,} rows and {columns:,} columns, and the limit is {MAX_CELLS:,} "
            f"cells in {MAX_COLUMNS:,} columns. Delete stray cells, or copy the table to a new file."
        )
