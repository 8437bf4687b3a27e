"""Files in, plain documents out, and back. Knows nothing of solvers."""
