"""The worker processes: their pool, their loop, and the tasks that they run."""
