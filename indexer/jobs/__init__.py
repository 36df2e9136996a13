"""The jobs that write an index: build, reindex, update, delete and harvest."""
