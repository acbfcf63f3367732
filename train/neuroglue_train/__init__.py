"""Trains the graph network that refocuses the NeuroGlue SAT solver."""
