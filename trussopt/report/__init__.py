"""Results as people read them. Works from results alone, and knows nothing of solvers."""
