"""What a member can carry. Knows nothing of solvers or searches."""
