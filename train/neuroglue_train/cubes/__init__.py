"""Cube and conquer on Ray. None of it imports PyTorch or NumPy."""
