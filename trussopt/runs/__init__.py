"""Running searches: one seed at a time, with a clock and a way to interrupt."""
