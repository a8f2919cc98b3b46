"""The checkers. They see only a finished plan, and share no code with the solvers."""
