"""Why a table was read as it was."""

from collections.abc import Iterator

from flp.inputs.tables.kinds import KINDS
from flp.inputs.tables.table import Chart, Table
from flp.inputs.tables.vocabulary import role_of


def explanation(table: Table) -> Iterator[str]:
    yield f"{table.sheet.title}, cells {table.sheet.span(table.box)}: a {KINDS[table.kind]}."
    lines = ["Its kind is as you set it."] if table.chosen else []
    lines += sorted(table.weighed, key=lambda line: not line.startswith("Taken"))
    if isinstance(table, Chart) and not table.chosen:
        says = f"Its corner, title, sheet or file speaks of {table.subject}."
        lines.append(says if table.subject else "No title says what its figures are.")
    for column, role in sorted(table.roles.items()):
        header = table.headers.get(column, "")
        if column in table.chosen_roles:
            reason = "as you set it"
        elif role == "ignore":
            reason = "since this kind of table has no use for it, or has a better column"
        elif not table.is_guess(column):
            reason = "by its header"
        else:
            reason = "by its values, against its header" if role_of(header) else "by its values or unit"
        lines.append(f"{table.heading(column).replace('c', 'C', 1)}: {role}, {reason}.")
    yield from (f"  {line}" for line in lines)
