"""The papers' tables and figures: what was published, what to run, and how to set them out."""
