"""The `evaluate` command: times the net against its baselines, and reports on it."""
