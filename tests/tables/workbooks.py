"""Workbooks for tests. Each keyword names a sheet, and gives its rows."""

import io
from datetime import date

import openpyxl
import xlwt


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def xls(**sheets):
    book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD.MM.YYYY")
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value, *[day] if isinstance(value, date) else [])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def cells(data):
    return list(openpyxl.load_workbook(io.BytesIO(data)).active.iter_rows())
