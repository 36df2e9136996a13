"""Holdings as MARC 21 and PICA+ write them. `records` chooses among the formats."""
