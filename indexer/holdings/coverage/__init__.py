"""The one place that judges whether a holding covers a year, a volume, an issue or a date.

texts → `notations`, `notes`, `gaps` → `evidence` → `weighing` → `judging` → an answer with a reason

`plain` is a short way through all that, for the statements that most holdings have.
"""
