"""Validated, immutable models and catalogs, in SI units. Knows nothing of solvers."""
