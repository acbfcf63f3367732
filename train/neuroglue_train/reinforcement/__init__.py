"""Reinforcement learning: its formulas, environment, learner and commands."""
