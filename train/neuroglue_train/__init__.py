"""Trains the graph network that refocuses the NeuroGlue SAT solver."""

__version__ = "0.1.0"
