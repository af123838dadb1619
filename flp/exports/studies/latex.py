"""A table of text as LaTeX, for the booktabs package."""

from collections.abc import Iterable

import pandas as pd

ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "&%$#_{}"},
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "[": "{[}",  # at the start of a row, these two would be taken for part of the line break before it
        "*": "{*}",
        "α": r"$\alpha$",
        "±": r"$\pm$",
        "×": r"$\times$",
        "°": r"$^\circ$",
    }
)


def latex(table: pd.DataFrame, caption: str, text_columns: int) -> str:
    """The first `text_columns` are set to the left, and the figures after them to the right."""
    alignment = "l" * text_columns + "r" * (len(table.columns) - text_columns)
    lines = [
        r"\begin{table}",
        rf"\caption{{{_escaped(caption)}}}",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        _row(table.columns),
        r"\midrule",
        *map(_row, table.itertuples(index=False)),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _row(cells: Iterable[object]) -> str:
    return " & ".join(_escaped(str(cell)) for cell in cells) + r" \\"


def _escaped(text: str) -> str:
    return " ".join(text.split()).translate(ESCAPES)
