"""The steps that jobs are made of, from reading a delivery to the guards at its commit."""
