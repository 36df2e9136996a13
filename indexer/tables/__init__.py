"""Tables as people save them and spreadsheets open them: CSV, TSV and workbooks.

`reading` turns a file into a `Sheet`, and `writing` turns rows into a file. Neither knows what the
columns mean.
"""
