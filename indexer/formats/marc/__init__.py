"""MARC 21: two serialisations (`iso2709`, `marcxml`) over one mapping (`reading`, `writing`)."""
