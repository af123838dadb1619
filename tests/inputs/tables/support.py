"""Files made on the spot, and problems in a form that is easy to compare."""

import io
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlwt
from odf import opendocument, table, text

from flp.inputs.tables import AmbiguityError, Context, Source, parse_options, read
from flp.model.errors import InputError

FIXTURES = Path(__file__).parent / "fixtures"

CHART = ",Saw,Mill,Pack\nSaw,,5,\nMill,,,7\nPack,,,\n"
LINKS = "From,To,Qty\nSaw,Mill,5\nMill,Pack,7\n"
FLOWS = {("Saw", "Mill"): 5, ("Mill", "Pack"): 7}
NUMBERED_FLOWS = {("1", "2"): 5, ("2", "3"): 7}


def sources(*files):
    """Text and bytes become files called a, b, c."""
    return [
        file if isinstance(file, Source) else Source(name, file.encode() if isinstance(file, str) else file)
        for name, file in zip("abcdef", files, strict=False)
    ]


def fixture(name):
    return Source(name, (FIXTURES / name).read_bytes())


def load(*files, base=None, **flags):
    return read(sources(*files), parse_options(**flags), Context(base)).problem


def flows_of(problem):
    names, weights = problem.names, problem.weights
    return {(names[i], names[j]): weights[i, j] for i, j in np.argwhere(weights)}


def flows(*files, **flags):
    return flows_of(load(*files, **flags))


def notes(*files, **flags):
    return " ".join(load(*files, **flags).notes)


def refusal(*files, **flags):
    with pytest.raises(InputError) as caught:
        load(*files, **flags)
    return str(caught.value)


def answers(*files):
    """The problem that each answer to the files' question gives."""
    with pytest.raises(AmbiguityError) as caught:
        load(*files)
    question = caught.value
    return {
        choice: read(sources(*files), question.answered(parse_options(), choice)).problem
        for choice in question.choices
    }


def rows_of(csv):
    return [
        [float(cell) if cell.isdigit() else cell for cell in line.split(",")] for line in csv.splitlines()
    ]


def saved(workbook):
    stream = io.BytesIO()
    workbook.save(stream)
    return stream.getvalue()


def excel_workbook(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    return workbook


def xlsx(**sheets):
    return saved(excel_workbook(**sheets))


def xls(**sheets):
    workbook = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    return saved(workbook)


def ods(**sheets):
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for cells in rows:
            row = table.TableRow()
            for value in cells:
                cell = (
                    table.TableCell()
                    if isinstance(value, str)
                    else table.TableCell(valuetype="float", value=value)
                )
                cell.addElement(text.P(text=str(value)))
                row.addElement(cell)
            sheet.addElement(row)
        document.spreadsheet.addElement(sheet)
    return saved(document)


def repacked(data, part, change):
    """The archive with `change` applied to the bytes of one part."""
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return stream.getvalue()
