"""The jobs, one to a file. What they share is in `steps`, `holdings` and `oai`."""
