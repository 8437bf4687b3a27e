"""Frozen results in the units of their model, as objects, DataFrames and JSON."""
