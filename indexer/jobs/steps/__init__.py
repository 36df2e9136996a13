"""The steps that jobs are made of, from reading a delivery to writing what changes."""
